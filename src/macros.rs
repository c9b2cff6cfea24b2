//! The three macros. Each hands `$crate` to its procedural macro, so that the generated code finds
//! this crate under any name.

/// Declares a type that recognises and parses the language of a context-free grammar.
///
/// The grammar is checked while compiling, and the binary holds only the finished parser. Any grammar
/// works as written: left-recursive, ambiguous, with empty rules or cycles.
///
/// ```
/// kasami::grammar! {
///     /// Sums and products of whole numbers.
///     #[valid("1+2*3")]
///     #[invalid("1+", "")]
///     pub struct Arith {
///         Sum     -> Sum "+" Product as Add | Product;
///         Product -> Product "*" Atom as Multiply | Atom;
///         Atom    -> ('0'..='9')+ | "(" Sum ")";
///     }
/// }
///
/// assert!(Arith::accepts("(1+2)*3"));
/// assert_eq!(Arith::check("1+*").unwrap_err().column(), 3);
/// assert_eq!(Arith::parse("1+2*3")?.root().label(), Some(ArithLabel::Add));
/// # Ok::<(), kasami::Error>(())
/// ```
///
/// # Rules
///
/// The first head is the start. A head may repeat, adding alternatives.
///
/// | In a rule | Means |
/// | --- | --- |
/// | `Name`, `<"any text">` | a rule |
/// | `"text"`, `'c'`, `'a'..='z'`, `any` | text, a character, a range, any one character |
/// | `nocase("text")`, `regex("…")` | text in either case; a pattern (feature `regex`) |
/// | `empty` | the empty word |
/// | `X*`, `X+`, `X?`, `X{3}`, `X{2,}`, `X{2,4}`, `( … )` | repetition and grouping |
/// | `X* % S`, `X+ %% S` | with `S` between; `%%` allows one at the end too |
/// | `X - R`, `X & R` | difference from, and intersection with, a regular `R` |
/// | `… as Label` | a label on an alternative |
/// | `Head: Type -> …`, `name:Item`, `… => { … }` | a rule's type, a name for an item's value, an action |
///
/// # Attributes
///
/// | Attribute | Effect |
/// | --- | --- |
/// | `#[start(Rule)]` | the start rule |
/// | `#[valid("…")]`, `#[invalid("…")]` | examples, checked while compiling |
/// | `#[require(…)]` | an error unless the grammar is `dfa`, `dpda`, `ll1`, `lr1` or `unambiguous` |
/// | `#[allow(…)]` | silences a lint, such as `unused_rules`, `undefined_rules` or `empty_language` |
/// | `#[left(…)]`, `#[right(…)]`, `#[nonassoc(…)]`, `#[prefix(…)]`, `#[postfix(…)]` | precedence, loosest first |
/// | `#[prefer(shift)]` | settles a dangling `else` and its kin, as Bison does |
/// | `#[keep(Rule, …)]` | a tree holds only these rules |
/// | `#[skip(Rule)]`, and `#[token]` on rules | a longest-match lexer; a token may end in `!R`, a look-ahead |
/// | `#[token(Rule, …)]`, `#[nocase]`, and `#[verbatim]` on rules | tokens by name; literals in either case; a lexer mode |
/// | `#[words]`, `#[bytes]`, `#[tokens(Type)]` | input of words, of bytes, or of an enum's values |
/// | `#[state(name: Type)]`, `#[error(Type)]` | what actions share, and what their `?` returns |
/// | `#[extends(Other)]` | the rules of an earlier struct |
/// | `#[file("path")]` | rules from files, relative to the crate's manifest |
///
/// Other attributes and doc comments pass through. One invocation may hold several structs.
///
/// # The declared type
///
/// It has `accepts`, `check`, `const_accepts`, `stream`, `parse`, `forest`, `cyk`, `cnf`, `ENGINE`
/// and `DEFINITION`, each documented on the type itself, and `value` if its start rule has a type.
/// Beside a struct `G` stand the enums `GRule` and `GLabel`.
#[macro_export]
macro_rules! grammar {
    ($($input:tt)*) => {
        $crate::__expand! { grammar $crate $($input)* }
    };
}

/// Declares a type that recognises the language of a pushdown automaton.
///
/// A move is `(state, input, pop) -> (state, push)`, where the leftmost symbol is the top of the
/// stack. It reads a character, a range, a string or `empty`, and several targets are separated by
/// `|`. The machine may be nondeterministic, and its empty moves may loop.
///
/// ```
/// kasami::pda! {
///     #[start(q0, Z)]
///     #[accept(done)]
///     pub struct AnBn {
///         (q0, 'a', Z)   -> (q0, A Z);
///         (q0, 'a', A)   -> (q0, A A);
///         (q0, 'b', A)   -> (q1, empty);
///         (q1, 'b', A)   -> (q1, empty);
///         (q1, empty, Z) -> (done, Z);
///     }
/// }
///
/// assert!(AnBn::accepts("aabb"));
/// assert!(AnBn::trace("ab")?.to_string().contains("(q0, b, A Z)"));
/// # Ok::<(), kasami::Error>(())
/// ```
///
/// | Attribute | Effect |
/// | --- | --- |
/// | `#[start(q0, Z)]`, `#[start(q0)]` | the start state, and the symbol on the stack if any |
/// | `#[accept(q1, q2)]`, `#[accept(empty_stack)]` | acceptance by final state or by empty stack |
/// | `#[stacks(2)]` | two stacks: `(q, 'b', A, empty) -> (p, A, B)`, and `#[start(q0, Z, Z)]` |
/// | `#[require(deterministic)]` | an error at two moves that clash |
///
/// `valid`, `invalid`, `allow` and `file` are as in [`grammar!`](crate::grammar). The type has
/// `accepts`, `check`, `const_accepts`, `stream`, `trace`, `ENGINE` and `DEFINITION`.
#[macro_export]
macro_rules! pda {
    ($($input:tt)*) => {
        $crate::__expand! { pda $crate $($input)* }
    };
}

/// Declares a type that recognises the language of a finite automaton, as its minimal DFA.
///
/// A move is `(state, input) -> state`. The machine may be nondeterministic, and may have `empty`
/// moves. Attributes and methods are as in [`pda!`](crate::pda), without the stack.
///
/// ```
/// kasami::automaton! {
///     #[start(q0)]
///     #[accept(q2)]
///     pub struct EndsInAb {
///         (q0, 'a') -> q0 | q1;
///         (q0, 'b') -> q0;
///         (q1, 'b') -> q2;
///     }
/// }
///
/// const _: () = assert!(EndsInAb::const_accepts("bab"));
/// assert!(!EndsInAb::accepts("aba"));
/// ```
#[macro_export]
macro_rules! automaton {
    ($($input:tt)*) => {
        $crate::__expand! { automaton $crate $($input)* }
    };
}

/// Keeps the generated items that need an allocator, if there is one.
#[cfg(feature = "alloc")]
#[doc(hidden)]
#[macro_export]
macro_rules! __if_alloc {
    ({ $($with:tt)* } $(else { $($without:tt)* })?) => { $($with)* };
}

/// Keeps the generated items that need an allocator, if there is one.
#[cfg(not(feature = "alloc"))]
#[doc(hidden)]
#[macro_export]
macro_rules! __if_alloc {
    ({ $($with:tt)* } $(else { $($without:tt)* })?) => { $($($without)*)? };
}

/// Calls a procedural macro, and tells it whether automata are worth writing as code.
#[cfg(optimized)]
#[doc(hidden)]
#[macro_export]
macro_rules! __expand {
    ($name:ident $root:tt $($input:tt)*) => { $crate::__private::$name! { $root code $($input)* } };
}

#[cfg(not(optimized))]
#[doc(hidden)]
#[macro_export]
macro_rules! __expand {
    ($name:ident $root:tt $($input:tt)*) => { $crate::__private::$name! { $root tables $($input)* } };
}
