enum Token {
    Number,
}

kasami::grammar! {
    #[tokens(Token)]
    struct G {
        S -> Token::Number "+";
    }
}

fn main() {}
