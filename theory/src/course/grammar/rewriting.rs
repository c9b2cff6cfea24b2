//! Substitution and left factoring.

use std::collections::{HashMap, VecDeque};

use crate::bnf::{Production, RuleId, Symbol};
use crate::budget::Budget;
use crate::cfg::Cfg;
use crate::diagnostic::Error;
use crate::notation::print_name;
use crate::simplify::{GRAMMAR_SIZE, heads};

impl Cfg {
    /// Puts the alternatives of the rule `name` in the place of each of its uses in other rules.
    ///
    /// The rule itself stays; [`without_useless`](Self::without_useless) drops it if it can go.
    pub fn substitute(&self, name: &str) -> Result<Cfg, Error> {
        let rule = self.rule_named(name)?;
        self.substitute_where(rule, |head| head != rule)
    }

    /// Puts the alternatives of the rule `name` in the place of each of its uses in the rule `head`.
    pub fn substitute_in(&self, name: &str, head: &str) -> Result<Cfg, Error> {
        let (rule, head) = (self.rule_named(name)?, self.rule_named(head)?);
        self.substitute_where(rule, |it| it == head)
    }

    /// Moves what follows a common prefix of alternatives into a new rule, until no two alternatives
    /// of a rule begin with the same symbol. A literal is one symbol.
    ///
    /// ```
    /// # use kasami_theory::Cfg;
    /// let grammar: Cfg = r#"S -> "i" S | "i" S "e" S | "x";"#.parse()?;
    /// let factored: Cfg = r#"S -> "i" S S_1 | "x"; S_1 -> empty | "e" S;"#.parse()?;
    /// assert_eq!(grammar.left_factored(), factored);
    /// # Ok::<(), kasami_theory::Error>(())
    /// ```
    pub fn left_factored(&self) -> Cfg {
        let mut old = self.bnf.clone();
        old.dedup();
        let (mut bnf, by_head) = (self.bnf.clone(), old.by_head());
        bnf.productions.clear();
        for head in heads(&old) {
            let bodies = by_head[head].iter().map(|&index| &old.productions[index].body[..]);
            let mut pending = VecDeque::from([(head, bodies.collect::<Vec<_>>())]);
            while let Some((head, bodies)) = pending.pop_front() {
                for group in by_first_symbol(bodies) {
                    if let [only] = group[..] {
                        bnf.add(head, only.to_vec());
                        continue;
                    }
                    let is_shared =
                        |&at: &usize| group.iter().all(|it| it.get(at) == group[0].get(at));
                    let shared = (0..group[0].len()).take_while(is_shared).count();
                    let rest = bnf.add_helper(head);
                    bnf.add(head, [&group[0][..shared], &[Symbol::Rule(rest)]].concat());
                    pending.push_back((rest, group.iter().map(|body| &body[shared..]).collect()));
                }
            }
        }
        self.derived(bnf)
    }

    fn rule_named(&self, name: &str) -> Result<RuleId, Error> {
        let rule = self.written_rules().into_iter().find(|&rule| self.bnf.names[rule] == name);
        rule.ok_or_else(|| Error::new(format!("the grammar has no rule `{}`", print_name(name))))
    }

    fn substitute_where(
        &self,
        rule: RuleId,
        is_chosen: impl Fn(RuleId) -> bool,
    ) -> Result<Cfg, Error> {
        let replacements: Vec<&Production> =
            self.bnf.productions.iter().filter(|it| it.head == rule).collect();
        let (mut bnf, mut budget) =
            (self.bnf.clone(), Budget::new("the substitution", GRAMMAR_SIZE));
        for Production { head, body, .. } in std::mem::take(&mut bnf.productions) {
            let mut variants = vec![Vec::new()];
            for symbol in body {
                if symbol != Symbol::Rule(rule) || !is_chosen(head) {
                    budget.spend(variants.len())?;
                    variants.iter_mut().for_each(|variant| variant.push(symbol));
                    continue;
                }
                for prefix in std::mem::take(&mut variants) {
                    for replacement in &replacements {
                        budget.spend(2 + prefix.len() + replacement.body.len())?;
                        variants.push([&prefix[..], &replacement.body].concat());
                    }
                }
            }
            variants.into_iter().for_each(|variant| bnf.add(head, variant));
        }
        super::printable(bnf).map(|bnf| self.derived(bnf))
    }
}

/// The bodies that begin alike, in the order of the first of each group.
fn by_first_symbol(bodies: Vec<&[Symbol]>) -> Vec<Vec<&[Symbol]>> {
    let (mut groups, mut places) = (Vec::<Vec<_>>::new(), HashMap::new());
    for body in bodies {
        let place = *places.entry(body.first()).or_insert(groups.len());
        groups.resize_with(places.len(), Vec::new);
        groups[place].push(body);
    }
    groups
}
