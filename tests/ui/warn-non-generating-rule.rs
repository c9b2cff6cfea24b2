#![deny(deprecated)]

kasami::grammar! {
    struct G {
        S -> "a" | T;
        T -> "b" T;
    }
}

fn main() {}
