kasami::grammar! {
    #[bytes]
    #[words]
    struct G {
        S -> "a";
    }
}

fn main() {}
