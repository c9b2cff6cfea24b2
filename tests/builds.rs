//! Whole builds of small crates that use the macros as a dependency.

mod support;

use std::fs;

use support::project::{Project, ROOT};

const DECLARATIONS: &str = r#"
kasami::grammar! {
    /// Nested pairs, with `[brackets]` and "```" among the terminals.
    #[left("+")]
    pub struct Pairs {
        S -> "a" S "b" as nested | empty | <"odd `name` [x]">;
        <"odd `name` [x]"> -> "[Missing]" | "\n```\npanic!()\n```\n" | "<div>" lower_case;
        lower_case -> lower_case "+" lower_case | "http://example.com";
    }

    /// Text and a lexer.
    #[skip(Gap)]
    pub struct Quoted { S -> Text | "null" | "[" S* "]"; #[token] Text -> '"' (any - '"')* '"'; Gap -> " "+; }

    struct Unused { S -> "a" S "a" as Unused | empty; }

    /// Tokens of a type more private than the grammar.
    #[tokens(Token<'_>)]
    pub struct Tokens { S -> Token::Word(_)+; }
}

kasami::pda! {
    /// Nested pairs.
    #[start(q)]
    #[accept(empty_stack)]
    pub struct Machine { (q, 'a', empty) -> (q, A); (q, 'b', A) -> (p, empty); (p, 'b', A) -> (p, empty); }
}

kasami::automaton! {
    /// Any number of `a`.
    #[start(q)]
    #[accept(q)]
    pub struct Letters { (q, 'a') -> q; }
}


kasami::grammar! {
    /// Values of every shape.
    #[state(count: usize)]
    #[error(core::num::ParseIntError)]
    pub struct Typed {
        All: usize -> "(" All ")" | "[" all:(Pair* %% ",") "]" => { all.len() } | Unheard n:Number? => { n.unwrap_or(0) };
        Pair: (&'input str, usize) -> pair:(Name "=" (Number | "-" All)) => { *count += 1; pair };
        Number: usize -> digits:'0'..='9'{1,3} => |span| { digits.parse::<usize>()? + span.start };
        Unheard -> "~" Pair{2};
        Name -> 'a'..='z'+;
    }

    /// A value from tokens.
    #[tokens(Token<'_>)]
    struct Fields { Len: usize -> Token::Word(text: _) rest:Token::Word(_)* => { text.len() + rest.len() }; }
}

enum Token<'a> {
    Word(&'a str),
}

/// The length of a word that is a sentence.
#[must_use]
pub fn sentence(text: &str) -> Option<usize> {
    let token = Token::Word(text);
    let Token::Word(word) = token;
    Tokens::accepts(&[token]).then_some(word.len())
}
"#;

#[test]
fn a_renamed_crate_and_its_re_export_work() {
    let project = Project::new("renamed", &["renames", "borrows"]);
    let rules = r#"{ pub struct G { S -> "a" S "b" | empty; } }"#;
    project.package("renames", &format!("other = {{ path = {ROOT:?}, package = 'kasami' }}"));
    project
        .write("renames/src/lib.rs", &format!("pub use other::grammar; other::grammar! {rules}"));
    project.package("borrows", "renames = { path = '../renames' }");
    let main = r#"fn main() {
        let words = ["", "aabb", "aab"];
        print!("{:?} {:?}", words.map(renames::G::accepts), words.map(|it| G::parse(it).is_ok()));
    }"#;
    project.write("borrows/src/main.rs", &format!("renames::grammar! {rules} {main}"));
    assert_eq!(project.succeeds("run"), "[true, true, false] [true, true, false]");
}

#[test]
fn strict_lints_stay_silent() {
    let lints = "//! A strict library.
        #![no_std]
        #![forbid(unsafe_code, dead_code, nonstandard_style, unused_qualifications, unused_results)]
        #![deny(warnings, missing_docs, rust_2018_idioms, unreachable_pub, trivial_casts)]
        #![deny(clippy::all, clippy::pedantic, clippy::nursery, rustdoc::all)]";
    let source = format!("{lints}{DECLARATIONS}");
    for (name, options) in [("strict", ""), ("strict-bare", ", default-features = false")] {
        let project = Project::single(name, options, "lib.rs", &source);
        // Only an optimised build has automata as code.
        for command in
            ["build", "clippy", "clippy --config profile.dev.opt-level=1", "doc --no-deps"]
        {
            project.succeeds(command);
        }
        assert!(project.succeeds("test --doc").contains("running 0 tests"));
        let page = format!("doc/{}/struct.Pairs.html", name.replace('-', "_"));
        let page = fs::read_to_string(project.target().join(page)).unwrap();
        assert!(
            page.contains("S -&gt; ")
                && page.contains("&lt;div&gt;")
                && page.contains("Its engine")
        );
    }
}

#[test]
fn editing_a_file_rebuilds_the_crate() {
    let main = r#"kasami::grammar! { #[file("first.abnf", "rules/second.abnf")] struct G; }
        fn main() { print!("{:?}", ["old old", "new old", "new new"].map(G::accepts)); }"#;
    let project = Project::single("rebuilds", "", "main.rs", main);
    let first = |word| project.write("rebuilds/first.abnf", &format!("s = \"{word} \" t"));
    let second = |word| project.write("rebuilds/rules/second.abnf", &format!("t = \"{word}\""));
    for command in ["run", "run --release"] {
        first("old");
        second("old");
        assert_eq!(project.succeeds(command), "[true, false, false]");
        first("new");
        assert_eq!(project.succeeds(command), "[false, true, false]");
        second("new");
        assert_eq!(project.succeeds(command), "[false, false, true]");
    }
}

#[test]
fn an_error_in_a_file_gives_its_line_and_column() {
    let source = r#"kasami::grammar! {
        #[file("prose.abnf")] pub struct Prose;
        #[file("broken.abnf")] pub struct Broken;
        #[file("holes.cfg")] pub struct Holes;
        #[file("absent.abnf")] pub struct Absent;
    }"#;
    let project = Project::single("file-errors", "", "lib.rs", source);
    project.write("file-errors/prose.abnf", "uri = host\nhost = <see elsewhere>\nspare = <unused>");
    project.write("file-errors/broken.abnf", "a = \"a\"\nb = ?");
    project.write("file-errors/holes.cfg", "S -> 'a' | Hole");
    project.builds(
        false,
        &[
            "prose.abnf:2:8: `host` is defined in prose",
            "broken.abnf:2:5: ",
            "holes.cfg:1:12: no rule defines `Hole`",
            "#[allow(undefined_rules)]",
            "absent.abnf",
            "due to 4 previous errors",
        ],
    );
}

#[test]
fn a_missing_feature_is_named() {
    let source = r#"kasami::grammar! { pub struct G { S -> regex("a+"); } }
        kasami::automaton! { #[file("machine.jff")] pub struct A; }"#;
    let project = Project::single("features", "", "lib.rs", source);
    project.write("features/machine.jff", "<structure><type>fa</type></structure>");
    project.builds(false, &["`regex`", "`jflap`", "feature", "due to 2 previous errors"]);
}

#[test]
fn a_wide_alphabet_asks_for_an_allocator() {
    let letters: Vec<_> = ('一'..).take(400).map(|letter| format!("{letter:?}")).collect();
    let source = format!("kasami::grammar! {{ pub struct G {{ S -> {}; }} }}", letters.join(" | "));
    Project::single("wide", "", "lib.rs", &source).succeeds("build");
    let bare = Project::single("wide-bare", ", default-features = false", "lib.rs", &source);
    bare.builds(false, &["turn on kasami's `alloc` feature", "due to 1 previous error"]);
}

#[test]
fn a_warning_does_not_stop_the_build() {
    let source = r#"kasami::grammar! {
        #[file("a.abnf", "b.abnf")] pub struct Replaced;
        pub struct Warned { S -> "a"; T -> "b"; }
        #[allow(warnings)] pub struct Silent { S -> "a"; U -> "b"; }
    }"#;
    let project = Project::single("warned", "", "lib.rs", source);
    project.write("warned/a.abnf", "s = t\nt = \"a\"");
    project.write("warned/b.abnf", "t = \"b\"");
    let text = project.builds(true, &["`T` is never reached", "#[allow(replaced_rules)]"]);
    assert!(!text.contains("`U`"), "{text}");
}

#[test]
fn ten_thousand_nested_groups_get_a_diagnostic() {
    let open = "(\n".repeat(10_000);
    let close = ")\n".repeat(10_000);
    let source = format!("kasami::grammar! {{ pub struct G {{ S -> {open}any{close}; }} }}");
    let project = Project::single("nested", "", "lib.rs", &source);
    project.builds(false, &["nested more than 100 deep", "due to 1 previous error"]);
}

#[test]
fn one_mistake_is_counted_once() {
    let source = r#"kasami::grammar! { pub struct G { S -> "a" Missing; } }
        const _: () = assert!(G::const_accepts("a") && matches!(G::ENGINE, kasami::Engine::Dfa));"#;
    let project = Project::single("once", "", "lib.rs", source);
    project.builds(false, &["no rule defines `Missing`", "due to 1 previous error"]);
}

#[test]
fn rust_that_nests_too_deeply_gets_a_diagnostic() {
    let nested = format!("{}u8{}", "(\n".repeat(1000), ")\n".repeat(1000));
    let references = "&\n".repeat(10_000);
    let source = format!(
        "kasami::grammar! {{
            #[tokens({references} u8)] pub struct A {{ S -> any; }}
            #[other({nested})] pub struct B {{ S -> any; }}
        }}"
    );
    let project = Project::single("deep-rust", "", "lib.rs", &source);
    project
        .builds(false, &["more than 500 tokens", "more than 100 deep", "due to 2 previous errors"]);
}

#[test]
fn a_user_of_the_macros_builds_no_theory() {
    let project = Project::single("lean", ", features = ['regex', 'jflap']", "lib.rs", "");
    let tree = project.succeeds("tree");
    assert!(tree.contains("kasami-compiler") && !tree.contains("kasami-theory"), "{tree}");
}

#[test]
fn two_builds_are_identical() {
    let project = Project::single("twice", "", "lib.rs", "");
    let build = |source: &str| {
        project.write("twice/src/lib.rs", source);
        project.succeeds("build");
        fs::read(project.target().join("debug/libtwice.rlib")).unwrap()
    };
    let first = build(DECLARATIONS);
    assert!(build("") != first);
    assert!(build(DECLARATIONS) == first);
}
