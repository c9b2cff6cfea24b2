kasami::pda! {
    #[accept(f)]
    struct P {
        (q, 'a', empty) -> (f, empty);
    }
}

fn main() {}
