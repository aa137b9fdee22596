//! `backends`, `--backend`, `speed` and `selftest`.

use crate::{calc, run};
use ext_basis::Backend;

#[test]
fn backends_are_listed_best_first() {
    let names: Vec<&str> = Backend::available().map(Backend::name).collect();
    assert_eq!(run(&["backends"], "").lines(), names);
}

#[test]
fn every_variant_computes() {
    for backend in Backend::variants().map(|backend| backend.to_string()) {
        assert_eq!(
            calc(&["poly:0x11b", "0x57 * 0x83", "--backend", &backend], "").lines(),
            ["0xc1"]
        );
    }
    let foreign = if cfg!(target_arch = "aarch64") {
        "avx2"
    } else {
        "neon"
    };
    calc(&["gnb:2", "1", "--backend", foreign], "").assert_refused("cannot run");
    calc(&["gnb:2", "1", "--backend", "mmx"], "").assert_refused("mmx: no back end");
}

#[test]
fn speed_fills_its_table_on_the_chosen_back_end() {
    for (arguments, backend) in [
        (&["speed", "gnb:14:2/kummer"][..], Backend::active().name()),
        (&["--backend", "portable", "speed", "gnb:65"], "portable"),
    ] {
        let outcome = run(arguments, "");
        let lines = outcome.lines();
        assert!(lines[1].starts_with(&format!("back end  {backend} ")));
        let row = lines
            .iter()
            .find_map(|line| line.strip_prefix("multiply"))
            .unwrap();
        let times = row
            .split_whitespace()
            .map(|time| time.parse::<f64>().unwrap());
        assert_eq!(times.filter(|&time| time > 0.0).count(), 4);
        assert!(outcome.stdout.contains("agree with the reference"));
    }
}

#[test]
fn selftest_runs_every_variant_unless_one_is_chosen() {
    let verdict = |backend: Backend| format!("{:<16} ok", format!("{backend:?}"));
    let all: Vec<String> = Backend::variants().map(verdict).collect();
    assert_eq!(run(&["selftest", "gnb:6:2/as"], "").lines(), all);
    let chosen = run(&["selftest", "gnb:1", "--backend", "portable:base"], "");
    assert_eq!(chosen.lines(), all[all.len() - 1..]);
    run(&["selftest", "gnb:8"], "").assert_refused("Gaussian");
}
