const _: () = assert!(G::const_accepts("1"));

kasami::grammar! {
    struct G {
        Sum -> Sum "+" Term as Add | Term;
        Term -> '9'..='0';
    }
}

fn main() {
    let tree = G::parse("1+2").unwrap();
    assert!(G::accepts("1") && G::cyk("1").is_ok() && G::stream().finish().is_ok());
    let _ = (tree, GRule::Term, GLabel::Add, G::ENGINE, G::cnf());
}
