kasami::grammar! {
    struct G {
        S = A B;
        A : "a";
        B ::= "b";
    }
}

fn main() {}
