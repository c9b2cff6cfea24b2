kasami::grammar! {
    struct G;
}

fn main() {}
