kasami::grammar! {
    struct G {
        S -> any* - P;
        P -> "(" P ")" | empty;
    }
}

fn main() {}
