#![deny(deprecated)]

kasami::automaton! {
    #[start(q)]
    #[accept(f)]
    struct A {
        (q, 'a') -> f | f;
    }
}

fn main() {}
