//! Lua's tokens for `logos`. Long brackets are found by a search, as is usual with it.

use logos::{FilterResult, Lexer, Logos};

#[rustfmt::skip]
#[derive(Logos, Clone, Copy)]
#[logos(skip r"[ \t-\r]+")]
pub enum LuaToken {
    #[token("and")] And, #[token("break")] Break, #[token("do")] Do,
    #[token("else")] Else, #[token("elseif")] Elseif, #[token("end")] End,
    #[token("false")] False, #[token("for")] For, #[token("function")] Function,
    #[token("goto")] Goto, #[token("if")] If, #[token("in")] In,
    #[token("local")] Local, #[token("nil")] Nil, #[token("not")] Not,
    #[token("or")] Or, #[token("repeat")] Repeat, #[token("return")] Return,
    #[token("then")] Then, #[token("true")] True, #[token("until")] Until,
    #[token("while")] While, #[token("+")] Plus, #[token("-")] Minus,
    #[token("*")] Star, #[token("/")] Slash, #[token("//")] Floor,
    #[token("%")] Percent, #[token("^")] Caret, #[token("#")] Hash,
    #[token("&")] Ampersand, #[token("~")] Tilde, #[token("|")] Bar,
    #[token("<<")] ShiftLeft, #[token(">>")] ShiftRight, #[token("==")] Equal,
    #[token("~=")] NotEqual, #[token("<=")] AtMost, #[token(">=")] AtLeast,
    #[token("<")] Less, #[token(">")] Greater, #[token("=")] Assign,
    #[token("(")] OpenRound, #[token(")")] CloseRound, #[token("{")] OpenCurly,
    #[token("}")] CloseCurly, #[token("[")] OpenSquare, #[token("]")] CloseSquare,
    #[token("::")] Label, #[token(";")] Semicolon, #[token(":")] Colon,
    #[token(",")] Comma, #[token(".")] Dot, #[token("..")] Concat,
    #[token("...")] Ellipsis,
    #[regex("[a-zA-Z_][a-zA-Z_0-9]*")]
    Name,
    #[regex(r"([0-9]+(\.[0-9]*)?|\.[0-9]+)([eE][+-]?[0-9]+)?")]
    #[regex(r"0[xX]([0-9a-fA-F]+(\.[0-9a-fA-F]*)?|\.[0-9a-fA-F]+)([pP][+-]?[0-9]+)?")]
    Numeral,
    #[regex(r#""([^"\\\r\n]|\\[^z]|\\z[ \t-\r]*)*""#)]
    #[regex(r"'([^'\\\r\n]|\\[^z]|\\z[ \t-\r]*)*'")]
    #[regex(r"\[=*\[", |lexer| long_bracket(lexer, lexer.slice().len() - 2))]
    String,
    #[token("--", comment)]
    Comment,
}

/// Moves past the closing bracket of a level.
fn long_bracket(lexer: &mut Lexer<'_, LuaToken>, level: usize) -> bool {
    let rest = lexer.remainder();
    let closes = |&at: &usize| {
        let after = &rest.as_bytes()[at + 1..];
        after.get(level) == Some(&b']') && after[..level].iter().all(|&byte| byte == b'=')
    };
    let end = rest.match_indices(']').map(|(at, _)| at).find(closes);
    end.map(|at| lexer.bump(at + level + 2)).is_some()
}

fn comment(lexer: &mut Lexer<'_, LuaToken>) -> FilterResult<(), ()> {
    let rest = lexer.remainder();
    let level =
        rest.strip_prefix('[').map(|rest| rest.bytes().take_while(|&byte| byte == b'=').count());
    match level.filter(|&level| rest.as_bytes().get(level + 1) == Some(&b'[')) {
        Some(level) => {
            lexer.bump(level + 2);
            if !long_bracket(lexer, level) {
                return FilterResult::Error(());
            }
        }
        None => lexer.bump(rest.find('\n').unwrap_or(rest.len())),
    }
    FilterResult::Skip
}
