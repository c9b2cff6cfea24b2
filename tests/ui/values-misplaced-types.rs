kasami::grammar! {
    struct Tokens {
        List: u32 -> Number;
        #[token] Number: u32 -> digits:'0'..='9'+ => { 0 };
    }

    struct Untyped {
        List: usize -> all:Item* => { all.len() };
        Item -> "x" => { 1 };
    }

    struct Twice {
        Bit: u8 -> "0" => { 0 };
        Bit: bool -> "1" => { true };
    }
}

fn main() {}
