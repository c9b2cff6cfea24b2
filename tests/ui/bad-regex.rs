kasami::grammar! {
    struct G {
        S -> regex("[a-");
    }
}

fn main() {}
