kasami::grammar! {
    #[require(ll1)]
    struct G {
        E -> E "+" "n" | "n";
    }
}

fn main() {}
