//! Whether a list of fields uses every strategy that plans have.
//!
//! The matches have no catch-all, so a new kind of kernel does not compile until it is listed here.

use ext_basis_compiler::Binding;
use ext_basis_model::resolve;
use gf2_core::plan::{
    Class, ElementPlan, Factor, Kind, LinearMap, Modulus, Op, Product, Program, Rounds, SlicedPlan,
    Square,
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
    Modular FewTerms ManyTerms PolynomialTower FoldsTwice Cyclic CyclicTower MappedWord MappedWords
    ModularSquare TowerSquare DenseMap SparseMap Rotation ShortInverse LongInverse ThroughScalars
    QuadraticFormula CubicFormula
    SlicedQuadraticFormula SlicedCubicFormula Rows Leaves RoundsInto RoundsBack
    ShortInto ShortBack LongInto LongBack SlicedMap Small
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

fn program(program: &Program, used: &mut BTreeSet<Strategy>) {
    // Valgrind runs no CPU of another class.
    used.extend(program.steps(Class::Narrow).iter().map(|op| match op {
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

fn sliced(plan: &SlicedPlan, used: &mut BTreeSet<Strategy>) {
    for level in plan.levels.iter() {
        match &level.product {
            Some(product) => program(product, used),
            None => used.extend([if level.kind == Kind::Cubic {
                SlicedCubicFormula
            } else {
                SlicedQuadraticFormula
            }]),
        }
    }
    program(&plan.solve, used);
}

/// Names each strategy that none of these fields uses.
pub fn is_complete(names: &[&str]) -> bool {
    let mut used = BTreeSet::new();
    for name in names {
        let tower = resolve::tower(name).expect("a field");
        elements(
            &ext_basis_compiler::elements(&tower, &Default::default(), Binding::RunTime),
            &mut used,
        );
        sliced(
            &ext_basis_compiler::sliced(&tower, &Default::default()),
            &mut used,
        );
    }
    let missing = ALL.iter().filter(|strategy| !used.contains(strategy));
    missing
        .inspect(|strategy| println!("no field's plan has {strategy:?}"))
        .count()
        == 0
}
