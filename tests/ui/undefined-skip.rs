kasami::grammar! {
    #[skip(Space)]
    struct G {
        S -> "a";
    }
}

fn main() {}
