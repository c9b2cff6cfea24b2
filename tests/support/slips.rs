//! Seeded slips in a list of tokens, for the tests and the benchmark of recovery.

use std::ops::Range;

use super::rng::Rng;

/// The fewest tokens between two slips.
const APART: usize = 100;

/// A text with other text in place of a span.
struct Slip {
    token: usize,
    span: Range<usize>,
    text: String,
}

/// A text with up to `count` slips, and their number. Each deletes, inserts, replaces or swaps a
/// token, with equal chances, and each alone makes the text invalid. New tokens come from the text.
pub fn with_slips(
    text: &str,
    tokens: &[Range<usize>],
    count: usize,
    rng: &mut Rng,
    is_valid: &dyn Fn(&str) -> bool,
) -> (String, usize) {
    let mut slips: Vec<Slip> = Vec::new();
    for _ in 0..100 {
        if slips.len() == count || tokens.len() < 2 {
            break;
        }
        let token = rng.below(tokens.len() - 1);
        let [own, next, other] =
            [token, token + 1, rng.below(tokens.len())].map(|at| tokens[at].clone());
        let (span, new) = match rng.below(4) {
            0 => (own, String::new()),
            1 => (own.start..own.start, text[other].to_owned()),
            2 => (own, text[other].to_owned()),
            _ => (own.start..next.end, format!("{} {}", &text[next], &text[own])),
        };
        let slip = [Slip { token, span, text: format!(" {new} ") }];
        if slips.iter().all(|known| known.token.abs_diff(token) >= APART)
            && !is_valid(&applied(text, &slip))
        {
            slips.extend(slip);
        }
    }
    slips.sort_by_key(|slip| slip.token);
    (applied(text, &slips), slips.len())
}

fn applied(text: &str, slips: &[Slip]) -> String {
    let mut text = text.to_owned();
    slips.iter().rev().for_each(|slip| text.replace_range(slip.span.clone(), &slip.text));
    text
}
