#![deny(deprecated)]

kasami::pda! {
    #[start(q, Z)]
    #[accept(f)]
    struct P {
        (q, 'a', Z) -> (f, Z);
        (lost, 'b', Z) -> (f, Z);
    }
}

fn main() {}
