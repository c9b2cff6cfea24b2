kasami::grammar! {
    #[require(dpda)]
    struct G {
        S -> "a" S "a" | "b" S "b" | empty;
    }
}

fn main() {}
