//! The parts of a plan for a polynomial basis.

use super::{Binding, inverse::has_chain};
use crate::heap::IntoStore;
use crate::tables::dense;
use ext_basis_model::algebra::{Bits, Matrix, Quotient};
use ext_basis_model::iso::Hub;
use ext_basis_model::tower::Level;
use gf2_core::plan::{AesMaps, Chain, Factor, Lazy, Modulus, Squarings};

/// Whether reducing modulo `polynomial` is about as fast as for any of its degree.
pub(super) fn is_sparse(polynomial: &Bits) -> bool {
    let degree = polynomial.bit_len() - 1;
    let tail = polynomial.slice(0, degree);
    tail.weight() <= Factor::MOST_TERMS && two_folds_suffice(&tail, degree)
}

/// Whether replacing x^`degree` by `tail` twice reduces any product.
fn two_folds_suffice(tail: &Bits, degree: usize) -> bool {
    2 * tail.bit_len() <= degree + 3
}

/// `polynomial`, prepared as a public factor.
pub(super) fn factor(polynomial: &Bits) -> Factor {
    let has_few_terms = polynomial.weight() <= Factor::MOST_TERMS;
    let terms = polynomial
        .ones()
        .filter(|_| has_few_terms)
        .map(|term| term as u32);
    Factor {
        words: polynomial.words().to_vec().into_store(),
        terms: terms.collect::<Vec<_>>().into_store(),
    }
}

/// `polynomial`, prepared for reduction.
pub(super) fn prepared(polynomial: &Bits, binding: Binding) -> Modulus {
    let degree = polynomial.bit_len() - 1;
    let (reciprocal, _) = Bits::unit(2 * degree).div_rem(polynomial);
    let (tail, reciprocal) = (polynomial.slice(0, degree), reciprocal.slice(0, degree));
    let shifts_are_slow = binding == Binding::RunTime || tail.weight() > Factor::MOST_TERMS;
    Modulus {
        degree,
        tail: factor(&tail),
        reciprocal: factor(&reciprocal),
        folds_twice: shifts_are_slow && tail.bit_len() <= 64 && two_folds_suffice(&tail, degree),
        aes: None,
    }
}

/// The multiple of `polynomial` by a power of x whose degree fills its words, with the way back to `polynomial`'s own
/// remainders. `None` unless there is such a power, and reducing by the multiple is at least as fast.
pub(super) fn lazy(polynomial: &Bits) -> Option<(Bits, Lazy)> {
    let degree = polynomial.bit_len() - 1;
    let multiple = polynomial.shl(degree.wrapping_neg() % 64);
    let (tail, aligned) = (polynomial.slice(0, degree), degree.next_multiple_of(64));
    let highest = multiple.slice(0, aligned).bit_len().saturating_sub(1);
    (degree < aligned && is_sparse(polynomial) && highest <= aligned / 2).then(|| {
        let lazy = Lazy {
            degree,
            terms: factor(&tail).terms,
            has_halves: false,
        };
        (multiple, lazy)
    })
}

/// The modulus of a level in a polynomial basis.
pub(super) fn modulus(level: &Level, binding: Binding) -> Modulus {
    Modulus {
        aes: aes_maps(level),
        ..prepared(level.quotient.modulus(), binding)
    }
}

/// The isomorphism with the field of AES as matrices for GFNI, if `level` has degree 8.
pub(super) fn aes_maps(level: &Level) -> Option<AesMaps> {
    // The hub of degree 8 is the field of AES. GFNI has row i of a matrix in byte 7 - i.
    let hub = (level.degree == 8).then(|| Hub::new(level))?;
    let rows = |matrix: &Matrix| {
        matrix
            .transpose()
            .images()
            .iter()
            .fold(0, |rows, row| rows << 8 | row.words()[0])
    };
    Some(AesMaps {
        into: rows(&hub.to_hub),
        back: rows(&hub.from_hub),
    })
}

/// The square root of x, which is x^(2^(m - 1)).
pub(super) fn root_of_x(field: &Quotient) -> Bits {
    after_squarings(field, field.degree() - 1)
}

/// x^(2^count).
fn after_squarings(field: &Quotient, count: usize) -> Bits {
    (0..count).fold(field.x(), |power, _| field.square(&power))
}

/// The matrix of `count` squarings, on polynomials of `bits` bits, which may be more than the degree.
pub(super) fn squarings(field: &Quotient, count: usize, bits: usize) -> Matrix {
    Matrix::from_images(
        field.degree(),
        field
            .powers(&after_squarings(field, count))
            .take(bits)
            .collect(),
    )
}

/// The runs of squarings that deserve a table, longest first: for Frobenius powers, and for an inverse with no kernel. Beyond two words, only
/// every other run gets a table, which the next longer run applies twice, so that the tables stay in the cache.
pub(super) fn runs(field: &Quotient, binding: Binding) -> Vec<Squarings> {
    /// Beyond this degree a table would take over half a mebibyte.
    const MOST_DEGREE: usize = 2048;
    let (m, words) = (field.degree(), field.degree().div_ceil(64));
    let counts: Vec<usize> = if words <= 2 {
        [64, 32, 16, 8, 4, 2]
            .into_iter()
            .filter(|&count| count < m - 1)
            .collect()
    } else if has_chain(words, binding) {
        vec![64, 16, 4]
    } else if words <= Chain::MOST_WORDS {
        // Without a kernel, the chain goes from the top bit of m - 1 down.
        [1, 3, 5].map(|shift| (m - 1) >> shift).into()
    } else {
        // Longer values take that chain too. The costs are in cycles.
        let (square, table) = (20 + 3 * words, m * m / 256);
        let counts = [2, 4, 6].into_iter().map(|shift| (m - 1) >> shift);
        counts
            .filter(|count| count * square > table && m <= MOST_DEGREE)
            .collect()
    };
    let run = |count| Squarings {
        count,
        table: dense(&squarings(field, count, m)),
    };
    counts.into_iter().map(run).collect()
}
