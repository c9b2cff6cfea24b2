//! Grammars, machines and regular expressions as they are written, whatever the notation.

mod clash;
mod draft;
mod grammar;
mod machine;
mod modes;
pub mod regex;
mod rule_builder;
pub mod typed;
mod units;
mod yacc;

pub use draft::Draft;
pub use grammar::{
    Alternative, AlternativeId, Counts, Definition, Expr, ExprKind, Fixity, Level, MAX_NESTING,
    MAX_REPETITION, Mode, Name, Origin, Rule, RuleId, Separated, variant_name,
};
pub use machine::{
    Acceptance, LinearRule, Machine, MachineKind, Move, MoveId, StackSymbol, StateId,
};
pub use modes::{Effect, LexerMode, ModeToken};
pub(crate) use rule_builder::RuleBuilder;
pub use units::{UnitRange, UnitSet};
pub use yacc::{Yacc, YaccMarks};
