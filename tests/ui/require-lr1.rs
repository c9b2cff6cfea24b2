kasami::grammar! {
    #[require(lr1)]
    struct G {
        S -> "a" S "a" | empty;
    }
}

fn main() {}
