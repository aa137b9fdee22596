//! Sets `cfg(optimised)`, on which register operations and the kernels on one value are forced inline.
//!
//! An unoptimised function keeps a stack slot for every value of everything inlined into it, so
//! there a whole product in one function would need hundreds of kibibytes.

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    println!("cargo::rustc-check-cfg=cfg(optimised)");
    if std::env::var("OPT_LEVEL").is_ok_and(|level| level != "0") {
        println!("cargo::rustc-cfg=optimised");
    }
}
