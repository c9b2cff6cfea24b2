kasami::grammar! {
    #[require(unambiguous)]
    struct G {
        E -> E "+" E | "n";
    }
}

fn main() {}
