kasami::grammar! {
    #[start(Smu)]
    struct G {
        Sum -> "n";
    }
}

fn main() {}
