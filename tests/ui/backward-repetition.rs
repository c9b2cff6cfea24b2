kasami::grammar! {
    struct G {
        S -> "a"{4,2};
    }
}

fn main() {}
