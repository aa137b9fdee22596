//! The picks of `normal:N` and the shipped table, against the fields that their names build.

use ext_basis::search::exhaustive::{Search, normal_basis_count};
use ext_basis_model::algebra::Bits;
use ext_basis_model::lightest::table::{EXHAUSTIVE_DEGREE, FALLBACK_WEIGHTS, SEARCHED};
use ext_basis_model::lightest::{Candidate, FURTHER_TYPES, candidates, pick};
use ext_basis_model::measures::Objective;
use ext_basis_model::name::{MAX_DEGREE, MAX_GAUSSIAN_TYPE};
use ext_basis_model::resolve;
use ext_basis_model::tower::{gaussian_exists, gaussian_table, least_gaussian_type};
use serde_json::Value;

fn weight(n: usize) -> u64 {
    pick(n).unwrap().weight()
}

/// Builds the field, and compares all that the candidate claims.
fn check(candidate: &Candidate) {
    let (n, name) = (candidate.degree(), candidate.base().to_string());
    let tower = resolve::tower(&name).unwrap();
    let table = tower.top().mul_matrix(&Bits::unit(0));
    assert_eq!(
        &candidate.modulus(),
        tower.top().quotient.modulus(),
        "{name}"
    );
    assert_eq!(candidate.weight(), table.weight() as u64, "{name}");
    assert_eq!(candidate.cross_sum().is_none(), n % 128 == 0, "{name}");
    if n < 128 || n < 400 && candidate.gaussian_type().is_some() {
        let products = (table.images().iter()).flat_map(|row| (0..n).map(|i| row.rotate(i, n)));
        let cross_sum = products.map(|p| table.apply(&p).weight() as u64).sum();
        assert_eq!(candidate.cross_sum(), Some(cross_sum), "{name}");
    }
}

#[test]
fn candidates_are_what_they_claim() {
    for n in (1..=72).chain([128, 163, 192, 210, 256, 384]) {
        let all = candidates(n);
        assert!(all.is_sorted_by_key(Candidate::weight));
        assert!(all.iter().all(|candidate| candidate.degree() == n));
        all.iter().for_each(check);
        let resolved = resolve::tower(&format!("normal:{n}")).unwrap().name;
        assert_eq!(resolved, all[0].base().to_string());
    }
    for n in [0, MAX_DEGREE + 1, usize::MAX] {
        assert_eq!(pick(n), None);
    }
}

#[test]
#[ignore = "builds fields up to degree 4096"]
fn large_picks_are_what_they_claim() {
    let fallbacks = FALLBACK_WEIGHTS.iter().map(|&(n, _)| n);
    for n in fallbacks
        .chain(73..=600)
        .chain([2310, 2400, 3840, 4094, 4095])
    {
        check(&pick(n).unwrap());
    }
}

#[test]
fn the_table_gives_true_measures() {
    for &(objective, modulus, weight, cross_sum) in SEARCHED {
        // `candidates_are_what_they_claim` measures each candidate.
        let listed = candidates(modulus.ilog2() as usize);
        let is_entry = |c: &&Candidate| format!("{:x}", c.modulus()) == format!("{modulus:x}");
        let candidate = listed.iter().find(is_entry).unwrap();
        assert_eq!(
            (candidate.weight(), candidate.cross_sum()),
            (weight, Some(cross_sum))
        );
        resolve::tower(&format!("normal:{modulus:#x}{}", objective.suffix())).unwrap();
    }
}

fn search_again(degrees: std::ops::RangeInclusive<usize>) {
    for n in degrees {
        let searches = Objective::ALL.map(|o| Some((o, Search::new(n, o, 1).ok()?)));
        let found = searches
            .into_iter()
            .flatten()
            .filter_map(|(objective, search)| {
                search.scan(0, 1);
                let best = search.best().pop()?;
                Some((objective, best.modulus.into(), best.weight, best.cross_sum))
            });
        let shipped = SEARCHED
            .iter()
            .filter(|entry| entry.1.ilog2() as usize == n);
        assert_eq!(
            found.collect::<Vec<_>>(),
            shipped.copied().collect::<Vec<_>>()
        );
    }
}

#[test]
fn the_table_is_minimal_in_small_degrees() {
    search_again(1..=23);
}

#[test]
#[ignore = "takes minutes"]
fn the_table_is_minimal_in_the_other_degrees() {
    search_again(24..=EXHAUSTIVE_DEGREE);
}

#[test]
fn known_least_weights_and_densities_are_reached() {
    let least = [
        3, 5, 7, 9, 11, 19, 21, 17, 19, 21, 23, 45, 27, 45, 85, 81, 35, 117, 63, 95, 63, 45, 105,
        93, 51,
    ];
    assert_eq!((2..=26).map(weight).collect::<Vec<_>>(), least);

    // The degree, and the density of the normal, `/as` and `/kummer` bases.
    for (m, normal, artin_schreier, kummer) in [
        (6, 66, 77, 51),
        (12, 276, 365, 315),
        (18, 630, 869, 699),
        (24, 2520, 1369, 1707),
        (30, 1770, 3805, 2595),
        (36, 2556, 3133, 4491),
        (42, 5670, 10921, 4299),
        (48, 20400, 14041, 13923),
        (54, 11286, 23245, 17403),
        (60, 7140, 10445, 16155),
        (66, 8646, 12677, 14331),
        (72, 25704, 12745, 42423),
        (78, 18018, 17789, 15459),
    ] {
        let least = |objective: Objective, n| {
            let exists = |c: &Candidate| {
                resolve::tower(&format!("{}{}", c.base(), objective.suffix())).is_ok()
            };
            let density = |c: Candidate| objective.density(n, c.weight(), c.cross_sum().unwrap());
            candidates(n).into_iter().filter(exists).map(density).min()
        };
        assert_eq!(least(Objective::Normal, m), Some(normal));
        assert_eq!(least(Objective::ArtinSchreier, m / 2), Some(artin_schreier));
        assert_eq!(least(Objective::Kummer, m / 3), Some(kummer));
    }
}

#[test]
fn picks_follow_the_rule() {
    for (n, name) in [
        (1, "gnb:1:1"),
        // Types 1 and 2 weigh the same, and the cross sum decides.
        (18, "gnb:18:1"),
        (163, "gnb:163:4"),
        (571, "gnb:571:10"),
    ] {
        assert_eq!(pick(n).unwrap().base().to_string(), name);
    }
    assert_eq!(weight(96), weight(32) * weight(3));
}

/// FNV-1a of the resolved names, one to a line.
fn digest(degrees: impl Iterator<Item = usize>) -> u64 {
    let bytes = degrees.flat_map(|n| format!("{}\n", pick(n).unwrap().base()).into_bytes());
    bytes.fold(0xcbf2_9ce4_8422_2325, |hash, byte| {
        (hash ^ u64::from(byte)).wrapping_mul(0x100_0000_01b3)
    })
}

// Users store coordinates in the picks: if a digest changes, mend the code and not the digest.
#[test]
fn picks_are_frozen() {
    assert_eq!(
        digest((1..=600).chain((640..=MAX_DEGREE).step_by(64))),
        0x634200f6279ab66d
    );
}

#[test]
#[ignore = "resolves all 4096 degrees"]
fn all_picks_are_frozen() {
    assert_eq!(digest(1..=MAX_DEGREE), 0x73f043db5d6b55b2);
}

#[test]
#[ignore = "measures fields up to degree 4096"]
fn the_cross_sum_decides_every_tie_in_weight() {
    for all in (1..=MAX_DEGREE).map(candidates) {
        for other in all[1..].iter().filter(|c| c.weight() == all[0].weight()) {
            let key = |c: &Candidate| (c.cross_sum(), c.gaussian_type().unwrap_or(usize::MAX));
            assert!(key(&all[0]) <= key(other), "{}", other.base());
        }
    }
}

#[test]
#[ignore = "weighs every Gaussian basis up to degree 1024"]
fn no_further_gaussian_type_is_lighter() {
    for n in 1..=MAX_DEGREE {
        let Some(least) = least_gaussian_type(n) else {
            continue;
        };
        assert!(least + FURTHER_TYPES <= MAX_GAUSSIAN_TYPE);
        let picked = weight(n);
        // The larger the field, the fewer terms cancel, and the closer the weight is to tn.
        let last = if n <= 1024 {
            MAX_GAUSSIAN_TYPE
        } else {
            least + FURTHER_TYPES
        };
        for t in (least..=last).filter(|&t| gaussian_exists(n, t)) {
            assert!(
                gaussian_table(n, t).weight() as u64 >= picked,
                "gnb:{n}:{t}"
            );
        }
    }
}

fn vectors(file: &str) -> Value {
    let folder = std::env::var("EXT_BASIS_VECTORS").expect("EXT_BASIS_VECTORS names a folder");
    serde_json::from_str(&std::fs::read_to_string(format!("{folder}/{file}")).unwrap()).unwrap()
}

fn list(value: &Value) -> &[Value] {
    value.as_array().filter(|list| !list.is_empty()).unwrap()
}

fn number(value: &Value) -> usize {
    value.as_u64().unwrap() as usize
}

#[test]
#[ignore = "needs EXT_BASIS_VECTORS"]
fn published_weights() {
    let file = vectors("least-weights.json");
    for entry in list(&file["exhaustive"])
        .iter()
        .chain(list(&file["computed_not_published"]))
    {
        let n = number(&entry["n"]);
        assert_eq!(entry["min"], weight(n));
        if entry["bases"].is_null() {
            continue;
        }
        let search = Search::new(n, Objective::Normal, usize::MAX).unwrap();
        assert_eq!(entry["bases"], search.scan(0, 1));
        let weights: Vec<u64> = search.best().iter().map(|found| found.weight).collect();
        assert_eq!(entry["max"], weights[weights.len() - 1]);
        assert_eq!(
            entry["bases_at_min"],
            weights.partition_point(|&w| w == weights[0])
        );
        assert_eq!(entry["sum_of_complexities"], weights.iter().sum::<u64>());
    }
    for entry in list(&file["searched"]) {
        let picked = pick(number(&entry["n"])).unwrap();
        let modulus = Bits::from_ones(list(&entry["minimal_polynomial"]).iter().map(number));
        assert_eq!(entry["complexity"], picked.weight());
        assert_eq!(modulus, picked.modulus());
    }
    for (n, count) in (1..).zip(list(&file["normal_basis_counts"])) {
        assert_eq!(normal_basis_count(n), count.as_u64().map(u128::from));
    }
}

#[test]
#[ignore = "needs EXT_BASIS_VECTORS"]
fn published_gaussian_types() {
    let file = vectors("gaussian-types.json");
    for entry in list(&file["published"]) {
        let t = number(&entry["T"]);
        let degrees: Vec<usize> = list(&entry["degrees"]).iter().map(number).collect();
        let is_listed = |&n: &usize| candidates(n).iter().any(|c| c.gaussian_type() == Some(t));
        for n in 2..=degrees[degrees.len() - 1] {
            assert_eq!(gaussian_exists(n, t), degrees.contains(&n), "gnb:{n}:{t}");
            // In small degrees, two types can give one basis, which is listed once.
            if n > EXHAUSTIVE_DEGREE {
                assert_eq!(is_listed(&n), degrees.contains(&n), "gnb:{n}:{t}");
            }
        }
    }
    let computed = &file["computed_not_published"];
    for (n, least) in (number(&computed["first_m"])..).zip(list(&computed["lowest_type"])) {
        assert_eq!(
            least_gaussian_type(n).unwrap_or(0),
            number(least),
            "degree {n}"
        );
    }
}
