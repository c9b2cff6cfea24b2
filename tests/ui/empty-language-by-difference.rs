kasami::grammar! {
    struct G {
        S -> "a" - any;
    }
}

fn main() {}
