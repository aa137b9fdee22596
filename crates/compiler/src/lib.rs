//! Internal to `ext-basis`: from a [`Tower`] to the plans that the kernels run.
//!
//! A plan never changes a result, so the costs that choose between plans may be tuned in any
//! release. All data here is public, and nothing is a stable interface.
#![forbid(unsafe_code)]

mod circuit;
mod cyclic;
mod element;
mod karatsuba;
mod limbs;
mod palindromic;
mod program;
mod sliced;

pub use element::{dense, elements};
pub use limbs::{LimbPlan, limbs};
pub use sliced::sliced;

use ext_basis_model::algebra::Matrix;
use ext_basis_model::tower::{BaseKind, StepKind, Tower};
use gf2_core::plan::{
    INVERSE_TEMPORARIES, Kind, LevelPlan, PRODUCT_TEMPORARIES, Plan, TOP_TEMPORARIES,
};

/// What differs between the plans for elements and for batches.
trait Target {
    type Product;
    type Map;
    /// Coordinates in a word.
    const WORD_BITS: usize;

    /// Asked for each level in turn, base first.
    fn product(&mut self, tower: &Tower, level: usize) -> Option<Self::Product>;
    fn map(&mut self, matrix: &Matrix) -> Self::Map;
    /// Squaring in a normal basis, if a map beats the general rotation.
    fn rotation(&mut self, degree: usize) -> Option<Self::Map>;
    /// The most scratch that any product or map made so far needs.
    fn scratch(&self) -> usize;
}

fn kind(tower: &Tower, level: usize) -> Kind {
    match (
        tower.levels[level].step.as_ref().map(|step| step.kind),
        tower.base,
    ) {
        (Some(StepKind::Quadratic), _) => Kind::Quadratic,
        (Some(StepKind::Cubic), _) => Kind::Cubic,
        (None, BaseKind::Polynomial) => Kind::Polynomial,
        (None, _) => Kind::Normal,
    }
}

fn plan<T: Target>(tower: &Tower, mut target: T) -> Plan<T::Product, T::Map> {
    let words = |level: usize| tower.levels[level].degree.div_ceil(T::WORD_BITS);
    let mut scratch = TOP_TEMPORARIES * words(tower.levels.len() - 1);
    let (mut levels, mut square) = (Vec::new(), None);
    for (index, level) in tower.levels.iter().enumerate() {
        let (kind, product) = (kind(tower, index), target.product(tower, index));
        if index > 0 {
            let karatsuba = if product.is_none() {
                PRODUCT_TEMPORARIES
            } else {
                0
            };
            scratch += (INVERSE_TEMPORARIES + karatsuba) * words(index - 1);
        }
        square = (kind != Kind::Normal).then(|| level.square_matrix());
        let scale = level
            .step
            .as_ref()
            .map(|step| tower.levels[index - 1].mul_matrix(&step.constant));
        levels.push(LevelPlan {
            degree: level.degree,
            kind,
            product,
            square: match &square {
                Some(matrix) => Some(target.map(matrix)),
                None => target.rotation(level.degree),
            },
            scale: scale.map(|matrix| target.map(&matrix)),
        });
    }
    let top = tower.top();
    let sqrt = square.map(|square| target.map(&square_root(&square)));
    let solve = target.map(&top.solve_matrix());
    Plan {
        levels: levels.into(),
        sqrt,
        solve,
        one: top.one.to_words(top.degree.div_ceil(64)).into(),
        trace: top.trace_mask().to_words(top.degree.div_ceil(64)).into(),
        scratch: scratch + target.scratch(),
    }
}

fn square_root(square: &Matrix) -> Matrix {
    square.inverse().expect("squaring is one to one in a field")
}
