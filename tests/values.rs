//! Types, bindings and actions, on every kind of grammar and of input.
#![deny(deprecated)]

#[path = "../examples/sql/ast.rs"]
mod ast;
#[path = "../examples/sql/grammar.rs"]
mod sql;

use std::cell::Cell;
use std::collections::HashMap;
use std::ops::Range;
use std::panic::{AssertUnwindSafe, catch_unwind};

use kasami::theory::Cfg;
use kasami::{Failure, Limits};

#[derive(Debug, PartialEq)]
enum CalcError {
    Unknown(String),
    TooLarge,
}

kasami::grammar! {
    #[skip(Space)] #[left("+", "-")] #[left("*")]
    #[state(env: HashMap<&'input str, i64>)] #[error(CalcError)]
    struct Calc {
        Expr: i64 -> a:Expr op:("+" | "-") b:Expr => { if op == "+" { a + b } else { a - b } }
                   | a:Expr "*" b:Expr as Multiply => { a * b }
                   | "max" "(" all:(Expr* %% ",") ")" => { all.into_iter().max().unwrap_or(0) }
                   | name:Name => { *env.get(name).ok_or(CalcError::Unknown(name.to_owned()))? }
                   | n:Number => { n.parse().map_err(|_| CalcError::TooLarge)? }
                   | "(" Expr ")";
        #[token] Name -> 'a'..='z'+;
        #[token] Number -> '0'..='9'+;
        Space -> " "+;
    }

    #[extends(Calc)] #[start(Script)]
    struct Script {
        Script: i64 -> Let* last:Expr => { last };
        Let: () -> "let" name:Name "=" value:Expr ";" => { env.insert(name, value); };
    }

    #[extends(Script)]
    struct Binary {
        #[token] Number -> ('0' | '1')+;
    }
}

#[test]
fn actions_see_the_state_and_can_fail() {
    let env = &mut HashMap::from([("x", 5)]);
    assert_eq!(Calc::value("1 + 2 * max(3, x,) - 4 - max()", env), Ok(7));
    let error = CalcError::Unknown("y".to_owned());
    assert_eq!(Calc::value("1 + ( y )", env), Err(Failure::Action { error, span: 6..7 }));
    assert_eq!(Calc::value("y +", env), Err(Failure::Input(Calc::check("y +").unwrap_err())));
    let Err(Failure::Input(error)) = Calc::value_with("((((1))))", env, Limits::new().memory(16))
    else {
        panic!()
    };
    assert!(error.is_limit());
}

#[test]
fn a_grammar_extends_an_earlier_one() {
    let env = &mut HashMap::new();
    assert_eq!(Script::value("let x = 2 + 3; let y = x * x; y - 1", env), Ok(24));
    assert_eq!(env["y"], 25);
    assert_eq!(Binary::value("let z = 10; z + 1", env), Ok(11));
    assert!(!Binary::accepts("2") && !Calc::accepts("let x = 1; x"));
}

#[test]
fn no_action_runs_on_a_rejected_input() {
    let env = &mut HashMap::new();
    assert!(Script::value("let x = 1; let y = 2; +", env).is_err());
    assert!(env.is_empty());
}

#[test]
fn the_definition_is_the_plain_grammar() {
    let cfg: Cfg = Calc::DEFINITION.parse().unwrap();
    assert_eq!(cfg.to_string(), Calc::DEFINITION);
    assert!(Calc::DEFINITION.contains(r#"Expr* %% ",""#), "{}", Calc::DEFINITION);
    assert!(!Calc::DEFINITION.contains("i64"));
    let error = "S: u8 -> 'a' => { 1 };".parse::<Cfg>().unwrap_err();
    assert!(error.to_string().contains("only `grammar!` takes types"), "{error}");
}

#[derive(Debug, PartialEq)]
enum Token<'a> {
    Number(i64),
    Pair(u8, u8),
    Name { text: &'a str, line: u32 },
    Plus,
    Minus,
}

kasami::grammar! {
    #[tokens(Token<'_>)]
    struct Terms {
        Sum: (Vec<&'input str>, i64, usize)
            -> names:(Token::Name { text: _, .. })* first:Term
               rest:(sign:(Token::Plus | Token::Minus) term:Term)* tail:Token::Plus*
            => {
                let signed = |(sign, term): (&Token<'_>, i64)| if *sign == Token::Plus { term } else { -term };
                (names.into_iter().copied().collect(), first + rest.into_iter().map(signed).sum::<i64>(), tail.len())
            };
        Term: i64 -> Token::Number(n: _) => { *n }
                   | whole:Token::Pair(high: _, low: _) => |span| {
                         assert_eq!((whole, span.len()), (&Token::Pair(*high, *low), 1));
                         i64::from(*high) * 256 + i64::from(*low)
                     };
    }

    #[bytes]
    struct Records {
        All: Vec<(&'input [u8], Range<usize>)> -> Record+ % b'\xFF';
        Record: (&'input [u8], Range<usize>) -> b"<" body:(any - (b'>' | b'\xFF'))* b">" => |span| { (body, span) };
    }

    #[words]
    struct Orders {
        Order: (Option<&'input str>, Vec<&'input str>)
            -> please:"please"? "bring" mut things:Thing{1,3} % "and" => { things.sort(); (please, things) };
        Thing -> "tea" | "green" "tea" | "cake";
    }

    struct Wide {
        Parts: [&'input str; 3] -> a:"é𝄞" b:(any - "x") c:regex("x[ä-ü]+") nocase("Üb") => { [a, b, c] };
    }
}

#[test]
fn values_borrow_every_kind_of_input() {
    use Token::{Minus, Name, Number, Pair, Plus};
    let tokens =
        [Name { text: "x", line: 1 }, Number(7), Minus, Number(2), Plus, Pair(1, 1), Plus, Plus];
    assert_eq!(Terms::value(&tokens), Ok((vec!["x"], 262, 2)));
    assert_eq!(Records::value(b"<\x80a>\xFF<>"), Ok(vec![(&b"\x80a"[..], 0..4), (&b""[..], 5..7)]));
    assert_eq!(Orders::value(" bring tea and green  tea"), Ok((None, vec!["green  tea", "tea"])));
    assert_eq!(Wide::value("é𝄞€xäüÜB"), Ok(["é𝄞", "€", "xäü"]));
    assert_eq!(Wide::value(b"\xFF").unwrap_err(), Wide::check(b"\xFF").unwrap_err());
}

kasami::grammar! {
    #[file("tests/fixtures/values.abnf")] #[state(total: u32)]
    struct Totals {
        Document: usize -> list:List => { list.len() };
        Number: u32 -> digits:'0'..='9'+ => { *total += digits.parse::<u32>().unwrap(); 0 };
    }

    #[skip(Space)] #[prefer(shift)]
    struct Dangling {
        Stmt: String -> "if" a:Stmt "else" b:Stmt => { format!("({a} or {b})") }
                      | "if" a:Stmt => { format!("({a})") }
                      | x:"x" => { x.to_owned() };
        Space -> " ";
    }

    #[keep(Half)]
    struct Palindrome {
        Half: usize -> "a" n:Half "a" => { n + 1 } | "b" n:Half "b" => { n + 1 } | empty => { 0 };
    }

    #[skip(Space)]
    struct Filtered {
        Names: Vec<&'input str> -> all:(Word - "no")+ => { all };
        #[token] Word -> 'a'..='z'+;
        Space -> " ";
    }
}

kasami::grammar! {
    #[skip(Space)] #[left("+")]
    struct Quoted {
        Len: usize -> a:Len "+" b:Len => { a + b } | "n" => { 1 } | "(" Len ")" | Text;
        #[verbatim] Text: usize -> "'" parts:(Plain | "$(" Len ")")* "'" => { parts.into_iter().sum() };
        Plain: usize -> text:Letters => { text.len() };
        #[token] Letters -> (any - ("'" | "$"))+;
        Space -> " "+;
    }
}

#[test]
fn values_follow_the_tree_of_any_grammar() {
    assert_eq!(Quoted::value("n + ' a $( (n + '$(n)') + n ) '"), Ok(8));
    let mut total = 0;
    assert_eq!((Totals::value("[1,[20,300],[]]", &mut total), total), (Ok(15), 321));
    assert_eq!(Dangling::value("if if x else x").unwrap(), "((x or x))");
    assert_eq!(Palindrome::value("abaaba"), Ok(3));
    assert_eq!(Filtered::value("yes maybe"), Ok(vec!["yes", "maybe"]));
}

kasami::grammar! {
    struct Nested { Depth: u32 -> "(" inner:Depth ")" => { inner + 1 } | empty => { 0 }; }

    #[skip(Space)]
    struct Chain { Len: u32 -> "x" rest:Len? => { rest.unwrap_or(0) + 1 }; Space -> " "; }
}

#[test]
fn a_million_levels_need_no_call_stack() {
    let run = || {
        assert_eq!(Nested::value(&("(".repeat(1_000_000) + &")".repeat(1_000_000))), Ok(1_000_000));
        assert_eq!(Chain::value(&"x ".repeat(1_000_000)), Ok(1_000_000));
    };
    std::thread::Builder::new().stack_size(64 << 10).spawn(run).unwrap().join().unwrap();
}

/// Counts the values that are alive.
struct Alive<'a>(&'a Cell<i32>);

impl Drop for Alive<'_> {
    fn drop(&mut self) {
        self.0.set(self.0.get() - 1);
    }
}

kasami::grammar! {
    #[state(count: &'input Cell<i32>)] #[error(())]
    struct Owned {
        All: Vec<Alive<'input>> -> lists:List* Unheard? => { lists.into_iter().flatten().collect() };
        List: Vec<Alive<'input>> -> "[" items:One* end:("]" | "!" | "?") => {
            assert_ne!(end, "!");
            if end == "?" { return Err(()); }
            items
        };
        Unheard -> "~" (One | List)+;
        One: Alive<'input> -> "x" => { count.set(count.get() + 1); Alive(count) };
    }
}

#[test]
fn every_value_is_dropped_once() {
    let count = Cell::new(0);
    let alive = |input| Owned::value(input, &mut &count).map(|all| (all.len(), count.get())).ok();
    assert_eq!(alive("[xx][x]~x[xx]"), Some((3, 3)));
    assert_eq!(alive("[xx][xx?[x]"), None);
    assert!(catch_unwind(AssertUnwindSafe(|| alive("[xx][xx![x]"))).is_err());
    assert_eq!(count.get(), 0);
}

mod hygiene {
    #![allow(dead_code)]
    struct Vec;
    struct Option;
    struct Result;
    struct Ok;
    struct Some;

    fn input() -> usize {
        100
    }

    macro_rules! declare {
        ($name:ident, $value:ty, $action:block) => {
            kasami::grammar! { pub struct $name { S: $value -> "a" => $action; } }
        };
    }
    declare!(FromMacro, (u8, bool), { (1, true) });

    kasami::grammar! {
        #[state(limits: usize)] #[error(u8)]
        pub struct Shadows {
            S: usize -> items:A* state:A? value:(A "!" | "b") stack_0:"c" r#type:"d" _:"e" _:"f" => |outcome| {
                *limits += 1;
                input() + items.len() + state.map_or(0, str::len) + value.len() + stack_0.len() + r#type.len() + outcome.end + Self::BASE
            };
            A -> "a";
        }
    }

    impl Shadows {
        const BASE: usize = 1000;
    }
}

#[test]
fn users_names_never_meet_ours() {
    assert_eq!(hygiene::Shadows::value("bcdef", &mut 0), Ok(1108));
    assert_eq!(hygiene::FromMacro::value("a"), Ok((1, true)));
}

#[test]
fn the_sql_example_keeps_directions_and_spans() {
    use ast::{Direction, Kind, Operator};
    let query = "select * from t where not a in (1) or (b + 2) * 3 > 4 order by a, b DESC limit 5;";
    let select = sql::Sql::value(query).unwrap();
    let directions = Vec::from_iter(select.order.into_iter().map(|ordering| ordering.direction));
    assert_eq!(
        (directions, select.limit),
        (vec![Direction::Ascending, Direction::Descending], Some(5))
    );
    let Kind::Binary { left, operator: Operator::Or, right } = *select.filter.unwrap().kind else {
        panic!()
    };
    assert_eq!([&query[left.span], &query[right.span]], ["not a in (1)", "(b + 2) * 3 > 4"]);
}
