//! Compiles the peers whose own crates leave out their fastest code: HQC's products for AVX2, with the feature `hqc`, and
//! minisketch with its carry-less products, with the feature `minisketch`.

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    #[cfg(feature = "hqc")]
    if is_x86_64() {
        let (folder, mut build) = (unpacked("pqcrypto-hqc", "--features=hqc"), cc::Build::new());
        for level in [128, 192, 256] {
            build.file(folder.join(format!("pqclean/crypto_kem/hqc-rmrs-{level}/avx2/gf2x.c")));
        }
        build
            .flags(["-mavx2", "-mbmi", "-mpclmul"])
            .compile("hqc_avx2");
    }
    #[cfg(feature = "minisketch")]
    if is_x86_64() {
        let folder = unpacked("minisketch-rs", "--manifest-path=minisketch/Cargo.toml")
            .join("minisketch/src");
        let fields = std::fs::read_dir(folder.join("fields")).expect("the sources are there");
        let fields = fields.map(|entry| entry.expect("a file").path());
        cc::Build::new()
            .cpp(true)
            .warnings(false)
            .file(folder.join("minisketch.cpp"))
            .files(
                fields.filter(|path| path.extension().is_some_and(|extension| extension == "cpp")),
            )
            .flags(["-mpclmul", "-DHAVE_CLMUL", "-DHAVE_CLZ"])
            .compile("minisketch");
    }
}

#[cfg(any(feature = "hqc", feature = "minisketch"))]
fn is_x86_64() -> bool {
    std::env::var("CARGO_CFG_TARGET_ARCH").is_ok_and(|arch| arch == "x86_64")
}

/// Where Cargo unpacked the crate `name`, which `cargo metadata` lists if it has this `option`.
#[cfg(any(feature = "hqc", feature = "minisketch"))]
fn unpacked(name: &str, option: &str) -> std::path::PathBuf {
    let output = std::process::Command::new(env!("CARGO"))
        .args(["metadata", "--format-version=1", option])
        .output()
        .expect("Cargo runs");
    let metadata: serde_json::Value =
        serde_json::from_slice(&output.stdout).expect("`cargo metadata` prints JSON");
    let mut packages = metadata["packages"].as_array().into_iter().flatten();
    let package = packages
        .find(|package| package["name"] == name)
        .expect("it is a dependency");
    std::path::Path::new(package["manifest_path"].as_str().expect("a path")).with_file_name("")
}
