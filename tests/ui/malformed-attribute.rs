kasami::grammar! {
    #[start = "S"]
    #[valid(a)]
    #[require(lalr)]
    struct G {
        S -> "a";
    }
}

fn main() {}
