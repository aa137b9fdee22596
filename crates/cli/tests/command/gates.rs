//! `emit`, and the counts of gates. `tests/emitted.rs` compiles what is printed.

use super::run;
use serde_json::Value;

fn json(arguments: &[&str]) -> Value {
    serde_json::from_str(&run(&[arguments, &["--json"]].concat(), "").lines().concat()).unwrap()
}

/// The ANDs, XORs and depth that the head of a file gives for a function.
fn stated(file: &str, function: &str) -> Vec<usize> {
    let line = file
        .lines()
        .find_map(|line| line.strip_prefix(&format!("// {function} ")))
        .unwrap();
    line.split_whitespace()
        .map(|number| number.parse().unwrap())
        .collect()
}

/// The same, counted in a module of Verilog, each of whose lines must be one gate or one output.
fn counted(file: &str, module: &str) -> Vec<usize> {
    let lines = file
        .lines()
        .skip_while(|line| !line.starts_with(&format!("module {module} ")))
        .skip(1);
    let (mut counts, mut depths) = (vec![0; 3], std::collections::HashMap::new());
    for line in lines.take_while(|&line| line != "endmodule") {
        let depth = |wire| depths.get(wire).copied().unwrap_or(0);
        match Vec::from_iter(line.trim_end_matches(';').split_whitespace())[..] {
            ["wire", wire, "=", a, operator @ ("&" | "^"), b] => {
                counts[usize::from(operator == "^")] += 1;
                depths.insert(wire, depth(a).max(depth(b)) + 1);
            }
            ["assign", _, "=", wire] => counts[2] = counts[2].max(depth(wire)),
            _ => panic!("{line}"),
        }
    }
    counts
}

#[test]
fn products_are_as_short_as_the_published_ones() {
    for (field, most) in [
        ("aes", 117),
        ("poly:12,3,0", 229),
        ("poly:13,4,3,1,0", 303),
        ("gnb:14:2/kummer", 2200),
        ("gnb:131:2", 13_520),
    ] {
        let file = run(
            &[
                "emit", field, "--lang", "verilog", "--op", "mul", "--name", "f",
            ],
            "",
        )
        .stdout;
        let counts = counted(&file, "f_mul");
        assert!(counts[0] + counts[1] <= most, "{field}: {counts:?}");
        assert_eq!(stated(&file, "f_mul"), counts);
    }
}

#[test]
fn info_counts_what_emit_prints() {
    let (info, file) = (
        json(&["info", "gnb:6:2/as", "--gates"]),
        run(&["emit", "gnb:6:2/as", "--lang", "verilog"], "").stdout,
    );
    for operation in ["mul", "sqr", "sqrt", "inv"] {
        let (circuit, module) = (&info["circuits"][operation], &format!("gf2_12_{operation}"));
        let counts = ["ands", "xors", "depth"].map(|key| circuit[key].as_u64().unwrap() as usize);
        assert_eq!([counted(&file, module), stated(&file, module)], [counts; 2]);
        assert_eq!(circuit["gates"], counts[0] + counts[1]);
    }
    assert_eq!(info["gates"], info["circuits"]["mul"]["gates"]);
    assert!(
        run(&["info", "gnb:6:2/as", "--gates"], "")
            .stdout
            .contains(&format!("gates      {} for mul", info["gates"]))
    );
    assert!(json(&["info", "aes"]).get("gates").is_none());
}

#[test]
fn the_flat_product_has_the_terms_that_the_density_counts() {
    let file = run(
        &[
            "emit",
            "gnb:14:2/kummer",
            "--lang",
            "verilog",
            "--op",
            "MUL",
            "--minimize",
            "depth",
        ],
        "",
    )
    .stdout;
    // The fullest of its tables has at most 128 ones.
    assert_eq!(counted(&file, "gf2_42_mul"), [42 * 42, 4299 - 42, 1 + 7]);
}

#[test]
fn the_command_in_the_head_prints_the_same_file() {
    let file = run(
        &[
            "emit",
            "AES",
            "--op",
            "inv,sqr,inv",
            "--lang",
            "rs",
            "--to",
            "gnb:2/witt",
        ],
        "",
    )
    .stdout;
    let command = file
        .lines()
        .find_map(|line| line.strip_prefix("//     ext-basis "))
        .unwrap();
    assert_eq!(
        command,
        "emit poly:8,4,3,1,0 --lang rust --op sqr,inv,convert --name gf2_8 --to gnb:2:1/witt --minimise gates"
    );
    let arguments = Vec::from_iter(command.split(' ').chain(["--backend", "portable"]));
    assert_eq!(run(&arguments, "").stdout, file);
    assert!(!file.contains("gf2_8_mul"));
}

#[test]
fn a_search_ranks_by_the_gates_that_info_counts() {
    let found = json(&["search", "12", "--by", "gates", "--limit", "5"]);
    let found = found.as_array().unwrap();
    assert!(found.len() == 5 && found.is_sorted_by_key(|basis| basis["gates"].as_u64().unwrap()));
    for basis in [&found[0], &found[4]] {
        let info = json(&["info", basis["field"].as_str().unwrap(), "--gates"]);
        assert_eq!(
            [&info["gates"], &info["density"]],
            [&basis["gates"], &basis["density"]]
        );
    }
    let kummer = json(&[
        "search", "42", "--by", "gates", "--shape", "kummer", "--limit", "1",
    ]);
    assert_eq!(kummer[0]["field"], "gnb:14:2/kummer");
}

#[test]
#[ignore = "counts the gates of many bases in 13 degrees, which takes half a minute"]
fn the_table_of_gates_has_the_counts_of_the_bases_that_it_names() {
    let outcome = run(&["tables", "--gates", "--names"], "");
    let lines = outcome.lines().into_iter();
    let lines = Vec::from_iter(lines.map(|line| Vec::from_iter(line.split_whitespace())));
    let header = lines
        .iter()
        .position(|line| line.first() == Some(&"m"))
        .unwrap();
    let (columns, rows) = (&lines[header], &lines[header + 1..][..13]);
    for (row, degree) in rows.iter().zip((6..).step_by(6)) {
        let cells = Vec::from_iter(row.iter().map(|cell| cell.parse::<usize>().ok()));
        let [m, of_paper @ .., any, poly] = &cells[..] else {
            panic!("{row:?}");
        };
        assert_eq!((*m, of_paper.len()), (Some(degree), 4));
        assert!(
            poly.is_some()
                && of_paper
                    .iter()
                    .flatten()
                    .all(|&gates| any.unwrap() <= gates),
            "{row:?}"
        );
    }
    let row = rows.iter().find(|row| row[0] == "18").unwrap();
    for (column, gates) in columns.iter().zip(row).skip(1) {
        let named = lines
            .iter()
            .find(|line| line.starts_with(&["18", column, gates]));
        let info = json(&["info", named.unwrap()[3], "--gates"]);
        assert_eq!(
            [info["degree"].to_string(), info["gates"].to_string()],
            ["18", gates]
        );
    }
}

#[test]
fn what_cannot_be_printed_is_refused() {
    let long = &"p".repeat(65);
    for (arguments, cause) in [
        (&["aes", "--name", "1st"][..], "`1st` is no identifier"),
        (&["aes", "--name", "a-b"], "no identifier"),
        (&["aes", "--name", ""], "no identifier"),
        (&["aes", "--name", "é"], "no identifier"),
        (&["aes", "--name", long], "at most 64 characters"),
        (
            &["aes", "--op", "div"],
            "possible values: mul, sqr, sqrt, inv, convert",
        ),
        (&["aes", "--op", "convert"], "needs `--to FIELD`"),
        (&["aes", "--to", "gnb:4:1"], "a field of degree 8, not 4"),
        (&["gnb:1026:2"], "up to degree 1024, not 1026"),
        (
            &["normal:512", "--minimise", "depth"],
            "beyond the limit of 4000000",
        ),
    ] {
        let outcome = run(&[&["emit", "--lang", "c"], arguments].concat(), "");
        outcome.assert_refused(cause);
        assert_eq!(outcome.stdout, "");
    }
    run(&["info", "gnb:1026:2", "--gates"], "").assert_refused("up to degree 1024");
    run(&["search", "1025", "--by", "gates"], "").assert_refused("up to degree 1024");
    run(&["search", "8", "--by", "gates", "--limit", "0"], "").assert_refused("from 1 to 1000");
}
