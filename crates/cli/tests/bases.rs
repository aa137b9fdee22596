//! `info`, `search` and `tables`, as scripts see them.

use ext_basis::{Field, Order};
use serde_json::{Value, json};
use std::process::{Command, Output};

fn run(arguments: &str) -> Output {
    let mut command = Command::new(env!("CARGO_BIN_EXE_ext-basis"));
    command.args(arguments.split(' ')).output().unwrap()
}

fn text(arguments: &str) -> String {
    let output = run(arguments);
    assert_eq!(String::from_utf8_lossy(&output.stderr), "", "{arguments}");
    assert!(output.status.success(), "{arguments}");
    String::from_utf8(output.stdout).unwrap()
}

fn parsed(arguments: &str) -> Value {
    serde_json::from_str(&text(arguments)).unwrap()
}

#[test]
fn info_has_exactly_the_promised_keys() {
    assert_eq!(
        parsed("info GNB:14/kummer --json"),
        json!({"field": "gnb:14:2/kummer", "degree": 42, "density": 4299, "weight": 27, "cross_sum": 677})
    );
    assert_eq!(
        parsed("info poly:0x7 --json --backend portable"),
        json!({"field": "poly:2,1,0", "degree": 2, "density": 5})
    );
    assert_eq!(parsed("info 128 --json")["degree"], 128);
}

#[test]
fn info_shows_relations_and_cost() {
    let shown = text("info gnb:14:2/kummer");
    for part in [
        "γ^29 = 1",
        "y^3 = α",
        "4299",
        "6 base products of degree 14",
    ] {
        assert!(shown.contains(part), "{shown}");
    }
}

#[test]
fn exported_tables_hold_the_products() {
    let field = Field::new("gnb:33:2/as").unwrap();
    let export = parsed("info gnb:33:2/as --tables");
    let row = |k: usize, i: usize| {
        let digits = &export["tables"][k][i].as_str().unwrap()[2..];
        u128::from_str_radix(digits, 16).unwrap()
    };
    let unit = |i: usize| {
        field
            .from_hex(&format!("{:x}", 1_u128 << i), Order::Native)
            .unwrap()
    };
    for (i, j) in (0..66).flat_map(|i| [(i, i), (i, 7), (i, 65)]) {
        let product = (unit(i) * unit(j)).unwrap();
        for k in 0..66 {
            assert_eq!(
                row(k, i) >> j & 1,
                (product.as_words()[k / 64] >> (k % 64) & 1).into()
            );
        }
    }
    for k in 0..66 {
        assert_eq!(
            export["counts"][k],
            (0..66).map(|i| row(k, i).count_ones()).sum::<u32>()
        );
    }
    assert_eq!(
        parsed("info gnb:2:1 --tables")["base_table"],
        json!(["0x2", "0x3"])
    );
}

#[test]
fn a_picture_has_a_square_for_each_one() {
    let squares = |svg: String| -> Vec<String> {
        let paths = svg.lines().filter(|line| line.starts_with("<path fill"));
        paths
            .map(|line| line.split('"').nth(3).unwrap().to_owned())
            .collect()
    };
    assert_eq!(
        squares(text("info gnb:2:1 --svg")),
        ["M1 0h1v1h-1z", "M0 1h2v1h-2z"]
    );
    assert_eq!(
        squares(text("info poly:0x7 --svg")),
        ["M0 0h1v1h-1z", "M1 1h1v1h-1z"]
    );
    assert_eq!(
        squares(text("info poly:0x7 --svg --table 1")),
        ["M1 0h1v1h-1z", "M0 1h2v1h-2z"]
    );
}

#[test]
fn search_lists_what_info_says_sparsest_first() {
    for arguments in ["48", "48 --shape kummer --exhaustive", "35 --shape normal"] {
        let found = parsed(&format!("search {arguments} --json --limit 4"));
        let found = found.as_array().unwrap();
        assert!((2..=4).contains(&found.len()));
        assert!(found.is_sorted_by_key(|basis| basis["density"].as_u64()));
        for basis in found {
            let name = basis["field"].as_str().unwrap();
            assert_eq!(*basis, parsed(&format!("info {name} --json")));
        }
    }
    let shown = text("search 42 --shape kummer");
    let cost = Field::new("gnb:14:2/kummer")
        .unwrap()
        .product_cost()
        .to_string();
    let first: Vec<&str> = shown.lines().nth(1).unwrap().split_whitespace().collect();
    assert_eq!(first, ["4299", &cost, "gnb:14:2/kummer"]);
}

#[test]
fn tables_mark_the_misprints_and_fill_the_gaps() {
    let shown = text("tables");
    let rows: Vec<Vec<&str>> = shown
        .lines()
        .map(|line| line.split_whitespace().collect())
        .collect();
    let marked = rows
        .iter()
        .filter(|row| row.get(3).is_some_and(|cell| cell.ends_with('*')));
    assert_eq!(
        marked.map(|row| row[0]).collect::<Vec<_>>(),
        ["16", "18", "26"]
    );
    assert!(shown.contains("the cross sum 1157") && shown.contains("is not normal"));
    assert!(
        rows.iter()
            .any(|row| row.starts_with(&["66", "8646", "12677", "14331+", "10725+"]))
    );
}

#[test]
fn refusals_name_their_cause() {
    for (arguments, cause) in [
        ("info gnb:163:2", "try `gnb:163:4`"),
        ("info poly:1279,216,0 --svg", "up to degree 1024"),
        ("info poly:521,32,0 --tables", "up to degree 512"),
        ("info 8 --svg --table 8", "from 0 to 7"),
        ("info 8 --table 1", "--svg"),
        ("info 8 --json --table 1", "--table"),
        ("info 8 --svg --json", "cannot be used with"),
        ("search 0", "from 1 to 4096"),
        ("search 15 --shape kummer", "everything is a cube"),
        ("search 7 --shape as --json", "2 does not divide 7"),
        ("search 512 --shape as --exhaustive", "cannot finish"),
    ] {
        let output = run(arguments);
        let message = String::from_utf8(output.stderr).unwrap();
        assert!(
            !output.status.success() && output.stdout.is_empty(),
            "{arguments}"
        );
        assert!(message.contains(cause), "{arguments}: {message}");
    }
}
