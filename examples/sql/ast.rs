//! The syntax tree of a query. Names and strings borrow its text.
#![allow(dead_code, reason = "the example only prints the tree")]

use std::ops::Range;

#[derive(Debug, PartialEq)]
pub struct Select<'a> {
    pub is_distinct: bool,
    pub columns: Vec<Column<'a>>,
    pub from: Source<'a>,
    pub filter: Option<Expr<'a>>,
    pub groups: Vec<Expr<'a>>,
    pub order: Vec<Ordering<'a>>,
    pub limit: Option<u64>,
}

#[derive(Debug, PartialEq)]
pub enum Column<'a> {
    All,
    One { value: Expr<'a>, alias: Option<&'a str> },
}

#[derive(Debug, PartialEq)]
pub enum Source<'a> {
    Table { name: &'a str, alias: Option<&'a str> },
    Query { query: Box<Select<'a>>, alias: &'a str },
    Join { left: Box<Source<'a>>, right: Box<Source<'a>>, on: Expr<'a>, is_outer: bool },
}

#[derive(Debug, PartialEq)]
pub struct Ordering<'a> {
    pub key: Expr<'a>,
    pub direction: Direction,
}

#[derive(Debug, Default, PartialEq)]
pub enum Direction {
    #[default]
    Ascending,
    Descending,
}

#[derive(Debug, PartialEq)]
pub struct Expr<'a> {
    pub kind: Box<Kind<'a>>,
    /// The bytes of the query that it stands for.
    pub span: Range<usize>,
}

#[derive(Debug, PartialEq)]
pub enum Kind<'a> {
    Null,
    Integer(u64),
    /// As written, with its quotes.
    Text(&'a str),
    Column {
        table: Option<&'a str>,
        name: &'a str,
    },
    Call {
        function: &'a str,
        arguments: Vec<Expr<'a>>,
    },
    Not(Expr<'a>),
    Negate(Expr<'a>),
    Binary {
        left: Expr<'a>,
        operator: Operator,
        right: Expr<'a>,
    },
    In {
        value: Expr<'a>,
        list: Vec<Expr<'a>>,
    },
    Case {
        arms: Vec<(Expr<'a>, Expr<'a>)>,
        otherwise: Option<Expr<'a>>,
    },
}

#[derive(Debug, PartialEq)]
pub enum Operator {
    Or,
    And,
    Equal,
    NotEqual,
    Less,
    Greater,
    Add,
    Subtract,
    Multiply,
    Divide,
}

impl<'a> Kind<'a> {
    pub fn at(self, span: Range<usize>) -> Expr<'a> {
        Expr { kind: Box::new(self), span }
    }
}

impl Operator {
    pub fn of<'a>(self, left: Expr<'a>, right: Expr<'a>) -> Expr<'a> {
        let span = left.span.start..right.span.end;
        Kind::Binary { left, operator: self, right }.at(span)
    }
}
