//! Writes the cases of an operator rule as layers, each of which is the rule in a [`Context`].

use std::collections::{HashMap, VecDeque};

use kasami_syntax::model::Fixity;

use super::cases::Case;
use super::{Level, Side};
use crate::bnf::{Bnf, Production, RuleId, Symbol};

/// The loosest operators that a layer allows. The last two let a loose prefix operator follow a
/// tight one, as in `1 + not 2`.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Context {
    /// At its root.
    binary: Level,
    /// Reaching its right end.
    prefix: Level,
    /// Reaching its left end.
    postfix: Level,
}

impl Case {
    /// Its level, if that holds on both of its sides.
    fn binary(&self) -> Option<Level> {
        let (left, right) = self.left.zip(self.right)?;
        (left.binding == right.binding).then_some(left.binding.level)
    }

    /// The level of one side, if it is not [`binary`](Self::binary).
    fn unary(&self, side: Option<Side>) -> Option<Level> {
        side.filter(|_| self.binary().is_none()).map(|side| side.binding.level)
    }
}

impl Context {
    const OUTERMOST: Context = Context::all(Level::LOOSEST);
    const INNERMOST: Context = Context::all(Level::ATOM);

    const fn all(level: Level) -> Context {
        Context { binary: level, prefix: level, postfix: level }
    }

    /// The tightest context that allows the same cases, so that such contexts are one layer.
    fn tightened(self, cases: &[Case]) -> Context {
        let loosest = |level: &dyn Fn(&Case) -> Option<Level>, bound: Level| {
            cases
                .iter()
                .filter_map(level)
                .filter(|&level| level >= bound)
                .min()
                .unwrap_or(Level::ATOM)
        };
        Context {
            binary: loosest(&Case::binary, self.binary),
            prefix: loosest(&|case| case.unary(case.right), self.prefix),
            postfix: loosest(&|case| case.unary(case.left), self.postfix),
        }
    }

    /// Whether a case belongs to this very layer. Binary operators come outside all others.
    fn holds(self, case: &Case) -> bool {
        let allows =
            |side: Option<Side>, bound| side.is_none_or(|side| side.binding.level >= bound);
        match case.binary() {
            Some(level) => level == self.binary,
            None if !case.is_operator() => self == Context::INNERMOST,
            None => {
                self.binary == Level::ATOM
                    && allows(case.right, self.prefix)
                    && allows(case.left, self.postfix)
            }
        }
    }

    /// The context of the cases that it allows and does not hold.
    fn inner(self) -> Context {
        match self.binary {
            Level::ATOM => Context::INNERMOST,
            binary => Context { binary: binary.tighter(), ..self },
        }
    }
}

/// Replaces the productions of a rule.
pub(super) fn layer(bnf: &mut Bnf, rule: RuleId, cases: &[Case]) {
    bnf.productions.retain(|production| production.head != rule);
    let outermost = Context::OUTERMOST.tightened(cases);
    let mut layers = HashMap::from([(outermost, rule)]);
    let mut pending = VecDeque::from([outermost]);
    while let Some(context) = pending.pop_front() {
        let head = layers[&context];
        let mut layer_of = |context: Context, bnf: &mut Bnf| {
            Symbol::Rule(*layers.entry(context.tightened(cases)).or_insert_with_key(|&new| {
                pending.push_back(new);
                bnf.add_helper(rule)
            }))
        };
        for case in cases.iter().filter(|case| context.holds(case)) {
            let mut chain = case.chain.clone();
            if let Some(Side { at, binding }) = case.left {
                let level = binding.operand(Fixity::Left);
                chain[at] = layer_of(Context { binary: level, prefix: level, ..context }, bnf);
            }
            if let Some(Side { at, binding }) = case.right {
                let level = binding.operand(Fixity::Right);
                chain[at] = layer_of(Context { binary: level, postfix: level, ..context }, bnf);
            }
            let production = chain.join(bnf);
            bnf.productions.push(Production { head, ..production });
        }
        if context != Context::INNERMOST {
            let inner = layer_of(context.inner(), bnf);
            bnf.add(head, vec![inner]);
        }
    }
}
