//! What is well formed but most likely a mistake.

use std::fmt;

use kasami_syntax::diagnostic::{Diagnostic, Lint, Place};
use kasami_syntax::lints::check_grammar;

use super::Cfg;

/// Something in a grammar that is most likely a mistake. It prints its place, its cause and a remedy.
#[derive(Clone, Debug)]
pub struct Warning {
    lint: Lint,
    problem: Diagnostic,
}

impl Warning {
    /// Its kind, as `#[allow(…)]` names it.
    pub fn lint(&self) -> &'static str {
        self.lint.name()
    }

    /// Its line, from 1, if it lies in text.
    pub fn line(&self) -> Option<usize> {
        self.problem.place.line()
    }

    /// Its column, from 1, if it lies in text.
    pub fn column(&self) -> Option<usize> {
        self.problem.place.column()
    }

    #[doc(hidden)]
    pub fn diagnostic(&self) -> &Diagnostic {
        &self.problem
    }
}

impl fmt::Display for Warning {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.problem.fmt(f)
    }
}

impl Cfg {
    /// Each place in its files that can be read in two ways, and then the lints of `grammar!`.
    ///
    /// A clean grammar has none. `#[allow(…)]` in the grammar's text silences a lint here too.
    ///
    /// ```
    /// # use kasami_theory::Cfg;
    /// let grammar: Cfg = r#"List -> Iten | List "," Item; Item -> "x";"#.parse()?;
    /// let warnings = grammar.warnings();
    /// assert_eq!(warnings[0].lint(), "undefined_rules");
    /// assert_eq!(
    ///     warnings[0].to_string(),
    ///     "line 1, column 9: no rule defines `Iten`; did you mean `Item`?",
    /// );
    /// # Ok::<(), kasami_theory::Error>(())
    /// ```
    pub fn warnings(&self) -> Vec<Warning> {
        let levels = &self.remarks.levels;
        let lints = check_grammar(&self.grammar.definition, levels, &Place::Nowhere);
        let is_sound = !lints.iter().any(|problem| levels.spoils_examples(problem));
        let emptied = self.grammar.emptied().filter(|_| is_sound);
        let read = self.remarks.warnings.iter().cloned();
        read.chain(lints)
            .chain(self.grammar.warnings.iter().cloned())
            .chain(emptied)
            // What has no lint is prose that the start reaches: a rule that is still to be given.
            .map(|problem| Warning { lint: problem.lint.unwrap_or(Lint::UndefinedRules), problem })
            .filter(|warning| !levels.silences(warning.lint))
            .collect()
    }
}
