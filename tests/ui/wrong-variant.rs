enum Token {
    Number(u32),
    Plus,
}

kasami::grammar! {
    #[tokens(Token)]
    struct G {
        S -> Token::Number Token::Pluss;
    }
}

fn main() {}
