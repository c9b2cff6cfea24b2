kasami::grammar! {
    struct G {
        date-time -> "a";
    }
}

fn main() {}
