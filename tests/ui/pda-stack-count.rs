kasami::pda! {
    #[stacks(3)]
    #[start(q, Z)]
    #[accept(f)]
    struct P {
        (q, 'a', Z) -> (f, Z);
    }
}

fn main() {}
