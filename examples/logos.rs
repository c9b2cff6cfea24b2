//! A grammar over the tokens of a `logos` lexer: it sums the nested list on the command line.

use logos::Logos;

#[derive(Logos)]
#[logos(skip r"\s+")]
enum Token {
    #[token("[")]
    Open,
    #[token("]")]
    Close,
    #[token(",")]
    Comma,
    #[regex("-?[0-9]+", |lexer| lexer.slice().parse().ok())]
    Number(i64),
}

kasami::grammar! {
    #[tokens(Token)]
    struct Lists {
        Item -> Token::Number(_) | Token::Open (Item (Token::Comma Item)*)? Token::Close;
    }
}

fn sum(input: &str) -> Result<i128, String> {
    let mut tokens = Vec::new();
    let mut offsets = Vec::new();
    for (token, span) in Token::lexer(input).spanned() {
        tokens.push(token.map_err(|()| format!("byte {}: no token starts here", span.start))?);
        offsets.push(span.start);
    }
    // An error's offset is an index into the tokens.
    let tree = Lists::parse(&tokens).map_err(|error| {
        format!(
            "byte {}: expected {}",
            offsets.get(error.offset()).unwrap_or(&input.len()),
            error.expected()
        )
    })?;
    Ok(tree.fold(|node, sums| match node.text() {
        [Token::Number(number)] => i128::from(*number),
        _ => sums.sum(),
    }))
}

fn main() {
    let input = std::env::args().nth(1).unwrap_or("[1, [2, 3], [], [[-4]]]".to_owned());
    match sum(&input) {
        Ok(sum) => println!("{sum}"),
        Err(message) => {
            eprintln!("{message}");
            std::process::exit(1);
        }
    }
}
