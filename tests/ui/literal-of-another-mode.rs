kasami::grammar! {
    struct G {
        S -> 0 S b"1" | Token::Plus;
    }
}

fn main() {}
