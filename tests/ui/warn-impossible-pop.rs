#![deny(deprecated)]

kasami::pda! {
    #[start(q, Z)]
    #[accept(f)]
    struct P {
        (q, 'a', Z) -> (f, Z);
        (q, 'b', X) -> (f, Z);
    }
}

fn main() {}
