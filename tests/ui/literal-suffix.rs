kasami::grammar! {
    struct G {
        S -> "("S")" | empty;
    }
}

fn main() {}
