kasami::grammar! {
    #[bytes]
    struct G {
        S -> 0x100 | 'a'..='é';
    }
}

fn main() {}
