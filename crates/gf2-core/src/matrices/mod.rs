//! Kernels on matrices of field elements, which lie row by row. Their shapes are public, and their entries secret.

mod elimination;
mod factors;
mod moves;
mod product;

pub use elimination::{Elimination, Goal, add_until_nonzero, eliminate_bytes};
pub use moves::{copy_to_column, keep_if, read_nibbles, transpose_nibbles, write_nibbles};
pub use product::multiply_bytes;

use crate::simd::Bytewise;
use crate::{Block, memory::casts::as_bytes_mut};

/// Runs `$body` for strips of a row's registers `$range`. `$first` is the strip's first register, and the constant `$regs`
/// their number, which is small enough for two strips to fit the registers.
macro_rules! each_strip {
    ($range:expr, |$first:ident, $regs:ident| $body:expr) => {{
        let core::ops::Range {
            start: mut $first,
            end,
        } = $range;
        while $first < end {
            match end - $first {
                1 => {
                    const $regs: usize = 1;
                    $body
                }
                2 => {
                    const $regs: usize = 2;
                    $body
                }
                3 => {
                    const $regs: usize = 3;
                    $body
                }
                _ => {
                    const $regs: usize = 4;
                    $body
                }
            }
            $first += 4;
        }
    }};
}
use each_strip;

/// The first register of `bytes`, padded with zeros.
#[cfg_attr(optimised, inline(always))]
fn load_padded<S: Bytewise>(s: S, bytes: &[u8]) -> S::Reg {
    if bytes.len() >= 8 * S::LANES {
        return s.load_bytes(bytes);
    }
    let mut padded = [Block::ZERO];
    as_bytes_mut(Block::as_words_mut(&mut padded))[..bytes.len()].copy_from_slice(bytes);
    s.regs(&padded)[0]
}
