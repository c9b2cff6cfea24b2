//! `find_difference`, for every pair of grammars, machines and expressions.

use std::sync::Arc;

use kasami_compiler::Grammar;
use kasami_compiler::normal::grammar_of_runs;
use kasami_compiler::steps::Log;
use kasami_compiler::words::Word;
use kasami_syntax::diagnostic::Error;

pub(crate) use self::sealed::{Sealed, Source};
use crate::cfg::Cfg;
use crate::pda::Pda;
use crate::regular::{Dfa, Nfa, Regex};
use crate::words::{Difference, Model, Pairing, Side, find_difference};

/// What `find_difference` compares: a [`Cfg`], [`Pda`], [`Nfa`], [`Dfa`], [`Regex`] or
/// [`Formalism`](crate::Formalism).
///
/// It cannot be implemented outside this crate.
pub trait Comparable: Sealed {}

mod sealed {
    pub enum Source<'a> {
        Grammar(&'a super::Cfg),
        Finite(Box<super::Nfa>),
        Pushdown(&'a super::Pda),
    }

    pub trait Sealed {
        fn source(&self) -> Source<'_>;
    }
}

macro_rules! comparable {
    ($(#[$example:meta])* $type:ty, |$this:ident| $source:expr) => {
        impl Comparable for $type {}

        impl Sealed for $type {
            fn source(&self) -> Source<'_> {
                let $this = self;
                $source
            }
        }

        impl $type {
            /// The shortest word, of at most `max_len` characters (or bytes, or tokens), that only
            /// one of the two languages has. Among several it is the least by code point.
            ///
            $(#[$example])*
            ///
            /// # Errors
            /// If the search passes its budget, when the error says how far it came, or if only
            /// one of the two reads tokens.
            pub fn find_difference(
                &self,
                other: &(impl Comparable + ?Sized),
                max_len: usize,
            ) -> Result<Option<Difference>, Error> {
                find([self.source(), other.source()], max_len)
            }
        }
    };
}

comparable! {
    /// ```
    /// # use kasami_theory::{Cfg, Regex, Side};
    /// let answer: Cfg = r#"S -> "a" S "b" | empty;"#.parse()?;
    /// let difference = answer.find_difference(&"(ab)*".parse::<Regex>()?, 10)?.unwrap();
    /// assert_eq!((difference.word(), difference.accepted_by()), ("aabb", Side::Left));
    /// # Ok::<(), kasami_theory::Error>(())
    /// ```
    Cfg, |cfg| Source::Grammar(cfg)
}
comparable!(Pda, |pda| Source::Pushdown(pda));
comparable!(Nfa, |nfa| Source::Finite(Box::new(nfa.clone())));
comparable!(Dfa, |dfa| Source::Finite(Box::new(dfa.to_nfa())));
comparable!(Regex, |regex| Source::Finite(Box::new(regex.to_nfa())));

fn find(sources: [Source<'_>; 2], max_len: usize) -> Result<Option<Difference>, Error> {
    if let [Source::Finite(left), Source::Finite(right)] = &sources
        && let Ok(word) = left.distinguishing_word(right)
    {
        return Ok(word.filter(|word| word.chars().count() <= max_len).map(|word| {
            let side = if left.accepts(&word) { Side::Left } else { Side::Right };
            Difference::new(Word::new(word.into_bytes()), side)
        }));
    }
    find_difference(&pair(&sources)?, max_len)
}

pub(crate) fn pair<'a>(sources: &[Source<'a>; 2]) -> Result<Pairing<'a>, Error> {
    Pairing::new(
        [sources[0].model()?, sources[1].model()?],
        sources.each_ref().map(Source::grammar),
    )
}

impl<'a> Source<'a> {
    fn grammar(&self) -> Option<&'a Arc<Grammar>> {
        if let Source::Grammar(cfg) = self { Some(&cfg.grammar) } else { None }
    }

    fn model(&self) -> Result<Model<'a>, Error> {
        Ok(match self {
            Source::Grammar(cfg) => Model::Grammar(cfg.grammar.useful().split.clone().into()),
            Source::Finite(nfa) => Model::Grammar(nfa.to_bnf().into()),
            Source::Pushdown(pda) if pda.machine.stacks.len() > 1 => Model::TwoStacks(&pda.machine),
            Source::Pushdown(pda) => {
                let mut bnf = grammar_of_runs(&pda.machine, &mut Log::off())?.bnf;
                bnf.split_literals();
                Model::Grammar(bnf.into())
            }
        })
    }
}
