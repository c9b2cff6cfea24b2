kasami::grammar! {
    #[extends(Later)]
    struct Early { S: u8 -> Missing; }

    #[state(u8)] #[error(u8)] #[error(u16)]
    struct Later { S: u8 -> "x" => { 0 }; }
}

fn main() {}
