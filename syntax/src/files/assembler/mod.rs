//! Assembles rules from the symbols and operators that a reader finds, one at a time.
//!
//! The notations differ in their spelling and hardly in their structure, so brackets, repetition
//! and the limits are dealt with here, once and without recursion.

mod item;
mod terminals;

use std::collections::HashSet;
use std::mem::take;

use self::item::{Item, too_deep};
pub(super) use self::terminals::{ellipsis, empty, literal, nothing, range};
use crate::diagnostic::{Error, Place};
use crate::model::{
    Alternative, Counts, Definition, Expr, ExprKind, MAX_NESTING, Name, Origin, Rule, RuleBuilder,
};

/// Each name, bracket, operator and character of a literal counts as one.
pub(super) const MAX_SYMBOLS: usize = 1_000_000;

/// A name is copied for each of its uses and alternatives.
pub(super) const MAX_NAME_BYTES: usize = 1_000;

/// One head, with the alternatives written after it.
pub(super) struct Statement {
    pub(super) head: Name,
    pub(super) alternatives: Vec<Alternative>,
}

/// What stands between the occurrences of an item.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Repetition {
    /// Nothing.
    Plain,
    /// A comma with optional white space round it, as a sender writes the lists of RFC 9110.
    List,
}

/// An open bracket, or a whole right side.
#[derive(Default)]
struct Frame {
    place: Place,
    close: char,
    /// How often the inside occurs, unless once.
    counts: Option<Counts>,
    bodies: Vec<Vec<Expr>>,
    /// Of the deepest item in `bodies`.
    depth: usize,
    /// The sequence in hand.
    items: Vec<Item>,
    /// Counts that wait for the next item.
    prefix: Option<(Repetition, Counts, Place)>,
    /// A `-` that waits for the next item.
    minus: Option<Place>,
}

#[derive(Default)]
pub(super) struct Assembler {
    statements: Vec<Statement>,
    frames: Vec<Frame>,
    symbols: usize,
}

/// What one file says.
pub(super) struct Contents {
    pub(super) definition: Definition,
    /// ABNF's `=/` for rules that the file does not define.
    pub(super) increments: Vec<Rule>,
}

/// The grammar of some statements, in which a head may repeat.
pub(super) fn define(statements: Vec<Statement>, origin: Origin) -> Definition {
    let mut rules = RuleBuilder::default();
    for Statement { head, alternatives } in statements {
        for alternative in alternatives {
            rules.add_alternative(head.clone(), alternative, origin);
        }
    }
    Definition { rules: rules.finish(), ..Definition::default() }
}

/// Whether a rule only says in words where its definition is, as in `host = <host, see RFC 3986>`.
pub(super) fn is_prose_only(alternatives: &[Alternative]) -> bool {
    alternatives
        .iter()
        .all(|only| matches!(&only.body[..], [Expr { kind: ExprKind::Prose(_), .. }]))
}

pub(super) fn too_many_symbols(place: &Place) -> Error {
    Error::at(place, format!("the grammar passes the limit of {MAX_SYMBOLS} symbols here"))
}

/// Keeps the first of equal alternatives, since they count once.
pub(super) fn drop_repeats<T>(alternatives: &mut Vec<T>, body: fn(&T) -> &[Expr]) {
    if alternatives.len() > 1 {
        let mut seen = HashSet::new();
        let is_new: Vec<bool> = alternatives.iter().map(|item| seen.insert(body(item))).collect();
        let mut is_new = is_new.into_iter();
        alternatives.retain(|_| is_new.next() == Some(true));
    }
}

fn refuse_long_name(name: &str, place: &Place) -> Result<(), Error> {
    if name.len() > MAX_NAME_BYTES {
        return Err(Error::at(place, format!("a name has at most {MAX_NAME_BYTES} bytes")));
    }
    Ok(())
}

/// Whether an item cannot match the empty word, whatever the rules that it names.
fn is_plainly_not_empty(expr: &Expr) -> bool {
    match &expr.kind {
        ExprKind::Literal(_) | ExprKind::Range(..) => true,
        ExprKind::Group(bodies) => bodies.iter().all(|body| body.iter().any(is_plainly_not_empty)),
        _ => false,
    }
}

impl Frame {
    fn push(&mut self, mut item: Item) -> Result<(), Error> {
        match self.prefix.take() {
            Some((Repetition::Plain, counts, place)) => item = item.repeated(counts, &place)?,
            Some((Repetition::List, counts, place)) => item = item.listed(counts, &place)?,
            None => {}
        }
        self.items.push(Item { follows_minus: self.minus.take().is_some(), ..item });
        Ok(())
    }

    fn refuse_waiting_operator(&self) -> Result<(), Error> {
        match (&self.prefix, &self.minus) {
            (Some((_, _, place)), _) => Err(Error::at(place, "this count has nothing to repeat")),
            (_, Some(place)) => Err(Error::at(place, "this `-` has nothing after it")),
            _ => Ok(()),
        }
    }

    fn end_sequence(&mut self) -> Result<(), Error> {
        self.refuse_waiting_operator()?;
        let mut sequence: Vec<Item> = Vec::with_capacity(self.items.len());
        for mut item in take(&mut self.items) {
            if let Some(left) = sequence.pop_if(|_| item.follows_minus) {
                let place = left.expr.place.clone();
                let depth = left.depth.max(item.depth);
                let kind = ExprKind::Difference(left.into_sequence(), item.into_sequence());
                item = Item::around(kind, &place, depth)?;
            }
            self.depth = self.depth.max(item.depth);
            sequence.push(item);
        }
        self.bodies.push(sequence.into_iter().flat_map(Item::into_sequence).collect());
        Ok(())
    }
}

impl Assembler {
    /// Begins a rule, and ends the one before.
    pub(super) fn head(&mut self, name: &str, place: Place) -> Result<(), Error> {
        self.end()?;
        refuse_long_name(name, &place)?;
        let head = Name { text: name.to_owned(), place };
        self.statements.push(Statement { head, alternatives: Vec::new() });
        self.frames.push(Frame::default());
        self.symbols += 1;
        Ok(())
    }

    pub(super) fn is_in_rule(&self) -> bool {
        !self.frames.is_empty()
    }

    pub(super) fn is_in_brackets(&self) -> bool {
        self.frames.len() > 1
    }

    /// Whether the alternative in hand has no item yet.
    pub(super) fn is_at_start(&self) -> bool {
        self.frames.last().is_some_and(|frame| frame.items.is_empty())
    }

    /// Whether the rule in hand has nothing yet.
    pub(super) fn is_at_start_of_rule(&self) -> bool {
        matches!(&self.frames[..], [only] if only.items.is_empty() && only.bodies.is_empty())
    }

    /// Whether no operator that follows an item can come next.
    pub(super) fn awaits_item(&self) -> bool {
        self.is_at_start()
            || self
                .frames
                .last()
                .is_some_and(|frame| frame.prefix.is_some() || frame.minus.is_some())
    }

    pub(super) fn has_rules(&self) -> bool {
        !self.statements.is_empty()
    }

    /// The last item, if it is a name.
    pub(super) fn last_rule(&self) -> Option<&str> {
        let ExprKind::Rule(name) = &self.frames.last()?.items.last()?.expr.kind else {
            return None;
        };
        Some(name)
    }

    /// The last item, or else the whole alternative before this one, if that is one character.
    pub(super) fn last_character(&self, is_alternative: bool) -> Option<char> {
        let frame = self.frames.last()?;
        let last = match is_alternative {
            true => frame.bodies.last().filter(|body| body.len() == 1)?.first()?,
            false => &frame.items.last()?.expr,
        };
        match &last.kind {
            ExprKind::Literal(units) if units.len() == 1 => char::from_u32(units[0]),
            _ => None,
        }
    }

    /// Takes back the last item, so that the next one stands in its place.
    pub(super) fn drop_last(&mut self) {
        if let Some(frame) = self.frames.last_mut() {
            frame.minus =
                frame.items.pop().filter(|item| item.follows_minus).map(|item| item.expr.place);
        }
    }

    fn frame(&mut self, place: &Place) -> Result<&mut Frame, Error> {
        self.symbols += 1;
        if self.symbols > MAX_SYMBOLS {
            return Err(too_many_symbols(place));
        }
        self.frames.last_mut().ok_or_else(|| Error::at(place, "expected the head of a rule"))
    }

    pub(super) fn item(&mut self, kind: ExprKind, place: &Place) -> Result<(), Error> {
        let mut depth = 0;
        match &kind {
            ExprKind::Rule(name) => refuse_long_name(name, place)?,
            ExprKind::Literal(units) | ExprKind::NoCase(units) => self.symbols += units.len() - 1,
            // The deepest that a reader makes is a set of characters: a group in a difference.
            ExprKind::Group(_) | ExprKind::Difference(..) => depth = 3,
            _ => {}
        }
        self.push(Item::around(kind, place, depth)?, place)
    }

    /// Begins another alternative.
    pub(super) fn bar(&mut self, place: &Place) -> Result<(), Error> {
        self.frame(place)?.end_sequence()
    }

    /// Repeats the next item.
    pub(super) fn prefix(
        &mut self,
        repetition: Repetition,
        counts: Counts,
        place: &Place,
    ) -> Result<(), Error> {
        match self.frame(place)?.prefix.replace((repetition, counts, place.clone())) {
            Some((_, _, first)) => Err(Error::at(&first, "this count has nothing to repeat")),
            None => Ok(()),
        }
    }

    /// Repeats the last item.
    pub(super) fn postfix(&mut self, counts: Counts, place: &Place) -> Result<(), Error> {
        let frame = self.frame(place)?;
        frame.refuse_waiting_operator()?;
        let Some(item) = frame.items.pop() else {
            return Err(Error::at(
                place,
                "this has nothing to repeat; quote it if it is a terminal",
            ));
        };
        let follows_minus = item.follows_minus;
        frame.items.push(Item { follows_minus, ..item.repeated(counts, place)? });
        Ok(())
    }

    /// Takes the next item from the last.
    pub(super) fn minus(&mut self, place: &Place) -> Result<(), Error> {
        let frame = self.frame(place)?;
        frame.refuse_waiting_operator()?;
        if frame.items.is_empty() {
            return Err(Error::at(
                place,
                "this `-` has nothing before it; quote it if it is a terminal",
            ));
        }
        frame.minus = Some(place.clone());
        Ok(())
    }

    /// Takes the empty word from the last item.
    pub(super) fn without_empty_word(&mut self, place: &Place) -> Result<(), Error> {
        let last = self.frame(place)?.items.last_mut().map(|item| &mut item.expr.kind);
        if let Some(ExprKind::Repeat(inner, counts)) = last
            && *counts == Counts::STAR
            && is_plainly_not_empty(inner)
        {
            *counts = Counts::PLUS;
            return Ok(());
        }
        self.minus(place)?;
        self.item(empty(), place)
    }

    /// Opens brackets that `close` ends: `)` a group, `]` an option and `}` a repetition.
    pub(super) fn open(&mut self, close: char, place: &Place) -> Result<(), Error> {
        let counts = match close {
            ']' => Some(Counts::OPTIONAL),
            '}' => Some(Counts::STAR),
            _ => None,
        };
        self.open_frame(Frame { place: place.clone(), close, counts, ..Frame::default() })
    }

    /// Opens brackets that only group, whatever their shape.
    pub(super) fn open_group(&mut self, close: char, place: &Place) -> Result<(), Error> {
        self.open_frame(Frame { place: place.clone(), close, ..Frame::default() })
    }

    fn open_frame(&mut self, frame: Frame) -> Result<(), Error> {
        self.frame(&frame.place)?;
        if self.frames.len() > MAX_NESTING {
            return Err(too_deep(&frame.place));
        }
        self.frames.push(frame);
        Ok(())
    }

    pub(super) fn close(&mut self, close: char, place: &Place) -> Result<(), Error> {
        let Some(mut frame) = self.frames.pop_if(|frame| frame.close == close) else {
            return Err(match self.frames.last().filter(|_| self.is_in_brackets()) {
                Some(open) => {
                    Error::at(place, format!("expected `{}`, found `{close}`", open.close))
                }
                None => Error::at(place, format!("this `{close}` closes no bracket")),
            });
        };
        frame.end_sequence()?;
        drop_repeats(&mut frame.bodies, Vec::as_slice);
        let item = match &mut frame.bodies[..] {
            [body] if body.len() == 1 => {
                Item { expr: body.remove(0), depth: frame.depth, follows_minus: false }
            }
            _ => Item::around(ExprKind::Group(frame.bodies), &frame.place, frame.depth)?,
        };
        let item = match frame.counts {
            Some(counts) => item.repeated(counts, &frame.place)?,
            None => item,
        };
        self.push(item, place)
    }

    fn push(&mut self, item: Item, place: &Place) -> Result<(), Error> {
        // A list holds its element twice, so lists in lists double at each depth.
        if let Some(Frame { prefix: Some((Repetition::List, ..)), .. }) = self.frames.last() {
            item.expr.walk(&mut |part| {
                self.symbols +=
                    if let ExprKind::Literal(units) | ExprKind::NoCase(units) = &part.kind {
                        units.len()
                    } else {
                        1
                    };
            });
        }
        self.frame(place)?.push(item)
    }

    /// Ends the rule in hand, if there is one.
    pub(super) fn end(&mut self) -> Result<(), Error> {
        let (Some(mut frame), Some(statement)) = (self.frames.pop(), self.statements.last_mut())
        else {
            return Ok(());
        };
        if !self.frames.is_empty() {
            let message = format!("this bracket has no closing `{}`", frame.close);
            return Err(Error::at(&frame.place, message));
        }
        frame.end_sequence()?;
        for body in frame.bodies {
            let place = body.first().map_or(&statement.head.place, |first| &first.place).clone();
            statement.alternatives.push(Alternative::new(body, place));
        }
        Ok(())
    }

    pub(super) fn finish(mut self) -> Result<Vec<Statement>, Error> {
        self.end()?;
        Ok(self.statements)
    }
}
