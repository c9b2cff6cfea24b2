//! `value` on random grammars, through the real macro, against a fold over the reference's tree.
//!
//! Every action writes a line with its span and its bindings, and its value is that line's number.
//! So the lines show each value, and also that actions run once each and in order.

mod support;

use std::fmt::Write;
use std::ops::Range;

use kasami::__private::Method;
use kasami_compiler::Grammar;
use kasami_compiler::tables::GrammarTables;
use kasami_syntax::notation::parse_grammar;
use support::best_tree::{Reading, best_reading, parts};
use support::extended::{Extended, Features, Item, Matches};
use support::project::Project;
use support::{Rng, words_up_to};

const PRELUDE: &str = r##"
#![allow(warnings)]
trait Show { fn show(&self) -> String; }
impl Show for &str { fn show(&self) -> String { format!("'{self}'") } }
impl<T: Show> Show for Option<T> {
    fn show(&self) -> String { self.as_ref().map_or("None".into(), |it| format!("Some({})", it.show())) }
}
impl<T: Show> Show for Vec<T> {
    fn show(&self) -> String { format!("[{}]", Vec::from_iter(self.iter().map(T::show)).join(",")) }
}
impl<A: Show, B: Show> Show for (A, B) {
    fn show(&self) -> String { format!("({},{})", self.0.show(), self.1.show()) }
}
impl<A: Show, B: Show, C: Show> Show for (A, B, C) {
    fn show(&self) -> String { format!("({},{},{})", self.0.show(), self.1.show(), self.2.show()) }
}
fn note(log: &mut Vec<String>, origin: &str, span: std::ops::Range<usize>, values: &[String]) -> &'static str {
    log.push(format!("{origin} {span:?} {}", values.join(" ")));
    format!("#{}", log.len()).leak()
}
fn run(words: &str, value: fn(&str, &mut Vec<String>) -> bool) {
    for word in words.split(',') {
        let mut log = Vec::new();
        println!("{} {}", value(word, &mut log), log.join("; "));
    }
}
"##;

/// A random grammar with types and names.
struct Typed {
    grammar: Extended,
    /// By rule.
    has_type: Vec<bool>,
    /// Whether the last item of each longer sequence in a group has a name.
    names_in_groups: bool,
    /// Where the items of an alternative that have no name begin; then every third has none.
    unnamed: usize,
}

fn holds_rule(item: &Item) -> bool {
    let mut holds = false;
    item.walk(&mut |item| {
        holds |= matches!(item, Item::Rule(_) | Item::Operand { .. } | Item::Token(_))
    });
    holds
}

impl Typed {
    fn has_name(&self, body: &[Item], at: usize) -> bool {
        self.names_in_groups && body.len() > 1 && at == body.len() - 1
    }

    /// Whether an item's value is more than its text.
    fn has_structure(&self, item: &Item) -> bool {
        let mut has_names = false;
        item.walk(&mut |item| {
            has_names |=
                matches!(item, Item::Group(bodies) if bodies.iter().any(|body| body.len() > 1));
        });
        holds_rule(item) || has_names && self.names_in_groups
    }

    /// The places of the items that make the value of a group's alternative. With none, it is its text.
    fn kept(&self, body: &[Item]) -> Vec<usize> {
        let is_kept = |&at: &usize| match body.len() {
            1 => true,
            len if self.names_in_groups => at == len - 1,
            _ => holds_rule(&body[at]),
        };
        (0..body.len()).filter(is_kept).collect()
    }

    fn is_text(&self, item: &Item) -> bool {
        match item {
            Item::Group(bodies) if bodies.len() == 1 => self.kept(&bodies[0]).is_empty(),
            Item::Repeat { least: 0, most: Some(1), .. }
            | Item::Separated { .. }
            | Item::Filter { .. } => false,
            Item::Group(_) | Item::Repeat { .. } => !self.has_structure(item),
            _ => true,
        }
    }

    /// The places that count in one alternative of a group.
    fn kept_in(&self, bodies: &[Vec<Item>], body: &[Item]) -> Vec<usize> {
        let has_names = self.names_in_groups
            && self.has_structure(&Item::Group(
                bodies.iter().map(|body| body.iter().map(without_rules).collect()).collect(),
            ));
        let is_text = bodies.len() > 1 && !has_names && !body.iter().any(holds_rule);
        if is_text { Vec::new() } else { self.kept(body) }
    }

    /// An item's type by the manual, unless the alternatives of a group in it disagree.
    fn type_of(&self, item: &Item) -> Option<String> {
        match item {
            _ if self.is_text(item) => Some("str".to_owned()),
            Item::Repeat { item, least: 0, most: Some(1) } => {
                Some(format!("Option<{}>", self.type_of(item)?))
            }
            Item::Repeat { item, .. } | Item::Separated { item, .. } => {
                Some(format!("Vec<{}>", self.type_of(item)?))
            }
            Item::Filter { item, .. } => self.type_of(item),
            Item::Group(bodies) => {
                let of_body = |body: &Vec<Item>| {
                    let kept =
                        self.kept_in(bodies, body).into_iter().map(|at| self.type_of(&body[at]));
                    let types =
                        kept.collect::<Option<Vec<_>>>().filter(|types| types.len() <= 3)?;
                    Some(tuple(&types).unwrap_or("str".to_owned()))
                };
                let first = of_body(&bodies[0])?;
                bodies.iter().all(|body| of_body(body).as_ref() == Some(&first)).then_some(first)
            }
            _ => unreachable!(),
        }
    }

    /// The places of an alternative's items that have names.
    fn named(&self, body: &[Item]) -> Vec<usize> {
        (0..body.len())
            .filter(|&at| at % 3 != self.unnamed && self.type_of(&body[at]).is_some())
            .collect()
    }

    /// An item whose value is taken.
    fn print(&self, item: &Item) -> String {
        match item {
            Item::Group(bodies) if self.names_in_groups => {
                let part = |body: &[Item], at: usize| match (self.has_name(body, at), body.len()) {
                    (true, _) => format!("last:{}", self.print(&body[at])),
                    (false, 1) => self.print(&body[at]),
                    (false, _) => body[at].to_string(),
                };
                let print = |body: &Vec<Item>| {
                    Vec::from_iter((0..body.len()).map(|at| part(body, at))).join(" ")
                };
                let bodies = bodies
                    .iter()
                    .map(|body| if body.is_empty() { "empty".to_owned() } else { print(body) });
                format!("({})", Vec::from_iter(bodies).join(" | "))
            }
            Item::Repeat { item: inner, .. }
            | Item::Separated { item: inner, .. }
            | Item::Filter { item: inner, .. } => {
                item.to_string().replacen(&inner.to_string(), &self.print(inner), 1)
            }
            _ => item.to_string(),
        }
    }

    fn declaration(&self, name: &str) -> String {
        let mut rules = String::new();
        for line in self.grammar.to_string().lines().filter(|line| !line.starts_with('N')) {
            writeln!(rules, "{line}").unwrap();
        }
        let at = rules.find("#[token]").unwrap_or(rules.len());
        let mut own = String::new();
        for (rule, alternatives) in self.grammar.rules.iter().enumerate() {
            let alternatives = alternatives.iter().enumerate().map(|(index, alternative)| {
                let body = &alternative.body;
                let named = if self.has_type[rule] { self.named(body) } else { Vec::new() };
                let part = |at| {
                    if named.contains(&at) {
                        format!("v{at}:{}", self.print(&body[at]))
                    } else {
                        body[at].to_string()
                    }
                };
                let items = Vec::from_iter((0..body.len()).map(part)).join(" ");
                let values =
                    Vec::from_iter(named.iter().map(|at| format!("v{at}.show()"))).join(", ");
                let action =
                    format!(" => |span| {{ note(log, \"N{rule}.{index}\", span, &[{values}]) }}");
                format!(
                    "{}{}",
                    if body.is_empty() { "empty" } else { &items },
                    if self.has_type[rule] { &action } else { "" }
                )
            });
            let value_type = if self.has_type[rule] { ": &'input str" } else { "" };
            writeln!(own, "N{rule}{value_type} -> {};", Vec::from_iter(alternatives).join("\n | "))
                .unwrap();
        }
        rules.insert_str(at, &own);
        format!("kasami::grammar! {{ #[state(log: Vec<String>)] struct {name} {{\n{rules}}} }}\n")
    }
}

/// The same brackets, round terminals.
fn without_rules(item: &Item) -> Item {
    let mut bodies = vec![Vec::new()];
    item.walk(&mut |item| {
        if let Item::Group(inner) = item {
            bodies.extend(inner.iter().map(|body| vec![Item::Text(String::new()); body.len()]));
        }
    });
    Item::Group(bodies)
}

fn tuple(parts: &[String]) -> Option<String> {
    match parts {
        [] => None,
        [only] => Some(only.clone()),
        _ => Some(format!("({})", parts.join(","))),
    }
}

/// Runs the actions on the reference's tree.
struct Fold<'a> {
    typed: &'a Typed,
    word: &'a str,
    /// The bytes of each unit.
    units: Vec<Range<usize>>,
    log: Vec<String>,
}

impl Fold<'_> {
    fn bytes(&self, span: &Range<usize>) -> Range<usize> {
        let end = self.units[..span.end].last().map_or(0, |unit| unit.end);
        if span.is_empty() { end..end } else { self.units[span.start].start..end }
    }

    fn value(&mut self, item: &Item, reading: &Reading) -> String {
        let Fold { typed, word, .. } = *self;
        let parts = parts(&typed.grammar, item, reading).into_iter();
        let values = Vec::from_iter(parts.map(|(item, part)| self.value(item, part)));
        let span = self.bytes(&reading.span);
        let text = format!("'{}'", &word[span.clone()]);
        let pick =
            |places: Vec<usize>| Vec::from_iter(places.into_iter().map(|at| values[at].clone()));
        match item {
            &Item::Rule(rule) | &Item::Operand { rule, .. } if typed.has_type[rule] => {
                let named = pick(typed.named(&typed.grammar.rules[rule][reading.choice].body));
                self.log.push(format!("N{rule}.{} {span:?} {}", reading.choice, named.join(" ")));
                format!("'#{}'", self.log.len())
            }
            _ if typed.is_text(item) => text,
            Item::Repeat { least: 0, most: Some(1), .. } => {
                values.first().map_or("None".to_owned(), |it| format!("Some({it})"))
            }
            Item::Repeat { .. } => format!("[{}]", values.join(",")),
            Item::Separated { .. } => {
                format!("[{}]", pick((0..values.len()).step_by(2).collect()).join(","))
            }
            Item::Group(bodies) => {
                tuple(&pick(typed.kept_in(bodies, &bodies[reading.choice]))).unwrap_or(text)
            }
            _ => values[0].clone(),
        }
    }
}

/// The line that the program is to print for a word.
fn expected(typed: &Typed, word: &str) -> String {
    let matches = typed.grammar.units(word).map(|units| Matches::new(&typed.grammar, units));
    let Some((reading, matches)) =
        matches.and_then(|matches| Some((best_reading(&matches)?, matches)))
    else {
        return "false ".to_owned();
    };
    let mut end = 0;
    let units = matches.units.iter().map(|unit| {
        let start = end + word[end..].find(&unit.text).unwrap();
        end = start + unit.text.len();
        start..end
    });
    let mut fold = Fold { typed, word, units: units.collect(), log: Vec::new() };
    fold.value(&Item::Rule(0), &reading);
    format!("true {}", fold.log.join("; "))
}

/// How `parse` runs, for a grammar that the macro takes and the reference can judge.
fn method(grammar: &Extended, features: Features) -> Option<Method> {
    let lowered = Grammar::new(parse_grammar(&grammar.to_string()).unwrap()).ok()?;
    lowered.emptied().is_none().then_some(())?;
    let method = GrammarTables::new(&lowered.into(), None).ok()?.parsing().method;
    // Filters and levels make several rules of one, and so a cycle may be gone round in each of them.
    (method != Method::Forest || !features.filters && !features.operators).then_some(method)
}

#[test]
fn value_is_a_fold_over_the_tree_of_a_brute_force_search() {
    let seed = std::env::var("KASAMI_SEED").map_or(31, |seed| seed.parse().unwrap());
    let mut rng = Rng::new(seed);
    let (mut declarations, mut calls) = (String::new(), String::new());
    let mut cases = Vec::new();
    let mut methods = Vec::new();
    for round in 0..200 {
        let features = Features {
            filters: round % 3 == 0,
            operators: round % 7 == 0,
            lexer: round % 4 == 0,
            separators: true,
        };
        let grammar = Extended::random(&mut rng, features);
        let Some(method) = method(&grammar, features) else { continue };
        let has_type = (0..grammar.rules.len()).map(|rule| rule == 0 || rng.below(3) > 0).collect();
        let typed =
            Typed { grammar, has_type, names_in_groups: rng.below(3) == 0, unnamed: rng.below(6) };
        let words = match features {
            Features { operators: true, .. } => words_up_to(&['a', 'b', '<', '+'], 4),
            Features { lexer: true, .. } => words_up_to(&['a', 'b', ' '], 4),
            _ => words_up_to(&['a', 'b'], 5),
        };
        let lines = Vec::from_iter(words.iter().map(|word| expected(&typed, word)));
        if lines.iter().filter(|line| line.starts_with("true")).count() < 3 {
            continue;
        }
        let declaration = typed.declaration(&format!("G{round}"));
        declarations += &declaration;
        writeln!(
            calls,
            "run({:?}, |word, log| G{round}::value(word, log).is_ok());",
            words.join(",")
        )
        .unwrap();
        methods.push(method);
        cases.push((declaration, words, lines));
    }
    for method in [Method::Lr, Method::Transducer, Method::Readings, Method::Forest] {
        assert!(methods.iter().filter(|&&it| it == method).count() >= 5, "{methods:?}");
    }
    let source = format!("{PRELUDE}{declarations}fn main() {{\n{calls}}}");
    let output = Project::single("random-values", "", "main.rs", &source).succeeds("run");
    let mut output = output.lines();
    for (declaration, words, lines) in cases {
        for (word, line) in words.iter().zip(lines) {
            assert_eq!(output.next(), Some(&line[..]), "{word:?} in\n{declaration}");
        }
    }
}
