//! The methods that tell something about a [`Cfg`].

use kasami_compiler::check::ambiguity::{self, Ambiguity, Witness};
use kasami_compiler::check::ll1::Ll1;
use kasami_compiler::check::{Conflict, lr1};
use kasami_compiler::steps::Table;
use kasami_compiler::words::Word;
use kasami_syntax::diagnostic::Error;

use super::Cfg;
use crate::parsing::{self, FirstFollow};
use crate::properties::{Written, forms};
use crate::transform::is_left_recursive;
use crate::words::{self, Samples, Sampling, Words};

/// Its rules.
impl Cfg {
    /// The nonterminals as written: the heads in their order, then the undefined ones.
    ///
    /// This list and the following ones leave out the rules of a lexer.
    pub fn nonterminals(&self) -> Vec<&str> {
        Written::new(&self.grammar).names_where(|_| true)
    }

    /// The nonterminals that are used but have no rule, and so derive nothing.
    pub fn undefined(&self) -> Vec<&str> {
        Written::new(&self.grammar).undefined()
    }

    /// The nonterminals that derive the empty word.
    pub fn nullable(&self) -> Vec<&str> {
        let nullable = self.bnf().nullable();
        Written::new(&self.grammar).names_where(|rule| nullable[rule])
    }

    /// The nonterminals that derive some word.
    pub fn generating(&self) -> Vec<&str> {
        let generating = self.bnf().generating();
        Written::new(&self.grammar).names_where(|rule| generating[rule])
    }

    /// The nonterminals that the start reaches, through generating rules or not.
    pub fn reachable(&self) -> Vec<&str> {
        Written::new(&self.grammar).reachable()
    }

    /// The nonterminals that occur in no derivation of a word.
    pub fn useless(&self) -> Vec<&str> {
        Written::new(&self.grammar).useless()
    }

    /// The pairs `(A, B)` where `A` derives `B` by unit rules alone, `(A, A)` included.
    pub fn unit_pairs(&self) -> Result<Vec<(&str, &str)>, Error> {
        Written::new(&self.grammar).unit_pairs()
    }

    /// The edges of the dependency graph: `(A, B)` where `B` stands in an alternative of `A`.
    pub fn dependencies(&self) -> Vec<(&str, &str)> {
        Written::new(&self.grammar).dependencies()
    }

    /// The dependency graph in Graphviz's DOT. The start is bold.
    pub fn dependencies_to_dot(&self) -> String {
        Written::new(&self.grammar).to_dot()
    }
}

/// Its form.
impl Cfg {
    /// Whether it is in Chomsky normal form: every alternative is two rules, or one terminal of one
    /// character. A start that is in no body may also be empty.
    pub fn is_cnf(&self) -> bool {
        self.why_not_cnf().is_none()
    }

    /// The first alternative that keeps it from Chomsky normal form, in words.
    pub fn why_not_cnf(&self) -> Option<String> {
        forms::why_not_cnf(&self.grammar)
    }

    /// Whether it is in Greibach normal form: every alternative is one terminal of one character,
    /// and then only rules. A start that is in no body may also be empty.
    pub fn is_gnf(&self) -> bool {
        self.why_not_gnf().is_none()
    }

    /// The first alternative that keeps it from Greibach normal form, in words.
    pub fn why_not_gnf(&self) -> Option<String> {
        forms::why_not_gnf(&self.grammar)
    }

    /// Whether no alternative has more than one rule.
    pub fn is_linear(&self) -> bool {
        forms::is_linear(self.bnf())
    }

    /// Whether a rule stands only first in an alternative.
    pub fn is_left_linear(&self) -> bool {
        forms::is_left_linear(self.bnf())
    }

    /// Whether a rule stands only last in an alternative.
    pub fn is_right_linear(&self) -> bool {
        forms::is_right_linear(self.bnf())
    }

    /// Whether some rule derives a string that begins with itself, in any number of steps.
    pub fn is_left_recursive(&self) -> bool {
        is_left_recursive(self.bnf())
    }
}

/// Its words.
impl Cfg {
    /// Whether the language has no word.
    pub fn is_empty(&self) -> bool {
        self.bnf().is_empty()
    }

    /// Whether the language has finitely many words. With a lexer, a word is a string of tokens.
    pub fn is_finite(&self) -> bool {
        forms::is_finite(&self.grammar.useful().written)
    }

    /// Each word once: shorter ones first, and then by code point. It ends if the language is finite.
    ///
    /// A grammar over tokens gives one text for each sequence of tokens. If the words of some length
    /// pass the budget, the last item is that error.
    ///
    /// ```
    /// # use kasami_theory::Cfg;
    /// let brackets: Cfg = r#"S -> "(" S ")" S | empty;"#.parse()?;
    /// let words: Vec<_> = brackets.words().take(4).collect::<Result<_, _>>()?;
    /// assert_eq!(words, ["", "()", "(())", "()()"]);
    /// # Ok::<(), kasami_theory::Error>(())
    /// ```
    pub fn words(&self) -> Words<'_> {
        Words::new(&self.grammar)
    }

    /// The number of distinct words of `len` characters (or bytes, or tokens).
    ///
    /// # Errors
    /// If the work passes its budget, or the number does not fit a `u128`.
    pub fn count_words(&self, len: usize) -> Result<u128, Error> {
        words::count(self.grammar.useful(), len)
    }

    /// A word of `len` characters (or bytes, or tokens), or `None` if there is none that long.
    ///
    /// The same seed gives the same word. Each word of that length can come up, but not all
    /// equally often.
    ///
    /// ```
    /// # use kasami_theory::Cfg;
    /// let brackets: Cfg = r#"S -> "(" S ")" S | empty;"#.parse()?;
    /// let word = brackets.random_word(1000, 7)?.expect("1000 is even");
    /// assert!(brackets.compile()?.accepts(&word));
    /// assert!(brackets.random_word(999, 7)?.is_none());
    /// # Ok::<(), kasami_theory::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the work, which grows with the square of `len`, passes its budget.
    pub fn random_word(&self, len: usize, seed: u64) -> Result<Option<Word>, Error> {
        words::random(&self.grammar, len, seed)
    }

    /// Distinct words that between them use every alternative, those of groups and of tokens too,
    /// and after those random ones. Or else, if `sampling` says so, their rejected neighbours.
    ///
    /// ```
    /// # use kasami_theory::{Cfg, Sampling};
    /// let sums: Cfg = r#"E -> E "+" E | "(" E ")" | "1";"#.parse()?;
    /// let first = sums.samples(Sampling::new(7))?.next().unwrap()?;
    /// assert!("+()1".chars().all(|sign| first.as_str().contains(sign)));
    ///
    /// let recognizer = sums.compile()?;
    /// for miss in sums.samples(Sampling::new(7).count(20).near_misses())? {
    ///     assert!(!recognizer.accepts(miss?));
    /// }
    /// # Ok::<(), kasami_theory::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the words pass their budget, as those of a grammar whose shortest word is huge do.
    pub fn samples(&self, sampling: Sampling) -> Result<Samples<'_>, Error> {
        Samples::new(&self.grammar, sampling)
    }

    /// Whether the start rule derives a string of symbols.
    ///
    /// Symbols stand apart by white space, as derivations print them. One is a rule's name or else
    /// terminal text. Text in double quotes is always a terminal, and `ε` is the empty form. The
    /// spaces may be left out before a name whose first character no terminal has, as in `aSb`.
    ///
    /// ```
    /// # use kasami_theory::Cfg;
    /// let cfg: Cfg = r#"S -> "a" S "b" | empty;"#.parse()?;
    /// assert!(cfg.is_sentential_form("a a S b b")?);
    /// assert!(cfg.is_sentential_form(r#""a" S "b""#)?);
    /// assert!(cfg.is_sentential_form("aaSbb")? && !cfg.is_sentential_form("a S S b")?);
    /// # Ok::<(), kasami_theory::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the form is so long that the engine reaches a limit.
    pub fn is_sentential_form(&self, form: &str) -> Result<bool, Error> {
        parsing::is_sentential_form(&self.grammar, form)
    }
}

/// Conflicts and ambiguity.
impl Cfg {
    /// Whether the next terminal always decides which alternative to take.
    ///
    /// # Errors
    /// If the table passes its budget.
    pub fn is_ll1(&self) -> Result<bool, Error> {
        Ll1::new(&self.grammar)?.holds()
    }

    /// The pairs of alternatives that the next terminal cannot decide between, at most a hundred.
    ///
    /// Two different terminals conflict too if both can match at one place, as `"a"` and `"ab"` can.
    ///
    /// ```
    /// # use kasami_theory::Cfg;
    /// let list: Cfg = r#"L -> "x" "," L | "x";"#.parse()?;
    /// assert_eq!(
    ///     list.ll1_conflicts()?[0].to_string(),
    ///     r#"at the start, with "x" next, both `L -> "x" "," L` and `L -> "x"` apply"#,
    /// );
    /// # Ok::<(), kasami_theory::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the table passes its budget.
    pub fn ll1_conflicts(&self) -> Result<Vec<Conflict>, Error> {
        Ll1::new(&self.grammar)?.conflicts()
    }

    /// Whether the grammar is LR(1), over characters or over its tokens.
    ///
    /// # Errors
    /// If the automaton passes its budget.
    pub fn is_lr1(&self) -> Result<bool, Error> {
        lr1::holds(&self.grammar)
    }

    /// The conflicts of the canonical LR(1) automaton: one for each pair of rules at odds, and at
    /// most a hundred.
    ///
    /// ```
    /// # use kasami_theory::Cfg;
    /// let sums: Cfg = r#"E -> E "+" E | "a";"#.parse()?;
    /// assert_eq!(sums.lr1_conflicts()?[0].example(), "a+a+");
    /// # Ok::<(), kasami_theory::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the automaton passes its budget.
    pub fn lr1_conflicts(&self) -> Result<Vec<Conflict>, Error> {
        lr1::conflicts(&self.grammar)
    }

    /// The shortest word with two trees, of at most `max_len` characters (or bytes, or tokens).
    /// Among several it is the least by code point.
    ///
    /// ```
    /// # use kasami_theory::Cfg;
    /// let sums: Cfg = r#"E -> E "+" E | "a";"#.parse()?;
    /// assert_eq!(sums.find_ambiguity(8)?.unwrap().word(), "a+a+a");
    /// assert!(sums.find_ambiguity(4)?.is_none());
    /// # Ok::<(), kasami_theory::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the search passes its budget. The error says how far it came.
    pub fn find_ambiguity(&self, max_len: usize) -> Result<Option<Witness>, Error> {
        ambiguity::shortest_witness(&self.grammar, max_len)
    }

    /// Proves the grammar unambiguous, or finds a word with two trees, or gives up after a fixed
    /// number of steps.
    ///
    /// It searches outward from the LR(1) conflicts, so it suits grammars that are too large for
    /// [`find_ambiguity`](Self::find_ambiguity). The word is short, but may not be the shortest.
    ///
    /// ```
    /// # use kasami_theory::{Ambiguity, Cfg};
    /// let palindromes: Cfg = r#"P -> "a" P "a" | "b" P "b" | empty;"#.parse()?;
    /// assert!(!palindromes.is_lr1()?);
    /// assert!(matches!(palindromes.ambiguity(), Ambiguity::Unambiguous));
    /// # Ok::<(), kasami_theory::Error>(())
    /// ```
    pub fn ambiguity(&self) -> Ambiguity {
        ambiguity::decide(&self.grammar)
    }
}

/// Parsing, as a textbook shows it.
impl Cfg {
    /// The FIRST and FOLLOW sets, over all rules, useful or not.
    ///
    /// ```
    /// # use kasami_theory::Cfg;
    /// let sets = r#"S -> "if" S "fi" | empty;"#.parse::<Cfg>()?.first_follow()?;
    /// assert_eq!(sets.first("S").unwrap(), ["", "if"]);
    /// assert_eq!(sets.follow("S").unwrap(), ["", "fi"]);
    /// # Ok::<(), kasami_theory::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the sets pass their budget.
    pub fn first_follow(&self) -> Result<FirstFollow, Error> {
        FirstFollow::new(&self.grammar)
    }

    /// The predictive parsing table: a row for each useful rule, and a column for each terminal and
    /// for `$`, the end of input. A cell with a conflict lists its alternatives with `|`.
    ///
    /// # Errors
    /// If the table passes its budget.
    pub fn ll1_table(&self) -> Result<Table, Error> {
        parsing::ll1_table(&self.grammar)
    }

    /// The moves of the LL(1) parser on a word. The top of the stack is on the left.
    ///
    /// The last action is `accept`, or an `error` that says what was expected.
    ///
    /// ```
    /// # use kasami_theory::Cfg;
    /// let cfg: Cfg = r#"S -> "a" S "b" | empty;"#.parse()?;
    /// let parse = cfg.predictive_parse("ab")?;
    /// assert_eq!(parse.rows()[0], ["S $", "ab$", "S -> a S b"]);
    /// assert_eq!(parse.rows()[1], ["a S b $", "ab$", "match a"]);
    /// # Ok::<(), kasami_theory::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the grammar is not LL(1), or the table passes its budget.
    pub fn predictive_parse(&self, word: &str) -> Result<Table, Error> {
        parsing::predictive(&self.grammar, word)
    }

    /// The moves of a shift-reduce parser on a word. The top of the stack is on the right.
    ///
    /// It works for any grammar: the moves build the tree that `parse` gives.
    ///
    /// ```
    /// # use kasami_theory::Cfg;
    /// let cfg: Cfg = r#"E -> E "+" E | "id";"#.parse()?;
    /// let parse = cfg.shift_reduce_parse("id+id")?;
    /// assert_eq!(parse.rows()[0], ["$", "id+id$", "shift id"]);
    /// assert_eq!(parse.rows()[5], ["$ E + E", "$", "reduce E -> E + E"]);
    /// # Ok::<(), kasami_theory::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the word is not in the language, or the table passes its budget.
    pub fn shift_reduce_parse(&self, word: &str) -> Result<Table, Error> {
        let recognizer = self.compile()?;
        let tree = recognizer
            .parse(word)
            .map_err(|error| Error::new(format!("the word has no parse: {error}")))?;
        parsing::shift_reduce(&tree, word)
    }
}
