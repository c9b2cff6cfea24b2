#![deny(deprecated)]

kasami::grammar! {
    struct G {
        S -> "a" | ("b" | "b") "c";
        S -> 'a';
    }
}

fn main() {}
