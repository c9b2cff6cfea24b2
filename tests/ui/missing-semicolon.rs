kasami::grammar! {
    struct G {
        S -> "a" T
        T -> "b"
    }
}

fn main() {}
