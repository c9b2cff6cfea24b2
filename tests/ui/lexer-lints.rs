#![deny(deprecated)]

kasami::grammar! {
    #[skip(Space, Comment)]
    pub struct Swallowed {
        Lines -> ("#include" Name "\n")*;
        #[token] Name -> 'a'..='z'+;
        Space -> (" " | "\r" | "\n")+;
        Comment -> "#" (any - '\n')*;
    }

    #[skip(Space)]
    pub struct Shadowed {
        Line -> "version" "1" | "while" "true" Name | Number Flag;
        #[token] Name -> 'a'..='z'+ - Flag;
        #[token] Number -> '0'..='9'+;
        #[token] Flag -> "true" | "false";
        Space -> " "+;
    }

    #[skip(Space)]
    pub struct Split {
        Line -> Number | Text;
        Number -> Digit Digit*;
        Digit -> '0'..='9';
        Text -> '"' (any - '"')* '"';
        Space -> " "+;
    }
}

fn main() {}
