//! The picks for a bare degree are frozen, because users store coordinates in them.
//!
//! `cargo run --release -p ext-basis-model --example picks > crates/model/tests/picks.txt`
//! prints the file that they are compared with.

use ext_basis_model::name::MAX_DEGREE;
use ext_basis_model::resolve;
use ext_basis_model::tower::Tower;
use ext_basis_model::{cost, picks};

#[path = "../examples/picks/frozen.rs"]
mod frozen;

fn assert_frozen(line: &str) {
    let is_listed = include_str!("picks.txt").lines().any(|known| known == line);
    assert!(is_listed, "picks.txt lacks `{line}`");
}

#[test]
fn well_known_picks_are_frozen() {
    for m in frozen::WELL_KNOWN {
        assert_frozen(&frozen::pick(m));
    }
}

#[test]
fn picks_up_to_600_are_frozen() {
    assert_frozen(&frozen::digest(600));
}

#[test]
#[ignore = "takes ten seconds"]
fn all_picks_are_frozen() {
    assert_frozen(&frozen::digest(MAX_DEGREE));
}

fn assert_builds(m: usize, candidate: &picks::Candidate) {
    let name = candidate.name().unwrap();
    let tower = Tower::from_name(&name).unwrap_or_else(|error| panic!("{name}: {error}"));
    assert_eq!(tower.name, name.to_string());
    assert_eq!(tower.top().degree, m, "{name}");
    assert_eq!(cost::of_tower(&tower), candidate.cost, "{name}");
}

#[test]
fn every_candidate_is_a_field_of_the_stated_cost() {
    for m in (1..=150).chain([216]) {
        let candidates = picks::candidates(m);
        assert!(candidates.is_sorted_by_key(|candidate| candidate.cost));
        candidates.iter().for_each(|c| assert_builds(m, c));
        assert_eq!(
            resolve::tower(&m.to_string()).unwrap().name,
            candidates[0].name().unwrap().to_string()
        );
    }
}

#[test]
#[ignore = "builds 4096 fields, which takes many minutes"]
fn every_pick_is_a_field() {
    (1..=MAX_DEGREE).for_each(|m| assert_builds(m, &picks::candidates(m)[0]));
}

#[test]
fn every_order_of_steps_competes() {
    // 12, 6/2, 4/3, 3/2/2, 2/2/3, 2/3/2, 1/2/2/3 and 1/2/3/2.
    assert_eq!(picks::shapes(12).len(), 8);
    assert_eq!(picks::shapes(81), [(81, vec![])]);
}

#[test]
fn degrees_beyond_the_limits_are_refused() {
    for m in [0, MAX_DEGREE + 1, usize::MAX] {
        assert!(picks::pick(m).unwrap_err().reason().contains("1 to 4096"));
    }
}
