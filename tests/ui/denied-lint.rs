kasami::grammar! {
    #[deny(unused_rules)]
    struct G {
        S -> "a";
        T -> "b";
    }
}

fn main() {}
