#![deny(unused_variables)]

kasami::grammar! {
    pub struct Sums {
        Sum: i64 -> a:Sum "+" b:Sum => { a + a } | "1" => { 1 };
    }
}

fn main() {}
