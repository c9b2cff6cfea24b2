//! The left-corner transform (Rosenkrantz and Lewis, 1970), which is polynomial.
//!
//! The new rule `A_B` derives what is left of an `A` once a `B` has been read at its front:
//!
//! ```text
//! A -> B "x" | "a";       A   -> "a" | "a" A_A | "b" A_B;
//! B -> A "y" | "b";       A_B -> "x" | "x" A_A;
//!                         A_A -> "y" A_B;
//! ```

use std::collections::hash_map::{Entry, HashMap};

use kasami_compiler::bnf::{Bnf, RuleId, Symbol};
use kasami_compiler::budget::Budget;
use kasami_compiler::normal::GRAMMAR_SIZE;
use kasami_compiler::steps::Log;
use kasami_syntax::diagnostic::Error;

/// A body of a new rule, which has still to be followed by the rest after its `corner`.
struct Climb<'a> {
    head: RuleId,
    body: &'a [Symbol],
    corner: RuleId,
}

/// Rewrites a simplified grammar so that no rule is led by one that it `must_not_lead`.
///
/// That relation is an equivalence among the rules for which it holds at all.
pub(super) fn transform(
    simple: &Bnf,
    must_not_lead: &dyn Fn(RuleId, RuleId) -> bool,
    log: &mut Log,
) -> Result<Bnf, Error> {
    let inner_leader = |head: RuleId, body: &[Symbol]| {
        body.first()?.rule().filter(|&leader| must_not_lead(leader, head))
    };
    // A rule that only ever leads its own group lives on in the new rules alone.
    let mut is_kept = simple.names.each(false);
    is_kept[simple.start] = true;
    for production in &simple.productions {
        let skipped = usize::from(inner_leader(production.head, &production.body).is_some());
        production.rules().skip(skipped).for_each(|rule| is_kept[rule] = true);
    }
    let by_head = simple.by_head();
    let mut bnf = simple.clone();
    bnf.productions.clear();
    let mut budget = Budget::new("the left-corner transform", GRAMMAR_SIZE);
    for goal in simple.heads().into_iter().filter(|&rule| is_kept[rule]) {
        let mut rests: HashMap<RuleId, RuleId> = HashMap::new();
        let mut corners = vec![goal];
        let mut climbs = Vec::new();
        let mut next = 0;
        while let Some(&corner) = corners.get(next) {
            next += 1;
            for body in by_head[corner].iter().map(|&id| &simple.productions[id].body) {
                budget.spend(2 + body.len())?;
                let Some(leader) = inner_leader(corner, body) else {
                    climbs.push(Climb { head: goal, body, corner });
                    continue;
                };
                if let Entry::Vacant(slot) = rests.entry(leader) {
                    budget.spend(8)?;
                    slot.insert(
                        bnf.add_rule(&format!("{}_{}", simple.names[goal], simple.names[leader])),
                    );
                    corners.extend((leader != goal).then_some(leader));
                }
                climbs.push(Climb { head: rests[&leader], body: &body[1..], corner });
            }
        }
        climbs.sort_by_key(|climb| climb.head);
        for Climb { head, body, corner } in climbs {
            if corner == goal {
                bnf.add(head, body.to_vec());
            }
            if let Some(&rest) = rests.get(&corner) {
                bnf.add(head, [body, &[Symbol::Rule(rest)]].concat());
            }
        }
    }
    log.grammar(
        format_args!(
            "Apply the left-corner transform: A_B is the rest of an A that begins with a B"
        ),
        &bnf,
    );
    Ok(bnf)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Cfg;

    #[test]
    fn indirect_recursion_turns_to_the_right() -> Result<(), Error> {
        let cfg: Cfg = r#"A -> B "x" | "a"; B -> A "y" | "b";"#.parse()?;
        let expected = r#"A -> "a" | "a" A_A | "b" A_B; A_B -> "x" | "x" A_A; A_A -> "y" A_B;"#;
        assert_eq!(
            cfg.derived(&transform(cfg.bnf(), &|_, _| true, &mut Log::off())?),
            expected.parse()?
        );
        Ok(())
    }
}
