//! The tables of a machine: its engine, and what `trace` needs.

use kasami_runtime::Engine;
use kasami_runtime::tables::Unit;

use super::choose::Language;
use super::layout::{self, bits, rows, texts};
use super::program::{self, Columns};
use super::{Recognition, alphabet, dpda, trees};
use crate::bnf::{Bnf, Shape, Terminal};
use crate::diagnostic::{Error, Place};
use crate::machine::{Acceptance, Machine, Move};
use crate::names::Namer;
use crate::ordering::Arrange;
use crate::steps::Log;
use crate::syntax::{Definition, Name};
use crate::triples;
use crate::unit_set::{Classes, PHANTOM, UnitSet};

pub(crate) fn compile(
    machine: &Machine,
    wanted: Option<Engine>,
) -> Result<(Recognition, Vec<u8>), Error> {
    let (stacks, phantom) = (machine.stacks.len(), UnitSet::single(PHANTOM));
    let classes = Classes::new(machine.moves.iter().flat_map(|it| &it.read).chain([&phantom]));
    let split = split_strings(machine);
    let reads =
        if stacks == 2 { &split } else { machine }.moves.iter().filter(|it| !it.read.is_empty());
    let terminals: Vec<Terminal> =
        reads.map(|it| Terminal { units: it.read.clone(), token: None }).collect();
    let alphabet =
        alphabet::write(Unit::Char, &classes, &terminals.iter().collect::<Vec<_>>(), None);
    let class_count = classes.count() as usize;
    let search = search_table(&split, &classes);
    let names = |names: &[Name]| texts(names.iter().map(|name| &name.text));
    let mut trace = vec![search.clone(), names(&machine.states), names(&split.symbols)];

    let is_deterministic =
        stacks == 1 && matches!(wanted, None | Some(Engine::Dpda)) && machine.clash().is_none();
    let direct = is_deterministic
        .then(|| program::write(dpda::program(machine, &classes)?, &classes, Columns::Utf8));
    let (engine, table, cnf) = match direct {
        _ if stacks == 2 && matches!(wanted, None | Some(Engine::TwoStacks)) => {
            (Engine::TwoStacks, layout::bytes(&search), Vec::new())
        }
        _ if stacks == 2 => {
            return Err(Error::new("a machine with two stacks runs only on `Engine::TwoStacks`"));
        }
        Some(Ok(table)) => (Engine::Dpda, table, Vec::new()),
        _ => {
            let bnf = if stacks == 0 {
                with_phantom(&split).right_linear()
            } else {
                grammar_of_runs(&split)?
            };
            let language = Language::new(bnf, classes, Columns::Utf8, 0);
            if stacks == 1 {
                trace.extend([
                    trees::syntax(&language.bnf, &Definition::default()),
                    trees::earley(&language.split, &language.classes)?,
                ]);
            }
            let (engine, table) = language.choose(wanted)?;
            let cnf = if engine == Engine::General { language.cnf() } else { None };
            (engine, table, cnf.map_or(Vec::new(), |it| it.1.clone()))
        }
    };
    Ok((
        Recognition {
            engine,
            alphabet: alphabet.into(),
            class_count,
            lexer: Vec::new(),
            table,
            cnf,
        },
        layout::table(trace),
    ))
}

fn add_name(names: &mut Vec<Name>, namer: &mut Namer, wish: &str) -> usize {
    names.push(Name::invented(namer.fresh(wish)));
    names.len() - 1
}

fn namer(machine: &Machine) -> Namer {
    Namer::new(machine.states.iter().chain(&machine.symbols).map(|name| &name.text[..]))
}

/// An equal machine whose moves read one unit at most, in the order of their states.
///
/// A string's first move pops, and leaves a marker so that the stacks are not empty halfway. Its
/// last move trades the marker for the real push.
fn split_strings(machine: &Machine) -> Machine {
    let (mut split, mut namer) = (Machine { moves: Vec::new(), ..machine.clone() }, namer(machine));
    let has_strings = machine.moves.iter().any(|it| it.read.len() > 1);
    let marker = vec![
        Vec::from_iter(has_strings.then(|| add_name(
            &mut split.symbols,
            &mut namer,
            "Reading"
        )));
        machine.stacks.len()
    ];
    for whole in &machine.moves {
        let mut part = whole.clone();
        for (at, set) in whole.read.iter().enumerate().take(whole.read.len().saturating_sub(1)) {
            let inside = add_name(&mut split.states, &mut namer, &machine.states[whole.from].text);
            split.moves.push(Move {
                read: vec![set.clone()],
                to: inside,
                push: marker.clone(),
                ..part
            });
            part = Move {
                from: inside,
                read: vec![whole.read[at + 1].clone()],
                pop: marker.clone(),
                to: whole.to,
                push: whole.push.clone(),
                place: Place::Nowhere,
            };
        }
        split.moves.push(part);
    }
    split.moves.arrange_by_key(|it| it.from);
    split
}

/// Adds moves by which every run can read the phantom and then accept.
fn with_phantom(machine: &Machine) -> Machine {
    let (mut extended, nothing) = (machine.clone(), vec![Vec::new(); machine.stacks.len()]);
    let stuck = add_name(&mut extended.states, &mut namer(machine), "stuck");
    let step = |from, read, pop| Move {
        from,
        read,
        pop,
        to: stuck,
        push: nothing.clone(),
        place: Place::Nowhere,
    };
    extended
        .moves
        .extend((0..stuck).map(|from| step(from, vec![UnitSet::single(PHANTOM)], nothing.clone())));
    match &mut extended.acceptance {
        Acceptance::FinalStates(finals) => finals.push(stuck),
        Acceptance::EmptyStack => extended
            .moves
            .extend((0..machine.symbols.len()).map(|it| step(stuck, Vec::new(), vec![vec![it]]))),
    }
    extended
}

/// The grammar of triples, with each move of the machine's own as an alternative, from 1.
fn grammar_of_runs(machine: &Machine) -> Result<Bnf, Error> {
    let (mut bnf, moves) = triples::to_bnf(&with_phantom(machine), &mut Log::off())?;
    for (production, step) in bnf.productions.iter_mut().zip(moves) {
        production.shape = Shape::Node {
            rule: 0,
            alternative: step.filter(|&it| it < machine.moves.len()).map_or(0, |it| it + 1),
        };
    }
    Ok(bnf)
}

fn search_table(machine: &Machine, classes: &Classes) -> Vec<u32> {
    let symbols = |symbols: &Vec<usize>| symbols.iter().map(|&it| it as u32).collect::<Vec<_>>();
    let step = |step: &Move| {
        let read = step
            .read
            .first()
            .map_or(Vec::new(), |set| bits(classes.count() as usize, classes.of_set(set)));
        let stacks =
            step.pop.iter().zip(&step.push).flat_map(|(pop, push)| [symbols(pop), symbols(push)]);
        rows([vec![step.to as u32], read].into_iter().chain(stacks))
    };
    let count = machine.states.len();
    rows([
        vec![machine.start as u32, u32::from(machine.acceptance == Acceptance::EmptyStack)],
        bits(count, (0..count).filter(|&it| machine.is_final(it)).map(|it| it as u32)),
        rows(machine.stacks.iter().map(symbols)),
        (0..=count)
            .map(|state| machine.moves.partition_point(|it| it.from < state) as u32)
            .collect(),
        rows(machine.moves.iter().map(step)),
    ])
}
