//! Writes a syntax tree as source again, with brackets round every operation.

use super::ast::{Block, Expr, Field, Function, Local, Statement, Text};

pub trait Print {
    fn print(&self, out: &mut Vec<u8>);
}

/// Prints each of some parts.
macro_rules! put {
    ($out:expr, $($part:expr),+) => {{ $($part.print($out);)+ }};
}

/// Some items, with a text between them.
struct Joined<'a, T>(&'a [T], &'static str);

/// A text and an item, if there is one.
struct After<'a, T>(&'static str, &'a Option<T>);

impl Print for &str {
    fn print(&self, out: &mut Vec<u8>) {
        out.extend_from_slice(self.as_bytes());
    }
}

impl Print for Text<'_> {
    fn print(&self, out: &mut Vec<u8>) {
        out.extend_from_slice(self);
    }
}

impl<T: Print> Print for Joined<'_, T> {
    fn print(&self, out: &mut Vec<u8>) {
        let Joined(items, between) = *self;
        for (index, item) in items.iter().enumerate() {
            put!(out, if index == 0 { "" } else { between }, item);
        }
    }
}

impl<T: Print> Print for After<'_, T> {
    fn print(&self, out: &mut Vec<u8>) {
        if let After(text, Some(item)) = self {
            put!(out, text, item);
        }
    }
}

impl<T: Print> Print for Vec<T> {
    fn print(&self, out: &mut Vec<u8>) {
        Joined(self, ", ").print(out);
    }
}

impl Print for Block<'_> {
    fn print(&self, out: &mut Vec<u8>) {
        for statement in &self.statements {
            put!(out, "\n", statement, ";");
        }
        put!(out, After("\nreturn ", &self.returned), "\n");
    }
}

impl Print for (Expr<'_>, Block<'_>) {
    fn print(&self, out: &mut Vec<u8>) {
        let (condition, body) = self;
        put!(out, condition, " then", body);
    }
}

impl Print for Statement<'_> {
    fn print(&self, out: &mut Vec<u8>) {
        match self {
            Statement::Empty => {}
            Statement::Assign { targets, values } => put!(out, targets, " = ", values),
            Statement::Call(call) => put!(out, call),
            Statement::Label(name) => put!(out, "::", name, "::"),
            Statement::Break => put!(out, "break"),
            Statement::Goto(name) => put!(out, "goto ", name),
            Statement::Do(body) => put!(out, "do", body, "end"),
            Statement::While { condition, body } => {
                put!(out, "while ", condition, " do", body, "end")
            }
            Statement::Repeat { body, until } => put!(out, "repeat", body, "until ", until),
            Statement::If { arms, otherwise } => {
                put!(out, "if ", Joined(arms, "elseif "), After("else", otherwise), "end")
            }
            Statement::Count { name, bounds, body } => {
                put!(out, "for ", name, " = ", bounds, " do", body, "end")
            }
            Statement::Iterate { names, sources, body } => {
                put!(out, "for ", names, " in ", sources, " do", body, "end")
            }
            Statement::Function { path, method, function } => {
                put!(out, "function ", Joined(path, "."), After(":", method), function)
            }
            Statement::LocalFunction { name, function } => {
                put!(out, "local function ", name, function)
            }
            Statement::Local { names, values } => {
                put!(out, "local ", names, if values.is_empty() { "" } else { " = " }, values)
            }
        }
    }
}

impl Print for Local<'_> {
    fn print(&self, out: &mut Vec<u8>) {
        put!(out, self.name, After(" <", &self.attribute), self.attribute.map_or("", |_| ">"));
    }
}

impl Print for Function<'_> {
    fn print(&self, out: &mut Vec<u8>) {
        put!(out, "(", self.parameters, ")", self.body, "end");
    }
}

impl Print for Expr<'_> {
    fn print(&self, out: &mut Vec<u8>) {
        match self {
            Expr::Literal(text) | Expr::Name(text) => put!(out, text),
            Expr::Function(function) => put!(out, "function", function),
            Expr::Table(fields) => put!(out, "{", fields, "}"),
            Expr::Bracketed(inner) => put!(out, "(", inner, ")"),
            Expr::Index { table, key } => put!(out, table, "[ ", key, " ]"),
            Expr::Member { table, name } => put!(out, table, ".", name),
            Expr::Call { callee, method, arguments } => {
                put!(out, callee, After(":", method), "(", arguments, ")")
            }
            Expr::Unary { operator, operand } => put!(out, "(", operator, " ", operand, ")"),
            Expr::Binary { left, operator, right } => {
                put!(out, "(", left, " ", operator, " ", right, ")")
            }
        }
    }
}

impl Print for Field<'_> {
    fn print(&self, out: &mut Vec<u8>) {
        match self {
            Field::Keyed { key, value } => put!(out, "[ ", key, " ] = ", value),
            Field::Named { name, value } => put!(out, name, " = ", value),
            Field::Listed(value) => put!(out, value),
        }
    }
}
