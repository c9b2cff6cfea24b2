kasami::grammar! {
    struct G {
        S -> a S "b" | epsilon;
    }
}

fn main() {}
