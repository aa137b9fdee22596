//! Whether a list of fields uses every strategy that plans have.
//!
//! The matches have no catch-all, so a new kind of kernel does not compile until it is listed here.

use ext_basis_compiler::{self as compiler, Binding};
use ext_basis_model::resolve;
use gf2_core::plan::{
    Class, ElementPlan, Factor, Kind, LinearMap, Modulus, Op, Product, Program, Rounds, SlicePlan,
    SlicedPlan, Square,
};
use std::collections::BTreeSet;

macro_rules! strategies {
    ($($name:ident)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
        enum Strategy { $($name),* }
        const ALL: &[Strategy] = &[$(Strategy::$name),*];
    };
}

strategies! {
    Modular FewTerms ManyTerms PolynomialTower FoldsTwice Cyclic CyclicTower MappedWord MappedWords Halves
    ModularSquare TowerSquare DenseMap SparseMap Rotation ShortInverse LongInverse ThroughScalars
    QuadraticFormula CubicFormula
    SlicedQuadraticFormula SlicedCubicFormula Rows Leaves RoundsInto RoundsBack
    ShortInto ShortBack LongInto LongBack SlicedMap Small
    FactorMaps PlainLimbs MappedLimbs ElementByElement PlainBytes MappedBytes
    WholeLimb TrinomialLimb PentanomialLimb WholePair TrinomialPair PentanomialPair LongLimbs
}
use Strategy::*;

fn modulus(modulus: &Modulus) -> [Strategy; 2] {
    if modulus.folds_twice {
        return [FoldsTwice; 2];
    }
    [&modulus.tail, &modulus.reciprocal].map(|Factor { terms, .. }| {
        if terms.is_empty() {
            ManyTerms
        } else {
            FewTerms
        }
    })
}

fn map(map: &LinearMap) -> Strategy {
    match map {
        LinearMap::Dense(_) => DenseMap,
        LinearMap::Sparse(_) => SparseMap,
    }
}

fn elements(plan: &ElementPlan, used: &mut BTreeSet<Strategy>) {
    match &plan.product {
        Some(Product::Modular(plan)) => used.extend(modulus(plan).into_iter().chain([Modular])),
        Some(Product::PolynomialTower(_)) => used.extend([PolynomialTower]),
        Some(Product::Halves(_)) => used.extend([Halves]),
        Some(Product::Cyclic(_)) => used.extend([Cyclic]),
        Some(Product::CyclicTower(_)) => used.extend([CyclicTower]),
        Some(Product::Mapped(plan)) => {
            used.extend([plan.modulus.as_ref().map_or(MappedWord, |_| MappedWords)])
        }
        None => used.extend([if plan.kind == Kind::Cubic {
            CubicFormula
        } else {
            QuadraticFormula
        }]),
    }
    used.insert(match &plan.square {
        Some(Square::Modular(_)) => ModularSquare,
        Some(Square::PolynomialTower(_)) => TowerSquare,
        Some(Square::Linear(square)) => map(square),
        None => Rotation,
    });
    used.extend(
        [&plan.sqrt, &plan.solve, &plan.scale]
            .into_iter()
            .flatten()
            .map(map),
    );
    used.extend(
        (!plan.runs.is_empty()).then_some(if plan.inverse.is_some() {
            ShortInverse
        } else {
            LongInverse
        }),
    );
    used.extend((!plan.scalars.is_empty()).then_some(ThroughScalars));
    plan.below.iter().for_each(|below| elements(below, used));
}

fn program(program: &Program, class: Class, used: &mut BTreeSet<Strategy>) {
    used.extend(program.steps(class).iter().map(|op| match op {
        Op::Rows { .. } => Rows,
        Op::Leaves(_) => Leaves,
        Op::Rounds(Rounds::Into { .. }) => RoundsInto,
        Op::Rounds(Rounds::Back { .. }) => RoundsBack,
        Op::Rounds(Rounds::ShortInto { .. }) => ShortInto,
        Op::Rounds(Rounds::ShortBack { .. }) => ShortBack,
        Op::Rounds(Rounds::LongInto { .. }) => LongInto,
        Op::Rounds(Rounds::LongBack { .. }) => LongBack,
        Op::Map { .. } => SlicedMap,
        Op::Small(_) => Small,
    }));
}

fn sliced(plan: &SlicedPlan, class: Class, used: &mut BTreeSet<Strategy>) {
    for level in plan.levels.iter() {
        match &level.product {
            Some(product) => program(product, class, used),
            None => used.extend([if level.kind == Kind::Cubic {
                SlicedCubicFormula
            } else {
                SlicedQuadraticFormula
            }]),
        }
    }
    program(&plan.solve, class, used);
}

/// Vectors have the same limbs and byte planes. The result is the number of those planes.
fn slices(
    SlicePlan {
        factors,
        limbs,
        bytes,
    }: &SlicePlan,
    used: &mut BTreeSet<Strategy>,
) -> Option<usize> {
    used.extend(factors.as_ref().map(|_| FactorMaps));
    used.insert(limbs.as_ref().map_or(ElementByElement, |plan| {
        if plan.maps.is_some() {
            MappedLimbs
        } else {
            PlainLimbs
        }
    }));
    used.extend(limbs.as_ref().map(|plan| {
        let (modulus, [_, j, k]) = (plan.modulus, plan.modulus.terms());
        match (modulus.limbs(), modulus.degree() % 64, j == k) {
            (1, 0, _) => WholeLimb,
            (1, _, true) => TrinomialLimb,
            (1, _, false) => PentanomialLimb,
            (2, 0, _) => WholePair,
            (2, _, true) => TrinomialPair,
            (2, _, false) => PentanomialPair,
            _ => LongLimbs,
        }
    }));
    used.extend(bytes.as_ref().map(|plan| {
        if plan.maps.is_some() {
            MappedBytes
        } else {
            PlainBytes
        }
    }));
    Some(bytes.as_ref()?.modulus.planes)
}

/// Names each strategy that none of these fields uses on some class of CPU.
pub fn is_complete(names: &[&str]) -> bool {
    let (mut used, mut planes, mut gaps) = (
        [Class::Narrow, Class::Wide, Class::WideWithGfni].map(|class| (class, BTreeSet::new())),
        BTreeSet::new(),
        Vec::new(),
    );
    for name in names {
        let (tower, hub) = (&resolve::tower(name).expect("a field"), &Default::default());
        let plans = (
            compiler::elements(tower, hub, Binding::RunTime),
            compiler::sliced(tower, hub),
            compiler::slices(tower, hub),
        );
        for (class, used) in &mut used {
            elements(&plans.0, used);
            sliced(&plans.1, *class, used);
            planes.extend(slices(&plans.2, used));
        }
    }
    for (class, used) in used {
        gaps.extend(
            ALL.iter()
                .filter(|strategy| !used.contains(strategy))
                .map(|strategy| format!("{strategy:?} for the class {class:?}")),
        );
    }
    let all_planes = (1..=64).filter(|planes| compiler::has_byte_planes(8 * planes));
    gaps.extend(
        all_planes
            .filter(|count| !planes.contains(count))
            .map(|count| format!("{count} byte planes")),
    );
    gaps.iter()
        .for_each(|gap| println!("no field's plan has {gap}"));
    gaps.is_empty()
}
