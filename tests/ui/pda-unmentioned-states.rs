kasami::pda! {
    #[start(q0, Z)]
    #[accept(dnoe)]
    struct P {
        (first, 'a', Z) -> (done, Z);
    }
}

fn main() {}
