kasami::grammar! {
    struct G {
        S -> 'z'..='a';
    }
}

fn main() {}
