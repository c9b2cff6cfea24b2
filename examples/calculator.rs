//! Evaluates the expression on the command line, or shows where it goes wrong.

kasami::grammar! {
    #[skip(Space)]
    #[left("+", "-")] #[left("*", "/")] #[prefix("-")] #[right("^")]
    #[require(unambiguous)]
    struct Calc {
        Expr -> Expr "+" Expr as Add | Expr "-" Expr as Subtract
              | Expr "*" Expr as Multiply | Expr "/" Expr as Divide
              | Expr "^" Expr as Power | "-" Expr as Negate
              | "(" Expr ")" | Number;
        #[token] Number -> '0'..='9'+ ("." '0'..='9'+)?;
        Space -> " "+;
    }
}

fn evaluate(input: &str) -> Result<f64, kasami::Error> {
    Ok(Calc::parse(input)?.fold(|node, values| match (node.label(), values.as_slice()) {
        (Some(CalcLabel::Add), [a, b]) => a + b,
        (Some(CalcLabel::Subtract), [a, b]) => a - b,
        (Some(CalcLabel::Multiply), [a, b]) => a * b,
        (Some(CalcLabel::Divide), [a, b]) => a / b,
        (Some(CalcLabel::Power), [a, b]) => f64::powf(*a, *b),
        (Some(CalcLabel::Negate), [a]) => -a,
        (_, [inner]) => *inner,
        _ => node.text().parse().expect("a Number is a float"),
    }))
}

fn main() {
    let input = std::env::args().nth(1).unwrap_or("2 * (3 + 4) - -2 ^ 2".to_owned());
    match evaluate(&input) {
        Ok(value) => println!("{input} = {value}"),
        Err(error) => {
            eprintln!("{input}\n{:>column$}\n{error}", "^", column = error.column());
            std::process::exit(1);
        }
    }
}
