//! With the feature `hqc`, compiles HQC's products for AVX2. The crate `pqcrypto-hqc` has their sources, but builds only
//! the portable ones.

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    #[cfg(feature = "hqc")]
    if std::env::var("CARGO_CFG_TARGET_ARCH").is_ok_and(|arch| arch == "x86_64") {
        let mut build = cc::Build::new();
        for level in [128, 192, 256] {
            build.file(
                hqc_folder().join(format!("pqclean/crypto_kem/hqc-rmrs-{level}/avx2/gf2x.c")),
            );
        }
        build
            .flags(["-mavx2", "-mbmi", "-mpclmul"])
            .compile("hqc_avx2");
    }
}

/// Where Cargo unpacked `pqcrypto-hqc`.
#[cfg(feature = "hqc")]
fn hqc_folder() -> std::path::PathBuf {
    let output = std::process::Command::new(env!("CARGO"))
        .args(["metadata", "--format-version=1", "--features=hqc"])
        .output()
        .expect("Cargo runs");
    let metadata: serde_json::Value =
        serde_json::from_slice(&output.stdout).expect("`cargo metadata` prints JSON");
    let mut packages = metadata["packages"].as_array().into_iter().flatten();
    let package = packages
        .find(|package| package["name"] == "pqcrypto-hqc")
        .expect("it is a dependency");
    std::path::Path::new(package["manifest_path"].as_str().expect("a path")).with_file_name("")
}
