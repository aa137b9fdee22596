//! The plans for values that sit in limbs or in byte planes, in a basis of the kernels' own.

use crate::heap::IntoStore;
use crate::tables::dense;
use ext_basis_model::algebra::{Bits, Matrix, Quotient};
use ext_basis_model::iso::Hub;
use ext_basis_model::tower::{BaseKind, Level, Tower};
use gf2_core::plan::{
    ByteModulus, FactorTable, InBasis, LimbModulus, LinearOperations, MOST_MAPPED_BYTES, SlicePlan,
};
use std::sync::OnceLock;

/// Beyond this degree, slices multiply element by element: a tile of limbs would not suit the stack, and
/// the hub takes long to find.
pub const MOST_DEGREE_IN_TILES: usize = 640;

/// All that a vector needs to compute in a basis that suits the kernels.
pub type VectorPlan<Modulus> = (InBasis<Modulus>, LinearOperations);

/// A modulus, with the matrix from the field's coordinates into the modulus's basis, and the matrix back.
struct Change<Modulus>(Modulus, Matrix, Matrix);

impl<Modulus: Copy> Change<Modulus> {
    fn basis(&self) -> InBasis<Modulus> {
        let Self(modulus, into, back) = self;
        let maps = (*into != Matrix::identity(into.inputs())).then(|| [dense(into), dense(back)]);
        InBasis {
            modulus: *modulus,
            maps,
        }
    }

    fn for_vectors(self, level: &Level) -> VectorPlan<Modulus> {
        let (basis, Self(_, into, back)) = (self.basis(), self);
        let within = |map: Matrix| dense(&back.then(&map).then(&into));
        let linear = LinearOperations {
            sqrt: within(level.square_root_matrix()),
            solve: within(level.solve_matrix()),
            trace: back
                .transpose()
                .apply(&level.trace_mask())
                .to_words(level.degree.div_ceil(64))
                .into_store(),
        };
        (basis, linear)
    }
}

/// `modulus`, if limbs can be reduced by it.
fn for_limbs(modulus: &Bits, degree: usize) -> Option<LimbModulus> {
    let middle: Vec<usize> = modulus.slice(0, degree).ones().skip(1).collect();
    match middle[..] {
        [i] => LimbModulus::new(degree, [i, 1, 1]),
        [i, j, k] => LimbModulus::new(degree, [i, j, k]),
        _ => None,
    }
}

/// Limbs in the field's own basis, which need no maps.
fn to_own_limbs(level: &Level) -> Option<Change<LimbModulus>> {
    let identity =
        Some(Matrix::identity(level.degree)).filter(|identity| *identity == level.from_power)?;
    Some(Change(
        for_limbs(level.quotient.modulus(), level.degree)?,
        identity.clone(),
        identity,
    ))
}

/// Limbs in the basis where they multiply fastest: a trinomial's if that has kernels, or else the hub.
fn to_limbs(level: &Level, hub: &Hub) -> Option<Change<LimbModulus>> {
    let degree = level.degree;
    let is_fastest = |modulus: LimbModulus| modulus.has_trinomial_kernels();
    if let Some(own) = to_own_limbs(level).filter(|own| is_fastest(own.0)) {
        return Some(own);
    }
    let trinomial = (1..degree.min(64))
        .map(|i| Bits::from_ones([degree, i, 0]))
        .filter_map(|trinomial| Some((for_limbs(&trinomial, degree)?, trinomial)))
        .find(|(modulus, trinomial)| is_fastest(*modulus) && trinomial.is_irreducible());
    Some(match trinomial {
        Some((modulus, trinomial)) => {
            let own = Hub::new(&Level::polynomial(Quotient::new(trinomial)));
            Change(
                modulus,
                hub.to_hub.then(&own.from_hub),
                own.to_hub.then(&hub.from_hub),
            )
        }
        None => Change(
            for_limbs(&hub.modulus, degree)?,
            hub.to_hub.clone(),
            hub.from_hub.clone(),
        ),
    })
}

/// Whether fields of this degree can lie in byte planes.
pub fn has_byte_planes(degree: usize) -> bool {
    degree.is_multiple_of(8) && degree <= 64
}

/// The change into byte planes. The powers of their generator y are a polynomial basis over GF(2), so the change goes from
/// the field to the hub, on to those powers, and from there to bytes.
fn to_bytes(hub: &Hub) -> Option<Change<ByteModulus>> {
    let degree = Some(hub.to_hub.inputs()).filter(|&degree| has_byte_planes(degree))?;
    let (modulus, aes) = (
        ByteModulus { planes: degree / 8 },
        Quotient::new(Bits::from_words(&[0x11b])),
    );
    let (terms, constant) = modulus.tail();
    let times_y = |power: &Bits| {
        let top = power.shr(degree - 8);
        let start = power.slice(0, degree - 8).shl(8)
            ^ &aes.mul(&top, &Bits::from_words(&[constant.into()]));
        Some(
            (1..8)
                .filter(|i| terms >> i & 1 == 1)
                .fold(start, |sum, i| sum ^ &top.shl(8 * i)),
        )
    };
    let mut powers: Vec<Bits> = std::iter::successors(Some(Bits::unit(0)), times_y)
        .take(degree + 1)
        .collect();
    let (highest, from_powers) = (powers.pop()?, Matrix::from_images(degree, powers));
    let to_powers = from_powers.inverse().expect("y generates the field");
    let minimal = Quotient::new(to_powers.apply(&highest) ^ &Bits::unit(degree));
    let own = Hub::new(&Level::polynomial(minimal));
    Some(Change(
        modulus,
        hub.to_hub.then(&own.from_hub).then(&from_powers),
        to_powers.then(&own.to_hub).then(&hub.from_hub),
    ))
}

/// The plan for limbs, or `None` if the hub's tail is too long for their kernels. It fills `hub`.
pub fn limbs(level: &Level, hub: &OnceLock<Hub>) -> Option<VectorPlan<LimbModulus>> {
    Some(to_limbs(level, hub.get_or_init(|| Hub::new(level)))?.for_vectors(level))
}

/// The plan for byte planes, if the degree has them. Only then does it fill `hub`.
pub fn bytes(level: &Level, hub: &OnceLock<Hub>) -> Option<VectorPlan<ByteModulus>> {
    let hub = has_byte_planes(level.degree).then(|| hub.get_or_init(|| Hub::new(level)))?;
    Some(to_bytes(hub)?.for_vectors(level))
}

/// The plan for slices of `tower`. It fills `hub` if it needs the field's hub.
pub fn slices(tower: &Tower, hub: &OnceLock<Hub>) -> SlicePlan {
    let top = tower.top();
    let hub = (top.degree <= MOST_DEGREE_IN_TILES).then(|| hub.get_or_init(|| Hub::new(top)));
    // A long product of polynomials costs less than the three maps around one in limbs.
    let has_own_product = tower.base == BaseKind::Polynomial
        && top.degree > 64
        && top.degree / tower.levels[0].degree <= 3;
    SlicePlan {
        factors: (top.degree <= 8 * MOST_MAPPED_BYTES).then(|| FactorTable {
            matrices: dense(&factors(top)),
            columns: columns(top),
        }),
        limbs: hub
            .and_then(|hub| to_own_limbs(top).or_else(|| to_limbs(top, hub)))
            .map(|change| change.basis())
            .filter(|plan| plan.maps.is_none() || !has_own_product),
        bytes: hub.and_then(to_bytes).map(|change| change.basis()),
    }
}

/// From a factor to the matrices of the product by it, on values of 1, 2 or 4 bytes.
fn factors(level: &Level) -> Matrix {
    let size = level.degree.div_ceil(8).next_power_of_two();
    let matrices = |coordinate| {
        let product = level.mul_matrix(&Bits::unit(coordinate));
        let entries = product
            .images()
            .iter()
            .enumerate()
            .flat_map(|(from, image)| image.ones().map(move |to| (from, to)));
        Bits::from_ones(
            entries.map(|(from, to)| 64 * (from / 8 * size + to / 8) + 8 * (7 - to % 8) + from % 8),
        )
    };
    Matrix::from_images(64 * size * size, (0..level.degree).map(matrices).collect())
}

/// Up to degree 8, the [columns](FactorTable::columns) of the product by each element of the basis.
fn columns(level: &Level) -> [u64; 8] {
    let mut words = [0; 8];
    for (coordinate, word) in
        words
            .iter_mut()
            .enumerate()
            .take(if level.degree <= 8 { level.degree } else { 0 })
    {
        for (column, image) in level
            .mul_matrix(&Bits::unit(coordinate))
            .images()
            .iter()
            .enumerate()
        {
            *word |= image.to_words(1)[0] << (8 * (7 - column));
        }
    }
    words
}
