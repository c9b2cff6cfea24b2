kasami::grammar! {
    struct G {
        S -> "<" T ">" | S S;
        T -> "t" S;
    }
}

fn main() {}
