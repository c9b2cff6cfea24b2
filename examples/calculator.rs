//! Evaluates the expression on the command line, or shows where it goes wrong.

use std::num::ParseFloatError;

use kasami::Failure;

kasami::grammar! {
    #[skip(Space)]
    #[left("+", "-")] #[left("*", "/")] #[prefix("-")] #[right("^")]
    #[require(unambiguous)]
    #[error(ParseFloatError)]
    struct Calc {
        Expr: f64 -> a:Expr "+" b:Expr => { a + b }
                   | a:Expr "-" b:Expr => { a - b }
                   | a:Expr "*" b:Expr => { a * b }
                   | a:Expr "/" b:Expr => { a / b }
                   | a:Expr "^" b:Expr => { a.powf(b) }
                   | "-" a:Expr => { -a }
                   | digits:Number => { digits.parse()? }
                   | "(" Expr ")";
        #[token] Number -> '0'..='9'+ ("." '0'..='9'+)?;
        Space -> " "+;
    }
}

fn main() {
    let input = std::env::args().nth(1).unwrap_or("2 * (3 + 4) - -2 ^ 2".to_owned());
    match Calc::value(&input) {
        Ok(value) => println!("{input} = {value}"),
        Err(failure) => {
            let column = match &failure {
                Failure::Input(error) => error.column(),
                Failure::Action { span, .. } => span.start + 1,
            };
            eprintln!("{input}\n{:>column$}\n{failure}", "^");
            std::process::exit(1);
        }
    }
}
