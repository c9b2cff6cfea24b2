kasami::grammar! {
    struct G {
        S -> A B Missing;
        A = 'z'..='a';
        B -> "b"{3,1}
    }
}

fn main() {}
