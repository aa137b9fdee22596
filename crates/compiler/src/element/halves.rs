//! Products in a quadratic extension, by way of the hub of the level below.

use super::Binding;
use super::polynomial::prepared;
use crate::heap::IntoStore;
use ext_basis_model::algebra::{Bits, Matrix, Quotient};
use ext_basis_model::iso::Hub;
use ext_basis_model::tower::{Change, Level, StepKind, Tower};
use gf2_core::Block;
use gf2_core::plan::{Halves, Store};

/// The level below, and the c₀ and c₁ of y² = c₁y + c₀, if level `index` is a quadratic extension of a field of 33 to
/// 64 bits.
pub(super) fn quadratic(tower: &Tower, index: usize) -> Option<(&Level, [&Bits; 2])> {
    let found = match (&tower.levels[index].step, tower.origin.as_deref()) {
        (Some(step), _) if step.kind == StepKind::Quadratic => (
            &tower.levels[index - 1],
            [&step.constant, &tower.levels[index - 1].one],
        ),
        (None, Some(origin))
            if let Change::Root(relation) = &origin.change
                && let [c0, c1] = &relation[..] =>
        {
            (origin.below.top(), [c0, c1])
        }
        _ => return None,
    };
    (33..=64).contains(&found.0.degree).then_some(found)
}

/// The plan of a product in the extension that [`quadratic`] found.
pub(super) fn halves((below, relation): (&Level, [&Bits; 2]), binding: Binding) -> Halves {
    let hub = Hub::new(below);
    let polynomials = Quotient::new(hub.modulus.clone());
    let with_multiple = |constant| {
        let constant = hub.to_hub.apply(constant);
        [0, below.degree].map(|power| polynomials.reduce(&constant.shl(power)).to_words(1)[0])
    };
    Halves {
        modulus: prepared(&hub.modulus, binding),
        relation: relation.map(with_multiple).concat().into_store(),
        into: table(&hub.to_hub, 8, [0; 4]),
        back: table(&hub.from_hub, 4, [0, 0, 4, 4]),
    }
}

/// `matrix` in the layout of [`Halves`]. Word i of each entry is for the entry's rotation plus `offsets[i]`.
fn table(matrix: &Matrix, rotations: usize, offsets: [usize; 4]) -> Store<Block> {
    let image = |input: usize| {
        matrix
            .images()
            .get(input)
            .map_or(0, |image| image.to_words(1)[0])
            .to_le_bytes()
    };
    let word = |index: usize| {
        let (rotation, bit) = (index / 32 + offsets[index % 4], index / 4 % 8);
        u64::from_le_bytes(std::array::from_fn(|byte| {
            image(8 * byte + bit)[(byte + rotation) % 8]
        }))
    };
    Vec::from_iter(
        (0..4 * rotations).map(|block| Block(std::array::from_fn(|i| word(8 * block + i)))),
    )
    .into_store()
}
