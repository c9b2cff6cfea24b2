//! Grammars and machines from files: each notation, each way of saving, and merging.

mod support;

use std::fs;
use std::path::PathBuf;

use kasami::theory::{Cfg, Error, MachineRecognizer, Nfa, Pda, Recognizer};
use support::saved;

fn fixture(name: &str) -> PathBuf {
    [env!("CARGO_MANIFEST_DIR"), "tests", "fixtures", name].iter().collect()
}

fn load(extension: &str, text: &str) -> Result<Cfg, Error> {
    Cfg::load(saved(&format!("g.{extension}"), text))
}

fn load_abnf(texts: &[&str]) -> Cfg {
    Cfg::load_all(texts.iter().map(|text| saved("g.abnf", text))).unwrap()
}

#[track_caller]
fn judges(recognizer: Result<Recognizer, Error>, accepted: &[&str], rejected: &[&str]) {
    let recognizer = recognizer.unwrap();
    accepted.iter().for_each(|word| assert!(recognizer.accepts(word), "rejects {word:?}"));
    rejected.iter().for_each(|word| assert!(!recognizer.accepts(word), "accepts {word:?}"));
}

#[track_caller]
fn reads(extension: &str, text: &str, accepted: &[&str], rejected: &[&str]) {
    judges(load(extension, text).unwrap().compile(), accepted, rejected);
}

#[track_caller]
fn refuses(extension: &str, text: &str, (line, column): (usize, usize), cause: &str) {
    let message = load(extension, text).unwrap_err().to_string();
    assert!(message.contains(&format!("g.{extension}:{line}:{column}: ")), "{message}");
    assert!(message.contains(cause), "{message}");
}

const LISTS: [&str; 6] =
    ["list.abnf", "list.bnf", "list.ebnf", "list.txt", "list.kasami", "list.jff"];
const ORDERS: [&str; 2] = ["orders.cfg", "orders.y"];

#[test]
fn every_notation_gives_its_language() {
    for name in LISTS {
        let recognizer = Cfg::load(fixture(name)).unwrap().compile();
        judges(recognizer, &["12", "nil,[1,[]]"], &["", "1,", "[1", "n"]);
    }
    for name in ORDERS {
        let recognizer = Cfg::load(fixture(name)).unwrap().compile();
        judges(recognizer, &["soup", "soup  and chef's soup"], &["soupand soup", "error soup"]);
    }
}

fn ways_of_saving(text: &str) -> Vec<(&'static str, Vec<u8>)> {
    let utf16 =
        |text: &str, order: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(order).collect();
    let windows_1252 = |c| match c {
        '“' => 0x93,
        '”' => 0x94,
        _ => c as u8,
    };
    let marked = format!("\u{FEFF}{}", text.replace('\n', "\r\n"));
    vec![
        ("UTF-16LE with a mark", utf16(&marked, u16::to_le_bytes)),
        ("UTF-16BE with a mark", utf16(&marked, u16::to_be_bytes)),
        ("UTF-16LE", utf16(text, u16::to_le_bytes)),
        ("UTF-16BE", utf16(text, u16::to_be_bytes)),
        ("UTF-32", marked.chars().flat_map(|c| u32::from(c).to_le_bytes()).collect()),
        ("Windows-1252", text.chars().map(windows_1252).collect()),
        ("a mark and CRLF", marked.into()),
        ("CR", text.replace('\n', "\r").into()),
        ("tabs", text.replace(' ', "\t").into()),
        ("blank lines first", format!("\n \n{text}").into()),
        ("no last line end", text.trim_end().into()),
        ("trailing spaces", text.replace('\n', "  \n").into()),
        ("an end-of-file mark", format!("{text}\u{1A}").into()),
    ]
}

#[test]
fn the_way_of_saving_makes_no_difference() {
    for name in LISTS.into_iter().chain(ORDERS) {
        let clean = Cfg::load(fixture(name)).unwrap();
        let text = fs::read_to_string(fixture(name));
        let text = text.unwrap();
        let mut ways = ways_of_saving(&text);
        if !name.ends_with("jff") {
            ways.push(("non-breaking spaces", text.replace(' ', "\u{A0}").into()));
            ways.push(("form feeds", text.replacen('\n', "\n\u{C}\n", 1).into()));
        }
        for (way, bytes) in ways {
            let read = Cfg::load(saved(&name.to_uppercase(), bytes));
            assert_eq!(read.map_err(|it| it.to_string()), Ok(clean.clone()), "{name}, {way}");
        }
    }
}

#[test]
fn terminals_in_a_legacy_code_page_keep_their_meaning() {
    let grammar = Cfg::load(saved("g.bnf", b"<price> ::= \"\x80\" | \"caf\xE9\"")).unwrap();
    judges(grammar.compile(), &["€", "café"], &["\u{80}"]);
}

#[test]
fn what_is_no_grammar_file_is_refused() {
    let message = |path| Cfg::load(path).unwrap_err().to_string();
    assert!(message(saved("g.peg", "a")).contains(".abnf, .bnf"));
    assert!(message(fixture("missing.abnf")).contains("cannot read"));
    assert!(message(saved("g.abnf", "; only a comment")).contains("has no rules"));
    assert!(message(saved("g.y", b"PK\x03\x04\0\0\0")).contains("is not text"));
    assert!(message(saved("g.cfg", vec![b' '; (8 << 20) + 1])).contains("limit of 8 MiB"));
}

#[test]
fn abnf_pitfalls() {
    let cases = support::cases("pitfalls.toml");
    let cases: Vec<_> = cases.iter().filter(|case| case.get("abnf").is_some()).collect();
    assert_eq!(cases.len(), 3);
    for case in cases {
        let words = |key: &str| case[key].as_array().unwrap().iter().filter_map(|it| it.as_str());
        let (accepted, rejected): (Vec<_>, Vec<_>) =
            (words("accept").collect(), words("reject").collect());
        reads("abnf", case["abnf"].as_str().unwrap(), &accepted, &rejected);
    }
}

#[test]
fn abnf_values_and_counts() {
    reads(
        "abnf",
        r#"a = %d13.10 / %b1000001 / %X7a / %i"q;" / %S"R""#,
        &["\r\n", "A", "z", "Q;", "R"],
        &["a", "r"],
    );
    reads("abnf", r#"a = 2"x" 1*2"y" *1"z" 0<nothing> """#, &["xxy", "xxyyz"], &["xy", "xxyyy"]);
    reads(
        "abnf",
        "a = %xD7FF-10FFFF / %xD800 / %xDC00-DFFF",
        &["\u{D7FF}", "\u{E000}"],
        &["", "a"],
    );
    reads("abnf", "a = *(*\"x\")\ntrue = return", &["", "xx"], &["y"]);
}

#[test]
fn abnf_core_rules_yield_to_the_grammar() {
    reads("abnf", "a = hexdig LWSP", &["f", "7\r\n "], &["g", "7\r\n"]);
    reads("abnf", "a = CHAR\nchar = \"c\"", &["c"], &["d"]);
    reads("abnf", "a = ALPHA\nalpha =/ \"_\"", &["_", "q"], &["1"]);
    reads("abnf", "a = DIGIT\nDIGIT = <see the core rules>", &["4"], &["x"]);
    assert!(!load("abnf", "a = DIGIT").unwrap().to_string().contains("ALPHA"));
}

#[test]
fn abnf_pasted_from_an_rfc() {
    let pasted = "   greeting = word\n              *( SP\n\n\n\
        Author & Other              Standards Track                    [Page 7]\n\u{C}\n\
        RFC 9999                    Greetings                       January 2031\n\n\n\
        \x20                word )\n\n   word\n      = 1*ALPHA\n\n      greeting = word *( SP word )\n";
    assert_eq!(
        load("abnf", pasted).unwrap(),
        load_abnf(&["greeting = word *(SP word)\nword = 1*ALPHA"])
    );
}

#[test]
fn abnf_mistakes() {
    refuses("abnf", "a = \"x\" | \"y\"", (1, 9), "`/`");
    refuses("abnf", "a = \"x\"\r\nb = \"y", (2, 5), "no closing");
    refuses("abnf", "a = \"x\"\nA = \"y\"", (2, 1), "`=/`");
    refuses("abnf", "a = (\"x\"\nb = \"y\"", (1, 5), "no closing `)`");
    refuses("abnf", "a = \"x\" /\nb = \"y\"", (1, 9), "nothing follows");
    refuses("abnf", "   a = b\n\n   The rule above is simple", (3, 4), "no rule");
    refuses("abnf", "a = %x39-30", (1, 5), "backward");
    refuses("abnf", "a = %x110000", (1, 5), "no character");
    refuses("abnf", "a = %x4G", (1, 8), "hexadecimal");
    refuses("abnf", "a = 3*2\"x\"", (1, 5), "backward");
    refuses("abnf", "a = 4000000000000\"x\"", (1, 5), "65535");
    refuses("abnf", "a = b # note", (1, 7), "a comment starts with `;`");
    refuses("abnf", "a ::= b", (1, 3), ".bnf");
    refuses("abnf", &format!("a = {}b", "(".repeat(10_000)), (1, 105), "nested");
}

#[test]
fn reachable_prose_does_not_compile() {
    let grammar = load("abnf", "a = \"x\" / b\nb = <told\n     elsewhere>\nc = \"c\"").unwrap();
    assert!(grammar.compile().unwrap_err().to_string().contains("g.abnf:2:5: "));
    judges(grammar.with_start("C").unwrap().compile(), &["c"], &["x"]);
    judges(grammar.with_rules(r#"B -> "b";"#).unwrap().compile(), &["x", "b"], &["c"]);
}

#[test]
fn files_borrow_each_others_rules() {
    let user = "link = \"@\" Host\nhost = <host, see the other>";
    let owner = "HOST = 1*DIGIT";
    judges(load_abnf(&[user, owner]).compile(), &["@1"], &["1"]);
    judges(load_abnf(&[owner, user]).with_start("LINK").unwrap().compile(), &["@1"], &["1"]);
    judges(load_abnf(&[user, owner, "host = \"h\""]).compile(), &["@h"], &["@1"]);
    judges(load_abnf(&[user, owner, "host =/ \"h\""]).compile(), &["@h", "@1"], &["@"]);
    let mixed = [saved("a.ebnf", "pair ::= host ':' digit"), saved("b.abnf", owner)];
    judges(Cfg::load_all(mixed).unwrap().compile(), &["12:3"], &["1:23"]);
}

#[test]
fn inline_rules_reach_a_files_names() {
    let grammar = load_abnf(&["stamp = full-date \"!\" time-zone\nfull-date = 2DIGIT"]);
    for (date, zone) in [
        ("FullDate", "TimeZone"),
        ("full_date", "time_zone"),
        ("<\"FULL-date\">", "<\"time-zone\">"),
    ] {
        let merged = grammar.with_rules(&format!("{date} -> Alpha; {zone} -> {date} {date};"));
        judges(merged.unwrap().compile(), &["a!bc"], &["12!bc"]);
    }
    judges(grammar.with_rules("#[start(FullDate)]").unwrap().compile(), &["12"], &["1"]);
    assert!(grammar.with_rules("#[start(Nowhere)]").is_err());
}

#[test]
fn bnf_dialects() {
    reads(
        "bnf",
        "<e> ::= <e> + <t> | <t>\n<t> ::= ( <e> ) | id | <t> <= <t>",
        &["(id+id)<=id"],
        &["idid"],
    );
    reads("bnf", "<s> ::= a <s> b | <empty>\n<s> ::= c |", &["", "acb"], &["a"]);
    reads("bnf", "<s> ::= \"(\" {<d>} [\"|\"] ')'+\n<d> ::= [0-9]", &["(12|))", "()"], &["(||)"]);
    reads("bnf", "<q> ::= \" <w> \" | ' <w> '\n<w> ::= w", &["\"w\"", "'w'"], &["w"]);
    reads("bnf", "E ::= E + T | T\nT ::= id", &["id+id"], &["id+"]);
    reads("ebnf", "<n> ::= <d> {<d>}\n<d> ::= 0 | 1", &["101"], &["1{0}"]);
    let iso = "(* ISO *) n = [sign], 2 * d, {d} ;\nsign = '-' ;\nd = \"0\" | ... | \"7\" | 'a' .. 'c' - 'b' .";
    reads("ebnf", iso, &["-07", "a1c"], &["1", "18", "1b"]);
}

#[test]
fn w3c_sets_and_differences() {
    reads("ebnf", r#"s ::= '"' [^"\#x0-#x1F]* '"' | '\'"#, &["\"é\"", "\\"], &["\"\n\"", "\"\\\""]);
    reads("ebnf", "s ::= [-'+a-cb] [ \t]? [x-]", &["-x", "' -", "b\tx"], &["dx"]);
    reads("ebnf", "s ::= '<' w - 'no' '>'\nw ::= [a-z]+", &["<n>", "<not>"], &["<no>"]);
    reads("ebnf", "s ::= (c* - (c* ']]' c*))\nc ::= [#x20-#x7E]", &["a]b]"], &["a]]b"]);
    reads("ebnf", "s ::= [sign] 'x' ['y']\nsign ::= '+'", &["+xy", "x"], &["sx"]);
}

#[test]
fn idle_brackets_print_and_read_back() {
    let grammar =
        load("ebnf", "s ::= 'a' ('b' ('' 'c')) ('d' 'e'*) - ('d' '') ('')* ('f' | 'f')?").unwrap();
    assert_eq!(grammar.to_string().parse::<Cfg>().unwrap(), grammar);
}

#[test]
fn bnf_mistakes() {
    refuses("bnf", "<n> ::= <d> {<d>}", (1, 13), ".ebnf");
    refuses("bnf", "<e> ::= <e> + <e> | \"x\"", (1, 13), "terminal or an operator");
    refuses("bnf", "<e> ::= ( <e> ) | x | \"|\"", (1, 9), "terminals or a group");
    refuses("bnf", "<a> ::= x\n<a> <b> ::= x", (2, 9), "one head");
    refuses("ebnf", "a ::= [z-a]", (1, 8), "backward");
    refuses("ebnf", "a ::= 'x' /* open", (1, 11), "no closing");
    refuses("ebnf", "a ::= * 'x'", (1, 7), "nothing to repeat");
    refuses("ebnf", &format!("a ::= 'x'{}", "?".repeat(10_000)), (1, 109), "nested");
}

#[test]
fn nltk_forms() {
    reads(
        "cfg",
        "S->NP/x 'b' [0.5] | [0.5] # note\nNP/x -> 'New York' | '#' | Gone",
        &["", "New York b", "# b"],
        &["b"],
    );
    refuses("cfg", "S -> 'a'\nS 'b' -> 'a'", (2, 3), "`->`");
    refuses("cfg", "S -> NP[NUM=sg]", (1, 8), "features");
}

#[test]
fn yacc_forms() {
    reads(
        "y",
        "s : %empty | s NUM '\\n' | s '|' ';' '\\'' // note",
        &["", "NUM \\n | ; '"],
        &["NUM"],
    );
    reads(
        "yy",
        "%define api.value.type {a<b>}\n%left <std::vector<int>> plus\n%%\ns: 'x' | s {mid();} plus s",
        &["x plus x"],
        &["x x"],
    );
    refuses("y", "%%\ns : 'a' { open", (2, 9), "no closing");
    refuses("y", "%%\ns : 'a' ;\nt 'b' ;", (3, 1), "a rule");
}

#[track_caller]
fn runs(machine: Result<MachineRecognizer, Error>, accepted: &[&str], rejected: &[&str]) {
    let machine = machine.unwrap();
    accepted.iter().for_each(|word| assert!(machine.accepts(word), "rejects {word:?}"));
    rejected.iter().for_each(|word| assert!(!machine.accepts(word), "accepts {word:?}"));
}

fn jflap(kind: &str, body: &str) -> String {
    format!("<structure><type>{kind}</type>\n{body}</structure>")
}

#[test]
fn jflap_pushdown_automata() {
    let pda = Pda::load(fixture("anbn.jff")).unwrap();
    runs(pda.compile(), &["", "aabb"], &["aab", "ab!?"]);
    runs(pda.accepting_by_empty_stack().compile(), &["ab!?"], &["ab"]);
    let no_final = fs::read_to_string(fixture("anbn.jff")).unwrap().replace("<final/>", "");
    runs(Pda::load(saved("g.jff", no_final)).unwrap().compile(), &["ab!?"], &["ab"]);
    assert!(Nfa::load(fixture("anbn.jff")).unwrap_err().to_string().contains("pushdown"));
    assert!(Pda::load(fixture("list.jff")).unwrap_err().to_string().contains("grammar"));
}

#[test]
fn jflap_regular_languages_load_as_anything() {
    let states = "<state id='1'><final/></state><state id='0'><initial/></state><state id='2'/>";
    let step = |from, to, read| {
        format!("<transition><from>{from}</from><to>{to}</to><read>{read}</read></transition>")
    };
    let automaton = [states.to_owned(), step(0, 1, "[a-c]"), step(1, 0, ", "), step(0, 2, "&lt;")];
    let expression = "<expression>(a+b+c)(!+, (a+b+c))*</expression>";
    for text in [jflap("fa", &automaton.concat()), jflap("re", expression)] {
        let path = saved("g.jff", text);
        let accepted = ["b", "a, c"];
        let rejected = ["", "a,c", "<", "!"];
        runs(Nfa::load(&path).unwrap().compile(), &accepted, &rejected);
        runs(Pda::load(&path).unwrap().compile(), &accepted, &rejected);
        judges(Cfg::load(&path).unwrap().compile(), &accepted, &rejected);
    }
}

#[test]
fn jflap_refusals() {
    refuses("jff", &jflap("turing", ""), (1, 1), "Turing machine");
    refuses("jflap", "<structure type=\"editor_panel\"/>", (1, 1), "JFLAP 8");
    refuses("jff", &jflap("fa", "<state id='0'/>"), (1, 1), "no initial state");
    refuses(
        "jff",
        &jflap("fa", "<state id='0'><initial/></state><transition/>"),
        (2, 33),
        "no state",
    );
    refuses(
        "jff",
        &jflap("grammar", "<production><left>aB</left></production>"),
        (2, 1),
        "context-free",
    );
    refuses("jff", &jflap("re", "<expression>(a</expression>"), (2, 1), "character 1");
    refuses("jff", &jflap("fa", "<state></stat>"), (2, 8), "XML");
    refuses("jff", &"<a b='/>'><!--</a>-->".repeat(100_000), (1, 673), "nested");
}

kasami::grammar! {
    #[file("tests/fixtures/list.abnf")]
    #[start("ITEM")]
    struct Item { Digit -> "0" | "1"; }

    #[file("tests/fixtures/orders.y")]
    struct Orders;
}

kasami::pda! {
    #[file("tests/fixtures/anbn.jff")]
    struct Counter;
}

#[test]
fn the_macros_read_files() {
    assert!(Item::accepts("[10, NIL]") && !Item::accepts("1,0") && !Item::accepts("2"));
    assert!(Orders::accepts("soup and soup") && !Orders::accepts("soup and"));
    assert!(Counter::accepts("aabb") && !Counter::accepts("aab"));
}
