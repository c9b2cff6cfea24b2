//! From a definition to plain productions.
//!
//! The passes, and what is gone after each: `flatten` (groups, repetitions and regular expressions),
//! `precedence` (levels), `product` (`-` and `&`). A grammar over tokens first has its `lexicon`
//! built, which sends the token rules through the same passes.

mod flatten;
mod lexer;
mod lexicon;
mod precedence;
pub(crate) mod product;
mod regex;
mod roles;

use crate::bnf::Bnf;
use crate::diagnostic::{Diagnostic, Error};
use crate::digraph::reach;
use crate::ordering::Arrange;
use crate::syntax::Definition;
use flatten::Flattener;
pub(crate) use lexicon::Lexicon;

pub(crate) fn lower(
    definition: &Definition,
    warnings: &mut Vec<Diagnostic>,
) -> Result<(Bnf, Option<Lexicon>), Error> {
    let lexicon = Lexicon::new(definition)?;
    let mut flattener = Flattener::new(definition, lexicon.as_ref());
    let named = flattener.bnf.names.len();
    for (id, rule) in definition.rules.iter().enumerate() {
        match &lexicon {
            Some(lexicon) if !lexicon.is_syntax[id] => {
                lexicon.add_token_rule(&mut flattener.bnf, id)
            }
            _ => flattener.rule(id, rule),
        }
    }
    precedence::apply(definition, &mut flattener, warnings);
    let mut bnf = flattener.finish()?;
    let used = reach(&bnf.dependencies(), 0..named);
    bnf.productions.retain(|production| used[production.head]);
    // The user's own rules come first, as a reader expects. The sort is stable.
    bnf.productions.arrange_by_key(|production| production.head);
    Ok((bnf, lexicon))
}
