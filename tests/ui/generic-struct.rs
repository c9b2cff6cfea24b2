kasami::grammar! {
    struct G<T> {
        S -> "a";
    }
}

fn main() {
    assert!(G::accepts("a"));
}
