//! The measures: formulas against counting, and both against published figures.

use ext_basis_model::algebra::Bits;
use ext_basis_model::measures::*;
use ext_basis_model::resolve;
use ext_basis_model::tower::{Level, Tower};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

/// The field with this name, or its suggested neighbour.
fn near(name: &str) -> Tower {
    resolve::tower(name)
        .or_else(|error| resolve::tower(error.suggestion().unwrap()))
        .unwrap()
}

fn density_of(name: &str) -> u64 {
    let tower = resolve::tower(name).unwrap();
    assert_eq!(
        density_by_counting(tower.top()),
        Ok(density(&tower)),
        "{name}"
    );
    density(&tower)
}

/// For each k, the number of pairs (i, j) such that c·bᵢ·bⱼ has bit k.
fn block(base: &Level, c: &Bits) -> Vec<u64> {
    let mut counts = vec![0; base.degree];
    for i in 0..base.degree {
        let products = base.mul_matrix(&base.mul(c, &Bits::unit(i)));
        products
            .images()
            .iter()
            .flat_map(Bits::ones)
            .for_each(|k| counts[k] += 1);
    }
    counts
}

#[test]
fn known_densities() {
    let path = concat!(
        env!("CARGO_MANIFEST_DIR"),
        "/../verify/data/named-fields.json"
    );
    let file: serde_json::Value = serde_json::from_slice(&std::fs::read(path).unwrap()).unwrap();
    let known = file["fields"].as_array().unwrap().iter();
    let known: Vec<_> = known
        .filter_map(|f| f["field"].as_str().zip(f["density"].as_u64()))
        .collect();
    assert_eq!(known.len(), 20);
    let documented = [
        ("gnb:3:2/as:1", 75),
        ("normal:4,3,0/kummer", 315),
        ("gnb:12:1/as", 1369),
        ("gnb:18:1/as", 3133),
        ("gnb:30:2/as", 10445),
        ("gnb:33:2/as", 12677),
        ("gnb:33:2/as:1", 10725),
        ("gnb:36:1/as", 12745),
        ("gnb:39:2/as", 17789),
        ("gnb:39:2/as:1", 15015),
        ("normal:16,5,3,1,0:0xfb40/kummer", 13923),
        ("normal:22,1,0:0x381900/kummer", 14331),
    ];
    for (name, expected) in known.into_iter().chain(documented) {
        assert_eq!(density_of(name), expected, "{name}");
    }
}

#[test]
fn the_cross_sums_of_the_paper() {
    for (name, expected) in [
        ("normal:2,1,0", (3, 5)),
        ("normal:4,1,0:x^3", (7, 25)),
        ("normal:6,1,0:5,4,3", (11, 101)),
        ("normal:8,4,3,1,0:7,6", (21, 233)),
        ("normal:10,3,0:9,7,5,3", (19, 181)),
        ("normal:12,3,0:9,8,7,6,5,4,3,2", (23, 265)),
        ("normal:14,5,0:13,12,9,7,6,5", (27, 677)),
        ("normal:16,5,3,1,0:15,14,13,12,11,9,8,6", (85, 1921)),
        ("gnb:18:1", (35, 613)),
        ("normal:18,3,0:17,16,15,11,9,8,7,5,4", (35, 1157)),
        ("normal:20,3,0:19,18,17,16,15,11,8,3", (63, 1625)),
        ("normal:22,1,0:21,20,19,12,11,8", (63, 2005)),
        ("normal:24,4,3,1,0:23,19,18,17,16,10,6,5", (105, 3961)),
        ("gnb:26:2", (51, 2501)),
    ] {
        let tower = resolve::tower(name).unwrap();
        assert_eq!(
            weight(&tower).zip(cross_sum(&tower)),
            Some(expected),
            "{name}"
        );
    }
    let polynomial = near("poly:0x11b");
    assert_eq!((weight(&polynomial), cross_sum(&polynomial)), (None, None));
}

#[test]
fn the_cross_sum_is_that_of_its_definition() {
    let dense = ["normal:64,4,3,1,0", "normal:192,7,2,1,0", "normal:201,14,0"].map(String::from);
    for name in (1..=70).map(|n| format!("gnb:{n}")).chain(dense) {
        let tower = near(&name);
        let expected = block(tower.top(), &tower.top().generator).iter().sum();
        assert_eq!(cross_sum(&tower), Some(expected), "{name}");
    }
}

#[test]
fn per_table_counts_are_those_that_the_paper_proves() {
    // For each group of n tables: how often the block of which polynomial in α occurs.
    type Terms = &'static [(u64, u64)];
    let formulas: [(&str, &[Terms]); 4] = [
        ("as", &[&[(1, 1), (1, 2)], &[(3, 1)]]),
        ("kummer", &[&[(1, 1), (2, 2)], &[(2, 1), (1, 2)], &[(3, 1)]]),
        (
            "witt:paper",
            &[
                &[(1, 1), (1, 2), (1, 4), (2, 6), (1, 14)],
                &[(4, 1), (1, 3), (2, 7)],
                &[(3, 1), (3, 2)],
                &[(9, 1)],
            ],
        ),
        (
            "witt",
            &[
                &[(1, 1), (2, 2), (2, 4)],
                &[(3, 1), (1, 2), (1, 4)],
                &[(3, 1), (3, 2)],
                &[(9, 1)],
            ],
        ),
    ];
    for base in ["gnb:6:2", "gnb:14:2", "normal:8,4,3,1,0:0xc0"] {
        for (step, groups) in formulas {
            let tower = resolve::tower(&format!("{base}/{step}")).unwrap();
            let base = &tower.levels[0];
            let block = |p| block(base, &base.from_power.apply(&Bits::from_words(&[p])));
            let count = |terms: &[(u64, u64)], k: usize| {
                terms.iter().map(|&(times, p)| times * block(p)[k]).sum()
            };
            let expected = groups
                .iter()
                .flat_map(|terms| (0..base.degree).map(|k| count(terms, k)));
            assert_eq!(
                table_counts(&tower),
                expected.collect::<Vec<u64>>(),
                "{}",
                tower.name
            );
        }
    }
}

#[test]
fn densities_follow_from_weight_and_cross_sum() {
    for base in ["gnb:5:2", "gnb:6:2", "gnb:7:4", "gnb:14:2", "gnb:33:2"] {
        let tower = resolve::tower(base).unwrap();
        let n = tower.top().degree as u64;
        let (nw, s) = (n * weight(&tower).unwrap(), cross_sum(&tower).unwrap());
        let with = |step| density_of(&format!("{base}{step}"));
        assert_eq!(
            [with(""), with("/as"), with("/witt")],
            [nw, 4 * nw + s, 16 * nw + 9 * s]
        );
        match n % 2 {
            0 => assert_eq!(with("/kummer"), 6 * nw + 3 * s),
            _ => assert_eq!(with("/as:1"), 5 * nw),
        }
    }
}

#[test]
fn tables_hold_the_coordinates_of_products() {
    let tower = near("gnb:2/kummer/as");
    let level = tower.top();
    for k in 0..12 {
        for (i, row) in table(level, k).unwrap().images().iter().enumerate() {
            let expected = (0..12).filter(|&j| level.mul(&Bits::unit(i), &Bits::unit(j)).get(k));
            assert_eq!(*row, Bits::from_ones(expected));
        }
    }
    assert_eq!(table(level, 12), None);
}

#[test]
fn formulas_hold_around_word_boundaries() {
    for name in [
        "gnb:63/as",
        "normal:64,4,3,1,0/as",
        "gnb:65/as:0x7",
        "gnb:130/as",
        "poly:64,4,3,1,0/kummer",
    ] {
        let tower = near(name);
        assert_eq!(
            table_counts_by_counting(tower.top()),
            Ok(table_counts(&tower)),
            "{name}"
        );
    }
}

#[test]
fn formulas_go_where_counting_refuses() {
    let tower = resolve::tower("gnb:515:2/as").unwrap();
    assert!(
        density_by_counting(tower.top())
            .unwrap_err()
            .to_string()
            .contains("not 1030")
    );
    assert_eq!(density(&tower), table_counts(&tower).iter().sum::<u64>());
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 150,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn formulas_agree_with_counting(
        name in "(gnb:[1-7]|(poly|normal):0x[2-9a-f][13579bdf]?)(/(as|kummer)(:1|:0x[0-9a-f]{1,3})?){0,3}"
    ) {
        let tower = near(&name);
        prop_assert_eq!(density(&tower), table_counts(&tower).iter().sum::<u64>());
        prop_assert_eq!(table_counts_by_counting(tower.top()), Ok(table_counts(&tower)));
    }
}
