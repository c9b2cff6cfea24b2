//! Hands densely ambiguous input over to CYK.
//!
//! Neither engine can tell what the rest will cost it: a burst of ambiguity may pass, and CYK is
//! quadratic on what is easy for `General`. So once `General` works past its allowance, CYK gets
//! three times that excess, in turns, and the first to finish gives the verdict.

use super::Network;
use crate::arena::{Arena, Heap};
use crate::cyk::{Cnf, Filling};
use crate::engine::{Run, Verdict, conclude};
use crate::expected::{Expected, Owner};
use crate::language::Tables;
use crate::limits::{Limit, Meter};
use crate::units::Units;

/// CYK's steps for each step of excess.
const SHARE: usize = 3;
/// The excess at which the race begins, and that of the shortest turn.
const TURN: usize = 512;

pub(super) fn decide(
    tables: &Tables<'_>,
    run: &mut Run<'_>,
    units: &mut Units<'_>,
    explain: Option<&Owner>,
) -> Result<Verdict, Limit> {
    let network = Network::new(tables.machine);
    let from_start = units.clone();
    // CYK begins only once the excess could have paid for setting it up.
    let cnf = (!tables.cnf.is_empty()).then(|| Cnf::new(tables.cnf));
    let first = cnf
        .map_or(usize::MAX, |cnf| TURN.saturating_add(cnf.setup_steps(units.input_len()) / SHARE));
    if let Some(all_read) = network.read(run, units, first)? {
        return conclude(tables, run, all_read, explain);
    }
    let mut heap = Heap::default();
    let mut run = Run { cursor: run.cursor, arena: run.arena.reborrow(), meter: run.meter.clone() };
    let mut chart = run
        .arena
        .split_off(network.nodes_at(&run.cursor.general) + run.cursor.general.nodes, &mut heap);
    let mut filling = cnf.and_then(|cnf| {
        Filling::new(cnf, &mut from_start.clone(), &mut chart, &mut run.meter).ok()
    });
    let (mut turn, mut general_is_out) = (TURN, false);
    while let Some(cyk) = &mut filling {
        match cyk.advance(
            &mut chart,
            &mut run.meter,
            if general_is_out { usize::MAX } else { SHARE * turn },
        ) {
            Ok(false) => {}
            Ok(true) => {
                *units = from_start;
                return verdict(cyk, &mut chart, &mut run.meter, units, explain);
            }
            Err(limit) if general_is_out || limit == Limit::Work => return Err(limit),
            Err(_) => break,
        }
        let before = run.cursor.general.excess;
        match network.read(&mut run, units, before.saturating_add(TURN.max(before / 8))) {
            Ok(Some(all_read)) => return conclude(tables, &mut run, all_read, explain),
            Ok(None) => turn = run.cursor.general.excess - before,
            Err(Limit::Work) => return Err(Limit::Work),
            Err(_) => general_is_out = true,
        }
    }
    let all_read = network.read(&mut run, units, usize::MAX)? == Some(true);
    conclude(tables, &mut run, all_read, explain)
}

/// Reads a full chart, and moves `units` from the start of the input to any fault.
fn verdict(
    cyk: &Filling<'_>,
    chart: &mut Arena<'_>,
    meter: &mut Meter,
    units: &mut Units<'_>,
    explain: Option<&Owner>,
) -> Result<Verdict, Limit> {
    if cyk.accepted(chart.words()) {
        return Ok(Verdict::Accepted);
    }
    let Some(owner) = explain else { return Ok(Verdict::Rejected(None)) };
    let mut prefix = cyk.longest_prefix(chart, meter)?;
    (0..=prefix.len()).try_for_each(|_| units.next(meter).map(drop))?;
    let expected =
        Expected::find(owner, &mut |literal, class| prefix.probe(literal, class, chart, meter))?;
    Ok(Verdict::Rejected(Some(expected)))
}
