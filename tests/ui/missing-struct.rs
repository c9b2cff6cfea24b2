kasami::grammar! {
    S -> "a";
}

fn main() {}
