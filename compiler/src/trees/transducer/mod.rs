//! Makes an outline deterministic: a subset construction whose subsets are in order of preference.
//!
//! A state is one of the `instances`, which holds all the live readings. Where they all lie in one
//! call of a rule that recurses, the calls above it go on a stack as one symbol. They come off again
//! when that rule may end. The construction fails if readings stay apart across a recursion, as they
//! do where two alternatives begin with the same brackets.

mod instances;

use std::collections::BinaryHeap;

use kasami_runtime::layout::Packed;
use kasami_runtime::layout::productions::Rank;
use kasami_runtime::layout::transducer::{EventsId, Symbol, TrailLink};
use kasami_syntax::diagnostic::Error;
use kasami_syntax::support::digraph::{Components, Edges};
use kasami_syntax::support::{Id, IdVec};

use self::instances::{InstanceId, Instances, Item, OutcomeId};
use super::outline::{Outline, SlotId, Step};
use crate::bnf::RuleId;
use crate::budget::Budget;
use crate::finite::{Dfa, DfaState, Edge, Label, StateId, Tag};
use crate::sets::{Class, Interner};

const BUDGET: usize = 600_000;

/// A state may hold this many calls of rules that recurse, one inside the other.
const MOST_NESTED: usize = 3;

/// What a move does besides leaving its trail.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Deed {
    Read,
    Push(Symbol),
    Pop,
    Accept,
}

pub(crate) struct Move {
    pub(crate) deed: Deed,
    /// Empty if the readings keep their numbers, and pass no edge of a node.
    pub(crate) trail: Vec<TrailLink>,
}

pub(crate) struct Transducer {
    /// A node with no tag is a state, which reads classes. Any other is the move with that tag, and
    /// has an edge to the next state, or if it pops, one for each symbol.
    pub(crate) nodes: Dfa,
    pub(crate) moves: IdVec<Tag, Move>,
    pub(crate) events: Interner<EventsId>,
    pub(crate) symbols: usize,
    pub(crate) end: Class,
}

/// A node that pops.
#[derive(Clone, Copy)]
struct Popper {
    node: StateId,
    /// The call that is still running, and goes under the symbol's. With none it has returned.
    running: Option<InstanceId>,
}

struct Construction<'a> {
    outline: &'a Outline,
    instances: Instances<'a>,
    is_cut: IdVec<RuleId, bool>,
    nodes: Dfa,
    states: IdVec<InstanceId, Option<StateId>>,
    /// The most deeply nested come first, so that growth without end soon shows.
    pending: BinaryHeap<(usize, InstanceId)>,
    /// Where each outcome of a state leads.
    targets: IdVec<OutcomeId, Option<StateId>>,
    move_keys: Interner<Tag>,
    moves: IdVec<Tag, Move>,
    symbols: Interner<Symbol, SlotId>,
    /// The symbols that can lie above each rule.
    above: IdVec<RuleId, Vec<Symbol>>,
    poppers: IdVec<RuleId, Vec<Popper>>,
    /// The pops that still lack their edge.
    pops: Vec<(Popper, Symbol)>,
}

/// The automaton, if there is one within the budget.
pub(crate) fn transducer(outline: &Outline) -> Option<Transducer> {
    if !has_fixed_order(outline) {
        return None;
    }
    let mut this = Construction {
        outline,
        instances: Instances::new(outline, Budget::new("the parser's automaton", BUDGET)),
        is_cut: cuts(outline),
        nodes: Dfa::default(),
        states: IdVec::new(),
        pending: BinaryHeap::new(),
        targets: IdVec::new(),
        move_keys: Interner::default(),
        moves: IdVec::new(),
        symbols: Interner::default(),
        above: outline.rules.each(Vec::new()),
        poppers: outline.rules.each(Vec::new()),
        pops: Vec::new(),
    };
    this.run().ok()?;
    this.nodes.states.iter_mut().for_each(|node| node.edges.sort_unstable());
    Some(Transducer {
        nodes: this.nodes.minimize(&mut Budget::new("the parser's automaton", BUDGET)).ok()?,
        moves: this.moves,
        events: this.instances.events,
        symbols: this.symbols.count(),
        end: outline.end,
    })
}

/// Whether readings can be ranked by their slots. They cannot where `-` or `&` has split a body or a
/// repetition that holds nodes.
fn has_fixed_order(outline: &Outline) -> bool {
    let rank = |slot: &SlotId| outline.slots[*slot].rank;
    outline.rules.iter().all(|rule| {
        rule.item.is_some()
            || rule.openings.is_sorted_by(|a, b| rank(a) < rank(b))
                && rule.openings.last().map(rank) != Some(Rank::ITERATION)
    })
}

/// Some rules, such that every recursion passes one. Brackets come first, since the stack should
/// move only where the input nests.
fn cuts(outline: &Outline) -> IdVec<RuleId, bool> {
    let calls = |is_cut: &IdVec<RuleId, bool>| {
        let mut calls: Edges<RuleId> = outline.rules.each(Vec::new());
        for slot in &outline.slots {
            match slot.step {
                Step::Call(rule)
                    if is_cut[rule] || rule == slot.head && outline.rules[rule].item.is_some() => {}
                Step::Call(rule) => calls[slot.head].push(rule),
                _ => {}
            }
        }
        Components::new(&calls)
    };
    let mut is_cut = outline.rules.each(false);
    let cycles = calls(&is_cut);
    let is_solid = |slot: &SlotId| match outline.slots[*slot].step {
        Step::Call(rule) => outline.rules[rule].empty.is_none(),
        _ => true,
    };
    for (id, rule) in outline.rules.entries() {
        for &opening in &rule.openings {
            let slots = std::iter::successors(Some(opening), |slot| Some(slot.advanced()));
            let body = Vec::from_iter(slots.take_while(|&slot| {
                matches!(outline.slots[slot].step, Step::Read | Step::Call(_))
            }));
            let recurses = |&slot: &SlotId| matches!(outline.slots[slot].step, Step::Call(rule) if cycles.are_together(rule, id));
            if let (Some(first), Some(last)) =
                (body.iter().position(is_solid), body.iter().rposition(is_solid))
            {
                is_cut[id] |= first < last && body[first + 1..last].iter().any(recurses);
            }
        }
    }
    calls(&is_cut).on_cycle.marked().for_each(|rule| is_cut[rule] = true);
    is_cut
}

impl Construction<'_> {
    fn run(&mut self) -> Result<(), Error> {
        let Some(&slot) = self.outline.rules[self.outline.top].openings.first() else {
            return Err(self.instances.budget.exceeded());
        };
        let start = self.instances.intern(&[Item { slot, child: None }])?;
        self.state(start)?;
        loop {
            while let Some((popper, symbol)) = self.pops.pop() {
                self.pop(popper, symbol)?;
            }
            let Some((_, instance)) = self.pending.pop() else { return Ok(()) };
            self.explore(instance)?;
        }
    }

    fn state(&mut self, instance: InstanceId) -> Result<StateId, Error> {
        self.states.resize(self.instances.all.len(), None);
        if let Some(state) = self.states[instance] {
            return Ok(state);
        }
        let nesting = self.nesting(instance);
        if nesting > MOST_NESTED {
            return Err(self.instances.budget.exceeded());
        }
        self.pending.push((nesting, instance));
        Ok(*self.states[instance].insert(self.nodes.states.push(DfaState::default())))
    }

    fn nesting(&self, instance: InstanceId) -> usize {
        let instance = &self.instances.all[instance];
        let mut below = 0;
        for item in &instance.items {
            below = below.max(item.child.map_or(0, |child| self.nesting(child)));
        }
        below + usize::from(self.is_cut[instance.rule])
    }

    /// Gives a state its edges.
    fn explore(&mut self, instance: InstanceId) -> Result<(), Error> {
        let state = self.state(instance)?;
        let future = self.instances.future(instance)?;
        let rule = self.instances.all[instance].rule;
        let end = self.outline.end;
        self.instances.budget.spend(end.index() / 2)?;
        let mut returned = None;
        let mut running = None;
        for class in (0..=end.index()).map(Class::new) {
            let outcome = future.by_class.get(class.index()).copied().unwrap_or(OutcomeId::NONE);
            let exit = future.exit.filter(|_| self.outline.rules[rule].follow.contains(class));
            let target = match (exit, outcome) {
                (None, OutcomeId::NONE) => continue,
                (None, _) => self.target(outcome)?,
                (Some(exit), _) if rule == self.outline.top => {
                    self.add_move(Deed::Accept, &[exit], None)
                }
                (Some(exit), OutcomeId::NONE) => {
                    *returned.get_or_insert_with(|| self.popper(rule, &[exit], None))
                }
                (Some(_), _) => {
                    *running.get_or_insert_with(|| self.popper(rule, &[], Some(instance)))
                }
            };
            self.nodes.states[state].edges.push(Edge::on(class, target));
        }
        Ok(())
    }

    /// The node that a unit with this outcome leads to.
    fn target(&mut self, id: OutcomeId) -> Result<StateId, Error> {
        self.targets.resize(self.instances.outcomes.len(), None);
        if let Some(target) = self.targets[id] {
            return Ok(target);
        }
        let outcome = self.instances.outcomes[id].clone().expect("some reading goes on");
        let mut calls = Vec::new();
        let mut cut = (0, outcome.instance);
        let mut inner = outcome.instance;
        while let [Item { slot, child: Some(child) }] = self.instances.all[inner].items[..] {
            calls.push(slot);
            inner = child;
            if self.is_cut[self.instances.all[child].rule] {
                cut = (calls.len(), child);
            }
        }
        let (depth, root) = cut;
        let state = self.state(root)?;
        let is_plain =
            |(link, from): (&TrailLink, u32)| *link == TrailLink { from, events: EventsId::NONE };
        let trail =
            if outcome.trail.iter().zip(0..).all(is_plain) { &[] } else { &outcome.trail[..] };
        let target = match (&calls[..depth], trail) {
            ([], []) => state,
            ([], _) => self.add_move(Deed::Read, trail, Some(state)),
            (calls, _) => {
                let symbol = self.symbol(calls, self.instances.all[root].rule);
                self.add_move(Deed::Push(symbol), trail, Some(state))
            }
        };
        Ok(*self.targets[id].insert(target))
    }

    fn add_move(&mut self, deed: Deed, trail: &[TrailLink], next: Option<StateId>) -> StateId {
        let mut key = vec![match deed {
            Deed::Push(symbol) => symbol.pack(),
            Deed::Read => u32::MAX,
            Deed::Pop => u32::MAX - 1,
            Deed::Accept => u32::MAX - 2,
        }];
        trail.iter().for_each(|link| key.extend_from_slice(&[link.from, link.events.pack()]));
        let tag = self.move_keys.intern(&key);
        if tag.is_new {
            self.moves.push(Move { deed, trail: trail.to_vec() });
        }
        let edges = Vec::from_iter(next.map(|target| Edge { label: Label::new(0), target }));
        self.nodes.states.push(DfaState { edges, tag: Some(tag.id) })
    }

    /// The symbol for some calls, of which the last is of `rule`.
    fn symbol(&mut self, calls: &[SlotId], rule: RuleId) -> Symbol {
        let symbol = self.symbols.intern(calls);
        if symbol.is_new {
            self.above[rule].push(symbol.id);
            self.pops.extend(self.poppers[rule].iter().map(|&popper| (popper, symbol.id)));
        }
        symbol.id
    }

    fn popper(
        &mut self,
        rule: RuleId,
        trail: &[TrailLink],
        running: Option<InstanceId>,
    ) -> StateId {
        let popper = Popper { node: self.add_move(Deed::Pop, trail, None), running };
        self.poppers[rule].push(popper);
        self.pops.extend(self.above[rule].iter().map(|&symbol| (popper, symbol)));
        popper.node
    }

    /// Gives a popper its edge for one symbol.
    fn pop(&mut self, Popper { node, running }: Popper, symbol: Symbol) -> Result<(), Error> {
        let mut child = running;
        for slot in self.symbols.get(symbol).to_vec().into_iter().rev() {
            let slot = if child.is_some() { slot } else { slot.advanced() };
            self.instances.budget.spend(2)?;
            child = Some(self.instances.intern(&[Item { slot, child }])?);
        }
        let target = self.state(child.expect("a symbol holds a call"))?;
        self.nodes.states[node].edges.push(Edge { label: symbol.cast(), target });
        Ok(())
    }
}
