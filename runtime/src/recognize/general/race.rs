//! Hands densely ambiguous input over to CYK.
//!
//! Neither engine can tell what the rest will cost it: a burst of ambiguity may pass, and CYK is
//! quadratic on what is easy for `General`. So once `General` works past its allowance, CYK gets
//! three times that excess, in turns, and the first to finish gives the verdict.

use crate::arena::{Arena, Heap};
use crate::input::Units;
use crate::layout::Tables;
use crate::layout::network::Network;
use crate::limits::{Limit, Meter};
use crate::recognize::cyk::{Filling, setup_steps};
use crate::recognize::driver::{Driver, Verdict};
use crate::recognize::run::Run;
use crate::report::{Expected, Owner};

/// CYK's steps for each step of excess.
const SHARE: usize = 3;
/// The excess at which the race begins, and that of the shortest turn.
const TURN: usize = 512;

pub(super) fn decide(
    general: &impl Driver,
    tables: &Tables<'_>,
    run: &mut Run<'_>,
    units: &mut Units<'_>,
    explain: Option<&Owner>,
) -> Result<Verdict, Limit> {
    let network = Network::new(tables.engine);
    let from_start = units.clone();
    let cnf = tables.fallback();
    // CYK begins only once the excess could have paid for setting it up.
    let head_start = match &cnf {
        Some(cnf) => TURN.saturating_add(setup_steps(cnf, units.input_len()) / SHARE),
        None => usize::MAX,
    };
    if let Some(progress) = network.read(run, units, head_start)? {
        return general.conclude(tables, run, progress, explain);
    }
    let mut heap = Heap::default();
    let mut run = Run { cursor: run.cursor, arena: run.arena.reborrow(), meter: run.meter.clone() };
    let mut chart = run.arena.split_off(network.used_words(&run.cursor.general), &mut heap);
    let mut filling = cnf.and_then(|cnf| {
        Filling::new(cnf, &mut from_start.clone(), &mut chart, &mut run.meter).ok()
    });
    let mut turn = TURN;
    let mut general_is_out = false;
    while let Some(cyk) = &mut filling {
        let steps = if general_is_out { usize::MAX } else { SHARE * turn };
        match cyk.advance(&mut chart, &mut run.meter, steps) {
            Ok(()) if cyk.is_full() => {
                *units = from_start;
                return verdict(cyk, &mut chart, &mut run.meter, units, explain);
            }
            Ok(()) => {}
            Err(limit) if general_is_out || limit == Limit::Work => return Err(limit),
            Err(_) => break,
        }
        let before = run.cursor.general.excess;
        match network.read(&mut run, units, before.saturating_add(TURN.max(before / 8))) {
            Ok(Some(progress)) => return general.conclude(tables, &mut run, progress, explain),
            Ok(None) => turn = run.cursor.general.excess - before,
            Err(Limit::Work) => return Err(Limit::Work),
            Err(_) => general_is_out = true,
        }
    }
    let progress = network.read_to_end(&mut run, units)?;
    general.conclude(tables, &mut run, progress, explain)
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
    for _ in 0..=prefix.len() {
        units.next(meter)?;
    }
    let expected =
        Expected::find(owner, &mut |literal, class| prefix.probe(literal, class, chart, meter))?;
    Ok(Verdict::Rejected(Some(expected)))
}
