//! The attributes of the notation, and the requirements that `#[require]` takes.

use crate::model::{Fixity, MachineKind};

/// What is being defined.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Subject {
    /// Rules.
    Grammar,
    /// Moves.
    Machine(MachineKind),
}

impl Subject {
    /// The macro that declares it.
    pub fn macro_name(self) -> &'static str {
        match self {
            Subject::Grammar => "grammar",
            Subject::Machine(MachineKind::Pda) => "pda",
            Subject::Machine(MachineKind::Automaton) => "automaton",
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Attribute {
    Start,
    Valid,
    Invalid,
    Allow,
    Require,
    File,
    Level(Fixity),
    Prefer,
    Yacc,
    Keep,
    Recover,
    Expected,
    State,
    Error,
    Extends,
    Skip,
    Token,
    Verbatim,
    NoCase,
    LexerMode,
    Tokens,
    Words,
    Bytes,
    Accept,
    States,
    Stacks,
}

/// What follows the name of an attribute.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Arguments {
    None,
    /// Round brackets with something in them, such as this.
    Needed(&'static str),
    /// Round brackets, which may be empty.
    Optional(&'static str),
}

impl Attribute {
    /// Each with its name, in the order in which messages list them.
    const ALL: [(&'static str, Attribute); 30] = [
        ("start", Attribute::Start),
        ("valid", Attribute::Valid),
        ("invalid", Attribute::Invalid),
        ("allow", Attribute::Allow),
        ("require", Attribute::Require),
        ("file", Attribute::File),
        (Fixity::Left.name(), Attribute::Level(Fixity::Left)),
        (Fixity::Right.name(), Attribute::Level(Fixity::Right)),
        (Fixity::NonAssoc.name(), Attribute::Level(Fixity::NonAssoc)),
        (Fixity::Prefix.name(), Attribute::Level(Fixity::Prefix)),
        (Fixity::Postfix.name(), Attribute::Level(Fixity::Postfix)),
        ("prefer", Attribute::Prefer),
        ("yacc", Attribute::Yacc),
        ("keep", Attribute::Keep),
        ("recover", Attribute::Recover),
        ("expected", Attribute::Expected),
        ("state", Attribute::State),
        ("error", Attribute::Error),
        ("extends", Attribute::Extends),
        ("skip", Attribute::Skip),
        ("token", Attribute::Token),
        ("verbatim", Attribute::Verbatim),
        ("nocase", Attribute::NoCase),
        ("lexer_mode", Attribute::LexerMode),
        ("tokens", Attribute::Tokens),
        ("words", Attribute::Words),
        ("bytes", Attribute::Bytes),
        ("accept", Attribute::Accept),
        ("states", Attribute::States),
        ("stacks", Attribute::Stacks),
    ];

    pub(super) fn named(name: &str) -> Option<Attribute> {
        Self::ALL.into_iter().find_map(|(known, attribute)| (known == name).then_some(attribute))
    }

    /// The names of those that a subject takes in a text too.
    pub(super) fn names_for(subject: Subject) -> impl Iterator<Item = &'static str> {
        let all = Self::ALL.into_iter();
        all.filter_map(move |(name, attribute)| {
            (attribute.applies_to(subject) && !attribute.is_for_macros()).then_some(name)
        })
    }

    /// Whether a name like its own is taken for a slip. The first release passed such names on to
    /// rustc unless they were like one of its attributes, and programs may rely on that.
    pub(super) fn claims_near_misses(self) -> bool {
        use Attribute::*;
        !matches!(
            self,
            Level(Fixity::Postfix)
                | Prefer
                | Yacc
                | Keep
                | Recover
                | Expected
                | Verbatim
                | NoCase
                | LexerMode
        )
    }

    /// Whether it is about Rust, and so no part of a text.
    pub(super) fn is_for_macros(self) -> bool {
        matches!(self, Attribute::State | Attribute::Error | Attribute::Extends)
    }

    pub(super) fn applies_to(self, subject: Subject) -> bool {
        use Attribute::*;
        match self {
            Start | Valid | Invalid | Allow | Require | File => true,
            Level(_) | Prefer | Yacc | Keep | Recover | Expected | State | Error | Extends
            | Skip | Token | Tokens | Verbatim | NoCase | LexerMode | Words | Bytes => {
                subject == Subject::Grammar
            }
            Accept | States => subject != Subject::Grammar,
            Stacks => subject == Subject::Machine(MachineKind::Pda),
        }
    }

    pub(super) fn arguments(self) -> Arguments {
        match self {
            Attribute::Verbatim
            | Attribute::Recover
            | Attribute::NoCase
            | Attribute::Words
            | Attribute::Bytes => Arguments::None,
            Attribute::Expected => Arguments::Needed(r#""an expression""#),
            Attribute::Token => Arguments::Needed("Name"),
            Attribute::LexerMode => Arguments::Optional("Name"),
            Attribute::Valid | Attribute::Invalid => Arguments::Optional(r#""text""#),
            Attribute::Allow => Arguments::Optional("unused_rules"),
            Attribute::Accept => Arguments::Optional("state"),
            Attribute::Start => Arguments::Needed("Name"),
            Attribute::Require => Arguments::Needed("dpda"),
            Attribute::File => Arguments::Needed(r#""path""#),
            Attribute::Level(Fixity::Left | Fixity::Unspecified) => {
                Arguments::Needed(r#""+", "-""#)
            }
            Attribute::Level(Fixity::Right) => Arguments::Needed(r#""^""#),
            Attribute::Level(Fixity::NonAssoc) => Arguments::Needed(r#""==""#),
            Attribute::Level(Fixity::Prefix) => Arguments::Needed(r#""-""#),
            Attribute::Level(Fixity::Postfix) => Arguments::Needed(r#""!""#),
            Attribute::Prefer => Arguments::Needed("shift"),
            Attribute::Yacc => Arguments::Needed(r#"left("+")"#),
            Attribute::Keep => Arguments::Needed("Rule"),
            Attribute::State => Arguments::Needed("name: Type"),
            Attribute::Error => Arguments::Needed("Type"),
            Attribute::Extends => Arguments::Needed("Other"),
            Attribute::Skip => Arguments::Needed("Space"),
            Attribute::Tokens => Arguments::Needed("Type"),
            Attribute::States => Arguments::Needed("state"),
            Attribute::Stacks => Arguments::Needed("2"),
        }
    }
}

/// An argument of `#[require]`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Requirement {
    /// The engine is a DFA.
    Dfa,
    /// The engine is a deterministic PDA, or a DFA.
    Dpda,
    /// The grammar is LL(1).
    Ll1,
    /// The grammar is LR(1).
    Lr1,
    /// The grammar is proved unambiguous.
    Unambiguous,
    /// No two moves clash.
    Deterministic,
}

impl Requirement {
    /// Those that a subject takes.
    pub(super) fn all_for(subject: Subject) -> &'static [Requirement] {
        use Requirement::*;
        match subject {
            Subject::Grammar => &[Dfa, Dpda, Ll1, Lr1, Unambiguous],
            Subject::Machine(_) => &[Dfa, Dpda, Deterministic],
        }
    }

    /// How it is written.
    pub fn name(self) -> &'static str {
        match self {
            Requirement::Dfa => "dfa",
            Requirement::Dpda => "dpda",
            Requirement::Ll1 => "ll1",
            Requirement::Lr1 => "lr1",
            Requirement::Unambiguous => "unambiguous",
            Requirement::Deterministic => "deterministic",
        }
    }
}
