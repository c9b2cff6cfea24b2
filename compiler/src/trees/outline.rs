//! A grammar as the parsers that rank their readings walk it.
//!
//! A production is a row of slots. But where a body can hold no node, only its language matters. So
//! there it is a DFA if it can be, with one reading however ambiguous the rules are:
//!
//! ```text
//! #[keep(Name)]
//! Pair -> Name Space* "=" Space* Name;      Name, the DFA of Space*, "=", that DFA, Name
//! Name -> Letter (Letter | Digit)*;         a DFA of two states
//! ```

use kasami_runtime::layout::origins::Mark;
use kasami_runtime::layout::productions::Rank;
pub(crate) use kasami_runtime::layout::readings::SlotId;
use kasami_syntax::diagnostic::Error;
use kasami_syntax::support::digraph::{reach, reversed};
use kasami_syntax::support::{Id, IdVec};

use super::{Marks, cyclic, ranks};
use crate::bnf::{Bnf, Firsts, Production, RuleId, Shape, Symbol, Useful};
use crate::budget::Budget;
use crate::finite::{Dfa, StateId};
use crate::network;
use crate::sets::{Class, Classes, IdSet};

const SETS_BUDGET: usize = 400_000_000;
const DFA_BUDGET: usize = 400_000;

pub(crate) enum Step {
    /// Reads a class of the slot's look-ahead.
    Read,
    Call(RuleId),
    /// A state of a DFA. If it accepts, it leads to the `end` of its production.
    Scan {
        moves: Vec<(Class, SlotId)>,
        end: Option<SlotId>,
    },
    End,
}

pub(crate) struct Slot {
    pub(crate) step: Step,
    pub(crate) look_ahead: IdSet<Class>,
    /// The symbols before it. In a DFA there are none.
    pub(crate) dot: usize,
    /// Whether those can hold a node. At an end, whether any production of the rule can.
    pub(crate) holds_nodes: bool,
    // The rest is about its production.
    pub(crate) head: RuleId,
    pub(crate) rank: Rank,
    pub(crate) mark: Mark,
}

/// A rule's tree for the empty word.
#[derive(Clone)]
pub(crate) struct Empty {
    pub(crate) mark: Mark,
    /// Those that may hold a node.
    pub(crate) children: Vec<RuleId>,
}

#[derive(Clone, Default)]
pub(crate) struct Rule {
    /// The first slot of each production that is not empty. A rule that no slot calls has none.
    pub(crate) openings: Vec<SlotId>,
    pub(crate) first: IdSet<Class>,
    pub(crate) follow: IdSet<Class>,
    pub(crate) empty: Option<Empty>,
    /// Whether it is a repetition, or a part of one that `-` or `&` has split.
    pub(crate) is_repetition: bool,
    /// If it is a whole repetition, the slot before its item.
    pub(crate) item: Option<SlotId>,
}

pub(crate) struct Outline {
    pub(crate) rules: IdVec<RuleId, Rule>,
    pub(crate) slots: IdVec<SlotId, Slot>,
    /// A rule that only calls the start.
    pub(crate) top: RuleId,
    pub(crate) end: Class,
}

struct Drawing<'a> {
    bnf: &'a Bnf,
    marks: &'a Marks,
    firsts: Firsts<Class>,
    has_nodes: IdVec<RuleId, bool>,
    /// Of the rules with no nodes that some slot needs.
    dfas: IdVec<RuleId, Option<Dfa>>,
    /// The rules whose words are single units, and which are read in place of being called.
    is_unit: IdVec<RuleId, bool>,
    outline: Outline,
}

impl Outline {
    /// `None` if the grammar has a cycle. `useful` is an ordered lowering.
    pub(crate) fn new(useful: &Useful, marks: &Marks) -> Result<Option<Outline>, Error> {
        let mut bnf = with_leaf_rules(&useful.written, marks);
        let top = bnf.add_helper(bnf.start);
        bnf.add(top, vec![Symbol::Rule(bnf.start)]);
        bnf.start = top;
        let has_nodes = name_plain_bodies(&mut bnf, marks);
        let classes = &useful.classes;
        let firsts = Firsts::of_classes(
            &bnf,
            classes,
            &mut Budget::new("finding the look-ahead sets", SETS_BUDGET),
        )?;
        let (dfas, is_drawn) = dfas(&bnf, &has_nodes, classes);
        if cyclic(&bnf, &firsts.nullable).marked().any(|rule| is_drawn[rule]) {
            return Ok(None);
        }
        let rule = |(first, follow): (&IdSet<Class>, _)| Rule {
            first: first.clone(),
            follow,
            ..Rule::default()
        };
        let rules = firsts.of_rule.iter().zip(firsts.follows(&bnf)).map(rule).collect();
        let outline = Outline { rules, slots: IdVec::new(), top, end: classes.end() };
        let is_unit = dfas.iter().map(|dfa| dfa.as_ref().is_some_and(is_one_unit)).collect();
        let mut drawing = Drawing { bnf: &bnf, marks, firsts, has_nodes, dfas, is_unit, outline };
        let ranks = ranks(&bnf);
        for (id, production) in bnf.productions.entries().filter(|(_, it)| is_drawn[it.head]) {
            drawing.add_production(production, ranks[id]);
        }
        drawing.add_called_dfas();
        drawing.find_repetitions();
        Ok(Some(drawing.outline))
    }
}

/// Splits the literals, each in a rule of its own if it is a leaf.
fn with_leaf_rules(written: &Bnf, marks: &Marks) -> Bnf {
    let mut bnf = written.clone();
    let mut leaves = written.terminals.each(None);
    for id in written.productions.ids().filter(|_| marks.has_leaves) {
        for (at, &symbol) in written.productions[id].body.iter().enumerate() {
            if let Some(terminal) = symbol.terminal().filter(|_| written.split_len(symbol) > 1) {
                let leaf = *leaves[terminal].get_or_insert_with(|| {
                    let head = bnf.add_helper(written.start);
                    bnf.productions.push(Production {
                        head,
                        body: vec![symbol],
                        shape: Shape::Leaf,
                    });
                    head
                });
                bnf.productions[id].body[at] = Symbol::Rule(leaf);
            }
        }
    }
    bnf.split_literals();
    bnf
}

/// Gives a rule of its own to each body that has calls and no nodes, in a rule that has nodes. Tells
/// which rules have.
fn name_plain_bodies(bnf: &mut Bnf, marks: &Marks) -> IdVec<RuleId, bool> {
    let marked =
        bnf.productions.iter().filter(|production| marks.of(production.shape) != Mark::Hidden);
    let mut has_nodes =
        reach(&reversed(&bnf.dependencies()), marked.map(|production| production.head));
    for id in bnf.productions.ids() {
        let production = &bnf.productions[id];
        if has_nodes[production.head]
            && !matches!(production.shape, Shape::Iteration(_) | Shape::Prefix)
            && production.body.len() > 1
            && production.rules().next().is_some()
            && !production.rules().any(|rule| has_nodes[rule])
        {
            let plain = bnf.add_helper(production.head);
            has_nodes.push(false);
            let body = std::mem::replace(&mut bnf.productions[id].body, vec![Symbol::Rule(plain)]);
            bnf.add(plain, body);
        }
    }
    has_nodes
}

/// The DFAs of the outermost regular rules without nodes, and the rules that stay as productions.
fn dfas(
    bnf: &Bnf,
    has_nodes: &IdVec<RuleId, bool>,
    classes: &Classes,
) -> (IdVec<RuleId, Option<Dfa>>, IdVec<RuleId, bool>) {
    let uses = bnf.dependencies();
    let mut is_drawn = has_nodes.clone();
    let mut pending = Vec::from_iter(has_nodes.marked().flat_map(|rule| &uses[rule]).copied());
    pending.retain(|&rule| !has_nodes[rule]);
    pending.extend((!has_nodes[bnf.start]).then_some(bnf.start));
    let mut dfas = bnf.names.each(None);
    network::with_dfas(bnf, &pending.clone(), classes, DFA_BUDGET, |dfa_of| {
        while let Some(rule) = pending.pop() {
            if !is_drawn[rule] && dfas[rule].is_none() {
                dfas[rule] = dfa_of(rule).filter(|_| rule != bnf.start);
                if dfas[rule].is_none() {
                    is_drawn[rule] = true;
                    pending.extend(&uses[rule]);
                }
            }
        }
    });
    (dfas, is_drawn)
}

fn is_one_unit(dfa: &Dfa) -> bool {
    let is_last = |state: StateId| dfa.states[state].edges.is_empty();
    !dfa.start().accepts() && dfa.start().edges.iter().all(|edge| is_last(edge.target))
}

impl Drawing<'_> {
    fn add_production(&mut self, production: &Production, rank: Rank) {
        let Production { head, ref body, shape } = *production;
        let mark = self.marks.of(shape);
        let rule = &mut self.outline.rules[head];
        if rule.empty.is_none()
            && !shape.is_iteration()
            && body.iter().all(|&it| self.firsts.is_nullable(it))
        {
            let children = production.rules().filter(|&child| self.has_nodes[child]).collect();
            rule.empty = Some(Empty { mark, children });
        }
        if let Some(only) =
            production.unit().filter(|&only| !self.is_unit[only] && shape != Shape::Prefix)
            && let Some(dfa) = self.dfas[only].clone()
        {
            return self.add_dfa(&dfa, head, rank, mark);
        } else if body.is_empty() {
            return;
        }
        let first = self.outline.slots.next_id();
        rule.openings.push(first);
        let mut look_ahead = rule.follow.clone();
        let first_node =
            body.iter().position(|symbol| symbol.rule().is_some_and(|it| self.has_nodes[it]));
        for dot in (0..=body.len()).rev() {
            let next = body.get(dot).copied();
            next.into_iter().for_each(|symbol| self.firsts.step_back(symbol, &mut look_ahead));
            let step = match next.map(Symbol::rule) {
                None => Step::End,
                Some(Some(rule)) if !self.is_unit[rule] => Step::Call(rule),
                Some(_) => Step::Read,
            };
            let holds_nodes = if next.is_none() {
                self.has_nodes[head]
            } else {
                first_node.is_some_and(|at| at < dot)
            };
            self.outline.slots.push(Slot {
                step,
                look_ahead: look_ahead.clone(),
                dot,
                holds_nodes,
                head,
                rank,
                mark,
            });
        }
        self.outline.slots.as_mut_slice()[first.index()..].reverse();
    }

    fn find_repetitions(&mut self) {
        let by_head = self.bnf.by_head();
        for Production { head, body, .. } in
            self.bnf.productions.iter().filter(|it| it.shape.is_iteration())
        {
            let before = body[0].rule().unwrap_or(*head);
            self.outline.rules[before].is_repetition = true;
            let rule = &mut self.outline.rules[*head];
            rule.is_repetition = true;
            if let [first, _] = by_head[*head][..]
                && let base = &self.bnf.productions[first]
                && before == *head
                && !base.shape.is_iteration()
                && (base.body.is_empty() || base.body == body[1..])
            {
                let again = rule
                    .openings
                    .last()
                    .filter(|&&slot| self.outline.slots[slot].rank == Rank::ITERATION);
                rule.item = again.map(|slot| slot.advanced());
            }
        }
    }

    /// Gives its slots to each rule that is a DFA, and is called.
    fn add_called_dfas(&mut self) {
        for slot in self.outline.slots.ids() {
            if let Step::Call(rule) = self.outline.slots[slot].step
                && let Some(dfa) = self.dfas[rule].take()
            {
                self.add_dfa(&dfa, rule, Rank(0), Mark::Hidden);
                let empty = Empty { mark: Mark::Hidden, children: Vec::new() };
                self.outline.rules[rule].empty = dfa.start().accepts().then_some(empty);
            }
        }
    }

    fn add_dfa(&mut self, dfa: &Dfa, head: RuleId, rank: Rank, mark: Mark) {
        let Outline { rules, slots, .. } = &mut self.outline;
        let first = slots.next_id();
        let end = SlotId::new(first.index() + dfa.states.len());
        let follow = rules[head].follow.clone();
        rules[head].openings.push(first);
        for state in &dfa.states {
            let target = |state: StateId| SlotId::new(first.index() + state.index());
            let moves = Vec::from_iter(
                state.edges.iter().map(|edge| (edge.label.class(), target(edge.target))),
            );
            let mut look_ahead = if state.accepts() { follow.clone() } else { IdSet::default() };
            moves.iter().for_each(|&(class, _)| look_ahead.insert(class));
            let step = Step::Scan { moves, end: state.accepts().then_some(end) };
            slots.push(Slot { step, look_ahead, dot: 0, holds_nodes: false, head, rank, mark });
        }
        let holds_nodes = self.has_nodes[head];
        slots.push(Slot {
            step: Step::End,
            look_ahead: follow,
            dot: 0,
            holds_nodes,
            head,
            rank,
            mark,
        });
    }
}
