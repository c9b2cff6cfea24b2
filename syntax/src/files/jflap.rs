//! JFLAP's files: finite automata, pushdown automata, grammars and regular expressions.

use std::collections::{HashMap, HashSet};
use std::sync::Arc;

use roxmltree::{Document, Node};

use super::assembler::{Assembler, MAX_SYMBOLS, define, literal, too_many_symbols};
use super::holds::Holds;
use super::regular::grammar_of;
use crate::diagnostic::{Error, Place, Position};
use crate::model::regex::Expression;
use crate::model::{
    Acceptance, Definition, ExprKind, Machine, MachineKind, Mode, Move, Name, Origin, StackSymbol,
    StateId, UnitSet,
};
use crate::notation::regex::{self, Dialect};
use crate::support::IdVec;
use crate::support::names::Namer;

/// JFLAP needs 5 and 2. The XML parser recurses on the first, and is quadratic in the second.
const MAX_DEPTH: usize = 32;
const MAX_ATTRIBUTES: usize = 32;

/// Columns are counted from the last multiple of this, since a file may be one long line.
const CHECKPOINT: usize = 64;

struct File<'t> {
    text: String,
    shown: &'t Arc<str>,
    checkpoints: Vec<Position>,
}

/// What a file holds.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Kind {
    Automaton,
    Pda,
    Grammar,
    Expression,
}

pub(super) fn holds(text: &str, shown: &Arc<str>) -> Result<Holds, Error> {
    let file = File::new(text, shown);
    let document = file.parse()?;
    let root = document.root_element();
    Ok(match file.kind(root)? {
        Kind::Grammar => Holds::Grammar,
        Kind::Expression => Holds::Expression(file.expression(root)?),
        kind => Holds::Machine(file.machine(root, kind)?),
    })
}

pub(super) fn read_grammar(text: &str, shown: &Arc<str>, mode: Mode) -> Result<Definition, Error> {
    let file = File::new(text, shown);
    let document = file.parse()?;
    let root = document.root_element();
    match file.kind(root)? {
        Kind::Grammar => file.grammar(root, mode),
        Kind::Pda => Err(file.error(
            root,
            "this file holds a pushdown automaton; read it with `pda!` or `Pda::load`",
        )),
        kind => grammar_of(&file.machine(root, kind)?, mode, &file.place(root)),
    }
}

pub(super) fn read_machine(
    text: &str,
    shown: &Arc<str>,
    wanted: MachineKind,
) -> Result<Machine, Error> {
    let file = File::new(text, shown);
    let document = file.parse()?;
    let root = document.root_element();
    match (file.kind(root)?, wanted) {
        (Kind::Grammar, _) => {
            Err(file
                .error(root, "this file holds a grammar; read it with `grammar!` or `Cfg::load`"))
        }
        (Kind::Pda, MachineKind::Automaton) => Err(file.error(
            root,
            "this file holds a pushdown automaton; read it with `pda!` or `Pda::load`",
        )),
        (kind, _) => file.machine(root, kind),
    }
}

fn children<'a, 't>(node: Node<'a, 't>, name: &'a str) -> impl Iterator<Item = Node<'a, 't>> {
    node.children().filter(move |child| child.has_tag_name(name))
}

/// The text of a child. JFLAP's λ is an empty or missing element.
fn field(node: Node<'_, '_>, name: &str) -> String {
    let parts = children(node, name).take(1).flat_map(|child| child.children());
    let text: String = parts.filter(Node::is_text).filter_map(|part| part.text()).collect();
    // A label is one line, so a line break is the layout of an editor.
    if text.contains(['\n', '\r']) { text.trim().to_owned() } else { text }
}

/// What a label reads.
///
/// In a finite automaton, `[a-z]` is a range. JFLAP's simulator looks only at the first and third
/// characters after a `[`, so `[a-zA-Z]` is the same range.
fn read_sets(label: &str, has_ranges: bool) -> Vec<UnitSet> {
    let after_bracket = label.split_once('[').filter(|_| has_ranges).map_or("", |(_, after)| after);
    match after_bracket.chars().take(3).collect::<Vec<_>>()[..] {
        [first, _, last] if first <= last => {
            vec![UnitSet::range(first.into(), last.into()).intersection(&UnitSet::chars())]
        }
        _ => label.chars().map(|c| UnitSet::single(c.into())).collect(),
    }
}

impl<'t> File<'t> {
    fn new(text: &str, shown: &'t Arc<str>) -> Self {
        // The text is decoded already, so its declaration has nothing to add. As any other
        // instruction, it may follow the blank lines of a paste.
        let text = text.replacen("<?xml", "<?was", 1);
        let mut position = Position::START;
        let mut checkpoints = vec![position];
        for chunk in text.as_bytes().chunks(CHECKPOINT) {
            position.pass(chunk);
            checkpoints.push(position);
        }
        File { text, shown, checkpoints }
    }

    fn place_at(&self, offset: usize) -> Place {
        let since = &self.text.as_bytes()[offset - offset % CHECKPOINT..offset];
        let mut position = self.checkpoints[offset / CHECKPOINT];
        position.pass(since);
        position.in_file(Some(self.shown.clone()))
    }

    fn place(&self, node: Node<'_, '_>) -> Place {
        self.place_at(node.range().start)
    }

    fn error(&self, node: Node<'_, '_>, message: impl Into<String>) -> Error {
        Error::at(&self.place(node), message)
    }

    fn parse(&self) -> Result<Document<'_>, Error> {
        self.refuse_outsize_markup()?;
        Document::parse(&self.text).map_err(|cause| {
            let at = cause.pos();
            let line = at.row as usize;
            let column = at.col as usize;
            let cause = cause.to_string().replace(&format!(" at {at}"), "");
            let place = Place::Text { file: Some(self.shown.clone()), line, column };
            Error::at(&place, format!("this is not the XML that JFLAP writes: {cause}"))
        })
    }

    fn refuse_outsize_markup(&self) -> Result<(), Error> {
        let mut rest = &self.text[..];
        let mut depth = 0usize;
        while let Some(start) = rest.find('<') {
            rest = &rest[start..];
            let offset = self.text.len() - rest.len();
            let opaque = [("<!--", "-->"), ("<![CDATA[", "]]>"), ("<?", "?>")];
            if let Some((open, close)) = opaque.iter().find(|(open, _)| rest.starts_with(open)) {
                rest = rest[open.len()..].split_once(close).map_or("", |(_, after)| after);
                continue;
            }
            let is_end_tag = rest.starts_with("</");
            let mut attributes = 0;
            while let Some(at) = rest.find(['>', '"', '\'']).filter(|&at| &rest[at..=at] != ">") {
                rest = rest[at + 1..].split_once(&rest[at..=at]).map_or("", |(_, after)| after);
                attributes += 1;
            }
            let (tag, after) = rest.split_once('>').unwrap_or((rest, ""));
            rest = after;
            depth = if is_end_tag {
                depth.saturating_sub(1)
            } else {
                depth + usize::from(!tag.ends_with('/'))
            };
            if depth > MAX_DEPTH || attributes > MAX_ATTRIBUTES {
                return Err(Error::at(
                    &self.place_at(offset),
                    format!(
                        "this element is nested more than {MAX_DEPTH} deep or has more than \
                     {MAX_ATTRIBUTES} attributes, which is not so in a file of JFLAP's"
                    ),
                ));
            }
        }
        Ok(())
    }

    fn kind(&self, root: Node<'_, '_>) -> Result<Kind, Error> {
        let kind = field(root, "type");
        let holds = match kind.trim() {
            _ if !root.has_tag_name("structure") => "no `<structure>`, so it is not JFLAP's".into(),
            "" if root.has_attribute("type") => {
                return Err(
                    self.error(root, "this is JFLAP 8's format; redraw or save it in JFLAP 7")
                );
            }
            "" => "no `<type>`".into(),
            "turing" | "turingbb" => "a Turing machine".into(),
            "mealy" => "a Mealy machine".into(),
            "moore" => "a Moore machine".into(),
            "fa" => return Ok(Kind::Automaton),
            "pda" => return Ok(Kind::Pda),
            "grammar" => return Ok(Kind::Grammar),
            "re" => return Ok(Kind::Expression),
            other => format!("the type `{other}`"),
        };
        let known = "the JFLAP types that can be read are fa, pda, grammar and re";
        Err(self.error(root, format!("this file holds {holds}; {known}")))
    }

    fn grammar(&self, root: Node<'_, '_>, mode: Mode) -> Result<Definition, Error> {
        let mut assembler = Assembler::default();
        for production in children(root, "production") {
            let left = field(production, "left");
            let place = self.place(production);
            if !left.trim().parse().is_ok_and(char::is_uppercase) {
                return Err(self.error(production, format!(
                    "the left side `{left}` is not one capital letter, so the grammar is not context-free"
                )));
            }
            assembler.head(left.trim(), place.clone())?;
            for c in field(production, "right").chars() {
                let text = c.to_string();
                let kind =
                    if c.is_uppercase() { ExprKind::Rule(text) } else { literal(&text, mode) };
                assembler.item(kind, &place)?;
            }
        }
        Ok(define(assembler.finish()?, Origin::File))
    }

    fn expression(&self, root: Node<'_, '_>) -> Result<Expression, Error> {
        let Some(element) = children(root, "expression").next() else {
            return Err(self.error(root, "this file has no `<expression>`"));
        };
        let text = field(root, "expression");
        if text.len() > MAX_SYMBOLS {
            return Err(too_many_symbols(&self.place(element)));
        }
        regex::parse(&text, Dialect::Jflap).map_err(|error| {
            let column = error.column().unwrap_or(1);
            let cause = error.into_diagnostics().swap_remove(0).message;
            self.error(element, format!("at character {column} of the expression: {cause}"))
        })
    }

    fn machine(&self, root: Node<'_, '_>, kind: Kind) -> Result<Machine, Error> {
        if kind == Kind::Expression {
            return Ok(self.expression(root)?.to_machine());
        }
        let automaton = children(root, "automaton").next().unwrap_or(root);
        let (mut machine, ids) = self.states(automaton)?;
        let mut symbols = HashMap::new();
        let mut stack = |text: String, place: &Place, names: &mut IdVec<StackSymbol, Name>| {
            let intern = |c: char| {
                *symbols
                    .entry(c)
                    .or_insert_with(|| names.push(Name { text: c.into(), place: place.clone() }))
            };
            if kind == Kind::Pda { vec![text.chars().map(intern).collect()] } else { Vec::new() }
        };
        machine.stacks = stack("Z".into(), &self.place(root), &mut machine.symbols);
        let mut seen = HashSet::new();
        let mut size = 0;
        for transition in children(automaton, "transition") {
            let state = |name| {
                let id = field(transition, name);
                let message = || format!("`<{name}>` holds `{id}`, which is the id of no state");
                ids.get(id.trim()).copied().ok_or_else(|| self.error(transition, message()))
            };
            let label = field(transition, "read");
            let place = self.place(transition);
            size += label.len() + 1;
            if size > MAX_SYMBOLS {
                return Err(too_many_symbols(&place));
            }
            let next = Move {
                from: state("from")?,
                read: read_sets(&label, kind == Kind::Automaton),
                pop: stack(field(transition, "pop"), &place, &mut machine.symbols),
                to: state("to")?,
                push: stack(field(transition, "push"), &place, &mut machine.symbols),
                place,
            };
            if seen.insert(next.clone()) {
                machine.moves.push(next);
            }
        }
        if kind == Kind::Pda && machine.acceptance == Acceptance::FinalStates(Vec::new()) {
            machine.acceptance = Acceptance::EmptyStack;
        }
        Ok(machine)
    }

    /// A machine with no moves yet, and the state that each id stands for.
    fn states<'a>(
        &self,
        automaton: Node<'a, '_>,
    ) -> Result<(Machine, HashMap<&'a str, StateId>), Error> {
        let mut states = IdVec::new();
        let mut finals = Vec::new();
        let mut start = None;
        let mut ids = HashMap::new();
        let mut namer = Namer::default();
        for state in children(automaton, "state") {
            let index = states.next_id();
            let id = state.attribute("id").map(str::trim);
            let id = id.ok_or_else(|| self.error(state, "this state has no `id`"))?;
            if ids.insert(id, index).is_some() {
                return Err(self.error(state, format!("two states have the id `{id}`")));
            }
            let name = state.attribute("name").map(str::trim).filter(|name| !name.is_empty());
            let text = namer.fresh(&name.map_or_else(|| format!("q{id}"), str::to_owned));
            states.push(Name { text, place: self.place(state) });
            finals.extend(children(state, "final").next().map(|_| index));
            if children(state, "initial").next().is_some() && start.replace(index).is_some() {
                return Err(self.error(state, "this is a second initial state; a machine has one"));
            }
        }
        let message = "this machine has no initial state; mark one in JFLAP";
        let start = start.ok_or_else(|| self.error(automaton, message))?;

        let acceptance = Acceptance::FinalStates(finals);
        Ok((Machine { states, start, acceptance, ..Machine::default() }, ids))
    }
}
