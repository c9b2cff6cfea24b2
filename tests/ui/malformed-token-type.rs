kasami::grammar! {
    #[tokens(Option<u8)]
    struct G {
        S -> Option::Some(_);
    }
}

fn main() {}
