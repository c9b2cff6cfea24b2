kasami::grammar! {
    struct G {
        Sum -> Sum "+" Trem | Trem;
        Term -> "n";
    }
}

fn main() {}
