kasami::grammar! {
    struct G {
        S -> "<" S ">" | S S | Empty;
    }
}

fn main() {}
