//! From a pushdown automaton to a grammar, by triples.
//!
//! The rule `p_X_q` derives what the machine reads on its way from state `p` to state `q` while it
//! removes `X` from the top of its stack. So a move from `p` to `r` that reads `a`, and replaces `X`
//! by `Y Z`, gives for all states `s` and `q`:
//!
//! ```text
//! p_X_q -> "a" r_Y_s s_Z_q;
//! ```
//!
//! A textbook writes down every triple and then finds most of them useless. Here a triple is made
//! only once the start has asked about `p` and `X` and some run is known to end in `q`. A push of
//! three or more symbols gets triples for its tails, which keeps the grammar cubic in the states.

use std::collections::VecDeque;

use kasami_syntax::diagnostic::Error;
use kasami_syntax::model::{Machine, MoveId, StackSymbol, StateId};
use kasami_syntax::support::{Arrange, IdVec};

use super::single_pops::SinglePops;
use crate::bnf::{Bnf, ProductionId, RuleId, Symbol};
use crate::budget::Budget;
use crate::sets::{Interned, Pairs};
use crate::steps::Log;

const STEPS: usize = 3_000_000;

/// A triple's name has at most this many of the symbols that it removes.
const NAMED_SYMBOLS: usize = 4;

kasami_syntax::id! {
    /// A string of stack symbols: a top, and the rest.
    struct StringId;
}

kasami_syntax::id! {
    /// A state and a string: in which states can that string be gone?
    struct QuestionId;
}

kasami_syntax::id! {
    /// A question, and a state that answers it.
    struct TripleId;
}

const EMPTY: StringId = StringId(0);
/// The question and the triple of the start rule, which takes every answer.
const START_QUESTION: QuestionId = QuestionId(0);
const START_TRIPLE: TripleId = TripleId(0);

/// A production of a triple: what a move reads, and then up to two triples.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Body {
    applies: Option<MoveId>,
    first: Option<TripleId>,
    last: Option<TripleId>,
}

/// A production of some triple of `question`, which waits for its next triple.
#[derive(Clone, Copy)]
struct Partial {
    question: QuestionId,
    body: Body,
    /// What is left to remove after the triple that it waits for.
    rest: StringId,
}

#[derive(Default)]
struct Answers {
    triples: Vec<TripleId>,
    waiting: Vec<Partial>,
}

struct Search<'a> {
    machine: &'a SinglePops,
    strings: Pairs<StringId, StackSymbol, StringId>,
    questions: Pairs<QuestionId, StateId, StringId>,
    triples: Pairs<TripleId, QuestionId, StateId>,
    answers: IdVec<QuestionId, Answers>,
    bodies: IdVec<TripleId, Vec<Body>>,
    ready: VecDeque<(Partial, TripleId)>,
    budget: Budget,
}

impl<'a> Search<'a> {
    fn run(machine: &'a SinglePops, start: StateId) -> Result<Self, Error> {
        let mut search = Search {
            machine,
            strings: Pairs::after_one(),
            questions: Pairs::after_one(),
            triples: Pairs::after_one(),
            answers: vec![Answers::default()].into(),
            bodies: vec![Vec::new()].into(),
            ready: VecDeque::new(),
            budget: Budget::new("the construction of triples", STEPS),
        };
        let stack = search.string(&machine.stack, EMPTY)?;
        search.begin(START_QUESTION, None, start, stack)?;
        for question in (1..).map(QuestionId) {
            while let Some((partial, triple)) = search.ready.pop_front() {
                search.advance(partial, triple)?;
            }
            if question == search.answers.next_id() {
                break;
            }
            search.open(question)?;
        }
        Ok(search)
    }

    fn string(&mut self, symbols: &[StackSymbol], under: StringId) -> Result<StringId, Error> {
        self.budget.spend(1 + symbols.len())?;
        Ok(symbols.iter().rfold(under, |rest, &top| self.strings.intern(top, rest).id))
    }

    fn open(&mut self, question: QuestionId) -> Result<(), Error> {
        let (state, string) = self.questions.get(question);
        let (top, rest) = self.strings.get(string);
        if rest != EMPTY {
            return self.begin(question, None, state, string);
        }
        for edge in self.machine.edges(state, top) {
            let pushed = self.string(&edge.push, if edge.keeps_top { string } else { EMPTY })?;
            self.begin(question, edge.applies, edge.to, pushed)?;
        }
        Ok(())
    }

    /// Starts the productions of `question` that go on by removing `string` from `state`.
    fn begin(
        &mut self,
        question: QuestionId,
        applies: Option<MoveId>,
        state: StateId,
        string: StringId,
    ) -> Result<(), Error> {
        let body = Body { applies, first: None, last: None };
        if string == EMPTY {
            return self.finish(question, state, body);
        }
        let (top, rest) = self.strings.get(string);
        let top = self.strings.intern(top, EMPTY).id;
        self.wait(state, top, Partial { question, body, rest })
    }

    fn wait(&mut self, state: StateId, string: StringId, partial: Partial) -> Result<(), Error> {
        let question = self.questions.intern(state, string).id;
        self.answers.resize_with(self.questions.count(), Answers::default);
        let Answers { triples, waiting } = &mut self.answers[question];
        self.budget.spend(1 + triples.len())?;
        waiting.push(partial);
        self.ready.extend(triples.iter().map(|&triple| (partial, triple)));
        Ok(())
    }

    fn advance(&mut self, partial: Partial, triple: TripleId) -> Result<(), Error> {
        let Partial { question, body, rest } = partial;
        let (_, state) = self.triples.get(triple);
        if rest == EMPTY {
            self.finish(question, state, Body { last: Some(triple), ..body })
        } else {
            let body = Body { first: Some(triple), ..body };
            self.wait(state, rest, Partial { question, body, rest: EMPTY })
        }
    }

    fn finish(&mut self, question: QuestionId, state: StateId, body: Body) -> Result<(), Error> {
        let Interned { id: triple, is_new } = match question {
            START_QUESTION => Interned { id: START_TRIPLE, is_new: false },
            _ => self.triples.intern(question, state),
        };
        if is_new {
            let Answers { triples, waiting } = &mut self.answers[question];
            self.budget.spend(4 + waiting.len())?;
            triples.push(triple);
            self.ready.extend(waiting.iter().map(|&partial| (partial, triple)));
            self.bodies.push(Vec::new());
        }
        self.bodies[triple].push(body);
        Ok(())
    }

    /// Adds a rule that is named after a triple.
    fn add_rule(&self, triple: TripleId, bnf: &mut Bnf, log: &mut Log) -> RuleId {
        let (question, to) = self.triples.get(triple);
        let (from, mut string) = self.questions.get(question);
        let [from, to] = [from, to].map(|state| &self.machine.states[state]);
        let mut removed = Vec::new();
        while string != EMPTY && removed.len() < NAMED_SYMBOLS {
            let (top, rest) = self.strings.get(string);
            removed.push(&self.machine.symbols[top][..]);
            string = rest;
        }
        let rule = bnf.add_rule(&format!("{from}_{}_{to}", removed.join("_")));
        log.row(&["Symbol", "From state", "Removes", "To state"], || {
            vec![bnf.names[rule].clone(), from.clone(), removed.join(" "), to.clone()]
        });
        rule
    }
}

/// A grammar of a machine's language. A tree's productions in pre-order give the moves of a run.
pub struct RunGrammar {
    /// Nothing in it is useless.
    pub bnf: Bnf,
    /// The move that each production applies.
    pub(crate) applied: IdVec<ProductionId, Option<MoveId>>,
}

/// The grammar of a machine with one stack.
pub fn grammar_of_runs(machine: &Machine, log: &mut Log) -> Result<RunGrammar, Error> {
    if machine.stacks.len() != 1 {
        return Err(Error::new(
            "only a machine with one stack has a grammar; two stacks can accept languages that are \
             not context-free",
        ));
    }
    let plain = SinglePops::new(machine, log);
    let mut search = Search::run(&plain, machine.start)?;

    log.step(format_args!("Find the triples that some accepting run uses"));
    let mut bnf = Bnf::default();
    let mut applied = IdVec::new();
    bnf.start = bnf.add_rule("S");
    let reads: IdVec<MoveId, Vec<Symbol>> =
        machine.moves.iter().map(|step| bnf.add_read(&step.read)).collect();
    let mut rules = search.bodies.each(None);
    let mut pending = VecDeque::from([(bnf.start, START_TRIPLE)]);
    while let Some((head, triple)) = pending.pop_front() {
        let mut bodies = std::mem::take(&mut search.bodies[triple]);
        bodies.arrange();
        for Body { applies, first, last } in bodies {
            let mut body = applies.map_or(Vec::new(), |step| reads[step].clone());
            search.budget.spend(body.len() / 4)?;
            for part in first.into_iter().chain(last) {
                body.push(Symbol::Rule(*rules[part].get_or_insert_with(|| {
                    let rule = search.add_rule(part, &mut bnf, log);
                    pending.push_back((rule, part));
                    rule
                })));
            }
            bnf.add(head, body);
            applied.push(applies);
        }
    }
    log.grammar(format_args!("Write a production for each move and each choice of triples"), &bnf);
    Ok(RunGrammar { bnf, applied })
}
