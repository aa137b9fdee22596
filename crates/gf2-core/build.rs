//! Sets three `cfg`s.
//!
//! - `optimised`: register operations and the kernels on one value are forced inline. An unoptimised function
//!   keeps a stack slot for every value of everything inlined into it, so there a whole product in one function
//!   would need hundreds of kibibytes.
//! - `sse2` and `neon`: the target may use vector registers, and so has back ends for them. Kernels and firmware
//!   have targets that may not, whatever the CPU.

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    let has = |key: &str, value: &str| {
        std::env::var(format!("CARGO_CFG_TARGET_{key}"))
            .is_ok_and(|list| list.split(',').any(|item| item == value))
    };
    for (name, is_set) in [
        (
            "optimised",
            std::env::var("OPT_LEVEL").is_ok_and(|level| level != "0"),
        ),
        ("sse2", has("ARCH", "x86_64") && has("FEATURE", "sse2")),
        (
            "neon",
            has("ARCH", "aarch64") && has("FEATURE", "neon") && has("ENDIAN", "little"),
        ),
    ] {
        println!("cargo::rustc-check-cfg=cfg({name})");
        if is_set {
            println!("cargo::rustc-cfg={name}");
        }
    }
}
