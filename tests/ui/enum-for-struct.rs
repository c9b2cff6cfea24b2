kasami::grammar! {
    enum G {
        S -> "a";
    }
}

fn main() {
    assert!(G::accepts("a"));
}
