//! Searches against the best known densities, and against the fields that they name.

use ext_basis::Field;
use ext_basis::search::{Found, Search, Shape, paper};
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

const SHAPES: [Shape; 4] = [
    Shape::Normal,
    Shape::ArtinSchreier,
    Shape::Kummer,
    Shape::Witt,
];

/// The degree, and the best known density of a normal basis, `/as`, `/kummer` and `/as:1`.
const BEST_KNOWN: [(usize, [u64; 3], Option<u64>); 13] = [
    (6, [66, 77, 51], Some(75)),
    (12, [276, 365, 315], None),
    (18, [630, 869, 699], Some(765)),
    (24, [2520, 1369, 1707], None),
    (30, [1770, 3805, 2595], Some(3375)),
    (36, [2556, 3133, 4491], None),
    (42, [5670, 10921, 4299], Some(9975)),
    (48, [20400, 14041, 13923], None),
    (54, [11286, 23245, 17403], Some(19035)),
    (60, [7140, 10445, 16155], None),
    (66, [8646, 12677, 14331], Some(10725)),
    (72, [25704, 12745, 42423], None),
    (78, [18018, 17789, 15459], Some(15015)),
];

fn checked(search: Search, m: usize) -> Vec<Found> {
    let found = search.run().unwrap();
    assert!(!found.is_empty() && found.is_sorted_by_key(Found::density));
    for (i, basis) in found.iter().enumerate() {
        let field = basis.field();
        assert_eq!(
            (
                field.name(),
                field.degree(),
                field.density(),
                field.product_cost()
            ),
            (basis.name(), m, basis.density(), basis.product_cost())
        );
        assert!(!found[..i].contains(basis), "{field} is listed twice");
    }
    found
}

#[test]
fn a_plain_search_reaches_the_best_known_densities() {
    for (m, by_shape, with_one) in BEST_KNOWN {
        let any = checked(Search::new(m), m)[0].density();
        assert!(
            by_shape
                .into_iter()
                .chain(with_one)
                .all(|known| any <= known),
            "{m}"
        );
        for (shape, known) in SHAPES.into_iter().zip(by_shape) {
            assert!(
                checked(Search::new(m).shape(shape), m)[0].density() <= known,
                "{m} {shape}"
            );
        }
    }
}

#[test]
fn results_are_the_fields_that_they_name_and_no_shape_beats_a_plain_search() {
    for m in (1..=64).chain([108, 128, 144, 216]) {
        let any = checked(Search::new(m), m)[0].density();
        for (shape, divisor) in SHAPES.into_iter().zip([1, 2, 6, 4]) {
            let search = Search::new(m).shape(shape);
            if m % divisor != 0 {
                assert!(search.run().is_err(), "{m} {shape}");
                continue;
            }
            for basis in checked(search, m) {
                let step = basis
                    .name()
                    .split_once('/')
                    .map_or("normal", |(_, step)| step);
                assert_eq!(step, shape.to_string());
                assert!(any <= basis.density(), "{}", basis.name());
            }
        }
    }
}

#[test]
fn an_exhaustive_search_lists_every_basis() {
    // GF(2^8) has 16 normal bases.
    for (shape, degree) in SHAPES.into_iter().zip([1, 2, 3, 4]) {
        let suffix = if degree == 1 {
            String::new()
        } else {
            format!("/{shape}")
        };
        let all =
            (0x100..0x200).flat_map(|modulus| Field::new(&format!("normal:{modulus:#x}{suffix}")));
        let mut expected: Vec<u64> = all.map(|field| field.density()).collect();
        expected.sort();
        let search = Search::new(8 * degree)
            .shape(shape)
            .exhaustive(true)
            .limit(100);
        assert_eq!(search.work().unwrap().bases(), 16);
        let found = checked(search, 8 * degree);
        assert_eq!(
            found.iter().map(Found::density).collect::<Vec<_>>(),
            expected
        );
    }
}

#[test]
fn the_lightest_base_does_not_always_win() {
    let found = checked(
        Search::new(32).shape(Shape::ArtinSchreier).exhaustive(true),
        32,
    );
    assert_eq!(
        (found[0].density(), found[0].field().base_weight()),
        (7209, Some(89))
    );
}

#[test]
fn progress_adds_up_to_the_work() {
    let (search, done) = (Search::new(20).exhaustive(true), AtomicU64::new(0));
    search
        .run_with_progress(|bases| _ = done.fetch_add(bases, Relaxed))
        .unwrap();
    // The normal bases of degree 20, 10 and 5.
    assert_eq!(done.into_inner(), 24_576 + 48 + 3);
    assert_eq!(search.work().unwrap().bases(), 24_576 + 48 + 3);
}

#[test]
fn refusals_name_their_cause() {
    for (search, cause) in [
        (Search::new(0), "from 1 to 4096, not 0"),
        (Search::new(4097), "from 1 to 4096, not 4097"),
        (Search::new(8).limit(0), "from 1 to 1000 bases"),
        (Search::new(10).shape(Shape::Witt), "4 does not divide 10"),
        (Search::new(9).shape(Shape::Kummer), "everything is a cube"),
        (Search::new(41).exhaustive(true), "cannot finish"),
        (Search::new(78).exhaustive(true), "try the shape `as`"),
    ] {
        let message = search.run().unwrap_err().to_string();
        assert!(message.contains(cause), "{message}");
    }
    let large = Field::new("poly:1279,216,0").unwrap();
    assert!(
        large
            .table_counts_by_counting()
            .unwrap_err()
            .to_string()
            .contains("1024")
    );
}

#[test]
fn the_papers_densities_are_reached_and_its_gaps_filled() {
    assert_eq!(paper::densities().len(), BEST_KNOWN.len());
    for (row, (m, by_shape, with_one)) in paper::densities().zip(BEST_KNOWN) {
        assert_eq!(row.degree, m);
        for (entry, known) in [row.normal, row.artin_schreier, row.kummer]
            .iter()
            .zip(by_shape)
        {
            assert!(entry.density <= known, "{}", entry.field);
            assert!(entry.printed.is_none_or(|printed| printed == known));
        }
        assert_eq!(row.artin_schreier_one.map(|entry| entry.density), with_one);
    }
}
