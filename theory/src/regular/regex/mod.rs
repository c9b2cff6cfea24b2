//! The public regular expression.

mod arden;
mod print;
mod rule;
mod terms;

use std::fmt;
use std::str::FromStr;

use kasami_syntax::diagnostic::Error;
use kasami_syntax::lints::Remarks;
use kasami_syntax::model::regex::{Expression, Node, NodeId};
use kasami_syntax::notation::regex::{Dialect, parse};
use kasami_syntax::support::IdVec;

pub(crate) use self::print::print_for_jflap;
use self::print::{Binding, print};
use self::terms::Terms;
use super::Nfa;
use crate::cfg::Cfg;
use crate::recognizer::MachineRecognizer;

/// A regular expression as textbooks write it.
///
/// | Text | Means |
/// | --- | --- |
/// | `r + s` | union; also `r \| s` and `r ∪ s` |
/// | `rs` | concatenation; also `r · s` |
/// | `r*`, `(r)` | star, grouping |
/// | `ε`, `∅` | the empty word (also `ϵ`, `λ`, `Λ`), the empty language |
/// | `[a-z_]`, `[^a]` | one character of a set |
/// | `\+`, `\ `, `\n`, `\u{3B5}` | that character itself |
///
/// White space is ignored, and any other character is a symbol. Two expressions are equal if they
/// print alike.
///
/// ```
/// # use kasami_theory::Regex;
/// let regex: Regex = "(a + b)* abb".parse()?;
/// assert_eq!(regex.to_string(), "(a+b)*abb");
/// assert!(regex.to_nfa().accepts("babb"));
/// assert_eq!(regex.to_nfa().minimize()?.state_count(), 4);
/// # Ok::<(), kasami_theory::Error>(())
/// ```
#[derive(Clone)]
pub struct Regex {
    pub(crate) expression: Expression,
}

impl Regex {
    /// An NFA of linear size, with empty moves and one final state.
    pub fn to_nfa(&self) -> Nfa {
        Nfa::new(self.expression.to_machine())
    }

    /// A right-linear grammar of its language.
    pub fn to_cfg(&self) -> Cfg {
        self.to_nfa().to_cfg()
    }

    /// A grammar of one rule with its groups and stars, unless they nest too deeply for one.
    #[doc(hidden)]
    pub fn to_rule(&self) -> Cfg {
        let lowered = rule::of(&self.expression).map(|rule| Cfg::lower(rule, Remarks::default()));
        lowered.and_then(Result::ok).unwrap_or_else(|| self.to_cfg())
    }

    /// A recognizer that runs on the engines of the macros.
    pub fn compile(&self) -> Result<MachineRecognizer, Error> {
        MachineRecognizer::new(&self.expression.to_machine(), None)
    }

    /// The expression, tidied by identities such as `∅r = ∅`, `r + r = r` and `ε + rr* = r*`.
    ///
    /// The result is never longer, but need not be the shortest of its language.
    pub fn simplified(&self) -> Result<Regex, Error> {
        let mut terms = Terms::new("tidying the expression");
        let mut tidied: IdVec<NodeId, NodeId> = IdVec::new();
        for node in &self.expression.nodes {
            let members = |members: &[NodeId]| {
                members.iter().map(|&member| tidied[member]).collect::<Vec<_>>()
            };
            tidied.push(match node {
                Node::Set(set) => terms.set(set)?,
                Node::Union(all) => terms.union(&members(all))?,
                Node::Sequence(all) => terms.sequence(&members(all))?,
                Node::Star(inner) => terms.star(tidied[*inner])?,
            });
        }
        Ok(terms.into_regex(tidied[self.expression.root]))
    }
}

impl FromStr for Regex {
    type Err = Error;

    fn from_str(text: &str) -> Result<Regex, Error> {
        Ok(Regex { expression: parse(text, Dialect::Textbook)? })
    }
}

impl fmt::Display for Regex {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&print(&self.expression.nodes, self.expression.root, Binding::Union))
    }
}

impl fmt::Debug for Regex {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Regex({self})")
    }
}

impl PartialEq for Regex {
    fn eq(&self, other: &Regex) -> bool {
        self.to_string() == other.to_string()
    }
}

impl Eq for Regex {}
