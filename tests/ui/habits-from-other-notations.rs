kasami::grammar! {
    struct G {
        S -> A | B | C | D | <E>;
        A -> ["a"];
        B -> "a", "b";
        C -> "a" / "b";
        D -> "a" => 1;
        E -> . | "e";
    }
}

fn main() {}
