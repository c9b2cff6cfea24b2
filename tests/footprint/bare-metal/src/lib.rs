//! Every engine with no `std` and no allocator. Linked alone, it is a program that exits with the
//! number of wrong answers.
#![no_std]
#![deny(warnings)]

use kasami::Engine;

kasami::grammar! {
    #[require(dfa)]
    struct Hex { Number -> "0x" ('0'..='9' | 'a'..='f')+; }

    #[require(dpda)]
    #[skip(Space)]
    struct Nested { List -> "(" (List | Name)* ")"; #[token] Name -> 'a'..='z'+; Space -> " "+; }

    #[skip(Note)]
    struct Quoted {
        #[verbatim] Text -> "'" (Run | "{" Text "}")* "'";
        #[token] Run -> "a"+ !"b";
        Note -> "(" Note* ")";
    }

    struct Mirror { S -> "a" S "a" | "b" S "b" | empty; }
}

kasami::pda! {
    #[stacks(2)] #[start(p, Z, Z)] #[accept(done)]
    struct Triple {
        (p, 'a', empty, empty) -> (p, A, empty);
        (p, 'b', A, empty) -> (q, empty, B);
        (q, 'b', A, empty) -> (q, empty, B);
        (q, 'c', Z, B) -> (q, Z, empty);
        (q, empty, Z, Z) -> (done, Z, Z);
    }
}

const _: () = assert!(
    Hex::const_accepts("0xff") && Nested::const_accepts("(a (b))") && !Nested::const_accepts("(a")
);

#[unsafe(no_mangle)]
extern "C" fn main() -> i32 {
    let scratch = &mut [0; 16_384];
    let mut stream = Nested::stream();
    let answers = [
        [Hex::ENGINE, Nested::ENGINE, Mirror::ENGINE, Triple::ENGINE]
            == [Engine::Dfa, Engine::Dpda, Engine::General, Engine::TwoStacks],
        Hex::accepts("0x1f")
            && Hex::check_in("0xg", &mut []).is_err_and(|error| error.offset() == 2),
        stream.feed("(ab").and_then(|()| stream.feed("c ())")).is_ok() && stream.finish().is_ok(),
        Nested::check([b'('; 2000]).is_err_and(|error| error.is_limit()),
        Nested::check_in([b'('; 2000], scratch)
            .is_err_and(|error| error.offset() == 2000 && !error.is_limit()),
        Quoted::accepts("(())'a{()'aa'}'") && !Quoted::accepts("'()'"),
        Quoted::check([b'('; 100]).is_err_and(|error| error.is_limit()),
        Mirror::accepts("abba") && Mirror::check_in([b'a'; 300], scratch).is_ok(),
        Mirror::check_in("abba", &mut scratch[..8]).is_err_and(|error| error.is_limit()),
        Triple::accepts("aabbcc")
            && Triple::check_in("aabbc", scratch).is_err_and(|error| error.offset() == 5),
    ];
    answers.iter().map(|&is_right| i32::from(!is_right)).sum()
}

#[panic_handler]
fn panic(_: &core::panic::PanicInfo<'_>) -> ! {
    unsafe extern "C" {
        safe fn abort() -> !;
    }
    abort()
}

/// The shipped `core` was built to unwind, and so names this symbol.
#[unsafe(no_mangle)]
extern "C" fn rust_eh_personality() {}
