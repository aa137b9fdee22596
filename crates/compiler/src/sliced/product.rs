//! The programs that multiply in one level of a tower. A level takes the first of these that it can:
//!
//! 1. One routine for the whole product.
//! 2. Its coefficients over the base go to polynomials, Karatsuba's formulas multiply those without reducing, and
//!    each coefficient of the result comes back once. The steps' constants must be short.
//! 3. Karatsuba's formula for its own step, over whole products in the level below.

use super::basis::Basis;
use super::fused::Fused;
use super::level_below::by_level_below;
use super::palindromic;
use super::routines::Routines;
use super::tower::{self, Steps, base_products, coefficients, longest_sum, stored};
use super::writer::{A, B, OUTPUT, Writer};
use crate::levels::formula;
use crate::pending::{Constant, Pending, constant};
use ext_basis_circuit::{self as circuit, Recipe, shared::LEAST_BASE};
use ext_basis_model::iso::Hub;
use ext_basis_model::tower::{StepKind, Tower};
use gf2_core::plan::{Place, Program, Region};
use std::sync::OnceLock;

/// The greatest degree at which `field!` prints routines for the sums of a step.
const MOST_OWN_DEGREE: usize = 256;

/// The most products in the base that stay unreduced. It bounds a program's length and its scratch.
const MOST_PRODUCTS: usize = 81;

/// The steps up to `level`, if their constants are short and their products few enough to be written out.
pub(super) fn short_steps(tower: &Tower, level: usize) -> Option<Vec<(StepKind, Constant)>> {
    let kinds = || {
        tower.levels[1..=level]
            .iter()
            .filter_map(|level| level.step.as_ref())
    };
    let products: usize = kinds()
        .map(|step| formula(step.kind).factors.len())
        .product();
    let steps = kinds()
        .enumerate()
        .map(|(below, step)| Some((step.kind, constant(tower, below, &step.constant)?)));
    (products <= MOST_PRODUCTS).then(|| steps.collect())?
}

/// `steps` as a recipe describes them.
fn for_recipe(steps: &Steps) -> Vec<circuit::Step> {
    let step = |(kind, constant): &(StepKind, Constant)| circuit::Step {
        degree: kind.degree(),
        constant: constant
            .iter()
            .map(|row| {
                row.iter()
                    .map(|entry| entry.to_words(1)[0] as u32)
                    .collect()
            })
            .collect(),
    };
    steps.iter().map(step).collect()
}

/// The program of the product in `level`. `below` is the product in the level below, if there is such a level.
pub(super) fn product(
    tower: &Tower,
    level: usize,
    below: Option<&Program>,
    takes_addend: bool,
    hub: &OnceLock<Hub>,
    routines: &mut dyn Routines,
) -> Program {
    let (n, mut writer) = (tower.levels[0].degree, Writer::new(routines, takes_addend));
    let is_written = short_steps(tower, level).is_some_and(|steps| {
        let basis = Basis::new(tower, hub, longest_sum(n, &steps));
        let whole = basis.base.as_ref().and_then(|base| {
            writer.find(&[Region::A, Region::B], Region::Output, |adds| {
                Recipe::FieldProduct {
                    base: base.clone(),
                    steps: for_recipe(&steps),
                    adds,
                }
            })
        });
        match whole {
            Some(routines) => writer.call(routines, &[A, B], OUTPUT),
            None if level > 0 && n < LEAST_BASE => return false,
            None if try_packed(&mut writer, &steps, &basis) => {}
            // Routines alone are faster than loops, above all in an unoptimised build.
            None if below.is_some_and(has_own_routines)
                && tower.levels[level].degree <= MOST_OWN_DEGREE =>
            {
                return false;
            }
            None => by_polynomials(&mut writer, n, &steps, &basis),
        }
        true
    });
    if let (false, Some(below)) = (is_written, below) {
        by_level_below(&mut writer, tower, level, below);
    }
    writer.finish(tower.levels[level].degree, below)
}

/// Whether the program or an inner one uses routines that `field!` printed. Only such programs are packed.
fn has_own_routines(program: &Program) -> bool {
    program.is_packed() || program.inner().iter().any(has_own_routines)
}

/// Writes the whole product with packed scratch, if there is a routine for every step. Returns whether it did.
fn try_packed(writer: &mut Writer, steps: &Steps, basis: &Basis) -> bool {
    writer.is_packed = true;
    writer.is_packed = try_routines(writer, steps, basis);
    writer.is_packed
}

/// Writes the product by unreduced polynomials over a base of degree `n`, with loops for whatever has no routine.
fn by_polynomials(writer: &mut Writer, n: usize, steps: &Steps, basis: &Basis) {
    if try_routines(writer, steps, basis) {
        return;
    }
    if steps.is_empty() {
        let product = palindromic::with_margins(writer, basis.likes_margins(), 2 * n - 1);
        products_from_factors(writer, n, steps, basis, product);
        return basis.reduce(writer, &[stored(product, 2 * n - 1)], basis.likes_margins());
    }
    let sums = unreduced(writer, n, steps, basis);
    basis.reduce(writer, &sums, false);
}

/// Writes the products in the base, and returns each unreduced coefficient of the result as a sum of those products.
pub(super) fn unreduced(
    writer: &mut Writer,
    n: usize,
    steps: &Steps,
    basis: &Basis,
) -> Vec<Pending> {
    match basis
        .base
        .as_ref()
        .and_then(|base| Fused::new(writer, base, steps))
    {
        Some(fused) => tower::sums_of_products(n, steps, fused.write(writer), &fused.starts),
        None => {
            let factors = basis.factors(writer, coefficients(steps), n);
            tower::unreduced(writer, n, steps, factors)
        }
    }
}

/// Writes the whole product, if one routine can make the result from all products in the base. Returns whether it did.
fn try_routines(writer: &mut Writer, steps: &Steps, basis: &Basis) -> bool {
    let Some(base) = &basis.base else {
        return false;
    };
    let (n, len) = (base.degree(), 2 * base.degree() - 1);
    let end_to_end = Vec::from_iter((0..base_products(steps)).map(|index| index * len));
    let reduction = |starts: &[usize], adds| Recipe::Reduction {
        base: base.clone(),
        steps: for_recipe(steps),
        starts: starts.into(),
        len,
        adds,
    };
    // Only a field's own routines are packed, and only those can pad a polynomial.
    let padded = if writer.is_packed && steps.is_empty() && basis.converts(writer) {
        writer.evenly_halved(n)
    } else {
        n
    };
    if writer.is_packed
        && !writer.has(&Recipe::ToPolynomials {
            base: base.clone(),
            count: 1,
            len: padded,
        })
    {
        return false;
    }
    let fused = Fused::new(writer, base, steps);
    let starts = fused.as_ref().map_or(&end_to_end, |fused| &fused.starts);
    let Some(routines) = writer.find(&[Region::Scratch], Region::Output, |adds| {
        reduction(starts, adds)
    }) else {
        return false;
    };
    let products = fused.map(|fused| fused.write(writer)).unwrap_or_else(|| {
        let products = writer.reserve(base_products(steps) * (2 * padded - 1));
        products_from_factors(writer, padded, steps, basis, products);
        products
    });
    writer.call(routines, &[products], OUTPUT);
    true
}

/// Writes all products in the base, end to end from `to` on, after a pass that makes their factors of `len` planes.
fn products_from_factors(writer: &mut Writer, len: usize, steps: &Steps, basis: &Basis, to: Place) {
    writer.scope(|writer| {
        let factors = basis.factors(writer, coefficients(steps), len);
        tower::products(writer, len, steps, factors, to);
    });
}
