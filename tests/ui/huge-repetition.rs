kasami::grammar! {
    struct G {
        S -> "a"{4000000000};
    }
}

fn main() {}
