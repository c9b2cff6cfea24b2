kasami::grammar! {
    struct G {
        S -> "a" S | ;
    }
}

fn main() {}
