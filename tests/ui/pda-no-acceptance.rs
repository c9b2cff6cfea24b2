kasami::pda! {
    #[start(q, Z)]
    struct P {
        (q, 'a', Z) -> (q, empty);
    }
}

fn main() {
    assert!(P::accepts("a") && P::trace("a").is_ok());
}
