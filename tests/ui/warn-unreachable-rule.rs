#![deny(deprecated)]

kasami::grammar! {
    struct G {
        S -> "a";
        T -> "b";
    }
}

fn main() {}
