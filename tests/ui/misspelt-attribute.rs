kasami::grammar! {
    #[strat(S)]
    #[vaild("a")]
    struct G {
        S -> "a";
    }
}

fn main() {}
