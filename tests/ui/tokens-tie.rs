kasami::grammar! {
    #[skip(Space)]
    struct G {
        S -> Name | Hex;
        #[token] Name -> ('a'..='z')+;
        #[token] Hex -> ('0'..='9' | 'a'..='f')+;
        Space -> " ";
    }
}

fn main() {}
