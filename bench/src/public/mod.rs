//! The sections on other people's grammars and documents, from the folder in `KASAMI_PUBLIC`.

pub mod json;

use std::hint::black_box;
use std::path::{Path, PathBuf};

use kasami::theory::Cfg;
use serde_json::Value;

use crate::documents::Rng;
use crate::measure::{Report, best_times, growth, line, peak_memory, size, time};

include!(concat!(env!("OUT_DIR"), "/public.rs"));

fn path(name: &str) -> PathBuf {
    Path::new(env!("KASAMI_PUBLIC")).join(name)
}

pub fn read(name: &str) -> String {
    std::fs::read_to_string(path(name)).unwrap_or_else(|error| panic!("{name}: {error}"))
}

/// The accepted inputs among a folder's cases, of those that have a field with some value.
fn accepted(folder: &str, field: &str, value: &str) -> Vec<String> {
    let input = |case: Value| match (&case["input"], &case["file"]) {
        _ if case["accept"] != true || case[field] != value => None,
        (Value::String(input), _) => Some(input.clone()),
        (_, file) => Some(read(&format!("{folder}/{}", file.as_str()?))),
    };
    let cases = read(&format!("{folder}/cases.jsonl"));
    cases.lines().filter_map(|line| input(serde_json::from_str(line).ok()?)).collect()
}

/// RFC 3986's appendix B, with the authority taken apart too. It validates nothing.
const URI_PATTERN: &str =
    r"^([^:/?#]+):(?://(?:[^/?#@]*@)?(\[[^\]]*\]|[^/?#:]*)(?::([0-9]*))?)?([^?#]*)(?:\?([^#]*))?";

pub fn uri(report: &mut Report) {
    let mut rng = Rng::new();
    let generated = Vec::from_iter((0..1000).map(|_| rng.url()));
    let mut published = accepted("abnf/uri", "rule", "URI");
    published.retain(|uri| url::Url::parse(uri).is_ok());
    let published = published.iter().cycle().take(1000).cloned().collect();
    let regex = regex::Regex::new(URI_PATTERN).unwrap();
    let mut groups = regex.capture_locations();
    for (name, uris) in
        [("1,000 of the suite's URIs", published), ("1,000 generated URLs", generated)]
    {
        let all = |parts: &mut dyn FnMut(&str) -> Option<usize>| {
            uris.iter().all(|uri| black_box(parts(uri)).is_some())
        };
        let valid = |accepts: fn(&str) -> bool| uris.iter().all(|uri| accepts(black_box(uri)));
        report.race(
            &format!("`check` on {name}"),
            &mut [
                ("kasami", &mut || valid(|uri| Uri::check(uri).is_ok())),
                ("fluent-uri", &mut || valid(|uri| fluent_uri::Uri::parse(uri).is_ok())),
            ],
        );
        report.race(
            &format!("the parts of {name}"),
            &mut [
                ("kasami", &mut || all(&mut our_parts)),
                ("fluent-uri", &mut || all(&mut fluent_parts)),
                ("url", &mut || all(&mut url_parts)),
                ("regex", &mut || {
                    all(&mut |uri| {
                        regex.captures_read(&mut groups, uri)?;
                        Some(
                            (1..=5)
                                .filter_map(|at| groups.get(at))
                                .map(|(start, end)| uri[start..end].len())
                                .sum(),
                        )
                    })
                }),
            ],
        );
    }
}

fn our_parts(uri: &str) -> Option<usize> {
    Some(Uri::parse(uri).ok()?.root().subrules().map(|part| part.text().len()).sum())
}

fn fluent_parts(uri: &str) -> Option<usize> {
    let uri = fluent_uri::Uri::parse(uri).ok()?;
    let authority =
        uri.authority().map_or(0, |it| it.host().len() + it.port().map_or(0, |port| port.len()));
    Some(
        uri.scheme().as_str().len()
            + authority
            + uri.path().len()
            + uri.query().map_or(0, |it| it.len()),
    )
}

fn url_parts(uri: &str) -> Option<usize> {
    let url = url::Url::parse(uri).ok()?;
    let texts = [Some(url.scheme()), url.host_str(), Some(url.path()), url.query()];
    Some(
        texts.into_iter().flatten().map(str::len).sum::<usize>()
            + usize::from(url.port().is_some()),
    )
}

pub fn kept_json(report: &mut Report) {
    for name in ["citm_catalog.json", "canada.json"] {
        let text = read(&format!("speed/{name}"));
        let mut ours = || JsonParts::parse(&text).is_ok();
        let mut theirs = || serde_json::from_str::<Value>(&text).is_ok();
        let peer = "`serde_json::Value`";
        report.race(
            &format!("the parts of {name}"),
            &mut [("kasami", &mut ours), (peer, &mut theirs)],
        );
        report.row("their memory", peak_memory(ours), &[(peer, peak_memory(theirs))], size);
    }
}

/// No other tool reads this grammar, so there is no peer.
pub fn dhall(_: &mut Report) {
    let start = "complete-dhall-file";
    let dhall = Cfg::load(path("abnf/dhall/dhall.abnf"))
        .unwrap()
        .with_start(start)
        .unwrap()
        .compile()
        .unwrap();
    let inputs = accepted("abnf/dhall", "rule", start);
    let bytes = inputs.iter().map(String::len).sum::<usize>() as f64;
    let seconds = best_times(&mut [("kasami", &mut || {
        inputs.iter().all(|input| dhall.check(input).is_ok())
    })])[0];
    line(
        &format!("`General` on Dhall's {} files, {}", inputs.len(), size(bytes)),
        &format!("{}, or {}/s", time(seconds), size(bytes / seconds)),
        "",
    );
}

pub fn readings(report: &mut Report) {
    let sentences = accepted("basten", "grammar", "C.0");
    for (name, file, start, inputs) in [
        ("Dhall", "abnf/dhall/dhall.abnf", "complete-dhall-file", None),
        ("JSONPath", "abnf/jsonpath/jsonpath.abnf", "jsonpath-query", None),
        ("C", "basten/cfg/C.0.cfg", "file", Some(sentences.clone())),
        ("C with a dangling `else`", "basten/cfg/C.2.cfg", "file", Some(sentences.clone())),
    ] {
        let parser = Cfg::load(path(file)).unwrap().with_start(start).unwrap().compile().unwrap();
        let folder = file.rsplit_once('/').unwrap().0;
        let inputs = inputs.unwrap_or_else(|| accepted(folder, "rule", start));
        report.race(
            &format!("the trees of the {} inputs of {name}", inputs.len()),
            &mut [
                ("kasami", &mut || inputs.iter().all(|input| parser.parse(input).is_ok())),
                (&format!("`check`, on `{:?}`", parser.engine()), &mut || {
                    inputs.iter().all(|input| parser.check(input).is_ok())
                }),
            ],
        );
    }
    let dhall = Cfg::load(path("abnf/dhall/dhall.abnf"))
        .unwrap()
        .with_start("complete-dhall-file")
        .unwrap();
    let dhall = dhall.compile().unwrap();
    let records = |count: usize, indent: usize| {
        let gap = format!("\n{}", " ".repeat(indent));
        format!("[{}]", vec![format!("{gap}{{{gap}a = 1,{gap}b = {{{gap}}} }}"); count].join(","))
    };
    let parse = |input: &str| dhall.parse(input).is_ok();
    growth("Dhall's tree, ten times the records", &records(500, 4), &records(5000, 4), &parse);
    growth("Dhall's tree, ten times the indentation", &records(50, 40), &records(50, 400), &parse);
    let catalog = read("speed/citm_catalog.json");
    let parse = |input: &str| JsonParts::parse(input).is_ok();
    let copies = format!("[{}]", [&catalog[..]; 10].join(","));
    growth("the parts of the catalogue, ten times over", &catalog, &copies, &parse);
    growth(
        "the same, ten times the indentation",
        &catalog,
        &catalog.replace("    ", &" ".repeat(40)),
        &parse,
    );
}
