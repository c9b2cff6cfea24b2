//! Errors, streams, limits and memory, through declared types.

use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;
use std::io::Write;

use kasami::{Engine, Limits};

#[path = "../examples/json/grammar.rs"]
mod json;
use json::Json;

kasami::grammar! {
    struct Arith { Sum -> Sum "+" Product | Product; Product -> Product "*" Atom | Atom; Atom -> ('0'..='9')+ | "(" Sum ")"; }
    struct Compare { S -> "x" ("<" | "<=" | "like") "é"+; }
    struct Mirror { S -> "a" S "a" | "b" S "b" | empty; }
    struct Dense { S -> S S S "b"? | "a" | "(" S ")" S?; }
}

thread_local!(static ALLOCATED: Cell<usize> = const { Cell::new(0) });

struct Counting;

// SAFETY: every call goes to the system allocator unchanged.
#[allow(unsafe_code)]
unsafe impl GlobalAlloc for Counting {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        ALLOCATED.set(ALLOCATED.get() + layout.size());
        unsafe { System.alloc(layout) }
    }

    unsafe fn dealloc(&self, pointer: *mut u8, layout: Layout) {
        unsafe { System.dealloc(pointer, layout) }
    }
}

#[global_allocator]
static ALLOCATOR: Counting = Counting;

fn allocated(work: impl FnOnce()) -> usize {
    let before = ALLOCATED.get();
    work();
    ALLOCATED.get() - before
}

#[test]
fn errors_speak_in_the_user_s_terminals() {
    let message = |result: Result<(), kasami::Error>| result.unwrap_err().to_string();
    assert_eq!(
        message(Arith::check("1+*")),
        r#"line 1, column 3: expected "(" or '0'..='9', found "*""#
    );
    assert_eq!(
        message(Arith::check("12)")),
        r#"line 1, column 3: expected "*", "+", '0'..='9' or end of input, found ")""#
    );
    assert_eq!(
        message(Compare::check("x")),
        r#"line 1, column 2: expected "<", "<=" or "like", found end of input"#
    );
    assert_eq!(
        message(Compare::check("xli")),
        r#"line 1, column 4: expected "k", found end of input"#
    );
    assert_eq!(
        message(Compare::check("x<éè")),
        r#"line 1, column 4: expected "é" or end of input, found "è""#
    );
    assert_eq!(
        message(Compare::check(b"x<\xC3")),
        r#"line 1, column 3: expected "=" or "é", found byte 0xC3, which is not UTF-8"#
    );
    let values = r#""\"", "-", '0'..='9', "[", "false", "null", "true" or "{""#;
    assert_eq!(
        message(Json::check("[1,\r\n\"é\",]")),
        format!(r#"line 2, column 5: expected {values}, found "]""#)
    );
}

#[test]
fn text_that_is_not_utf8_is_rejected() {
    let strings: [&[u8]; 6] =
        [b"\xC0\x80", b"\xED\xA0\x80", b"\xF4\x90\x80\x80", b"\xE0\x9F\xBF", b"\x80", b"\xE2\x82"];
    for bad in strings {
        assert_eq!(Json::check([b"\"ab", bad, b"\""].concat()).unwrap_err().offset(), 3);
    }
    assert!(Json::accepts("\"\u{80}\u{7FF}\u{800}\u{D7FF}\u{E000}\u{10000}\u{10FFFF}\""));
}

#[test]
fn a_million_brackets_fit_a_small_thread() {
    assert_eq!(Json::ENGINE, Engine::Dpda);
    let input = "[".repeat(1_000_000) + &"]".repeat(1_000_000);
    let check = move || {
        Json::accepts(&input)
            && Json::check(&input[1..]).is_err_and(|error| error.offset() == 1_999_998)
    };
    assert!(std::thread::Builder::new().stack_size(64 << 10).spawn(check).unwrap().join().unwrap());
}

#[test]
fn shallow_input_and_scratch_allocate_nothing() {
    let long = format!("[{}1]", r#"{"a": [1, "two"]}, "#.repeat(50_000));
    let mirror = "a".repeat(600);
    let scratch = &mut vec![0; 200_000];
    let bytes = allocated(|| {
        assert!(Compare::accepts("x<é") && Json::accepts(&long) && Json::check("[1,]").is_err());
        assert!(
            Mirror::check_in(&mirror, scratch).is_ok()
                && Mirror::check_in(&mirror[1..], scratch).is_err()
        );
        let mut stream = Json::stream();
        long.as_bytes().chunks(1000).for_each(|chunk| stream.write_all(chunk).unwrap());
        assert!(stream.finish().is_ok());
    });
    assert_eq!(bytes, 0);
}

#[test]
fn a_stream_fails_at_once_and_for_good() {
    let mut stream = Json::stream();
    stream.feed("[tr").unwrap();
    let mut other = stream.clone();
    assert_eq!(stream.expected().to_string(), r#""u""#);
    let error = stream.feed("ux").unwrap_err();
    assert_eq!(
        (error.offset(), stream.feed("e]"), stream.write(b"e").unwrap_err().kind()),
        (4, Err(error.clone()), std::io::ErrorKind::InvalidData)
    );
    assert_eq!((other.feed("ue]"), other.finish(), stream.finish()), (Ok(()), Ok(()), Err(error)));
}

#[test]
fn every_limit_is_an_error_and_never_a_verdict() {
    let deep = "[".repeat(100_000);
    let dense = "a".repeat(3001);
    let little_memory = Limits::new().memory(10_000);
    let little_work = Limits::new().work(10_000);
    let errors = [
        Json::check_with(&deep, little_memory).err(),
        Json::check_with(&deep, little_work).err(),
        Json::check_in(&deep, &mut [0; 100]).err(),
        Json::stream_with(little_memory).feed(&deep).err(),
        Dense::check_with(&dense, little_memory).err(),
        Dense::check_with(&dense, little_work).err(),
        Dense::check_in(&dense, &mut [0; 2000]).err(),
        Dense::cyk_with(&dense, little_memory).err(),
        Dense::cyk_with(&dense, little_work).err(),
        Dense::forest_with(&dense, little_memory).err(),
        Arith::parse_with(&"(".repeat(100_000), little_work).err(),
    ];
    for (index, error) in errors.into_iter().enumerate() {
        assert!(error.is_some_and(|it| it.is_limit()), "call {index}");
    }
    assert!(Dense::accepts(&dense));
}

#[test]
fn cyk_refuses_a_huge_chart_before_building_any_of_it() {
    let input = "a".repeat(20_000_000);
    assert!(allocated(|| assert!(Dense::cyk(&input).unwrap_err().is_limit())) < 10_000_000);
}

#[test]
fn an_error_is_small_enough_to_return() {
    assert!(size_of::<kasami::Error>() < 128);
}

#[test]
fn made_up_tables_can_only_panic() {
    use std::panic::AssertUnwindSafe;

    use kasami::__private::{Input, Judge, Tables};
    let definition = kasami_syntax::notation::parse_grammar(Json::DEFINITION).unwrap();
    let grammar = kasami_compiler::Grammar::new(definition).unwrap().into();
    let tables = kasami_compiler::tables::GrammarTables::new(&grammar, None).unwrap();
    let real = tables.recognition.checker().judge;
    let input = format!("[{}1]", "\"a long enough string to skip in\", ".repeat(3000));
    let panics = (0..real.tables.engine.len() / 4).step_by(7).filter(|&word| {
        let mut table = real.tables.engine.to_vec();
        table[4 * word..][..4].copy_from_slice(&0x7FFF_FF00_u32.to_le_bytes());
        let judge = Judge { tables: Tables { engine: &table, ..real.tables }, ..real };
        let run = AssertUnwindSafe(|| judge.accepts(Input::Bytes(input.as_bytes())));
        std::panic::catch_unwind(run).is_err()
    });
    assert!(panics.count() > 0);
}
