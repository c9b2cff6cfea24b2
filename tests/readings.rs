//! Files that can be misread: each is read rightly, or draws a message that names the doubt.

mod support;

use kasami::theory::{Cfg, Error, Warning};
use support::{cases, saved, strings};

fn load(case: &toml::Table) -> Result<Cfg, Error> {
    let field = |name: &str| case.get(name).and_then(toml::Value::as_str);
    let name = format!("g.{}", field("format").unwrap_or("kasami"));
    let texts = [field("definition"), field("later_file")];
    Cfg::load_all(texts.into_iter().flatten().map(|text| saved(&name, text)))
}

/// The first word that gets a wrong verdict from the grammar, its normal form, or either's text.
fn misjudged(case: &toml::Table, grammar: &Cfg) -> Result<Option<String>, Error> {
    let words = |name| case.get(name).map(strings).unwrap_or_default();
    let cnf = grammar.to_cnf()?;
    for version in [grammar.clone(), grammar.to_string().parse()?, cnf.to_string().parse()?, cnf] {
        let recognizer = version.compile()?;
        let rejected = words("accept").into_iter().find(|word| !recognizer.accepts(word));
        let accepted = words("reject").into_iter().find(|word| recognizer.accepts(word));
        if let Some(word) = rejected.or(accepted) {
            return Ok(Some(format!("{word:?} is misjudged by\n{version}")));
        }
    }
    Ok(None)
}

fn fault(case: &toml::Table) -> Option<String> {
    let grammar = load(case);
    let messages = match &grammar {
        Ok(grammar) => grammar
            .warnings()
            .iter()
            .filter(|warning| warning.lint() != "unused_rules")
            .map(|warning| format!("{warning}\n"))
            .collect(),
        Err(error) => error.to_string(),
    };
    if let Some(cause) = case.get("says").and_then(toml::Value::as_str) {
        return (!messages.contains(cause)).then(|| format!("no `{cause}` in {messages:?}"));
    }
    if !messages.is_empty() {
        return Some(messages);
    }
    assert!(case.contains_key("accept"), "{} checks nothing", case["id"]);
    misjudged(case, &grammar.unwrap()).unwrap_or_else(|error| Some(error.to_string()))
}

#[test]
fn no_file_is_misread_in_silence() {
    let describe = |case: &toml::Table| Some(format!("{}: {}", case["id"], fault(case)?));
    let faults: Vec<String> = cases("readings.toml").iter().filter_map(describe).collect();
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}

fn lints(grammar: &Cfg) -> Vec<&'static str> {
    grammar.warnings().iter().map(Warning::lint).collect()
}

#[test]
fn warnings_follow_a_grammar_until_their_cause_is_gone() {
    let grammar = Cfg::load(saved("g.ebnf", "call ::= 'f' [Name] rest")).unwrap();
    assert_eq!(lints(&grammar), ["doubtful_readings", "undefined_rules"]);
    let first = &grammar.warnings()[0];
    assert_eq!((first.line(), first.column()), (Some(1), Some(14)));

    let whole = grammar.with_rules(r#"Rest -> ";";"#).unwrap();
    assert_eq!(lints(&whole), ["doubtful_readings"]);
    let allowed = grammar.with_rules(r#"#[allow(doubtful_readings)] Rest -> ";";"#).unwrap();
    assert!(allowed.warnings().is_empty() && whole.to_cnf().unwrap().warnings().is_empty());
}

#[test]
fn text_draws_the_lints_of_the_macro() {
    for (text, lint) in [
        (r#"S -> "a" S;"#, "empty_language"),
        (r#"S -> "a" - "a";"#, "empty_language"),
        (r#"S -> "a"; T -> "b";"#, "unused_rules"),
        (r#"S -> "a" | "a";"#, "repeated_alternatives"),
        (r#"#[left("+")] S -> "a";"#, "unused_precedence"),
    ] {
        assert_eq!(lints(&text.parse().unwrap()), [lint], "{text}");
        assert!(lints(&format!("#[allow({lint})] {text}").parse().unwrap()).is_empty(), "{text}");
    }
}

#[test]
fn an_encoding_that_is_not_read_is_named() {
    let gbk = b"S \xA1\xFA aSb | \xA6\xC5\n";
    let message = Cfg::load(saved("g.txt", gbk)).unwrap_err().to_string();
    assert!(message.contains("such as GBK"), "{message}");
    assert!(Cfg::load(saved("g.txt", b"S -> 'caf\xE9'")).unwrap().warnings().is_empty());
}

kasami::grammar! {
    #[file("tests/fixtures/log.abnf")]
    struct Log { DateTime -> "2026"; }
}

#[test]
fn an_inline_rule_supplies_a_name_that_is_no_identifier() {
    assert!(Log::accepts("2026 x"));
    assert_eq!(format!("{:?}", LogRule::DateTime), "DateTime");
}
