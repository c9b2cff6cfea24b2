kasami::automaton! {
    #[start(q)]
    #[accept(f)]
    #[require(deterministic)]
    struct A {
        (q, 'a'..='z') -> q;
        (q, 'x') -> f;
    }
}

fn main() {}
