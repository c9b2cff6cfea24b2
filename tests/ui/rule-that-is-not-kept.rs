kasami::grammar! {
    #[keep(Key)]
    struct G {
        Pair -> Key "=" Value;
        Key -> "k";
        Value -> "v";
    }
}

fn main() {
    let _ = G::parse("k=v").unwrap().find(GRule::Value);
}
