//! The ring GF(2)\[x\]/(xʳ − 1), in which the code-based schemes HQC and BIKE compute.
//!
//! A *value* is a packed polynomial of `r.div_ceil(64)` words. Bit i is the coefficient of xⁱ, and the bits from r on
//! are zero. Add values with `^`. Any r from 1 to [`MAX_BITS`] is allowed.
//!
//! Nothing here allocates. Every operation borrows [`scratch_words`] words of scratch, whose contents and alignment do
//! not matter. Afterwards they hold secrets, which are yours to erase.
//!
//! Values, positions and the amount of a rotation are secret. What is public is r, the number of positions, the count
//! of squarings, and whether the arguments are valid.
//!
//! # Errors
//!
//! A call that returns an error has not written to `out`. Every operation can return these:
//!
//! | [`Error`] | cause |
//! |---|---|
//! | [`RingSize`](Error::RingSize) | r is zero, or above [`MAX_BITS`] |
//! | [`Length`](Error::Length) | a value or `out` does not have `r.div_ceil(64)` words |
//! | [`ExcessBits`](Error::ExcessBits) | a value has a bit set at or above r |
//! | [`ShortScratch`](Error::ShortScratch) | the scratch has fewer than [`scratch_words`] words |
//!
//! ```
//! use gf2_core::{Backend, cyclic};
//!
//! const R: usize = 13;
//! let (backend, mut scratch) = (Backend::active(), [0; cyclic::scratch_words(R)]);
//! let (a, mut inverse, mut product) = ([0b1011], [0], [0]);
//! assert!(bool::from(cyclic::invert(backend, R, &a, &mut inverse, &mut scratch)?));
//! cyclic::mul(backend, R, &a, &inverse, &mut product, &mut scratch)?;
//! assert_eq!(product, [1]);
//! # Ok::<(), cyclic::Error>(())
//! ```
#![doc(alias("hqc", "bike", "quasi_cyclic", "circulant", "convolution"))]

mod inverse;
mod product;
mod ring;
mod rotate;
mod sparse;
mod square;

pub use crate::Error;
pub use inverse::invert;
pub use product::{Prepared, mul, prepared_words};
pub use ring::{MAX_BITS, scratch_words};
pub use rotate::rotate;
pub use sparse::mul_sparse;
pub use square::{frobenius, square};
