//! Isomorphisms between fields of one degree.
//!
//! Each degree has a hub: the polynomial basis of [`hub_modulus`]. A field meets the hub by sending
//! x to the root of that modulus with the least coordinates, and the default isomorphism goes
//! through the hub. So it depends on no algorithm, the map back is its inverse, and two default maps
//! compose to a third.
//!
//! Finding a map handles public data only, and takes time that depends on it.

mod cyclotomic;
mod embedding;
mod subfields;

pub use crate::algebra::least_sparse_irreducible as hub_modulus;
pub use embedding::{default_embedding, pinned_embedding, relative_basis};

use crate::algebra::{Bits, Matrix, Quotient};
use crate::tower::Level;

/// The isomorphism between a field and the hub of its degree.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Hub {
    /// The hub's modulus.
    pub modulus: Bits,
    /// From the field's coordinates to the hub's.
    pub to_hub: Matrix,
    /// From the hub's coordinates to the field's.
    pub from_hub: Matrix,
}

impl Hub {
    /// Finds the isomorphism for `level`.
    pub fn new(level: &Level) -> Hub {
        Hub::with_modulus(level, hub_modulus(level.degree))
    }

    fn with_modulus(level: &Level, modulus: Bits) -> Hub {
        let (field, m) = (&level.quotient, level.degree);
        let root = any_root(&Quotient::new(modulus.clone()), field);
        let roots = Matrix::from_images(m, field.conjugates(&root).take(m).collect());
        let coordinates = roots.then(&level.from_power);
        let least = coordinates.images().iter().zip(roots.images()).min();
        let (_, least) = least.expect("the degree is positive");
        let from_hub = substitution(field, least).then(&level.from_power);
        let to_hub = from_hub
            .inverse()
            .expect("a root of the modulus has full degree");
        Hub {
            modulus,
            to_hub,
            from_hub,
        }
    }
}

/// The default isomorphism.
///
/// # Panics
/// If the degrees differ.
pub fn default_map(from: &Level, to: &Level) -> Matrix {
    assert_eq!(
        from.degree, to.degree,
        "fields of different degrees are not isomorphic"
    );
    let Hub {
        modulus, to_hub, ..
    } = Hub::new(from);
    to_hub.then(&Hub::with_modulus(to, modulus).from_hub)
}

/// The default isomorphism, followed by the least Frobenius power that sends `from.generator` to
/// `image_of_generator`. `None` if no isomorphism does so.
pub fn pinned_map(from: &Level, to: &Level, image_of_generator: &Bits) -> Option<Matrix> {
    if from.degree != to.degree || image_of_generator.bit_len() > to.degree {
        return None;
    }
    let field = &to.quotient;
    let default = default_map(from, to).then(&to.to_power);
    let wanted = to.to_power.apply(image_of_generator);
    let images = field.conjugates(&default.apply(&from.generator));
    let mut frobenius = images.zip(field.conjugates(&field.x())).take(to.degree);
    let (_, image_of_x) = frobenius.find(|(image, _)| *image == wanted)?;
    Some(
        default
            .then(&substitution(field, &image_of_x))
            .then(&to.from_power),
    )
}

/// The map p(x) ↦ p(a).
fn substitution(field: &Quotient, a: &Bits) -> Matrix {
    Matrix::from_images(
        field.degree(),
        field.powers(a).take(field.degree()).collect(),
    )
}

/// A root in `field` of the modulus of `hub`.
fn any_root(hub: &Quotient, field: &Quotient) -> Bits {
    if hub.modulus() == field.modulus() {
        return field.x();
    }
    let [in_hub, in_field] = subfields::conjugate_generators([hub, field]);
    let as_polynomial = substitution(hub, &in_hub)
        .inverse()
        .expect("a generator has full degree");
    substitution(field, &in_field).apply(&as_polynomial.apply(&hub.x()))
}
