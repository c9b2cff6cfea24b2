kasami::grammar! {
    struct G {
        S -> "a" S "a" | "b" S "b" | empty;
    }
}

fn main() {
    G::const_accepts("aa");
}
