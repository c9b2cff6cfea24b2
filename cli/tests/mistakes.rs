//! `grade` on the plausible but wrong answers of the worked cases.

mod support;

use std::fs;

use serde_json::Value;
use support::{ROOT, empty_folder, kasami};

#[test]
fn each_mistake_is_found_with_its_witness_and_each_right_answer_passes() {
    let cases: toml::Table =
        fs::read_to_string(format!("{ROOT}/tests/cases/mistakes.toml")).unwrap().parse().unwrap();
    let cases = cases["case"].as_array().unwrap();
    assert_eq!(cases.len(), 45);
    let folder = empty_folder("mistakes");
    for case in cases {
        let field = |name: &str| case[name].as_str().unwrap();
        let extension = if field("kind") == "regex" { "regex" } else { "kasami" };
        let [right, wrong] = ["right", "wrong"].map(|name| format!("{name}.{extension}"));
        fs::write(folder.join(&right), field("right")).unwrap();
        fs::write(folder.join(&wrong), field("wrong")).unwrap();
        let output = kasami(&folder, &["grade", &right, &wrong, &right, "--format", "json"]);
        let marks: Value = serde_json::from_slice(&output.stdout).unwrap();
        let fault = if field("accepted_by") == "right" { "missing" } else { "extra" };
        assert_eq!(output.status.code(), Some(1), "{}", field("id"));
        assert_eq!(
            [&marks[0]["verdict"], &marks[0][fault], &marks[1]["verdict"]],
            ["wrong", field("witness"), "equal"]
        );
    }
}
