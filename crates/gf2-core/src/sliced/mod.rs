//! Bit-sliced kernels: 512 vectors at once, held as one [`Block`] for each coordinate.
//!
//! ```
//! use gf2_core::{Backend, Block, sliced};
//!
//! let backend = Backend::active();
//! let (mut a, mut square) = ([Block::ZERO; 3], [Block::ZERO; 5]);
//! sliced::to_planes(backend, &[0b011, 0b111], &mut a)?;
//! sliced::poly_mul(backend, &a, &a, &mut square, &mut [Block::ZERO; 6])?;
//! let mut squares = [0; 2];
//! sliced::from_planes(backend, &square, &mut squares)?;
//! assert_eq!(squares, [0b00101, 0b10101]);
//! # Ok::<(), gf2_core::Error>(())
//! ```

pub(crate) mod call;
pub(crate) mod dense;
mod karatsuba;
pub(crate) mod on_stack;
pub(crate) mod plan;
pub(crate) mod program;
pub(crate) mod regions;
#[doc(hidden)]
pub mod routine;
pub(crate) mod rows;
#[doc(hidden)]
pub mod shared;
pub(crate) mod steps;
pub(crate) mod transpose;

pub use karatsuba::{poly_mul, poly_mul_scratch};
pub use transpose::{from_planes, to_planes};

use crate::{Block, Error};

/// Rotates every vector: plane `i` goes to `(i + amount) % planes.len()`.
///
/// # Errors
/// [`Error::Length`] unless `out` is as long as `planes`.
pub fn rotate_left(planes: &[Block], amount: usize, out: &mut [Block]) -> Result<(), Error> {
    Error::check_length(planes.len(), out.len())?;
    let amount = amount.checked_rem(planes.len()).unwrap_or(0);
    let (low, high) = planes.split_at(planes.len() - amount);
    out[..amount].copy_from_slice(high);
    out[amount..].copy_from_slice(low);
    Ok(())
}
