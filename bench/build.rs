fn main() {
    lalrpop::process_src().expect("the peers' grammars are valid");
}
