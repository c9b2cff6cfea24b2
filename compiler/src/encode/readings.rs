//! The table of the parser that follows readings.

use kasami_runtime::layout::origins::Mark;
use kasami_runtime::layout::readings::{
    self, ReadingsDraft, Rule, ScanState, Slot, SlotId, Traits,
};
use kasami_runtime::layout::{GridDraft, Link};
use kasami_syntax::support::Id;
use kasami_syntax::support::digraph::Components;

use super::set_pool::SetPool;
use crate::bnf::RuleId;
use crate::trees::outline::{Outline, Step};

pub(crate) fn table(outline: &Outline) -> Vec<u8> {
    let mut tail_calls = outline.rules.each(Vec::new());
    for (id, slot) in outline.slots.entries() {
        tail_calls[slot.head].extend(tail_call(outline, id));
    }
    let right_recursion = Components::new(&tail_calls);
    let mut sets = SetPool::new(outline.end);
    let mut scans = GridDraft::new(outline.end.index() + 1, Link::NONE);
    let mut scan_ends = Vec::new();
    let mut slots = Vec::new();
    for (id, slot) in outline.slots.entries() {
        let step = match &slot.step {
            Step::Read => readings::Step::Read,
            Step::Call(rule) => readings::Step::Call(rule.cast()),
            Step::End => readings::Step::End,
            Step::Scan { moves, end } => {
                scans
                    .rows
                    .push(moves.iter().map(|&(class, target)| (class, Link::to(target))).collect());
                scan_ends.push(Link::from(*end));
                readings::Step::Scan(ScanState::new(scan_ends.len() - 1))
            }
        };
        let merges = slot.dot > 1
            && matches!(outline.slots[SlotId::new(id.index() - 1)].step, Step::Call(_));
        let is_tail = tail_call(outline, id)
            .is_some_and(|rule| right_recursion.are_together(rule, slot.head));
        let traits = Traits::default()
            .with(Traits::MERGES, merges)
            .with(Traits::HOLDS_NODES, slot.holds_nodes)
            .with(Traits::IS_TAIL, is_tail);
        let mark = if step == readings::Step::End { slot.mark } else { Mark::Hidden };
        slots.push(Slot {
            step,
            look_ahead: sets.add(&slot.look_ahead),
            traits,
            rank: slot.rank,
            mark,
        });
    }
    let mut rules = Vec::new();
    let mut empty_children = Vec::new();
    for rule in &outline.rules {
        let empty_mark = rule.empty.as_ref().map_or(Mark::Hidden, |empty| empty.mark);
        rules.push(Rule {
            first: sets.add(&rule.first),
            is_nullable: rule.empty.is_some(),
            empty_mark,
        });
        empty_children.push(
            rule.empty.iter().flat_map(|empty| &empty.children).map(|child| child.cast()).collect(),
        );
    }
    ReadingsDraft {
        top: outline.top.cast(),
        rules,
        openings: outline.rules.iter().map(|rule| rule.openings.clone()).collect(),
        empty_children,
        slots,
        scans,
        scan_ends,
        sets: sets.draft,
    }
    .into_bytes()
}

/// The rule that a slot calls last in its production. A repetition has none, since its iterations
/// are compared as they end.
fn tail_call(outline: &Outline, id: SlotId) -> Option<RuleId> {
    let slot = &outline.slots[id];
    let Step::Call(rule) = slot.step else { return None };
    let is_last = matches!(outline.slots[id.advanced()].step, Step::End);
    (is_last && !outline.rules[slot.head].is_repetition).then_some(rule)
}
