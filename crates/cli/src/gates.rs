//! What the subcommands that count or print circuits share.

use anyhow::{Result, ensure};
use ext_basis::Field;
use ext_basis::search::Search;
use ext_basis_gates::{Products, fewest_gates, polynomial_bases};
use ext_basis_model::measures::Objective;
use ext_basis_model::name::Name;
use ext_basis_model::tower::Tower;
use ext_basis_model::{picks, resolve};
use std::collections::BTreeSet;

/// At this degree a product in a dense basis has over 800,000 gates, and a whole file takes half a minute.
const MAX_DEGREE: usize = 1024;

/// The sparsest bases that are compared by their gates, unless more are to be listed.
const SPARSEST: usize = 10;

pub(crate) fn check_degree(degree: usize) -> Result<()> {
    ensure!(
        degree <= MAX_DEGREE,
        "circuits are made up to degree {MAX_DEGREE}, not {degree}"
    );
    Ok(())
}

/// The model of a field whose circuits are within the limit.
pub(crate) fn tower(field: &Field) -> Result<Tower> {
    check_degree(field.degree())?;
    Ok(resolve::tower(field.name())?)
}

/// `search` with room for the sparsest bases that are worth comparing, if `limit` are to be listed.
pub(crate) fn widened(search: Search, limit: usize) -> Search {
    // A limit of zero stays, so that the search refuses it.
    search.limit(if limit == 0 { 0 } else { limit.max(SPARSEST) })
}

/// The first towers among which a bare degree picks. They have the best bases for Karatsuba's method.
pub fn picked_names(degree: usize) -> Vec<String> {
    picks::candidates(degree)
        .iter()
        .take(SPARSEST)
        .filter_map(|candidate| Some(candidate.name().ok()?.to_string()))
        .collect()
}

/// The bases of this shape over an optimal normal basis. The degree of the shape's step must divide `degree`.
pub fn optimal_names(degree: usize, shape: Objective) -> Vec<String> {
    let (base_degree, suffix) = (degree / shape.step_degree(), shape.suffix());
    [1, 2]
        .map(|t| format!("gnb:{base_degree}:{t}{suffix}"))
        .into_iter()
        .filter(|name| resolve::tower(name).is_ok())
        .collect()
}

/// The polynomial bases that are worth comparing.
pub fn polynomial_names(degree: usize) -> Vec<String> {
    polynomial_bases(degree)
        .into_iter()
        .map(|base| Name::from(base).to_string())
        .collect()
}

/// The `keep` of `names` whose products have the fewest gates, fewest first, with those numbers.
pub fn ranked(
    products: &mut Products,
    names: impl IntoIterator<Item = String>,
    keep: usize,
) -> Result<Vec<(String, usize)>> {
    let mut seen = BTreeSet::new();
    let mut towers = names
        .into_iter()
        .map(|name| resolve::tower(&name))
        .collect::<Result<Vec<_>, _>>()?;
    towers.retain(|tower| seen.insert(tower.name.clone()));
    Ok(fewest_gates(products, towers, keep)
        .into_iter()
        .map(|(tower, gates)| (tower.name, gates))
        .collect())
}
