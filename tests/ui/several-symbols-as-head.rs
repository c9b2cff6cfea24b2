kasami::grammar! {
    struct G {
        S -> A B;
        A B -> "b";
    }
}

fn main() {}
