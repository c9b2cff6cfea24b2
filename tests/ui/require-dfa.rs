kasami::grammar! {
    #[require(dfa)]
    struct G {
        S -> "a" S "b" | empty;
    }
}

fn main() {}
