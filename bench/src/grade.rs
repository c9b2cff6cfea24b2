//! The command, marking a large class.

use std::fs;
use std::path::Path;
use std::process::Command;
use std::time::Instant;

use kasami::theory::{Form, Formalism};

use crate::builds::cargo;
use crate::documents::Rng;
use crate::measure::{Report, line, time};

const ANSWERS: usize = 300;

/// Its answers are the reference, two more that are right, and a regular one that is wrong.
struct Exercise {
    name: &'static str,
    answers: [&'static str; 4],
}

const EXERCISES: [Exercise; 3] = [
    Exercise {
        name: "as many `a` as `b`",
        answers: [
            "S -> aSbS | bSaS | ε",
            "S -> SS | aSb | bSa | ε",
            "S -> aB | bA | ε, A -> aS | bAA, B -> bS | aBB",
            "(ab+ba)*",
        ],
    },
    Exercise {
        name: "palindromes of three letters",
        answers: [
            "S -> aSa | bSb | cSc | a | b | c | ε",
            "S -> T | ε, T -> aSa | bSb | cSc | a | b | c | aa",
            "S -> aA | bB | cC | ε, A -> Sa | ε, B -> Sb | ε, C -> Sc | ε",
            "a*+b*+c*",
        ],
    },
    Exercise {
        name: "arithmetic",
        answers: [
            "E -> E+T | T, T -> T*F | F, F -> (E) | a | b",
            "E -> E+E | E*E | (E) | a | b",
            "E -> F | F+E | F*E, F -> (E) | a | b",
            r"(a+b)((\++\*)(a+b))*",
        ],
    },
];

/// An answer in some form and notation. Half have a slip, and one in twenty is cut short.
fn answer(exercise: &Exercise, rng: &mut Rng) -> (&'static str, String) {
    let mut text = exercise.answers[rng.below(4)].to_owned();
    if rng.below(2) == 0 {
        let letters = Vec::from_iter(text.match_indices(['a', 'b']).map(|(at, _)| at));
        let at = letters[rng.below(letters.len())];
        text.replace_range(at..=at, ["a", "b", "ab"][rng.below(3)]);
    }
    let typed: Formalism = text.parse().expect("a slip changes only terminals");
    let form = [Form::Cfg, Form::Cnf, Form::Gnf, Form::Pda, Form::MinimalDfa][rng.below(5)];
    let extension = ["txt", "kasami", "jff", "abnf", "ebnf"][rng.below(5)];
    let mut text = typed.convert(form).unwrap_or(typed).to_format(extension).expect("it is plain");
    if rng.below(20) == 0 {
        text = text.chars().take(text.chars().count() / 2).collect();
    }
    (extension, text)
}

pub fn grade(_: &mut Report) {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("..");
    cargo(&root, &["build", "--release", "-p", "kasami-cli"]);
    let folder = root.join("bench/target/answers");
    for exercise in &EXERCISES {
        let _ = fs::remove_dir_all(&folder);
        fs::create_dir_all(&folder).unwrap();
        let mut rng = Rng::new();
        for student in 0..ANSWERS {
            let (extension, text) = answer(exercise, &mut rng);
            fs::write(folder.join(format!("{student}.{extension}")), text).unwrap();
        }
        let start = Instant::now();
        let mut command = Command::new(root.join("target/release/kasami"));
        let output = command
            .args(["grade", "--format", "csv", "-e", exercise.answers[0]])
            .arg(&folder)
            .output()
            .unwrap();
        let seconds = start.elapsed().as_secs_f64();
        let sheet = String::from_utf8(output.stdout).unwrap();
        let counts = ["equal", "equal-up-to", "wrong", "unreadable", "undecided"]
            .map(|verdict| format!("{} {verdict}", sheet.matches(&format!(",{verdict},")).count()));
        line(
            &format!("{ANSWERS} answers on {}", exercise.name),
            &time(seconds),
            &counts.join(", "),
        );
    }
}
