#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    kasami_fuzz::check_grammar_file("g.cfg", bytes);
});
