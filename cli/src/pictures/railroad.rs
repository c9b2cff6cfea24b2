//! A grammar's rules as railroad diagrams, one under another.

use std::collections::HashMap;

use kasami_syntax::model::{Counts, Definition, Expr, ExprKind, Mode, RuleId, Separated};
use kasami_syntax::spelling::{print_body, print_expr};
use kasami_syntax::support::Id;
use railroad::{
    Choice, Comment, Diagram, Empty, LabeledBox, Link, Node, NonTerminal, Optional, Repeat,
    Sequence, SimpleEnd, SimpleStart, Stack, Terminal, VerticalGrid,
};

use super::canvas::{FILL, visible};

/// A longer sequence goes on in another row.
const WIDEST_ROW: i64 = 720;

type Part = Box<dyn Node>;

struct Drawer<'a> {
    mode: Mode,
    ids: HashMap<&'a str, RuleId>,
}

fn style() -> String {
    format!(
        "svg.railroad {{ font-family: monospace; font-size: 13px; text-anchor: middle; white-space: pre; }}
svg.railroad path {{ fill: none; stroke: #222; stroke-width: 1.5px; }}
svg.railroad rect {{ fill: white; stroke: #222; stroke-width: 1.5px; }}
svg.railroad rect.railroad_canvas {{ stroke: none; }}
svg.railroad .terminal rect {{ fill: {FILL}; }}
svg.railroad .labeledbox > rect {{ fill: none; stroke: #888; stroke-width: 1px; stroke-dasharray: 4px; }}
svg.railroad text.comment {{ font-size: 11.5px; }}
svg.railroad text[id] {{ font-weight: bold; }}"
    )
}

fn anchor(rule: RuleId) -> String {
    format!("rule-{}", rule.index())
}

fn comment(text: &str) -> Comment {
    Comment::new(visible(text))
}

pub fn draw(definition: &Definition) -> String {
    let drawer = Drawer { mode: definition.mode, ids: definition.rule_ids() };
    let mut rules = Vec::from_iter(definition.rules.entries());
    rules.sort_by_key(|(_, rule)| rule.name.text != definition.start_name());
    let mut rows: Vec<Part> = Vec::new();
    for (id, rule) in rules {
        let is_skipped = definition.skip.iter().any(|name| name.text == rule.name.text);
        let role = if is_skipped {
            " (skipped)"
        } else if rule.is_token {
            " (token)"
        } else {
            ""
        };
        let mut head = comment(&format!("{}{role}", rule.name.text));
        head.attr("id".to_owned()).insert_entry(anchor(id));

        let body = drawer.choice(rule.alternatives.iter().map(|alternative| &alternative.body[..]));
        rows.push(Box::new(head));
        rows.push(Box::new(Sequence::<Part>::new(vec![
            Box::new(SimpleStart),
            body,
            Box::new(SimpleEnd),
        ])));
    }
    let mut diagram = Diagram::new(VerticalGrid::new(rows));
    diagram.add_css(&style());
    format!("{diagram}\n")
}

impl Drawer<'_> {
    fn choice<'e>(&self, bodies: impl Iterator<Item = &'e [Expr]>) -> Part {
        let mut parts = Vec::from_iter(bodies.map(|body| self.sequence(body)));
        match parts.len() {
            0 => Box::new(comment("nothing")),
            1 => parts.remove(0),
            _ => Box::new(Choice::new(parts)),
        }
    }

    fn sequence(&self, items: &[Expr]) -> Part {
        let mut rows: Vec<Vec<Part>> = vec![Vec::new()];
        let mut used = 0;
        for part in items.iter().map(|item| self.item(item)) {
            // `width()` takes time that is exponential in the nesting.
            let width = part.compute_geometry().width;
            if used > 0 && used + width > WIDEST_ROW {
                rows.push(Vec::new());
                used = 0;
            }
            used += width;
            rows.last_mut().expect("there is a row").push(part);
        }
        match &mut rows[..] {
            [row] if row.is_empty() => Box::new(Empty),
            [row] if row.len() == 1 => row.remove(0),
            [row] => Box::new(Sequence::new(std::mem::take(row))),
            _ => Box::new(Stack::new(rows.into_iter().map(Sequence::new).collect())),
        }
    }

    fn item(&self, expr: &Expr) -> Part {
        let filtered = |left: &[Expr], word: &str, right: &[Expr]| -> Part {
            let label = comment(&format!("{word} {}", print_body(right, self.mode)));
            Box::new(LabeledBox::new(self.sequence(left), label))
        };
        match &expr.kind {
            ExprKind::Rule(name) => self.reference(name),
            ExprKind::Group(bodies) => self.choice(bodies.iter().map(Vec::as_slice)),
            ExprKind::Repeat(item, counts) => repeated(self.item(item), None, *counts),
            ExprKind::Separated(list) => self.list(list),
            ExprKind::Difference(left, right) => filtered(left, "but not", right),
            ExprKind::Intersection(left, right) if is_any(left) && is_one_unit(right) => {
                self.sequence(right)
            }
            ExprKind::Intersection(left, right) => filtered(left, "and also", right),
            ExprKind::NotBefore(item) => {
                Box::new(LabeledBox::new(self.item(item), comment("not before")))
            }
            ExprKind::Prose(text) => Box::new(comment(&format!("<{text}>"))),
            terminal => Box::new(Terminal::new(visible(&print_expr(terminal, self.mode)))),
        }
    }

    fn reference(&self, name: &str) -> Part {
        let part = NonTerminal::new(visible(name));
        match self.ids.get(name) {
            Some(&rule) => Box::new(Link::new(part, format!("#{}", anchor(rule)))),
            None => Box::new(part),
        }
    }

    fn list(&self, Separated { item, counts, separator, may_trail }: &Separated) -> Part {
        let some = Counts { least: counts.least.max(1), ..*counts };
        let mut list = repeated(self.item(item), Some(self.item(separator)), some);
        if *may_trail {
            // Drawn twice, a list within a separator would double at each level.
            let last = if separator.kind.is_atom() {
                self.item(separator)
            } else {
                Box::new(comment("one more separator"))
            };
            list = Box::new(Sequence::new(vec![list, Box::new(Optional::new(last))]));
        }
        if counts.least == 0 { Box::new(Optional::new(list)) } else { list }
    }
}

fn is_any(items: &[Expr]) -> bool {
    matches!(items, [Expr { kind: ExprKind::Any, .. }])
}

/// Whether a sequence is a choice of single characters, as a construction writes a set.
fn is_one_unit(items: &[Expr]) -> bool {
    match items {
        [Expr { kind: ExprKind::Group(bodies), .. }] => bodies.iter().all(|body| is_one_unit(body)),
        [Expr { kind: ExprKind::Literal(units), .. }] => units.len() == 1,
        _ => matches!(items, [Expr { kind: ExprKind::Range(..), .. }]),
    }
}

/// The way back holds the separator, and says how often the item is passed.
fn repeated(item: Part, separator: Option<Part>, Counts { least, most }: Counts) -> Part {
    let times = match (least, most) {
        (_, Some(0)) => return Box::new(Empty),
        (0 | 1, None | Some(1)) => None,
        (_, None) => Some(format!("at least {least} times")),
        (0 | 1, Some(most)) => Some(format!("at most {most} times")),
        (_, Some(most)) if most == least => Some(format!("{least} times")),
        (_, Some(most)) => Some(format!("{least} to {most} times")),
    };
    let back: Part = match (separator, times) {
        (None, None) => Box::new(Empty),
        (Some(separator), None) => separator,
        (None, Some(times)) => Box::new(comment(&times)),
        (Some(separator), Some(times)) => {
            Box::new(Sequence::new(vec![separator, Box::new(comment(&times))]))
        }
    };
    let some = if most == Some(1) { item } else { Box::new(Repeat::new(item, back)) };
    if least == 0 { Box::new(Optional::new(some)) } else { some }
}
