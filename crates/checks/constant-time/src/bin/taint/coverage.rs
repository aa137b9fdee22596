//! Whether a list of fields uses every strategy that plans have.
//!
//! The matches have no catch-all, so a new kind of kernel does not compile until it is listed here.

use ext_basis_compiler::{self as compiler, Binding, SharedRoutines};
use ext_basis_model::resolve;
use gf2_core::plan::{
    ElementPlan, Factor, Inverse, Kind, LinearMap, Modulus, Op, Product, Program, SlicePlan,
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
    ModularSquare TowerSquare DenseMap SparseMap Rotation ShortInverse InverseByTable LongInverse ThroughScalars
    QuadraticFormula CubicFormula
    WholeRoutine SlicedCall SlicedInner SlicedKaratsuba SlicedSums SlicedMap SlicedMapOrSums SlicedRun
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
    used.extend(match &plan.inverse {
        Some(Inverse::Chain(_)) => Some(ShortInverse),
        Some(Inverse::Table(_)) => Some(InverseByTable),
        None => (!plan.runs.is_empty()).then_some(LongInverse),
    });
    used.extend((!plan.scalars.is_empty()).then_some(ThroughScalars));
    plan.below.iter().for_each(|below| elements(below, used));
}

fn program(program: &Program, used: &mut BTreeSet<Strategy>) {
    used.extend(program.ops().iter().map(|op| match op {
        Op::Call(_) if program.whole().is_some() => WholeRoutine,
        Op::Call(_) => SlicedCall,
        Op::Inner { .. } => SlicedInner,
        Op::Karatsuba(_) => SlicedKaratsuba,
        Op::Sums(_) => SlicedSums,
        Op::Map(map) if map.step.without_gfni.is_empty() => SlicedMap,
        Op::Map(_) => SlicedMapOrSums,
    }));
}

fn sliced(plan: &SlicedPlan, used: &mut BTreeSet<Strategy>) {
    for level in plan.levels.iter() {
        program(&level.product, used);
        used.extend((!level.runs.is_empty()).then_some(SlicedRun));
    }
    program(&plan.solve, used);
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

/// Names each strategy that none of these fields uses.
pub fn is_complete(names: &[&str]) -> bool {
    let (mut used, mut planes) = (BTreeSet::new(), BTreeSet::new());
    for name in names {
        let (tower, hub) = (&resolve::tower(name).expect("a field"), &Default::default());
        let routines = &mut SharedRoutines(gf2_core::sliced::shared::ALL);
        elements(&compiler::elements(tower, hub, Binding::RunTime), &mut used);
        sliced(
            &compiler::own_planes(tower, hub, routines).sliced,
            &mut used,
        );
        planes.extend(slices(&compiler::slices(tower, hub), &mut used));
    }
    let unused = ALL.iter().filter(|strategy| !used.contains(strategy));
    let mut gaps = Vec::from_iter(unused.map(|strategy| format!("{strategy:?}")));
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
