//! Tells the macros whether the build is optimised. Only then is it worth their while to write
//! automata as code, which an unoptimised build would compile on every edit and run no faster.

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    println!("cargo::rustc-check-cfg=cfg(optimized)");
    if std::env::var("OPT_LEVEL").is_ok_and(|level| level != "0") {
        println!("cargo::rustc-cfg=optimized");
    }
}
