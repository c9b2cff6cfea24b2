kasami::grammar! {
    struct G {
        S -> T;
        #[start(T)]
        T -> U;
        #[tokn]
        U -> "u";
    }
}

fn main() {}
