kasami::grammar! {
    struct Options {
        Setting: usize -> value:(Count | "no" "limit") => { value };
        Count: usize -> digits:'0'..='9'+ => { digits.len() };
    }
}

fn main() {}
