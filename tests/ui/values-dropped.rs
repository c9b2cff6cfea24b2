#![deny(deprecated)]

kasami::grammar! {
    pub struct Sums {
        Sum: usize -> Term rest:(("+" | "-") Term)* last:("<" Term | ">" Term) => { rest.len() + last };
        Term: usize -> "1" => { 1 };
    }

    pub struct NoStart {
        List -> Item*;
        Item: u8 -> "x" => { 1 };
    }
}

fn main() {}
