kasami::grammar! {
    struct G {
        S "a" T | "b";
        T -> "c";
    }
}

fn main() {}
