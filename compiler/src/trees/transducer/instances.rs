//! The readings of an input so far, as a tree of calls, and what one more unit makes of them.
//!
//! An instance is one call of a rule. Its items are the places where it stands: after a unit that it
//! has read itself, or in a call, which is an instance too. Each path down to a unit is a reading.
//! Items at one slot are in the order of preference: a call that began later comes first, but a new
//! iteration comes just after the one that it follows. A reading whose path an earlier one has too
//! is dropped, since both have the same future.
//!
//! Equal instances are one, so each is worked out once. Code recurses to [`DEEPEST`] at most.

use std::rc::Rc;

use kasami_runtime::layout::origins::Mark;
use kasami_runtime::layout::productions::Rank;
use kasami_runtime::layout::transducer::{Event, EventsId, TrailLink};
use kasami_runtime::layout::{Link, Packed};
use kasami_syntax::diagnostic::Error;
use kasami_syntax::support::IdVec;

use crate::bnf::RuleId;
use crate::budget::Budget;
use crate::sets::{Class, Interner, Pairs};
use crate::trees::outline::{Outline, Rule, SlotId, Step};

const DEEPEST: usize = 48;
const MOST_READINGS: usize = 64;
const MOST_EVENTS: usize = 256;

kasami_syntax::id! {
    pub(super) struct InstanceId;
}

kasami_syntax::id! {
    /// The slots from an instance down to one of its readings.
    struct PathId;
}

kasami_syntax::id! {
    pub(super) struct OutcomeId;
}

impl OutcomeId {
    /// No reading goes on.
    pub(super) const NONE: OutcomeId = OutcomeId(0);
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Item {
    pub(super) slot: SlotId,
    /// The call that the slot makes, if that has begun.
    pub(super) child: Option<InstanceId>,
}

/// A reading that comes to a slot before the next unit.
#[derive(Clone, Copy)]
struct Arrival {
    slot: SlotId,
    link: TrailLink,
    /// The items that stay ahead of what begins here.
    after: usize,
}

pub(super) struct Instance {
    pub(super) items: Vec<Item>,
    pub(super) rule: RuleId,
    paths: Vec<PathId>,
    depth: usize,
}

/// What one class makes of an instance.
pub(super) struct Outcome {
    pub(super) instance: InstanceId,
    /// For each of its readings.
    pub(super) trail: Vec<TrailLink>,
}

/// What can become of an instance.
pub(super) struct Future {
    pub(super) by_class: Vec<OutcomeId>,
    /// The best way for it to end before the next unit.
    pub(super) exit: Option<TrailLink>,
}

/// Where some readings of an outcome come from.
enum Source {
    /// An item's call goes on. Its readings begin at `first` among all.
    Running { slot: SlotId, future: Rc<Future>, first: u32 },
    /// A call begins.
    Begun { slot: SlotId, future: Rc<Future>, link: TrailLink },
    /// A unit is read. For each class, it has the slot after it.
    Reading { slots: Vec<Option<SlotId>>, link: TrailLink },
}

pub(super) struct Instances<'a> {
    outline: &'a Outline,
    keys: Interner<InstanceId>,
    pub(super) all: IdVec<InstanceId, Rc<Instance>>,
    futures: IdVec<InstanceId, Option<Rc<Future>>>,
    /// The future of each rule as it is called.
    entries: IdVec<RuleId, Option<Rc<Future>>>,
    empties: IdVec<RuleId, Option<EventsId>>,
    paths: Pairs<PathId, SlotId, PathId>,
    pub(super) outcomes: IdVec<OutcomeId, Option<Rc<Outcome>>>,
    pub(super) events: Interner<EventsId>,
    pub(super) budget: Budget,
}

impl<'a> Instances<'a> {
    pub(super) fn new(outline: &'a Outline, budget: Budget) -> Self {
        let mut events = Interner::default();
        events.intern(&[]);
        Instances {
            outline,

            keys: Interner::default(),
            all: IdVec::new(),
            futures: IdVec::new(),
            entries: outline.rules.each(None),
            empties: outline.rules.each(None),
            paths: Pairs::after_one(),
            outcomes: vec![None].into(),
            events,
            budget,
        }
    }

    /// The instance with these items, of which there is one at least.
    pub(super) fn intern(&mut self, items: &[Item]) -> Result<InstanceId, Error> {
        let mut key = Vec::with_capacity(2 * items.len());
        for item in items {
            key.extend_from_slice(&[item.slot.pack(), item.child.map_or(u32::MAX, u32::from)]);
        }
        let found = self.keys.intern(&key);
        if !found.is_new {
            return Ok(found.id);
        }
        let rule = self.outline.slots[items[0].slot].head;
        let mut instance = Instance { items: items.to_vec(), rule, paths: Vec::new(), depth: 1 };
        for &Item { slot, child } in items {
            let Some(child) = child else {
                instance.paths.push(self.paths.intern(slot, PathId(0)).id);
                continue;
            };
            instance.depth = instance.depth.max(self.all[child].depth + 1);
            for &path in &self.all[child].paths {
                instance.paths.push(self.paths.intern(slot, path).id);
            }
        }
        if instance.depth > DEEPEST || instance.paths.len() > MOST_READINGS {
            return Err(self.budget.exceeded());
        }
        self.budget.spend(8 + 2 * instance.paths.len())?;
        self.futures.push(None);
        Ok(self.all.push(Rc::new(instance)))
    }

    fn joined(&mut self, first: EventsId, second: EventsId) -> EventsId {
        match (first, second) {
            (EventsId::NONE, only) | (only, EventsId::NONE) => only,
            _ => self.events.intern(&[self.events.get(first), self.events.get(second)].concat()).id,
        }
    }

    fn then(&mut self, link: TrailLink, events: EventsId) -> TrailLink {
        TrailLink { events: self.joined(link.events, events), ..link }
    }

    fn opening(&mut self, mark: Mark) -> EventsId {
        match mark {
            Mark::Hidden => EventsId::NONE,
            Mark::Leaf => self.events.intern(&[Event::Open(Link::NONE).pack()]).id,
            Mark::Node(origin) => self.events.intern(&[Event::Open(Link::to(origin)).pack()]).id,
        }
    }

    /// A link that has ended a repetition, and begins another iteration at `slot`.
    fn again(&mut self, link: TrailLink, slot: SlotId) -> TrailLink {
        let Mark::Node(origin) = self.outline.slots[slot].mark else { return link };
        let events = self.events.intern(&[Event::Reopen(origin).pack()]).id;
        self.then(link, events)
    }

    fn closing(&mut self, mark: Mark) -> EventsId {
        if mark == Mark::Hidden {
            EventsId::NONE
        } else {
            self.events.intern(&[Event::Close.pack()]).id
        }
    }

    /// The events of a rule's tree for the empty word, if it has one.
    fn empty(&mut self, rule: RuleId, depth: usize) -> Result<Option<EventsId>, Error> {
        let (Some(empty), None) = (&self.outline.rules[rule].empty, self.empties[rule]) else {
            return Ok(self.empties[rule]);
        };
        let mark = if empty.mark == Mark::Leaf { Mark::Hidden } else { empty.mark };
        let mut events = self.opening(mark);
        for &child in &empty.children {
            if depth > DEEPEST || self.events.get(events).len() > MOST_EVENTS {
                return Err(self.budget.exceeded());
            }
            let below = self.empty(child, depth + 1)?.unwrap_or(EventsId::NONE);
            events = self.joined(events, below);
        }
        let closing = self.closing(mark);
        self.empties[rule] = Some(self.joined(events, closing));
        Ok(self.empties[rule])
    }

    /// The future of a rule that is called.
    fn entry(&mut self, rule: RuleId, depth: usize) -> Result<Rc<Future>, Error> {
        if let Some(future) = &self.entries[rule] {
            return Ok(future.clone());
        } else if depth > DEEPEST {
            return Err(self.budget.exceeded());
        }
        let outline = self.outline;
        let mut arrivals = Vec::new();
        let Rule { item, openings, .. } = &outline.rules[rule];
        if let (Some(slot), [_]) = (*item, &openings[..]) {
            // It may be empty, and its first iteration follows that.
            let events = self.empty(rule, 0)?.unwrap_or(EventsId::NONE);
            arrivals.push(Arrival {
                slot,
                link: self.again(TrailLink { from: 0, events }, slot),
                after: 0,
            });
        } else {
            for &opening in &openings[..if item.is_some() { 1 } else { openings.len() }] {
                let link = TrailLink { from: 0, events: self.opening(outline.slots[opening].mark) };
                arrivals.push(Arrival { slot: item.unwrap_or(opening), link, after: 0 });
            }
        }
        self.pass_empty_rules(&mut arrivals)?;
        let future = Future { by_class: self.outcomes(Vec::new(), &arrivals, depth)?, exit: None };
        Ok(self.entries[rule].insert(Rc::new(future)).clone())
    }

    pub(super) fn future(&mut self, id: InstanceId) -> Result<Rc<Future>, Error> {
        if let Some(future) = &self.futures[id] {
            return Ok(future.clone());
        }
        let outline = self.outline;
        let instance = self.all[id].clone();
        let mut running = Vec::new();
        let mut arrivals: Vec<Arrival> = Vec::new();
        let mut first = 0;
        for &Item { slot, child } in &instance.items {
            let mut arrival = Some((slot, TrailLink { from: first, events: EventsId::NONE }));
            let mut readings = 1;
            if let Some(child) = child {
                let future = self.future(child)?;
                arrival = future
                    .exit
                    .map(|exit| (slot.advanced(), TrailLink { from: first + exit.from, ..exit }));
                running.push(Source::Running { slot, future, first });
                readings = self.all[child].paths.len() as u32;
            }
            if let Some((slot, link)) =
                arrival.filter(|(slot, _)| arrivals.iter().all(|it| it.slot != *slot))
            {
                arrivals.push(Arrival { slot, link, after: running.len() });
            }
            first += readings;
        }
        arrivals.sort_by_key(|arrival| arrival.slot);
        self.pass_empty_rules(&mut arrivals)?;
        // Productions have their slots in the order of their ranks.
        let end = arrivals
            .iter()
            .find(|arrival| matches!(outline.slots[arrival.slot].step, Step::End))
            .copied();
        let exit = end.map(|end| {
            let closing = self.closing(outline.slots[end.slot].mark);
            self.then(end.link, closing)
        });
        if let (Some(end), Some(exit), Some(slot)) = (end, exit, outline.rules[instance.rule].item)
        {
            arrivals.push(Arrival { slot, link: self.again(exit, slot), after: end.after });
        }
        let future = Future { by_class: self.outcomes(running, &arrivals, 0)?, exit };
        Ok(self.futures[id].insert(Rc::new(future)).clone())
    }

    /// Adds where some arrivals, which ascend, come to without reading. To pass over a rule is to
    /// begin it as late as can be, and so beats any other way.
    fn pass_empty_rules(&mut self, arrivals: &mut Vec<Arrival>) -> Result<(), Error> {
        let mut at = 0;
        while let Some(&Arrival { slot, link, after }) = arrivals.get(at) {
            at += 1;
            let here = &self.outline.slots[slot];
            let passed = match here.step {
                Step::Call(rule) if here.rank != Rank::ITERATION => {
                    self.empty(rule, 0)?.map(|events| (slot.advanced(), self.then(link, events)))
                }
                Step::Scan { end, .. } => end.map(|end| (end, link)),
                _ => None,
            };
            if let Some((slot, link)) = passed {
                let replaced = usize::from(arrivals.get(at).is_some_and(|next| next.slot == slot));
                arrivals.splice(at..at + replaced, [Arrival { slot, link, after }]);
            }
        }
        Ok(())
    }

    /// The outcome for each class, of the calls that are `running` and of what the arrivals begin.
    fn outcomes(
        &mut self,
        running: Vec<Source>,
        arrivals: &[Arrival],
        depth: usize,
    ) -> Result<Vec<OutcomeId>, Error> {
        let width = self.outline.end.index();
        let mut sources = running;
        for &Arrival { slot, link, after } in arrivals {
            let here = &self.outline.slots[slot];
            let mut slots = vec![None; width];
            let source = match &here.step {
                Step::End => continue,
                &Step::Call(rule) => {
                    Source::Begun { slot, future: self.entry(rule, depth + 1)?, link }
                }
                Step::Read => {
                    here.look_ahead
                        .members()
                        .into_iter()
                        .for_each(|class| slots[class.index()] = Some(slot.advanced()));
                    Source::Reading { slots, link }
                }
                Step::Scan { moves, .. } => {
                    moves.iter().for_each(|&(class, target)| slots[class.index()] = Some(target));
                    Source::Reading { slots, link }
                }
            };
            sources.insert(if here.rank == Rank::ITERATION { after } else { 0 }, source);
        }
        self.budget.spend(width * (1 + sources.len()) / 4)?;
        // Classes that every source treats alike have one outcome.
        let mut treatments = Interner::<u32>::default();
        let mut known = Vec::new();
        let mut by_class = vec![OutcomeId::NONE; width];
        let mut key = vec![0; sources.len()];
        for (class, outcome) in by_class.iter_mut().enumerate() {
            let mut any = 0;
            let mut at = 0;
            while at < sources.len() {
                key[at] = match &sources[at] {
                    Source::Running { future, .. } | Source::Begun { future, .. } => {
                        future.by_class[class].0
                    }
                    Source::Reading { slots, .. } => slots[class].map_or(0, |slot| slot.pack() + 1),
                };
                any |= key[at];
                at += 1;
            }
            if any != 0 {
                let treatment = treatments.intern(&key);
                if treatment.is_new {
                    known.push(self.outcome(&sources, Class::new(class))?);
                }
                *outcome = known[treatment.id as usize];
            }
        }
        Ok(by_class)
    }

    fn outcome(&mut self, sources: &[Source], class: Class) -> Result<OutcomeId, Error> {
        let mut parts: Vec<(Item, Vec<TrailLink>)> = Vec::new();
        for source in sources {
            let (slot, future) = match source {
                Source::Running { slot, future, .. } | Source::Begun { slot, future, .. } => {
                    (*slot, future)
                }
                Source::Reading { slots, link } => {
                    parts.extend(
                        slots[class.index()].map(|slot| (Item { slot, child: None }, vec![*link])),
                    );
                    continue;
                }
            };
            let Some(below) = self.outcomes[future.by_class[class.index()]].clone() else {
                continue;
            };
            let mut trail = below.trail.clone();
            for step in &mut trail {
                match *source {
                    Source::Running { first, .. } => step.from += first,
                    Source::Begun { link, .. } => *step = self.then(link, step.events),
                    Source::Reading { .. } => {}
                }
            }
            let mut beaten = Vec::new();
            for (better, _) in &parts {
                if let Some(child) = better.child.filter(|_| better.slot == slot) {
                    beaten.extend_from_slice(&self.all[child].paths);
                }
            }
            let mut child = Some(below.instance);
            if !beaten.is_empty() {
                let stays = Vec::from_iter(
                    self.all[below.instance].paths.iter().map(|path| !beaten.contains(path)),
                );
                child = self.restricted(below.instance, &stays)?;
                let mut stays = stays.into_iter();
                trail.retain(|_| stays.next() == Some(true));
            }
            self.budget.spend(4 + trail.len() + beaten.len())?;
            parts.extend(child.map(|_| (Item { slot, child }, trail)));
        }
        parts.sort_by_key(|(item, _)| item.slot);
        let instance = self.intern(&Vec::from_iter(parts.iter().map(|(item, _)| *item)))?;
        let trail = parts.into_iter().flat_map(|(_, trail)| trail).collect();
        Ok(self.outcomes.push(Some(Rc::new(Outcome { instance, trail }))))
    }

    /// An instance with only the readings that stay, if any does.
    fn restricted(
        &mut self,
        id: InstanceId,
        mut stays: &[bool],
    ) -> Result<Option<InstanceId>, Error> {
        if !stays.contains(&false) || !stays.contains(&true) {
            return Ok(stays[0].then_some(id));
        }
        let mut items = Vec::new();
        for &item in &self.all[id].clone().items {
            let own;
            (own, stays) =
                stays.split_at(item.child.map_or(1, |child| self.all[child].paths.len()));
            match item.child {
                Some(child) => items.extend(
                    self.restricted(child, own)?.map(|child| Item { child: Some(child), ..item }),
                ),
                None => items.extend(own[0].then_some(item)),
            }
        }
        self.intern(&items).map(Some)
    }
}
