//! The exhaustive search, against fields built one by one.

use ext_basis::search::exhaustive::{
    Found, Refusal, Search, estimated_seconds, normal_basis_count,
};
use ext_basis_model::algebra::Bits;
use ext_basis_model::measures::Objective;
use ext_basis_model::tower::Tower;

fn search(n: usize, objective: Objective, keep: usize, chunks: usize) -> (u64, Vec<Found>) {
    let search = Search::new(n, objective, keep).unwrap();
    let bases = (0..chunks).rev().map(|i| search.scan(i, chunks)).sum();
    (bases, search.best())
}

fn counted_density(name: &str) -> Option<u64> {
    let tower = Tower::from_name(&name.parse().unwrap()).ok()?;
    let field = tower.top();
    let weights = (0..field.degree).map(|i| field.mul_matrix(&Bits::unit(i)).weight() as u64);
    Some(weights.sum())
}

#[test]
fn it_finds_every_field_with_its_counted_density() {
    for n in [1, 2, 4, 6, 8, 10] {
        for objective in Objective::ALL {
            let density = |f| counted_density(&format!("normal:{f:#x}{}", objective.suffix()));
            let built = (1 << n..2 << n).filter_map(|f| Some((f, density(f)?)));
            let Ok(search) = Search::new(n, objective, usize::MAX) else {
                assert_eq!(built.count(), 0);
                continue;
            };
            search.scan(0, 1);
            let mut found: Vec<_> = search
                .best()
                .iter()
                .map(|f| (f.modulus, f.density))
                .collect();
            found.sort();
            assert_eq!(found, built.collect::<Vec<_>>(), "{n} {objective:?}");
        }
    }
}

#[test]
fn neither_pruning_nor_splitting_changes_the_ranking() {
    for objective in Objective::ALL {
        let (bases, all) = search(18, objective, usize::MAX, 1);
        for (keep, chunks) in [(0, 1), (1, 1), (1, 7), (10, 2), (10, 1000), (500, 16)] {
            let expected = (bases, all[..keep].to_vec());
            assert_eq!(search(18, objective, keep, chunks), expected);
        }
    }
}

#[test]
fn threads_share_one_search() {
    let shared = &Search::new(20, Objective::Kummer, 5).unwrap();
    std::thread::scope(|scope| {
        for chunk in 0..4 {
            scope.spawn(move || shared.scan(chunk, 4));
        }
    });
    assert_eq!(shared.best(), search(20, Objective::Kummer, 5, 1).1);
}

#[test]
fn the_count_is_what_a_scan_meets() {
    for n in 1..=22 {
        let (bases, _) = search(n, Objective::Normal, 1, 3);
        assert_eq!(normal_basis_count(n), Some(bases.into()));
    }
    assert_eq!(normal_basis_count(26), Some(1_290_240));
    assert_eq!(normal_basis_count(128), Some(1 << 120));
    assert!((1..=128).all(|n| estimated_seconds(n, Objective::Witt).is_finite()));
    assert!(estimated_seconds(4096, Objective::Normal).is_infinite());
}

#[test]
fn impossible_searches_are_refused() {
    let refusal = |n, objective| Search::new(n, objective, 1).unwrap_err();
    assert_eq!(refusal(0, Objective::Normal), Refusal::Degree(0));
    assert_eq!(refusal(41, Objective::Witt), Refusal::Degree(41));
    assert_eq!(refusal(9, Objective::Kummer), Refusal::AllCubes(9));
    let search = Search::new(4, Objective::Normal, 1).unwrap();
    assert_eq!((search.scan(0, 0), search.scan(5, 5)), (0, 0));
}
