//! The programs that multiply in one level of a tower.

use super::basis::Basis;
use super::karatsuba::{Multiplier, Pieces, Sums};
use super::shape::Shape;
use super::tower::TowerMultiplier;
use super::writer::Writer;
use crate::heap::IntoStore;
use crate::levels::formula;
use crate::pending::{Constant, Pending};
use ext_basis_model::iso::Hub;
use ext_basis_model::tower::{BaseKind, StepKind, Tower};
use gf2_core::plan::{Class, Leaves, Op, Program, Small, Store};
use std::sync::OnceLock;

/// The steps from the base to a level.
pub(super) type Steps = [(StepKind, Constant)];

/// An inner product of many batches, which reduces only once.
#[derive(Clone, Debug)]
pub struct InnerProduct {
    /// The planes at the start of the scratch that hold the unreduced sums. They start as zeros.
    pub sums: usize,
    /// Adds the product of two batches to the sums.
    pub accumulate: Program,
    /// Reduces the sums to one batch. It has no operand.
    pub finish: Program,
}

/// The degrees at which a dense basis multiplies in its hub, where the map back has half the inputs.
/// Below them that saves little, and above them the hub takes long to find.
const IN_HUB: std::ops::RangeInclusive<usize> = 56..=640;

/// The most planes of unreduced sums, unless the products in the base alone take more.
const MOST_SUMS: usize = 4096;

pub(super) fn base_products(steps: &Steps) -> usize {
    steps
        .iter()
        .map(|&(kind, _)| formula(kind).factors.len())
        .product()
}

fn basis<'a>(tower: &'a Tower, hub: &'a OnceLock<Hub>) -> Basis<'a> {
    let is_dense = !matches!(
        tower.base,
        BaseKind::Polynomial | BaseKind::Gaussian { t: 1 | 2 }
    );
    let in_hub = is_dense && tower.levels.len() == 1 && IN_HUB.contains(&tower.top().degree);
    Basis::new(
        tower,
        in_hub.then(|| hub.get_or_init(|| Hub::new(tower.top()))),
    )
}

pub(super) fn product(tower: &Tower, steps: &Steps, hub: &OnceLock<Hub>) -> Program {
    let programs = || program(tower, steps, basis(tower, hub), |_| None);
    let Some(shape) = small(tower, steps.len()) else {
        return programs();
    };
    let in_registers = vec![Op::Small(shape)].into_store();
    if shape.needs_wide_leaves() {
        let narrow = programs();
        return Program {
            variants: vec![narrow.variants[0].clone(), in_registers].into_store(),
            ..narrow
        };
    }
    Program {
        planes: tower.levels[steps.len()].degree,
        scratch: 0,
        variants: vec![in_registers].into_store(),
        tables: Store::Static(&[]),
    }
}

/// `None` for a product that fits the registers, where the sums would cost more than reducing.
pub(super) fn inner_product(
    tower: &Tower,
    steps: &Steps,
    hub: &OnceLock<Hub>,
) -> Option<InnerProduct> {
    if small(tower, steps.len()).is_some_and(|shape| !shape.needs_wide_leaves()) {
        return None;
    }
    let planes =
        |shape: &Shape, most| base_products(steps) * shape.product_pieces(most) * shape.piece;
    let pieces = |shape: &Shape| {
        let mut powers = (0..)
            .map(|exponent| 1 << exponent)
            .take_while(|&most| most < shape.pieces());
        powers
            .find(|&most| planes(shape, most) <= MOST_SUMS)
            .unwrap_or(shape.pieces())
    };
    let [accumulate, finish] = [true, false].map(|are_open| {
        program(tower, steps, basis(tower, hub), |shape| {
            Some(Sums {
                pieces: pieces(shape),
                are_open,
                used: 0,
            })
        })
    });
    let shapes =
        [Class::Narrow, Class::Wide].map(|class| Shape::best(tower.levels[0].degree, class));
    let sums = shapes
        .iter()
        .map(|shape| planes(shape, pieces(shape)))
        .max()?;
    Some(InnerProduct {
        sums,
        accumulate,
        finish,
    })
}

fn program(
    tower: &Tower,
    steps: &Steps,
    mut basis: Basis,
    sums: impl Fn(&Shape) -> Option<Sums>,
) -> Program {
    let (n, planes) = (tower.levels[0].degree, tower.levels[steps.len()].degree);
    let count = planes / n;
    let write = |basis: &mut Basis, class: Class| {
        let shape = &Shape::best(n, class);
        let sums = sums(shape);
        let kept = sums.map_or(0, |sums| {
            base_products(steps) * shape.product_pieces(sums.pieces)
        });
        let mut writer = Writer::keeping(class, shape.piece, kept);
        let [mut a, mut b] = match sums {
            Some(Sums {
                are_open: false, ..
            }) => [(); 2].map(|()| vec![Pieces::new(); count * shape.pieces()]),
            _ => basis.factors(&mut writer, shape, count),
        };
        let mut multiplier = TowerMultiplier {
            base: Multiplier {
                writer,
                shape,
                sums,
            },
            product_len: 2 * n as u32 - 1,
            products: Vec::new(),
        };
        let result = multiplier.multiply(steps, [&mut a, &mut b], 1, vec![Pending::new(); count]);
        let mut writer = multiplier.base.writer;
        if sums.is_none_or(|sums| !sums.are_open) {
            basis.reduce(&mut writer, &result);
        }
        writer
    };
    // The way back is planned on first use, so only then is it known which classes differ.
    let mut writers = vec![write(&mut basis, Class::Narrow)];
    for &class in &basis.tables.classes(n > Leaves::NARROW)[1..] {
        writers.push(write(&mut basis, class));
    }
    basis.tables.into_program(planes, writers)
}

fn small(tower: &Tower, level: usize) -> Option<Small> {
    let base = &tower.levels[0];
    let step = tower.levels[level].step.as_ref();
    let BaseKind::Gaussian { t: t @ (1 | 2) } = tower.base else {
        return None;
    };
    let shape = Small {
        len: base.degree as u32,
        // At degree 2 the two types are one basis.
        palindromic: t == 2 && base.degree > 2,
        blocks: step.map_or(1, |step| step.kind.degree()) as u32,
        constant_is_one: step.is_some_and(|step| step.constant == base.one),
    };
    let has_other_constant =
        !shape.constant_is_one && step.is_some_and(|step| step.constant != base.generator);
    (level <= 1 && shape.exists() && !has_other_constant).then_some(shape)
}
