kasami::grammar! {
    #[left('+'..='-')]
    struct G {
        E -> E "+" E | "n";
    }
}

fn main() {}
