kasami::grammar! {
    struct Lists {
        List: usize -> "[" (item:List ",")* "]" => { 0 }
                     | all:"x"+ % (comma:",") => { all.len() };
    }

    struct Filtered {
        Letter: () -> letter:any - other:"x" => {};
    }
}

fn main() {}
