kasami::grammar! {
    struct Plain {
        Sum: i64 -> a:Sum "+" b:'0'..='9' => { a.max(b.length()) }
                  | text:"0" => { text }
                  | "(" Flag ")";
        Flag: bool -> "!" => { true };
    }

    #[error(std::fmt::Error)]
    struct Failing {
        Number: i64 -> text:"0" => { text } | text:"1" => { text.parse()? };
    }
}

fn main() {}
