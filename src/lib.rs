#![doc = include_str!("../README.md")]
#![no_std]

mod macros;

#[cfg(feature = "theory")]
#[doc(inline)]
pub use kasami_theory as theory;

pub use kasami_runtime::{
    ByName, Engine, Error, ErrorKind, Expected, Grammar, Language, Limits, OwnMemory, Stream,
    TokenStream,
};
#[cfg(feature = "alloc")]
pub use kasami_runtime::{
    Chart, Count, Description, Edit, Failure, Forest, Node, Parse, Repair, SententialForm, Trace,
    Tree,
};

/// What generated code calls. None of it is stable.
#[doc(hidden)]
pub mod __private {
    pub use kasami_macros::{automaton, grammar, pda};
    pub use kasami_runtime::entry::*;
}

/// Runs the code in the manual as tests.
#[cfg(doctest)]
mod manual {
    macro_rules! pages {
        ($($name:ident = $path:literal),*) => {
            $(#[doc = include_str!($path)] mod $name {})*
        };
    }

    pages!(
        analysis = "../docs/analysis.md",
        architecture = "../docs/architecture.md",
        engineers = "../docs/engineers.md",
        engines = "../docs/engines.md",
        errors = "../docs/errors.md",
        files = "../docs/files.md",
        lexers = "../docs/lexers.md",
        recipes = "../docs/recipes.md",
        machines = "../docs/machines.md",
        notation = "../docs/notation.md",
        theory = "../docs/theory.md",
        trees = "../docs/trees.md",
        values = "../docs/values.md"
    );
}
