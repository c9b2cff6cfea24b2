//! Each table but the recognizer's holds the names of the rules, so a search of the binary for a
//! name shows whether the linker dropped them.

kasami::grammar! {
    struct Verdict { DroppedRule -> "(" DroppedRule* ")"; }
    struct Structure { KeptRule -> "[" KeptRule* "]"; }
}

fn main() {
    let input = std::env::args().nth(1).unwrap_or_default();
    println!("{} {:?}", Verdict::accepts(&input), Structure::parse(&input));
}
