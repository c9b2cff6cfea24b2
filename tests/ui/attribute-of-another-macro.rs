kasami::grammar! {
    #[accept(S)]
    struct G {
        S -> "a";
    }
}

fn main() {}
