//! Lua 5.4, with the rules of its manual's last section. Long brackets go up to level 5.

use super::ast::{Block, Expr, Field, Function, Local, Statement, Text};

/// A file's code, without a byte order mark or a first line that begins with `#`.
pub fn code_of(file: &[u8]) -> &[u8] {
    let code = file.strip_prefix("\u{FEFF}".as_bytes()).unwrap_or(file);
    let is_skipped = |byte: &&u8| code[0] == b'#' && **byte != b'\n';
    &code[code.iter().take_while(is_skipped).count()..]
}

kasami::grammar! {
    #[bytes] #[skip(Space, Comment)]
    #[left("or")] #[left("and")] #[left("<", ">", "<=", ">=", "~=", "==")]
    #[left("|")] #[left("~")] #[left("&")] #[left("<<", ">>")]
    #[right("..")] #[left("+", "-")] #[left("*", "/", "//", "%")]
    #[prefix("not", "#", "-", "~")] #[right("^")]
    // A `(` goes on with a call wherever it can, also on a new line. So `Prefix` stands before `Stat`.
    #[prefer(shift)]
    #[recover]
    pub struct Lua {
        Chunk: Block<'input> -> Block;
        Block: Block<'input> -> statements:Stat* returned:Return? => { Block { statements, returned } };
        Return: Vec<Expr<'input>> -> "return" Exp* % "," ";"?;

        #[expected("an expression")]
        Exp: Expr<'input>
            -> text:("nil" | "false" | "true" | "..." | Numeral | String) => { Expr::Literal(text) }
             | "function" function:Body => { Expr::Function(function.into()) }
             | Prefix
             | Table
             | left:Exp operator:Binary right:Exp => { Expr::Binary { left: left.into(), operator, right: right.into() } }
             | operator:Unary operand:Exp => { Expr::Unary { operator, operand: operand.into() } };
        Binary -> "+" | "-" | "*" | "/" | "//" | "^" | "%" | "&" | "~" | "|" | ">>" | "<<" | ".."
                | "<" | "<=" | ">" | ">=" | "==" | "~=" | "and" | "or";
        Unary -> "-" | "not" | "#" | "~";

        Prefix: Expr<'input> -> Var | Call | "(" inner:Exp ")" => { Expr::Bracketed(inner.into()) };
        Var: Expr<'input>
            -> name:Name => { Expr::Name(name) }
             | table:Prefix "[" key:Exp "]" => { Expr::Index { table: table.into(), key: key.into() } }
             | table:Prefix "." name:Name => { Expr::Member { table: table.into(), name } };
        Call: Expr<'input>
            -> callee:Prefix arguments:Args => { Expr::Call { callee: callee.into(), method: None, arguments } }
             | callee:Prefix ":" name:Name arguments:Args => {
                   Expr::Call { callee: callee.into(), method: Some(name), arguments }
               };
        Args: Vec<Expr<'input>>
            -> "(" Exp* % "," ")"
             | table:Table => { vec![table] }
             | text:String => { vec![Expr::Literal(text)] };

        Table: Expr<'input> -> "{" fields:Field* %% ("," | ";") "}" => { Expr::Table(fields) };
        Field: Field<'input>
            -> "[" key:Exp "]" "=" value:Exp => { Field::Keyed { key, value } }
             | name:Name "=" value:Exp => { Field::Named { name, value } }
             | value:Exp => { Field::Listed(value) };

        Body: Function<'input>
            -> "(" parameters:Parameters? ")" body:Block "end" => {
                   Function { parameters: parameters.unwrap_or_default(), body }
               };
        Parameters: Vec<Text<'input>>
            -> Names
             | mut names:Names "," rest:"..." => { names.push(rest); names }
             | rest:"..." => { vec![rest] };
        Names: Vec<Text<'input>>
            -> name:Name => { vec![name] }
             | mut names:Names "," name:Name => { names.push(name); names };

        #[expected("a statement")]
        Stat: Statement<'input>
            -> ";" => { Statement::Empty }
             | targets:Var+ % "," "=" values:Exp+ % "," => { Statement::Assign { targets, values } }
             | call:Call => { Statement::Call(call) }
             | "::" name:Name "::" => { Statement::Label(name) }
             | "break" => { Statement::Break }
             | "goto" name:Name => { Statement::Goto(name) }
             | "do" body:Block "end" => { Statement::Do(body) }
             | "while" condition:Exp "do" body:Block "end" => { Statement::While { condition, body } }
             | "repeat" body:Block "until" until:Exp => { Statement::Repeat { body, until } }
             | "if" arms:(Exp "then" Block)+ % "elseif" otherwise:("else" Block)? "end" => {
                   Statement::If { arms, otherwise }
               }
             | "for" name:Name "=" bounds:Exp{2,3} % "," "do" body:Block "end" => {
                   Statement::Count { name, bounds, body }
               }
             | "for" names:Names "in" sources:Exp+ % "," "do" body:Block "end" => {
                   Statement::Iterate { names, sources, body }
               }
             | "function" path:Name+ % "." method:(":" Name)? function:Body => {
                   Statement::Function { path, method, function }
               }
             | "local" "function" name:Name function:Body => { Statement::LocalFunction { name, function } }
             | "local" names:Local+ % "," values:("=" Exp+ % ",")? => {
                   Statement::Local { names, values: values.unwrap_or_default() }
               };
        Local: Local<'input> -> name:Name attribute:("<" Name ">")? => { Local { name, attribute } };

        #[token] #[expected("a name")]
        Name -> Letter (Letter | Digit)*;
        #[token] Numeral -> (Decimal | Hexadecimal) !(Letter | Digit | ".");
        #[token] #[expected("a string")]
        String -> '"' (any - ('"' | '\\' | Break) | Escape)* '"'
                | "'" (any - ("'" | '\\' | Break) | Escape)* "'"
                | Long;
        Space -> Blank+;
        Comment -> "--" Long
                 | "--" ((any - Break)* - "[" "="* "[" any*) !(any - Break);

        Decimal -> (Digit+ ("." Digit*)? | "." Digit+) (nocase("e") ("+" | "-")? Digit+)?;
        Hexadecimal -> nocase("0x") (Hex+ ("." Hex*)? | "." Hex+) (nocase("p") ("+" | "-")? Digit+)?;
        Escape -> '\\' ('a' | 'b' | 'f' | 'n' | 'r' | 't' | 'v' | '\\' | '"' | "'" | Digit
                       | Break | "\r\n" | "\n\r" | 'z' Blank* | 'x' Hex{2} | "u{" Hex+ "}");
        Long -> "[[" (any* "]]" - any* "]]" any+)
              | "[=[" (any* "]=]" - any* "]=]" any+)
              | "[==[" (any* "]==]" - any* "]==]" any+)
              | "[===[" (any* "]===]" - any* "]===]" any+)
              | "[====[" (any* "]====]" - any* "]====]" any+)
              | "[=====[" (any* "]=====]" - any* "]=====]" any+);
        Letter -> 'a'..='z' | 'A'..='Z' | '_';
        Digit -> '0'..='9';
        Hex -> Digit | 'a'..='f' | 'A'..='F';
        Blank -> ' ' | '\t'..='\r';
        Break -> '\n' | '\r';
    }
}
