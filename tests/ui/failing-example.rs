kasami::grammar! {
    #[valid("ab", "aab")]
    #[invalid("ba", "aabb")]
    struct G {
        S -> "a" S "b" | empty;
    }
}

fn main() {}
