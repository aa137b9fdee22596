//! Kernels on matrices of field elements, which lie row by row. Their shapes are public, and their entries secret.

mod elimination;
mod factors;
mod moves;
mod product;

pub use elimination::{Elimination, Goal, add_until_nonzero, eliminate_bytes};
pub use moves::{copy_to_column, keep_if, read_nibbles, transpose_nibbles, write_nibbles};
pub use product::multiply_bytes;

use crate::simd::{Bytewise, repeat::each};
use crate::{Block, memory::casts::as_bytes_mut};

/// Runs `$body` for strips of a row's registers `$range`, from the last strip to the first. `$first` is the strip's
/// first register, and the constant `$regs` their number, which is small enough for two strips to fit the registers.
macro_rules! each_strip {
    ($range:expr, |$first:ident, $regs:ident| $body:expr) => {{
        let core::ops::Range { start, mut end } = $range;
        while start < end {
            let $first = start.max(end.saturating_sub(4));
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
            end = $first;
        }
    }};
}
use each_strip;

/// The first `REGS` registers of `bytes`, padded with zeros.
#[cfg_attr(optimised, inline(always))]
fn load_padded<S: Bytewise, const REGS: usize>(s: S, bytes: &[u8]) -> [S::Reg; REGS] {
    let (width, mut regs) = (8 * S::LANES, [s.zero(); REGS]);
    if bytes.len() >= REGS * width {
        each!(i < REGS, at most REGS, regs[i] = s.load_bytes(&bytes[i * width..]));
    } else {
        let mut padded = [Block::ZERO; REGS];
        as_bytes_mut(Block::as_words_mut(&mut padded))[..bytes.len()].copy_from_slice(bytes);
        regs.copy_from_slice(&s.regs(&padded)[..REGS]);
    }
    regs
}
