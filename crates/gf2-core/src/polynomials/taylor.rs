//! Gao and Mateer's Taylor expansion at y² + y, which takes only sums.
//!
//! It writes f(y) as the sum of (aᵢ + bᵢ·y)·(y² + y)ⁱ. For a power of two k, (y² + y)ᵏ is y²ᵏ + yᵏ, so dividing four
//! quarters of k coefficients by that takes two additions:
//!
//! ```text
//! expand(q0, q1, q2, q3):  q2 += q3;  q1 += q2;  expand(q0, q1);  expand(q2, q3)
//! ```

use crate::{Backend, backend::dispatch, simd::Tier};

/// Replaces the coefficients of f by a₀, b₀, a₁, b₁, …, or with `is_inverse` does the opposite. A coefficient is a row of
/// `row` words, and their number is a power of two.
#[inline]
pub fn expand_at_subspace(backend: Backend, row: usize, is_inverse: bool, rows: &mut [u64]) {
    fn kernel<S: Tier>(s: S, row: usize, is_inverse: bool, rows: &mut [u64]) {
        s.enable(
            #[inline(always)]
            move || {
                let levels = (rows.len() / row).ilog2().saturating_sub(1);
                for level in 0..levels {
                    let quarter = row
                        << if is_inverse {
                            level
                        } else {
                            levels - 1 - level
                        };
                    rows.chunks_exact_mut(4 * quarter)
                        .for_each(|block| divide(quarter, is_inverse, block));
                }
            },
        );
    }
    dispatch!(backend, logic kernel(row, is_inverse, rows));
}

#[inline(always)]
fn divide(quarter: usize, is_inverse: bool, block: &mut [u64]) {
    let (second, rest) = block[quarter..].split_at_mut(quarter);
    let (third, fourth) = rest.split_at_mut(quarter);
    // Forwards, the second quarter takes the new third one, which includes the fourth. Backwards it takes the old one.
    let keeps_fourth = if is_inverse { 0 } else { !0 };
    for ((second, third), fourth) in second.iter_mut().zip(third).zip(fourth) {
        *second ^= *third ^ (*fourth & keeps_fourth);
        *third ^= *fourth;
    }
}
