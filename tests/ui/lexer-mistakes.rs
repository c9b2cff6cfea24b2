kasami::grammar! {
    #[skip(Space)]
    struct NoToken { S -> "a" !"b"; Space -> " "; }

    struct InTheMiddle { S -> Word; #[token] Word -> "a" !"b" any; }

    struct Never { S -> Word; #[token] Word -> "a" !"b"*; }

    #[skip(Comment)]
    struct Undecided { S -> "a"; Comment -> "/*" (Comment | any)* "*/"; }

    #[skip(Space)]
    struct NoDelimiters { S -> Path; #[verbatim] Path -> "/" Path?; Space -> " "; }

    #[skip(Space)]
    struct TwoJobs { S -> Pattern "/" Pattern; #[verbatim] Pattern -> "/" "a"* "/"; Space -> " "; }

    #[skip(Space)]
    struct Clash {
        #[verbatim] Text -> "'" (Word | Letters)* "'";
        #[token] Word -> 'a'..='z'+;
        #[token] Letters -> (any - "'")+;
        Space -> " ";
    }

    #[skip(Space)]
    struct Escaped { #[verbatim] Text -> "'" (any - ("'" | "~") | "~" any)* "'"; Space -> " "; }

    #[token(Nmae)]
    struct Unknown { S -> Name; Name -> "a"+; }
}

fn main() {}
