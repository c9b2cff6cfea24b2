kasami::grammar! {
    struct Signs {
        Sign: i8 -> "+" => { 1 } | "-" => { -1 } | "+" => { 0 };
    }
}

fn main() {}
