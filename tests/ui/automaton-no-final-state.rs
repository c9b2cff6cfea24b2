kasami::automaton! {
    #[start(q)]
    #[accept()]
    struct A {
        (q, 'a') -> q;
    }
}

fn main() {}
