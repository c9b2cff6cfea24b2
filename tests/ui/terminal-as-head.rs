kasami::grammar! {
    struct G {
        S -> "a";
        "a" -> "b";
    }
}

fn main() {}
