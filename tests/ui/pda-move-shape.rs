kasami::pda! {
    #[start(q, Z)]
    #[accept(f)]
    struct P {
        (q, 'a') -> (q, A);
        (q, 'b', Z) -> f;
        (q, 'c', Z) -> (f, A, Z);
    }
}

fn main() {}
