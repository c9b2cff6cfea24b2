//! Each table but the recognizer's holds names, so a search of the binary for a
//! name shows whether the linker dropped them.

kasami::grammar! {
    struct Verdict { DroppedRule -> "(" DroppedRule* ")"; }
    #[skip(Space)] #[recover]
    struct Words { #[expected("a DroppedLabel")] List -> DroppedToken+; #[token] DroppedToken -> 'a'..='z'+; Space -> " "; }
    struct Structure { KeptRule -> "[" KeptRule* "]"; }
}

fn main() {
    let input = std::env::args().nth(1).unwrap_or_default();
    println!(
        "{} {} {:?}",
        Verdict::accepts(&input),
        Words::accepts(&input),
        Structure::parse(&input)
    );
}
