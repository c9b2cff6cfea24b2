kasami::grammar! {
    struct Words {
        Word: usize -> text:'a'..='z'+ => { text. };
    }
}

fn length() -> Result<usize, kasami::Error> {
    Words::value("word")
}

fn main() {}
