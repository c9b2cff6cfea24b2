kasami::pda! {
    #[start(q, Z)]
    #[accept(f)]
    struct P {
        (q, a, Z) -> (q, Z);
        (q, 'b', 'Z') -> (f, Z);
        (q, 'c'*, Z) -> (f, Z);
    }
}

fn main() {}
