kasami::automaton! {
    #[start(q, Z)]
    #[accept(empty_stack)]
    struct A {
        (q, 'a', Z) -> (f, Z);
    }
}

fn main() {}
