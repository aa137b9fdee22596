use crate::calc;
use ext_basis_cli::{expression::MAX_NESTING, input::MAX_LINE};

#[test]
fn nesting() {
    for opening in ["(", "sqr(", "0+1*("] {
        let nested = |depth| format!("{}1{}", opening.repeat(depth), ")".repeat(depth));
        assert_eq!(calc(&["gnb:2"], nested(MAX_NESTING)).lines(), ["0x3"]);
        for depth in [MAX_NESTING + 1, 100_000] {
            calc(&["gnb:2"], nested(depth)).assert_refused("limit of 256");
        }
    }
}

#[test]
fn long_chains_and_numbers_are_not_nesting() {
    let lines = ["1+", "1*", "1/", "-", "(1)^2*"].map(|link| link.repeat(30_000) + "1\n");
    assert_eq!(calc(&["gnb:2"], lines.concat()).lines(), ["0x3"; 5]);
    // The group has order 3, which divides a run of nines.
    assert_eq!(
        calc(&["gnb:2"], format!("0x1^{}", "9".repeat(MAX_LINE - 4))).lines(),
        ["0x3"]
    );
    calc(&["gnb:2"], "9".repeat(MAX_LINE)).assert_refused("0x");
}

#[test]
fn line_length() {
    let padded = |len: usize| format!("1\n0x{}1\n", "0".repeat(len - 3));
    assert_eq!(calc(&["gnb:2"], padded(MAX_LINE)).lines(), ["0x3", "0x1"]);
    calc(&["gnb:2"], padded(MAX_LINE + 1)).assert_refused("line 2: longer than the limit");
}

#[test]
fn fields_beyond_the_limits() {
    let tall = format!("gnb:1{}", "/as".repeat(13));
    for name in [
        "gnb:4097",
        "4097",
        "gnb:99999999999999999999",
        "gnb:3:1000000",
        "poly:9999999999,1,0",
        &tall,
    ] {
        calc(&[name, "1"], "").assert_refused("error: ");
    }
}

#[cfg(target_os = "linux")]
#[test]
fn a_million_lines_stream_in_constant_memory() {
    use std::io::{BufRead, BufReader, Write};
    for path in [&[][..], &["--sliced"]] {
        let mut child = crate::spawn(&[&["calc", "poly:0x11b"], path].concat());
        let mut stdin = child.stdin.take().unwrap();
        let writer = std::thread::spawn(move || {
            stdin
                .write_all("0x57*0x83\n".repeat(1_000_000).as_bytes())
                .unwrap();
            stdin
        });
        let mut answers = BufReader::new(child.stdout.take().unwrap()).lines();
        let mut peak_kilobytes_after = |count| {
            (0..count).for_each(|_| assert_eq!(answers.next().unwrap().unwrap(), "0xc1"));
            let status = std::fs::read_to_string(format!("/proc/{}/status", child.id())).unwrap();
            let peak = status
                .lines()
                .find_map(|line| line.strip_prefix("VmHWM:"))
                .unwrap();
            peak.trim_end_matches("kB").trim().parse::<u64>().unwrap()
        };
        let (early, late) = (peak_kilobytes_after(100_000), peak_kilobytes_after(900_000));
        assert!(late < early + 3000, "{early} kB grew to {late} kB");
        drop(writer.join().unwrap());
        assert!(child.wait().unwrap().success());
    }
}
