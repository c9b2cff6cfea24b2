kasami::grammar! {
    struct G {
        S -> "a";;
        S -> "b";
            | "c";
    }
}

fn main() {}
