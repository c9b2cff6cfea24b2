kasami::grammar! {
    struct G {
        S -> 'a'..'z' | "ab"..="z";
    }
}

fn main() {}
