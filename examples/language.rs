//! Parses a small programming language, with comments, keywords and precedence, and prints its tree.
//!
//! It reads the file named on the command line, or else a bundled program.

kasami::grammar! {
    #[skip(Space, Comment)]
    #[left("or")] #[left("and")] #[prefix("not")] #[nonassoc("==", "<", "<=")]
    #[left("+", "-")] #[left("*", "/", "%")] #[prefix("-")]
    #[require(lr1)]
    #[valid("let iffy = 1 + not 2;")]
    #[invalid("let if = 1;", "let x = 1 < 2 < 3;")]
    struct Tiny {
        Program   -> (Function | Statement)*;
        Function  -> "fn" Name "(" (Name ("," Name)*)? ")" Block;
        Block     -> "{" Statement* "}";
        Statement -> "let" Name "=" Expr ";" as Let
                   | Name "=" Expr ";" as Assign
                   | "if" Expr Block ("else" Block)? as If
                   | "while" Expr Block as While
                   | "return" Expr ";" as Return
                   | Expr ";";
        Expr      -> Expr ("or" | "and" | "==" | "<" | "<=" | "+" | "-" | "*" | "/" | "%") Expr as Binary
                   | ("not" | "-") Expr as Unary
                   | Name "(" (Expr ("," Expr)*)? ")" as Call
                   | "(" Expr ")" | Name | Number | Text;

        #[token] Name   -> Letter (Letter | '0'..='9')*;
        #[token] Number -> '0'..='9'+;
        #[token] Text   -> '"' (any - ('"' | '\n'))* '"';
        Letter  -> 'a'..='z' | 'A'..='Z' | "_";
        Space   -> (" " | "\t" | "\r" | "\n")+;
        Comment -> "//" (any - "\n")* | "/*" (any* - any* "*/" any*) "*/";
    }
}

const PROGRAM: &str = r#"
// Euclid's algorithm.
fn gcd(a, b) {
    if b == 0 { return a; } /* otherwise */ else { return gcd(b, a % b); }
}
let letters = gcd(12, 2 + 4 * 4);
print("coprime:", not 1 < letters);
"#;

fn run() -> Result<(), Box<dyn std::error::Error>> {
    let source =
        std::env::args_os().nth(1).map_or(Ok(PROGRAM.to_owned()), std::fs::read_to_string)?;
    let tree = Tiny::parse(&source)?;
    print!("{tree}");
    let calls = tree.root().descendants().filter(|node| node.label() == Some(TinyLabel::Call));
    let callees: Vec<&str> =
        calls.filter_map(|call| Some(call.children().next()?.text())).collect();
    println!("calls: {}", callees.join(", "));
    Ok(())
}

fn main() {
    if let Err(error) = run() {
        eprintln!("{error}");
        std::process::exit(1);
    }
}
