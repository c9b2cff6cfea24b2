//! Hands densely ambiguous input over to CYK.
//!
//! Neither engine can tell what the rest will cost it: a burst of ambiguity may pass, and CYK is
//! quadratic on what is easy for `General`. So once `General` works past its allowance, CYK gets
//! twice that excess, in turns, and the first to finish gives the verdict. CYK has a meter of its own
//! and gives its memory back, so the race decides whatever `General` would decide alone.

use crate::arena::{Arena, Heap};
use crate::input::Units;
use crate::layout::Tables;
use crate::layout::network::Network;
use crate::layout::normal_form::NormalForm;
use crate::limits::{Limit, Meter};
use crate::recognize::cyk::{Filling, setup_steps};
use crate::recognize::driver::{Driver, Verdict};
use crate::recognize::run::{Cursor, Run};
use crate::report::{Expected, Owner};

/// CYK's steps for each step of excess.
const SHARE: usize = 2;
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
    if let Some(cnf) = cnf {
        let race = Race { general, tables, cnf, from_start, explain };
        if let Some(verdict) = race.run(run, units)? {
            return Ok(verdict);
        }
    }
    let progress = network.read_to_end(run, units)?;
    general.conclude(tables, run, progress, explain)
}

struct Race<'a, 'u, D> {
    general: &'a D,
    tables: &'a Tables<'a>,
    cnf: NormalForm<'a>,
    from_start: Units<'u>,
    explain: Option<&'a Owner>,
}

impl<'u, D: Driver> Race<'_, 'u, D> {
    /// The winner's verdict. `None` says that CYK is out, and `General` is to go on alone.
    fn run(self, whole: &mut Run<'_>, units: &mut Units<'u>) -> Result<Option<Verdict>, Limit> {
        let Race { general, tables, cnf, from_start, explain } = self;
        let network = Network::new(tables.engine);
        let mut heap = Heap::default();
        let mut meter = whole.meter.clone();
        let mut run =
            Run { cursor: whole.cursor, arena: whole.arena.reborrow(), meter: meter.clone() };
        let mut chart = run.arena.split_off(network.used_words(&run.cursor.general), &mut heap);
        let Ok(mut cyk) = Filling::new(cnf, &mut from_start.clone(), &mut chart, &mut meter) else {
            return Ok(None);
        };
        // It is `None` once `General` is out.
        let mut turn = Some(TURN);
        while cyk
            .advance(&mut chart, &mut meter, turn.map_or(usize::MAX, |turn| SHARE * turn))
            .is_ok()
        {
            if cyk.is_full() {
                let mut at_fault = from_start.clone();
                let Ok(verdict) = verdict(&cyk, &mut chart, &mut meter, &mut at_fault, explain)
                else {
                    break;
                };
                *units = at_fault;
                return Ok(Some(verdict));
            }
            let before = run.cursor.general.excess;
            turn = match network.read(&mut run, units, before.saturating_add(TURN.max(before / 8)))
            {
                Ok(Some(progress)) => match general.conclude(tables, &mut run, progress, explain) {
                    Err(Limit::Memory | Limit::Scratch) => None,
                    outcome => return outcome.map(Some),
                },
                Ok(None) => Some(run.cursor.general.excess - before),
                Err(Limit::Work) => return Err(Limit::Work),
                Err(_) => None,
            };
        }
        match turn {
            Some(_) => whole.meter = run.meter,
            // It ran out of its share of the memory in mid-step, so it begins again with all of it.
            None => {
                *whole.cursor = Cursor::default();
                *units = from_start;
            }
        }
        Ok(None)
    }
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
