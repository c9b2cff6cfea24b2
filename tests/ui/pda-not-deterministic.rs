kasami::pda! {
    #[start(q, Z)]
    #[accept(f)]
    #[require(deterministic)]
    struct P {
        (q, 'a', Z) -> (q, Z);
        (q, empty, Z) -> (f, Z);
    }
}

fn main() {}
