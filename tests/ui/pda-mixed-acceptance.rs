kasami::pda! {
    #[start(q, Z)]
    #[accept(f, empty_stack)]
    struct P {
        (q, 'a', Z) -> (f, empty);
    }
}

fn main() {}
