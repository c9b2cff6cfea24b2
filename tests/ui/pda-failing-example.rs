kasami::pda! {
    #[start(q, Z)]
    #[accept(f)]
    #[valid("aa")]
    struct P {
        (q, 'a', Z) -> (f, Z);
    }
}

fn main() {}
