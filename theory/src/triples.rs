//! From a pushdown automaton to a grammar, by triples.
//!
//! The rule `p_X_q` derives what the machine reads on its way from state `p` to state `q` while it
//! removes `X` from the top of its stack. A textbook writes down every triple and then finds most
//! of them useless. Here a triple is made only once the start has asked about `p` and `X` and some
//! run is known to end in `q`. A push of three or more symbols gets triples for its tails, which
//! keeps the grammar cubic in the states.

use std::collections::{HashMap, VecDeque};

use crate::bnf::{Bnf, Symbol, Terminal};
use crate::budget::Budget;
use crate::diagnostic::Error;
use crate::interner::Interner;
use crate::machine::{Acceptance, Machine};
use crate::names::Namer;
use crate::ordering::Arrange;
use crate::steps::Log;
use crate::syntax::Name;
use crate::unit_set::UnitSet;

const STEPS: usize = 3_000_000;

/// The empty string of stack symbols, the question that the start asks, and the start's triple.
const ROOT: u32 = 0;

/// A move that pops exactly one symbol.
struct Edge {
    /// The machine's move that begins with it.
    applies: Option<usize>,
    to: usize,
    push: Vec<usize>,
    /// Whether the popped symbol goes back under `push`.
    keeps_top: bool,
}

/// The machine in the textbook's form: each move pops one symbol, and an empty stack accepts.
struct Plain {
    states: Vec<String>,
    symbols: Vec<String>,
    stack: Vec<usize>,
    /// By state and top, where `None` is any top.
    edges: HashMap<(usize, Option<usize>), Vec<Edge>>,
}

impl Plain {
    fn new(machine: &Machine, log: &mut Log) -> Self {
        let texts = |names: &[Name]| names.iter().map(|it| it.text.clone()).collect();
        let (states, symbols) = (texts(&machine.states), texts(&machine.symbols));
        let stack = machine.stacks[0].clone();
        let mut plain = Plain { states, symbols, stack, edges: HashMap::new() };
        let mut namer = Namer::new(plain.states.iter().map(String::as_str));
        for (index, it) in machine.moves.iter().enumerate() {
            if it.read.iter().any(UnitSet::is_empty) {
                continue;
            }
            let (pop, mut from, mut applies) = (&it.pop[0], it.from, Some(index));
            for &top in &pop[..pop.len().saturating_sub(1)] {
                let to = plain.states.len();
                plain.states.push(namer.numbered(&machine.states[it.from].text));
                let edge = Edge { applies: applies.take(), to, push: Vec::new(), keeps_top: false };
                plain.edges.entry((from, Some(top))).or_default().push(edge);
                from = to;
            }
            let push = it.push[0].clone();
            let edge = Edge { applies, to: it.to, push, keeps_top: pop.is_empty() };
            plain.edges.entry((from, pop.last().copied())).or_default().push(edge);
        }
        if plain.states.len() > machine.states.len() {
            log.step(format_args!("Pop one symbol at a time, through new states"));
        }
        // Otherwise an empty stack ends the run between two moves, and means what it says.
        let needs_bottom =
            plain.stack.is_empty() || machine.moves.iter().any(|it| it.pop[0].len() != 1);
        if needs_bottom || machine.acceptance != Acceptance::EmptyStack {
            plain.add_bottom(machine, namer.fresh("end"), log);
        }
        plain
    }

    /// Puts a marker under the stack, which only a new state pops, where the machine accepts.
    fn add_bottom(&mut self, machine: &Machine, end_name: String, log: &mut Log) {
        let marker = Namer::new(self.symbols.iter().map(String::as_str)).fresh("Bottom");
        log.step(format_args!(
            "Put {marker} under the stack, and accept by emptying the stack in a new state, {end_name}"
        ));
        let (end, bottom) = (self.states.len(), self.symbols.len());
        self.states.push(end_name);
        self.symbols.push(marker);
        self.stack.push(bottom);
        let exits: Vec<(usize, Option<usize>)> = match &machine.acceptance {
            Acceptance::FinalStates(finals) => {
                finals.iter().chain([&end]).map(|&it| (it, None)).collect()
            }
            Acceptance::EmptyStack => {
                (0..machine.states.len()).map(|it| (it, Some(bottom))).collect()
            }
        };
        for exit in exits {
            let edge = Edge { applies: None, to: end, push: Vec::new(), keeps_top: false };
            self.edges.entry(exit).or_default().push(edge);
        }
    }
}

/// A production of some triple of `question`, which waits for its next triple.
#[derive(Clone, Copy)]
struct Partial {
    question: u32,
    applies: Option<usize>,
    first: Option<u32>,
    /// What is left to remove after the triple that it waits for.
    rest: u32,
}

/// A production: what a move reads, then up to two triples.
type Found = (Option<usize>, [Option<u32>; 2]);

/// Answers questions of the form "in which states can this string be gone, from this state?".
struct Search {
    /// `[top, rest]`.
    strings: Interner,
    /// `[state, string]`.
    questions: Interner,
    /// `[question, state]`.
    triples: Interner,
    /// For each question, its triples so far and the productions that wait for them.
    answers: Vec<(Vec<u32>, Vec<Partial>)>,
    productions: Vec<Vec<Found>>,
    ready: VecDeque<(Partial, u32)>,
    budget: Budget,
}

fn pair(pairs: &Interner, id: u32) -> (u32, u32) {
    (pairs.get(id)[0], pairs.get(id)[1])
}

impl Search {
    fn run(plain: &Plain, start: usize) -> Result<Search, Error> {
        let mut rooted = Interner::default();
        rooted.intern(&[]);
        let mut search = Search {
            strings: rooted.clone(),
            questions: rooted.clone(),
            triples: rooted,
            answers: vec![Default::default()],
            productions: vec![Vec::new()],
            ready: VecDeque::new(),
            budget: Budget::new("the construction of triples", STEPS),
        };
        let stack = search.string(&plain.stack, ROOT)?;
        search.begin(ROOT, None, start as u32, stack)?;
        let mut asked = 1;
        loop {
            if let Some((partial, triple)) = search.ready.pop_front() {
                search.advance(partial, triple)?;
            } else if asked < search.questions.len() {
                search.open(plain, asked as u32)?;
                asked += 1;
            } else {
                return Ok(search);
            }
        }
    }

    fn string(&mut self, symbols: &[usize], under: u32) -> Result<u32, Error> {
        self.budget.spend(1 + symbols.len())?;
        Ok(symbols.iter().rfold(under, |rest, &top| self.strings.intern(&[top as u32, rest]).0))
    }

    fn open(&mut self, plain: &Plain, question: u32) -> Result<(), Error> {
        let (state, string) = pair(&self.questions, question);
        let (top, rest) = pair(&self.strings, string);
        if rest != ROOT {
            return self.begin(question, None, state, string);
        }
        let edges = [Some(top as usize), None].map(|top| plain.edges.get(&(state as usize, top)));
        for edge in edges.into_iter().flatten().flatten() {
            let pushed = self.string(&edge.push, if edge.keeps_top { string } else { ROOT })?;
            self.begin(question, edge.applies, edge.to as u32, pushed)?;
        }
        Ok(())
    }

    /// Starts the productions of `question` that go on by removing `string` from `state`.
    fn begin(
        &mut self,
        question: u32,
        applies: Option<usize>,
        state: u32,
        string: u32,
    ) -> Result<(), Error> {
        if string == ROOT {
            return self.finish(question, state, (applies, [None, None]));
        }
        let (top, rest) = pair(&self.strings, string);
        let top = self.strings.intern(&[top, ROOT]).0;
        self.wait(state, top, Partial { question, applies, first: None, rest })
    }

    fn wait(&mut self, state: u32, string: u32, partial: Partial) -> Result<(), Error> {
        let question = self.questions.intern(&[state, string]).0;
        self.answers.resize_with(self.questions.len(), Default::default);
        let (triples, waiting) = &mut self.answers[question as usize];
        self.budget.spend(1 + triples.len())?;
        waiting.push(partial);
        self.ready.extend(triples.iter().map(|&triple| (partial, triple)));
        Ok(())
    }

    fn advance(&mut self, partial: Partial, triple: u32) -> Result<(), Error> {
        let state = pair(&self.triples, triple).1;
        if partial.rest == ROOT {
            self.finish(partial.question, state, (partial.applies, [partial.first, Some(triple)]))
        } else {
            self.wait(state, partial.rest, Partial { first: Some(triple), rest: ROOT, ..partial })
        }
    }

    fn finish(&mut self, question: u32, state: u32, production: Found) -> Result<(), Error> {
        let (triple, is_new) =
            if question == ROOT { (ROOT, false) } else { self.triples.intern(&[question, state]) };
        if is_new {
            let (triples, waiting) = &mut self.answers[question as usize];
            self.budget.spend(4 + waiting.len())?;
            triples.push(triple);
            self.ready.extend(waiting.iter().map(|&partial| (partial, triple)));
            self.productions.push(Vec::new());
        }
        self.productions[triple as usize].push(production);
        Ok(())
    }

    /// A triple's first state, the first few symbols that it removes, and its last state.
    fn parts<'a>(&self, plain: &'a Plain, triple: u32) -> Vec<&'a str> {
        let (question, last) = pair(&self.triples, triple);
        let (first, mut string) = pair(&self.questions, question);
        let mut parts = vec![&plain.states[first as usize][..]];
        while string != ROOT && parts.len() < 5 {
            let (top, rest) = pair(&self.strings, string);
            parts.push(&plain.symbols[top as usize]);
            string = rest;
        }
        parts.push(&plain.states[last as usize]);
        parts
    }
}

/// A grammar, with nothing useless, of the language of a machine with one stack, and for each
/// production the move that it applies. A tree's productions in pre-order give the moves of a run.
pub(crate) fn to_bnf(machine: &Machine, log: &mut Log) -> Result<(Bnf, Vec<Option<usize>>), Error> {
    if machine.stacks.len() != 1 {
        return Err(Error::new(
            "only a machine with one stack has a grammar; two stacks can accept languages that are not context-free",
        ));
    }
    let plain = Plain::new(machine, log);
    let mut search = Search::run(&plain, machine.start)?;

    log.step(format_args!("Find the triples that some accepting run uses"));
    let (mut bnf, mut applied) = (Bnf::default(), Vec::new());
    bnf.start = bnf.add_rule("S");
    let reads: Vec<Vec<Symbol>> =
        machine.moves.iter().map(|it| terminals(&mut bnf, &it.read)).collect();
    let (mut triples, mut rules) = (vec![ROOT], vec![None; search.triples.len()]);
    let mut head = 0;
    while let Some(&triple) = triples.get(head) {
        let mut productions = std::mem::take(&mut search.productions[triple as usize]);
        productions.arrange();
        for (applies, parts) in productions {
            let mut body = applies.map_or(Vec::new(), |index| reads[index].clone());
            search.budget.spend(body.len() / 4)?;
            for part in parts.into_iter().flatten() {
                body.push(Symbol::Rule(*rules[part as usize].get_or_insert_with(|| {
                    let names = search.parts(&plain, part);
                    let rule = bnf.add_rule(&names.join("_"));
                    log.row(&["Symbol", "From state", "Removes", "To state"], || {
                        let last = names.len() - 1;
                        let removed = names[1..last].join(" ");
                        [&bnf.names[rule], names[0], &removed, names[last]]
                            .map(str::to_owned)
                            .into()
                    });
                    triples.push(part);
                    rule
                })));
            }
            bnf.add(head, body);
            applied.push(applies);
        }
        head += 1;
    }
    log.grammar(format_args!("Write a production for each move and each choice of triples"), &bnf);
    Ok((bnf, applied))
}

/// What a move reads, as one literal if it is a string.
pub(crate) fn terminals(bnf: &mut Bnf, read: &[UnitSet]) -> Vec<Symbol> {
    if read.len() > 1 && read.iter().all(|set| set.only().is_some()) {
        return vec![bnf.add_terminal(Terminal { units: read.to_vec(), token: None })];
    }
    read.iter().filter(|set| !set.is_empty()).map(|set| bnf.add_set(set.clone())).collect()
}
