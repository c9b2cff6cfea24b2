//! JSON, with white space on both sides of every bracket and separator, as RFC 8259 has it.
//! That makes the grammar ambiguous, and it still compiles to a deterministic machine.

kasami::grammar! {
    /// A JSON text.
    #[valid(r#"{"size": [1, 2.5e3], "ok": true}"#)]
    #[invalid("[1,]", "01")]
    pub struct Json {
        Text   -> Space Value Space;
        Value  -> Object | Array | String | Number | "true" | "false" | "null";
        Object -> Space "{" Space (Member (Comma Member)*)? Space "}" Space;
        Member -> String Space ":" Space Value;
        Array  -> Space "[" Space (Value (Comma Value)*)? Space "]" Space;
        Comma  -> Space "," Space;
        String -> '"' (any - ('"' | '\\' | '\0'..='\x1F') | Escape)* '"';
        Escape -> '\\' ('"' | '\\' | '/' | 'b' | 'f' | 'n' | 'r' | 't' | 'u' Hex{4});
        Hex    -> '0'..='9' | 'a'..='f' | 'A'..='F';
        Number -> "-"? ("0" | '1'..='9' Digit*) ("." Digit+)? (("e" | "E") ("+" | "-")? Digit+)?;
        Digit  -> '0'..='9';
        Space  -> (" " | "\t" | "\n" | "\r")*;
    }
}
