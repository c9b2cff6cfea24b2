kasami::grammar! {
    struct Sums {
        Sum: i64 -> Sum "+" Sum
                  | '0'..='9'
                  | "(" inner:Sum ")";
    }
}

fn total() -> Result<i64, kasami::Error> {
    Sums::value("1")
}

fn main() {}
