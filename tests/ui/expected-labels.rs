kasami::grammar! {
    #[expected("a list")]
    struct OnTheStruct { S -> "a"; }

    struct Malformed {
        #[expected] S -> A B C;
        #[expected(name)] A -> "a";
        #[expected("")] B -> "b";
        #[expected("one")] #[expected("two")] C -> "c";
    }

    #[deny(unused_rules)]
    struct InAToken {
        S -> Name;
        #[token] Name -> Letter+;
        #[expected("a letter")] Letter -> 'a'..='z';
    }
}

fn main() {}
