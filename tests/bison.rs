//! Yacc files get the trees of Bison's own tables, which its `--xml` report holds.
//!
//! `KASAMI_YACC_FILES` may list more files, as `PATH` lists folders.

mod support;

use std::collections::HashMap;
use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::Command;

use kasami::theory::Cfg;
use kasami::{ByName, Node};
use support::{Rng, saved};

const EXAMPLES: &str = "/usr/share/doc/bison/examples";

struct Rule {
    head: String,
    body: Vec<String>,
}

#[derive(Clone, Copy)]
enum Action {
    Go(usize),
    Reduce(usize),
    Accept,
    Error,
}

struct Bison {
    rules: Vec<Rule>,
    /// By the name of a symbol, or `$default`.
    states: Vec<HashMap<String, Action>>,
    /// The word for each token.
    words: HashMap<String, String>,
    end: String,
    /// The height of each rule's lowest tree.
    heights: HashMap<String, usize>,
}

fn is_installed() -> bool {
    let is_installed = Command::new("bison").arg("--version").output().is_ok();
    if !is_installed {
        // Written past the harness, which would hide the output of a passing test.
        std::io::stderr().write_all(b"\nSKIPPED tests/bison.rs: it needs `bison`\n").unwrap();
    }
    is_installed
}

/// A name, a character, or the name that an alias was declared with.
fn word(symbol: &str, source: &str) -> String {
    let declarations = source.split("\n%%").next().unwrap();
    let name_before = |(at, _): (usize, &str)| {
        let name = declarations[..at].trim_end_matches("_(").split_whitespace().next_back()?;
        name.chars().all(|it| it.is_ascii_uppercase() || it == '_').then_some(name)
    };
    let declared = declarations
        .match_indices(symbol)
        .find_map(name_before)
        .filter(|_| symbol.starts_with('"'));
    let unquoted = symbol.strip_prefix(['"', '\'']).map(|rest| &rest[..rest.len() - 1]);
    declared.or(unquoted).unwrap_or(symbol).to_owned()
}

impl Bison {
    /// `None` if Bison refuses the file.
    fn new(file: &Path) -> Option<Self> {
        let report = saved("report.xml", "");
        let mut bison = Command::new("bison");
        bison
            .current_dir(report.parent().unwrap())
            .arg("--xml=report.xml")
            .arg("-Wnone")
            .arg("--header")
            .arg(file);
        bison.output().unwrap();
        let xml = std::fs::read_to_string(report).unwrap();
        let document = roxmltree::Document::parse(&xml).ok()?;
        fn all<'a, 'i>(
            node: roxmltree::Node<'a, 'i>,
            tag: &'static str,
        ) -> impl Iterator<Item = roxmltree::Node<'a, 'i>> {
            node.descendants().filter(move |node| node.has_tag_name(tag))
        }
        let text = |node: roxmltree::Node<'_, '_>| node.text().unwrap().to_owned();
        let rule = |node| Rule {
            head: all(node, "lhs").map(text).collect(),
            body: all(node, "symbol").map(text).collect(),
        };
        let rules = Vec::from_iter(all(document.root(), "rule").map(rule));
        let state = |node| {
            let mut actions = HashMap::new();
            for entry in
                all(node, "reduction").chain(all(node, "transition")).chain(all(node, "error"))
            {
                let action = match (entry.attribute("rule"), entry.attribute("state")) {
                    _ if entry.attribute("enabled") == Some("false") => continue,
                    (Some("accept"), _) => Action::Accept,
                    (Some(rule), _) => Action::Reduce(rule.parse().unwrap()),
                    (_, Some(state)) => Action::Go(state.parse().unwrap()),
                    _ => Action::Error,
                };
                actions.insert(entry.attribute("symbol").unwrap().to_owned(), action);
            }
            actions
        };
        let states = all(document.root(), "state").map(state).collect();
        let source = std::fs::read_to_string(file).unwrap();
        let end = rules[0].body[1].clone();
        let names = all(document.root(), "terminal").filter_map(|node| node.attribute("name"));
        let tokens = names.filter(|&name| name != "error" && name != end);
        let words: HashMap<_, _> =
            tokens.map(|name| (name.to_owned(), word(name, &source))).collect();
        let mut bison = Bison {
            rules,
            states,
            heights: words.keys().map(|name| (name.clone(), 0)).collect(),
            words,
            end,
        };
        while bison.find_next_heights() {}
        Some(bison)
    }

    fn height(&self, rule: &Rule) -> Option<usize> {
        rule.body.iter().try_fold(1, |most, symbol| Some(most.max(self.heights.get(symbol)? + 1)))
    }

    fn find_next_heights(&mut self) -> bool {
        let unknown = self.rules.iter().filter(|rule| !self.heights.contains_key(&rule.head));
        let found = Vec::from_iter(
            unknown.filter_map(|rule| Some((rule.head.clone(), self.height(rule)?))),
        );
        self.heights.extend(found.iter().cloned());
        !found.is_empty()
    }

    /// The tokens of a random sentence of the rules, which the tables need not accept.
    fn sentence(&self, rng: &mut Rng, mut steps: usize) -> Vec<&str> {
        let mut tokens = Vec::new();
        let mut pending = vec![&self.rules[0].body[0]];
        while let Some(symbol) = pending.pop() {
            if self.words.contains_key(symbol) {
                tokens.push(&symbol[..]);
                continue;
            }
            let fits = |rule: &&Rule| {
                rule.head == *symbol
                    && self
                        .height(rule)
                        .is_some_and(|height| steps > 0 || height <= self.heights[symbol])
            };
            let rules = Vec::from_iter(self.rules.iter().filter(fits));
            pending.extend(rng.pick(&rules).body.iter().rev());
            steps = steps.saturating_sub(1);
        }
        tokens
    }

    /// The tree that the tables give, without the rules for actions.
    fn parse(&self, tokens: &[&str]) -> Option<String> {
        let mut stack = vec![(0, None)];
        let count = tokens.len();
        let mut tokens = tokens.iter().copied().chain([&self.end[..]]).peekable();
        // Settled conflicts can make a loop.
        for _ in 0..50 * (10 + count) {
            let actions = &self.states[stack.last()?.0];
            match *tokens.peek().and_then(|&token| actions.get(token)).or(actions.get("$default"))?
            {
                Action::Go(state) => stack.push((state, self.words.get(tokens.next()?).cloned())),
                Action::Reduce(rule) => {
                    let Rule { head, body } = &self.rules[rule];
                    let children = Vec::from_iter(
                        stack.drain(stack.len() - body.len()..).filter_map(|(_, tree)| tree),
                    );
                    let Action::Go(state) = self.states[stack.last()?.0][head] else { return None };
                    stack.push((
                        state,
                        (!head.contains('@')).then(|| format!("{head}({})", children.join(" "))),
                    ));
                }
                Action::Accept => return stack.swap_remove(1).1,
                Action::Error => return None,
            }
        }
        None
    }

    fn text(&self, tokens: &[&str]) -> String {
        Vec::from_iter(tokens.iter().map(|&token| &self.words[token][..])).join(" ")
    }
}

fn shown(node: Node<'_, '_, ByName>) -> String {
    match node.name() {
        Some(name) => format!("{name}({})", Vec::from_iter(node.children().map(shown)).join(" ")),
        None => node.text().to_owned(),
    }
}

#[derive(Debug, Default)]
struct Tally {
    same_tree: usize,
    both_reject: usize,
    /// Sentences that only Bison's tables reject.
    remain: usize,
}

/// Compares random sentences, in the grammar as loaded and as it reads back from its text.
fn compare(file: &Path, rng: &mut Rng, sentences: usize, steps: usize, tally: &mut Tally) {
    let Some(bison) = Bison::new(file).filter(|it| it.heights.contains_key(&it.rules[0].body[0]))
    else {
        return;
    };
    let loaded = Cfg::load(file).unwrap();
    let source = if bison.rules.len() < 40 {
        std::fs::read_to_string(file).unwrap()
    } else {
        file.display().to_string()
    };
    let parser = loaded.to_string().parse::<Cfg>().unwrap().compile().unwrap();
    assert_eq!(loaded.to_string().parse::<Cfg>().unwrap(), loaded);
    for _ in 0..sentences {
        let steps = rng.below(steps);
        let tokens = bison.sentence(rng, steps);
        let text = bison.text(&tokens);
        let ours = parser.parse(&text).ok().map(|tree| shown(tree.root()));
        let first =
            parser.forest(&text).ok().and_then(|forest| Some(shown(forest.trees().next()?.root())));
        assert_eq!(
            (&first, parser.accepts(&text)),
            (&ours, ours.is_some()),
            "{text:?} in\n{source}"
        );
        match (bison.parse(&tokens), ours) {
            (Some(expected), ours) => {
                assert_eq!(ours.as_ref(), Some(&expected), "{text:?} in\n{source}");
                tally.same_tree += 1;
            }
            (None, Some(_)) => tally.remain += 1,
            (None, None) => tally.both_reject += 1,
        }
    }
}

const TOKENS: [&str; 5] = ["A", "B", "C", "D", "E"];

fn random_levels(rng: &mut Rng, tokens: &[&str], directives: &[&str]) -> String {
    let mut tokens = tokens.to_vec();
    let mut text = "%token N A B C D E P".to_owned();
    for at in 0..tokens.len() {
        let token = tokens.remove(rng.below(tokens.len()));
        if at == 0 || rng.below(3) > 0 {
            text += &format!("\n%{}", rng.pick(directives));
        }
        text += &format!(" {token}");
    }
    text + "\n%%\n"
}

/// Operators of every form, and any other rules, with `%prec`, actions and heads that come again.
fn random_grammar(rng: &mut Rng) -> String {
    let declared = &["P", "A", "B", "C", "D", "E"][..4 + rng.below(3)];
    let mut text =
        random_levels(rng, declared, &["left", "right", "nonassoc", "precedence"]) + "e : N ;\n";
    let mut seen = vec!["e : N".to_owned()];
    let forms = [
        "e t e",
        "e t e",
        "t e",
        "e t",
        "e t e t e",
        "e f e",
        "e e",
        "t e t e",
        "f",
        "t",
        "g",
        "e t f",
        "f t e",
        "",
    ];
    for head in (0..3 + rng.below(6)).map(|at| ["f", "g", "e", "e", "e", "f", "e", "e"][at]) {
        let form = if head == "e" || rng.below(2) == 0 {
            *rng.pick(&forms)
        } else {
            *rng.pick(&["t", "t t"])
        };
        let symbol = |it| if it == "t" { *rng.pick(&TOKENS) } else { it };
        let mut symbols = Vec::from_iter(form.split_whitespace().map(symbol));
        let rule = format!("{head} : {}", symbols.join(" "));
        if !seen.contains(&rule) {
            seen.push(rule);
            if rng.below(10) == 0 {
                symbols.insert(rng.below(symbols.len() + 1), "{ act(); }");
            }
            let prec = if rng.below(4) == 0 {
                format!("%prec {}", rng.pick(declared))
            } else {
                String::new()
            };
            text += &format!(
                "{head} : {} {prec} {} ;\n",
                symbols.join(" "),
                rng.pick(&["", "{ end(); }"])
            );
        }
    }
    text
}

#[test]
fn random_grammars_get_bison_s_trees() {
    if is_installed() {
        let mut rng = Rng::new(31);
        let mut tally = Tally::default();
        for _ in 0..300 {
            compare(&saved("random.y", random_grammar(&mut rng)), &mut rng, 30, 8, &mut tally);
        }
        assert!(tally.same_tree > 5000 && tally.both_reject > 20, "{tally:?}");
    }
}

#[test]
fn operator_grammars_have_exactly_bison_s_words() {
    if is_installed() {
        let mut rng = Rng::new(32);
        let mut tally = Tally::default();
        for _ in 0..60 {
            let levels = random_levels(
                &mut rng,
                &["A", "B", "C", "D", "E", "P"],
                &["left", "right", "nonassoc"],
            );
            let rules = "e : e A e | e B e | e C e '!' e | A e %prec P | e D | e op e %prec E | '(' e ')' | N ;\nop : E | B B ;";
            let rules = rules.replace("'!' e", "'!' e %prec B");
            compare(&saved("operators.y", levels + &rules), &mut rng, 60, 10, &mut tally);
        }
        assert!(tally.remain == 0 && tally.both_reject > 100, "{tally:?}");
    }
}

fn yacc_files(folder: &Path) -> Vec<PathBuf> {
    let paths = folder.read_dir().into_iter().flatten().map(|entry| entry.unwrap().path());
    let is_yacc = |path: &Path| path.extension().is_some_and(|it| it == "y" || it == "yy");
    paths.flat_map(|path| if is_yacc(&path) { vec![path] } else { yacc_files(&path) }).collect()
}

#[test]
fn published_grammars_get_bison_s_trees() {
    let mut files = yacc_files(EXAMPLES.as_ref());
    files.extend(std::env::var_os("KASAMI_YACC_FILES").iter().flat_map(std::env::split_paths));
    // A GLR parser has no single table.
    files.retain(|file| !std::fs::read_to_string(file).unwrap().contains("%glr-parser"));
    for file in files.iter().filter(|_| is_installed()) {
        let mut tally = Tally::default();
        compare(file, &mut Rng::new(33), 300, 60, &mut tally);
        println!("{}: {tally:?}", file.display());
        assert!(tally.same_tree > 0, "{}", file.display());
        assert!(tally.remain == 0 || !file.starts_with(EXAMPLES), "{}", file.display());
    }
}
