kasami::grammar! {
    #[keep(Kye)]
    struct Kept {
        Pair -> Key "=";
        Key -> "k";
    }

    #[prefer(reduce)]
    struct Preferred {
        S -> "s";
    }

    #[deny(unused_precedence)]
    #[left("+")]
    struct Levels {
        E -> E "+" E | "!"? E "+" "+" | "n";
    }
}

fn main() {}
