kasami::grammar! {
    struct G {
        S -> "a";
        any -> "b";
    }
}

fn main() {}
