kasami::grammar! {
    struct Semicolon {
        Sum: i64 -> a:Sum "+" b:Term => { a + b } | Term
        Term: i64 -> "1" => { 1 }
        Space -> " ";
    }

    struct Arrow {
        Sum: i64 = a:Sum "+" b:Term => { a + b } | Term;
        Term: i64 => "1" => { 1 };
    }

    struct Braces {
        Sum: i64 -> a:Sum "+" b:Term => a + b;
        Term: i64 -> "1" => { 1 }, "2" => { 2 };
        Atom: i64 -> ("1" => { 1 } | "2") => { 2 };
    }

    struct Separator {
        List -> "x" % ",";
    }
}

fn total() -> Result<i64, kasami::Error> {
    Ok(Semicolon::value("1")? + Arrow::value("1")? + Braces::value("1")?)
}

fn main() {}
