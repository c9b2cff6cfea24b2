kasami::grammar! {
    #[allow(unused_rule)]
    struct G {
        S -> "a";
        T -> "b";
    }
}

fn main() {}
