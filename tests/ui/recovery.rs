kasami::grammar! {
    #[recover]
    struct Characters { S -> "a"+; }

    #[recover] #[skip(Space)]
    struct Ambiguous { Sum -> Sum "+" Sum | "x"; Space -> " "; }
}

fn main() {
    let _ = Characters::parse_recovering("a");
}
