kasami::grammar! {
    #[state(env: u8)]
    struct Pairs {
        Pair: () -> a:"x" a:"y" => {}
                  | span:"z" => |span| {}
                  | env:"e" => {};
    }
}

fn main() {}
