//! The sections that time recognition and parsing.

use std::time::{Duration, Instant};

use kasami::Engine;
use kasami::theory::Cfg;
use regex_automata::dfa::{Automaton, StartKind, dense};
use regex_automata::{Anchored, Input};

use crate::documents::{self, Rng};
use crate::grammars::*;
use crate::measure::{Report, best_times, growth, line, peak_memory, size, time};
use crate::peers;
use crate::peers::general::{Gearley, Rules, textbook_cyk};

const TWO_MB: usize = 2_000_000;

pub fn json_documents() -> [(&'static str, String); 2] {
    [("strings", documents::json_strings(TWO_MB, 30)), ("numbers", documents::json_numbers(TWO_MB))]
}

pub fn json(report: &mut Report) {
    for (name, text) in json_documents() {
        report.race(
            &format!("JSON, 2 MB of {name}"),
            &mut [
                ("kasami", &mut || Json::accepts(&text)),
                ("serde_json", &mut || peers::serde_json(&text)),
                ("peg", &mut || peers::peg(&text)),
                ("pest", &mut || peers::pest(&text)),
                ("lalrpop with logos", &mut || peers::lalrpop_with_logos(&text)),
            ],
        );
    }
    let long = documents::json_strings(TWO_MB, 600);
    report.race(
        "JSON, 2 MB of very long strings",
        &mut [
            ("kasami", &mut || Json::accepts(&long)),
            ("serde_json", &mut || peers::serde_json(&long)),
        ],
    );
}

pub fn regular(report: &mut Report) {
    let mut rng = Rng::new();
    let stamps: Vec<String> = (0..10_000).map(|_| rng.timestamp()).collect();
    let regex = regex::bytes::Regex::new(&format!("(?-u)^{TIMESTAMP_PATTERN}$")).unwrap();
    report.race(
        "10,000 timestamps",
        &mut [
            ("kasami", &mut || stamps.iter().all(Timestamp::accepts)),
            ("regex", &mut || stamps.iter().all(|it| regex.is_match(it.as_bytes()))),
        ],
    );
    let log = documents::log(TWO_MB);
    let pattern = format!("(?:{TIMESTAMP_PATTERN} (?:INFO|WARN|ERROR)(?: [a-z]+=[a-z0-9]+)*\n)*$");
    let dfa = dense::Builder::new()
        .configure(dense::Config::new().minimize(true).start_kind(StartKind::Anchored))
        .build(&pattern)
        .unwrap();
    let input = Input::new(&log).anchored(Anchored::Yes);
    report.race(
        "a log of 2 MB",
        &mut [
            ("kasami", &mut || Log::accepts(&log)),
            ("regex-automata", &mut || dfa.try_search_fwd(&input).unwrap().is_some()),
        ],
    );
}

pub fn toml(report: &mut Report) {
    for (name, len) in [("2 MB", TWO_MB), ("5 kB", 5000)] {
        let text = documents::toml(len);
        report.race(
            &format!("TOML, {name}"),
            &mut [
                ("kasami", &mut || Toml::accepts(&text)),
                ("toml", &mut || toml::de::DeTable::parse(&text).is_ok()),
            ],
        );
    }
}

pub fn general(report: &mut Report) {
    let forced = Json::DEFINITION.parse::<Cfg>().unwrap().compile_as(Engine::General).unwrap();
    let gearley = Gearley::json();
    for (name, text) in json_documents() {
        let work = format!("`General` on the JSON of {name}");
        report.race(
            &work,
            &mut [
                ("kasami", &mut || forced.accepts(&text)),
                ("gearley", &mut || gearley.accepts(&text, None)),
            ],
        );
    }
}

pub fn tree(report: &mut Report) {
    for (name, text) in json_documents() {
        let mut ours = || JsonTree::parse(&text).is_ok();
        let mut theirs = || peers::pest(&text);
        report.race(
            &format!("the tree of the JSON of {name}"),
            &mut [("kasami", &mut ours), ("pest", &mut theirs)],
        );
        report.row("its memory", peak_memory(ours), &[("pest", peak_memory(theirs))], size);
    }
    for (name, text) in json_documents() {
        report.race(
            &format!("the tree of {name}, from the ambiguous grammar"),
            &mut [
                ("kasami", &mut || Json::parse(&text).is_ok()),
                ("pest", &mut || peers::pest(&text)),
            ],
        );
    }
}

pub fn cyk(report: &mut Report) {
    let pairs: Rules<'_> = &[(b'S', "SS"), (b'S', "a")];
    let expressions: Rules<'_> = &[(b'E', "E+E"), (b'E', "E*E"), (b'E', "(E)"), (b'E', "a")];
    #[rustfmt::skip]
    let expressions_cnf: Rules<'_> = &[
        (b'E', "EX"), (b'E', "LY"), (b'E', "a"), (b'X', "OE"), (b'Y', "ER"), (b'O', "+"), (b'O', "*"), (b'L', "("), (b'R', ")"),
    ];
    let mirror: Rules<'_> = &[(b'S', "aSa"), (b'S', "bSb"), (b'S', "")];
    let mirror_cnf: Rules<'_> = &[
        (b'S', "AX"),
        (b'S', "BY"),
        (b'X', "SA"),
        (b'X', "a"),
        (b'Y', "SB"),
        (b'Y', "b"),
        (b'A', "a"),
        (b'B', "b"),
    ];
    type Calls = [fn(&str) -> bool; 2];
    macro_rules! calls {
        ($grammar:ty) => {
            [|it| <$grammar>::cyk(it).unwrap().accepted(), |it| <$grammar>::accepts(it)] as Calls
        };
    }
    let len = 1600;
    for (name, input, [cyk, accepts], rules, cnf) in [
        ("`S -> S S`", "a".repeat(len), calls!(Pairs), pairs, pairs),
        (
            "an expression",
            documents::expression(&mut Rng::new(), len),
            calls!(Expressions),
            expressions,
            expressions_cnf,
        ),
        ("a palindrome of one letter", "a".repeat(len), calls!(Palindromes), mirror, mirror_cnf),
        (
            "a random palindrome",
            documents::palindrome(&mut Rng::new(), len),
            calls!(Palindromes),
            mirror,
            mirror_cnf,
        ),
    ] {
        let gearley = Gearley::new(rules, |byte| byte);
        let peers: [(_, &dyn Fn(_) -> bool); 2] = [
            ("gearley", &|until| gearley.accepts(&input, until)),
            ("textbook CYK", &|until| textbook_cyk(cnf, &input, until)),
        ];
        // The slower peer can take minutes, so the faster is the first to meet a growing deadline.
        let mut allowances =
            (0..100).map(|round| Duration::from_secs_f64(1e-5 * 1.5f64.powi(round)));
        let (peer, run) = allowances
            .find_map(|it| peers.into_iter().find(|peer| peer.1(Some(Instant::now() + it))))
            .unwrap();
        let times = best_times(&mut [
            ("cyk", &mut || cyk(&input)),
            ("accepts", &mut || accepts(&input)),
            (peer, &mut || run(None)),
        ]);
        for (call, ours) in ["cyk", "accepts"].into_iter().zip(&times) {
            report.row(&format!("`{call}`, {name}"), *ours, &[(peer, times[2])], time);
        }
    }
}

pub fn scaling(_: &mut Report) {
    type Case = (&'static str, fn(&str) -> bool, fn(usize) -> String);
    let cases: [Case; 3] = [
        ("JSON", |it| Json::accepts(it), |len| documents::json_strings(len, 30)),
        (
            "aⁿbⁿ ∪ aⁿb²ⁿ",
            |it| OnceOrTwice::accepts(it),
            |len| "a".repeat(len / 3) + &"bb".repeat(len / 3),
        ),
        ("a list of palindromes", |it| PalindromeList::accepts(it), documents::palindromes),
    ];
    for (name, accepts, generate) in cases {
        growth(name, &generate(1_000_000), &generate(10_000_000), &accepts);
    }
    let chunk = documents::json_strings(1_000_000, 30) + ",";
    let start = Instant::now();
    let heap = peak_memory(|| {
        let mut stream = Json::stream();
        ["["]
            .into_iter()
            .chain([&chunk[..]; 1000])
            .chain(["0]"])
            .all(|chunk| stream.feed(chunk).is_ok())
            && stream.finish().is_ok()
    });
    let seconds = start.elapsed().as_secs_f64();
    line("a JSON stream of 1 GB", &format!("{}, {}", time(seconds), size(heap)), "");
}
