//! Whole definitions as text that `FromStr` and the macros read back, and equality by that text.

use crate::diagnostic::Lint;
use crate::lints;
use crate::model::{
    Acceptance, Alternative, Definition, Effect, Expr, Level, LexerMode, Machine, Mode, ModeToken,
    Move, Rule, StackSymbol, StateId, YaccMarks,
};
use crate::spelling::{print_body, print_expr, print_name, print_read};
use crate::support::Arrange;

/// A longer rule has each alternative on a line of its own.
const WIDTH: usize = 100;

/// Attributes and then rules, with no line break at the end.
pub fn print_definition(definition: &Definition, allowed: &[Lint]) -> String {
    let mut lines = Vec::from_iter(allow(allowed));
    let start = definition.start_name();
    if definition.rules.first().is_none_or(|first| first.name.text != start) {
        lines.extend(list("start", [print_name(start)]));
    }
    lines.extend(grammar_attributes(definition));
    lines.extend(definition.prefers_shift.then(|| "#[prefer(shift)]".to_owned()));
    lines.extend(definition.recovers.then(|| "#[recover]".to_owned()));
    lines.extend(definition.rules.iter().map(|rule| print_rule(rule, definition.mode)));
    lines.join("\n")
}

/// An attribute, unless it would have no arguments.
fn list(name: &str, members: impl IntoIterator<Item = impl Into<String>>) -> Option<String> {
    let members: Vec<String> = members.into_iter().map(Into::into).collect();
    (!members.is_empty()).then(|| format!("#[{name}({})]", members.join(", ")))
}

fn allow(lints: &[Lint]) -> Option<String> {
    list("allow", lints.iter().map(|lint| lint.name()))
}

/// The attributes other than `start` that equal grammars share. `#[prefer(shift)]` is none of them,
/// since a yacc file with no precedence equals its rules.
fn grammar_attributes(definition: &Definition) -> Vec<String> {
    let mut lines = Vec::from_iter(match definition.mode {
        Mode::Chars => None,
        Mode::Bytes => Some("#[bytes]".to_owned()),
        Mode::Words => Some("#[words]".to_owned()),
        Mode::Tokens => list("tokens", [definition.token_type.as_deref().unwrap_or("Token")]),
    });
    lines.extend(list("skip", definition.skip.iter().map(|name| print_name(&name.text))));
    lines.extend(list(
        "token",
        definition.unmarked_tokens.iter().map(|name| print_name(&name.text)),
    ));
    lines.extend(definition.ignores_case.then(|| "#[nocase]".to_owned()));
    lines.extend(
        definition.lexer_modes.iter().map(|modes| print_lexer_mode(modes, definition.mode)),
    );
    let token = |operator: &Expr| print_expr(&operator.kind, definition.mode);
    for level in &definition.precedence {
        lines.extend(list(level.fixity.name(), level.operators.iter().map(token)));
    }
    for Level { fixity, operators } in &definition.yacc.levels {
        let tokens = Vec::from_iter(operators.iter().map(token)).join(", ");
        lines.push(format!("#[yacc({}({tokens}))]", fixity.name()));
    }
    lines.extend(definition.yacc.needs_prec.then(|| "#[yacc(no_default_prec)]".to_owned()));
    lines.extend(list("keep", definition.keep.iter().map(|name| print_name(&name.text))));
    lines
}

/// One `#[lexer_mode(…)]`.
pub fn print_lexer_mode(LexerMode { opener, tokens }: &LexerMode, mode: Mode) -> String {
    let print = |expr: &Expr| print_expr(&expr.kind, mode);
    let opener = opener.iter().map(|opener| format!("after({})", print(opener)));
    let tokens = tokens.iter().map(|ModeToken { terminal, effect }| match effect {
        Effect::Stay => print(terminal),
        Effect::Enter => format!("enter({})", print(terminal)),
        Effect::Leave => format!("leave({})", print(terminal)),
        Effect::Embed(closer) => format!("embed({}, {})", print(terminal), print(closer)),
    });
    format!("#[lexer_mode({})]", Vec::from_iter(opener.chain(tokens)).join(", "))
}

/// An alternative and its marks.
fn print_marked(alternative: &Alternative, mode: Mode) -> String {
    let YaccMarks { prec, actions, after } = &alternative.yacc;
    let prec = prec.iter().map(|token| format!("prec({})", print_expr(&token.kind, mode)));
    let actions = actions.iter().map(|before| format!("action({before})"));
    let after = after.iter().map(|count| format!("after({count})"));
    let text = print_alternative(alternative, mode);
    match list("yacc", prec.chain(actions).chain(after)) {
        Some(marks) => format!("{text} {marks}"),
        None => text,
    }
}

fn print_head(rule: &Rule) -> String {
    let token = if rule.is_token { "#[token] " } else { "" };
    let verbatim = if rule.is_verbatim { "#[verbatim] " } else { "" };
    format!("{token}{verbatim}{}", print_name(&rule.name.text))
}

fn print_alternative(alternative: &Alternative, mode: Mode) -> String {
    let body = print_body(&alternative.body, mode);
    match &alternative.label {
        Some(label) => format!("{body} as {}", print_name(&label.text)),
        None => body,
    }
}

/// A rule, with its attributes.
pub fn print_rule(rule: &Rule, mode: Mode) -> String {
    let label =
        rule.expected.as_ref().map_or(String::new(), |label| format!("#[expected({label:?})] "));
    let head = label + &print_head(rule);
    let bodies: Vec<_> = rule.alternatives.iter().map(|one| print_marked(one, mode)).collect();
    let width = head.len() + 2 + bodies.iter().map(|body| body.len() + 3).sum::<usize>();
    format!("{head} -> {};", bodies.join(if width <= WIDTH { " | " } else { "\n    | " }))
}

/// Attributes and then moves, with no line break at the end.
pub fn print_machine(machine: &Machine) -> String {
    print_moves(machine, &lints::machine_needs(machine))
}

/// As [`print_machine`], allowing these lints and not those that a macro would need.
pub fn print_moves(machine: &Machine, allowed: &[Lint]) -> String {
    let mut lines = Vec::from_iter(allow(allowed));
    lines.extend(machine_attributes(machine));
    for moves in
        machine.moves.chunk_by(|a, b| (a.from, &a.read, &a.pop) == (b.from, &b.read, &b.pop))
    {
        let targets: Vec<_> = moves.iter().map(|step| target(machine, step)).collect();
        lines.push(format!("{} -> {};", source(machine, &moves[0]), targets.join(" | ")));
    }
    lines.join("\n")
}

fn machine_attributes(machine: &Machine) -> Vec<String> {
    let name = |state: StateId| print_name(&machine.states[state].text);
    let mut lines = Vec::new();
    if machine.stacks.len() > 1 {
        lines.push(format!("#[stacks({})]", machine.stacks.len()));
    }
    let stacks = if machine.stacks.iter().all(Vec::is_empty) { &[] } else { &machine.stacks[..] };
    lines.push(format!("#[start{}]", tuple(machine, name(machine.start), stacks)));
    let mut is_named = lints::mentioned_states(machine);
    is_named[machine.start] = true;
    let mut accept = vec!["empty_stack".to_owned()];
    if let Acceptance::FinalStates(finals) = &machine.acceptance {
        finals.iter().for_each(|&state| is_named[state] = true);
        accept = finals.iter().map(|&state| name(state)).collect();
    }
    // Sorted, so that equal machines print alike however their states are numbered.
    let sorted = |mut names: Vec<String>| {
        names.arrange_by(|a, b| (a.len(), a).cmp(&(b.len(), b)));
        names.dedup();
        names
    };
    lines.push(format!("#[accept({})]", sorted(accept).join(", ")));
    let others = is_named.ids().filter(|&state| !is_named[state]).map(name);
    lines.extend(list("states", sorted(others.collect())));
    lines
}

/// One move, without its `;`.
pub fn print_move(machine: &Machine, shown: &Move) -> String {
    format!("{} -> {}", source(machine, shown), target(machine, shown))
}

fn source(machine: &Machine, shown: &Move) -> String {
    let state = print_name(&machine.states[shown.from].text);
    tuple(machine, format!("{state}, {}", print_read(&shown.read)), &shown.pop)
}

fn target(machine: &Machine, shown: &Move) -> String {
    let state = print_name(&machine.states[shown.to].text);
    if shown.push.is_empty() { state } else { tuple(machine, state, &shown.push) }
}

fn tuple(machine: &Machine, mut text: String, stacks: &[Vec<StackSymbol>]) -> String {
    for stack in stacks {
        text += if stack.is_empty() { ", empty" } else { "," };
        for &symbol in stack {
            text = text + " " + &print_name(&machine.symbols[symbol].text);
        }
    }
    format!("({text})")
}

impl Definition {
    /// Whether two have the same start, attributes and alternatives, in whatever order.
    pub fn has_content_of(&self, other: &Definition) -> bool {
        self == other || content(self) == content(other)
    }
}

fn content(definition: &Definition) -> impl Eq + use<> {
    let print = if definition.yacc.levels.is_empty() { print_alternative } else { print_marked };
    let mut alternatives = Vec::new();
    for rule in &definition.rules {
        let bodies = rule.alternatives.iter().map(|one| print(one, definition.mode));
        alternatives.extend(bodies.map(|body| (print_head(rule), body)));
    }
    alternatives.arrange();
    alternatives.dedup();
    let start = (!alternatives.is_empty()).then(|| definition.start_name().to_owned());
    (start, grammar_attributes(definition), alternatives)
}

/// Machines compare by the names of their states and symbols, with their moves in whatever order.
impl PartialEq for Machine {
    fn eq(&self, other: &Machine) -> bool {
        let content = |machine: &Machine| {
            let mut moves =
                Vec::from_iter(machine.moves.iter().map(|step| print_move(machine, step)));
            moves.arrange();
            (machine.stacks.len(), machine_attributes(machine), moves)
        };
        content(self) == content(other)
    }
}

impl Eq for Machine {}
