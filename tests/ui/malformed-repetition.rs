kasami::grammar! {
    struct G {
        S -> "a"{2..4};
    }
}

fn main() {}
