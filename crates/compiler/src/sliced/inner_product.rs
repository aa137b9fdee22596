//! Inner products of many batches, which add their terms up unreduced and reduce once.

use super::basis::Basis;
use super::product::{short_steps, unreduced};
use super::routines::Routines;
use super::tower::{coefficients, longest_sum, store, stored};
use super::writer::Writer;
use crate::pending::Pending;
use ext_basis_circuit::shared::LEAST_BASE;
use ext_basis_model::iso::Hub;
use ext_basis_model::tower::Tower;
use gf2_core::plan::{InnerProduct, Op, Region, SlicedPlan};
use std::sync::OnceLock;

/// The programs for `tower`, whose other operations are `plan`, unless a sum of whole products is the only way or the
/// faster.
pub fn sliced_inner_product(
    tower: &Tower,
    plan: &SlicedPlan,
    hub: &OnceLock<Hub>,
    routines: &mut dyn Routines,
) -> Option<InnerProduct> {
    let (n, planes) = (tower.levels[0].degree, tower.top().degree);
    let steps = short_steps(tower, tower.levels.len() - 1)?;
    // A routine reduces a product in less time than a loop takes to add it to the sums.
    let has_no_loop = plan
        .top()
        .product
        .ops()
        .iter()
        .all(|op| matches!(op, Op::Call(_)));
    if has_no_loop || n < LEAST_BASE && !steps.is_empty() {
        return None;
    }
    let (count, len) = (coefficients(&steps), longest_sum(n, &steps));
    let basis = Basis::new(tower, hub, len);
    let totals = Vec::from_iter(
        (0..count).map(|index| stored((Region::Scratch, (index * len) as u32), len)),
    );

    let mut writer = Writer::new(routines, false);
    let first = writer.reserve(count * len);
    let terms = unreduced(&mut writer, n, &steps, &basis);
    store(
        &mut writer,
        &Vec::<Pending>::from_iter(terms.iter().zip(&totals).map(|(a, b)| a ^ b)),
        first,
        len,
    );
    let accumulate = writer.finish(planes, None);

    let mut writer = Writer::new(routines, false);
    writer.reserve(count * len);
    basis.reduce(&mut writer, &totals, false);
    Some(InnerProduct {
        sums: count * len,
        accumulate,
        finish: writer.finish(planes, None),
    })
}
