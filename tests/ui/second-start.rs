kasami::grammar! {
    #[start(S)]
    #[start(T)]
    struct G {
        S -> T;
        T -> "t";
    }
}

fn main() {}
