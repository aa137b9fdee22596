//! Compiles the shared routines from their circuits, and sets these `cfg`s:
//!
//! - `optimised`: register operations and the kernels on one value are forced inline. An unoptimised function
//!   keeps a stack slot for every value of everything inlined into it, so there a whole product in one function
//!   would need hundreds of kibibytes.
//! - `sse2` and `neon`: the target may use vector registers, and so has back ends for them. Kernels and firmware
//!   have targets that may not, whatever the CPU.
//! - `routines`: the family of routines, which is `"x86"`, `"arm"` or `"portable"`.
//!
//! It also declares `gf2_model`, which only `.ci/modelled-cpu` sets, through `RUSTFLAGS`. That replaces AVX-512, GFNI
//! and VPCLMULQDQ by the plain Rust of `src/simd/model`. It is not a feature, since `--all-features` would turn it on.

use ext_basis_circuit::{Family, Packing, Source, shared};
use std::{env, fs, io, path::Path};

fn main() -> io::Result<()> {
    println!("cargo::rerun-if-changed=build.rs");
    let has = |key: &str, value: &str| {
        env::var(format!("CARGO_CFG_TARGET_{key}"))
            .is_ok_and(|list| list.split(',').any(|item| item == value))
    };
    let optimised = env::var("OPT_LEVEL").is_ok_and(|level| level != "0");
    let sse2 = has("ARCH", "x86_64") && has("FEATURE", "sse2");
    let neon = has("ARCH", "aarch64") && has("FEATURE", "neon") && has("ENDIAN", "little");
    for (name, is_set) in [("optimised", optimised), ("sse2", sse2), ("neon", neon)] {
        println!("cargo::rustc-check-cfg=cfg({name})");
        if is_set {
            println!("cargo::rustc-cfg={name}");
        }
    }
    println!("cargo::rustc-check-cfg=cfg(gf2_model)");
    assert!(
        sse2 || env::var_os("CARGO_CFG_GF2_MODEL").is_none(),
        "`--cfg gf2_model` needs an x86-64 target with SSE2"
    );
    let family = match (sse2, neon) {
        // Miri runs no assembly.
        _ if env::var_os("CARGO_CFG_MIRI").is_some() => Family::Portable,
        (true, _) => Family::X86,
        (_, true) => Family::Arm,
        _ => Family::Portable,
    };
    println!(r#"cargo::rustc-check-cfg=cfg(routines, values("x86", "arm", "portable"))"#);
    println!(r#"cargo::rustc-cfg=routines="{}""#, family.name());
    let folder = env::var_os("OUT_DIR").expect("Cargo runs this script");
    fs::write(
        Path::new(&folder).join("shared.rs"),
        shared_routines(family),
    )
}

/// The source of `src/sliced/shared.rs`.
fn shared_routines(family: Family) -> String {
    let has_all = env::var_os("CARGO_FEATURE_PREBUILT").is_some();
    let recipes = if has_all {
        shared::all(family)
    } else {
        shared::essential(family)
    };
    let (mut routines, mut references) = (Source::new(family, "SHARED".into()), Vec::new());
    let essential = shared::essential(family).len();
    for (index, (name, recipe)) in recipes.iter().enumerate() {
        let spills = routines.add(name, recipe, Packing::default());
        assert!(
            index >= essential || spills <= shared::most_spills(family),
            "{name} spills {spills} blocks"
        );
        references.push(format!("&{name}"));
    }
    let mut source = routines.text;
    let products = references[..shared::longest_product(family)].join(",");
    source += &format!("pub(super) const PRODUCTS: &[&p::Routine] = &[{products}];\n");
    source += &format!(
        "pub(super) const LONGEST_PRODUCT: usize = {};\n",
        shared::longest_product(family)
    );
    source += &format!(
        "pub(super) const MOST_SPILLS: usize = {};\n",
        shared::most_spills(family)
    );
    if has_all {
        source += &format!(
            "pub static ALL: &[&p::Routine] = &[{}];\n",
            references.join(",")
        );
    }
    source
}
