//! Sums and selections on runs of chunks. They are bitwise, so they serve every layout and every width of lane.
//!
//! A run is chunks of `size` blocks, end to end.
//!
//! ```text
//! for each chunk c, and each block i of it:
//!     add:         out[c][i] = a[c][i] ^ b[c][i]
//!     select:      out[c][i] = a[c][i] ^ ((a[c][i] ^ b[c][i]) & masks[c])
//!     accumulate:  sum[i] ^= values[c][i]
//! ```

use crate::memory::view::{In, Operand, Out};
use crate::simd::{Simd, Tier};
use crate::{Backend, Block, backend::dispatch};

/// `out = a + b`, for each chunk of `size` blocks in `out`.
#[cfg_attr(not(feature = "prebuilt"), inline)]
pub fn add(backend: Backend, size: usize, a: Operand, b: Operand, out: &mut [Block]) {
    fn kernel<S: Tier>(s: S, size: usize, a: Operand, b: Operand, out: Out) {
        s.enable(
            #[inline(always)]
            move || {
                combine(
                    s,
                    size,
                    a,
                    b,
                    out,
                    #[inline(always)]
                    |_, _, a, b| s.xor(a, b),
                )
            },
        );
    }
    debug_assert!(out.len().is_multiple_of(size));
    dispatch!(backend, logic kernel(size, a, b, Out::new(out)));
}

/// `out = a + b` for one chunk, as long as `out`. Either operand may be `out` itself.
#[cfg_attr(not(feature = "prebuilt"), inline)]
pub(crate) fn add_views(backend: Backend, [a, b]: [In; 2], out: Out) {
    fn kernel<S: Tier>(s: S, a: In, b: In, out: Out) {
        let len = out.0.len();
        s.enable(
            #[inline(always)]
            move || {
                let (a, b, out) = (a.range(0, len), b.range(0, len), out.range(0, len));
                for i in 0..len {
                    for part in 0..S::PARTS {
                        out.set(s, i, part, s.xor(a.get(s, i, part), b.get(s, i, part)));
                    }
                }
            },
        );
    }
    dispatch!(backend, logic kernel(a, b, out));
}

/// Sets each chunk of `out` to `b` where its block of `masks` has bits set, and to `a` elsewhere.
#[cfg_attr(not(feature = "prebuilt"), inline)]
pub fn select(
    backend: Backend,
    size: usize,
    a: Operand,
    b: Operand,
    masks: &[Block],
    out: &mut [Block],
) {
    fn kernel<S: Tier>(s: S, size: usize, a: Operand, b: Operand, masks: In, out: Out) {
        s.enable(
            #[inline(always)]
            move || {
                combine(
                    s,
                    size,
                    a,
                    b,
                    out,
                    #[inline(always)]
                    |value, part, a, b| s.xor_and(a, s.xor(a, b), masks.get(s, value, part)),
                );
            },
        );
    }
    debug_assert!(out.len().is_multiple_of(size) && out.len() <= masks.len() * size);
    dispatch!(backend, logic kernel(size, a, b, In::new(masks), Out::new(out)));
}

/// Sets each register of `out` to `gate(chunk, part, a, b)`, where `part` is the register's index within its block.
#[inline(always)]
fn combine<S: Simd>(
    s: S,
    size: usize,
    a: Operand,
    b: Operand,
    out: Out,
    gate: impl Fn(usize, usize, S::Reg, S::Reg) -> S::Reg,
) {
    macro_rules! values {
        ($size:expr) => {{
            let ((a, a_step), (b, b_step), count) = (
                a.resolve(out, $size),
                b.resolve(out, $size),
                out.0.len() / $size,
            );
            let (a, b, out) = (
                a.runs(count, $size, a_step),
                b.runs(count, $size, b_step),
                out.runs(count, $size, $size),
            );
            for value in 0..count {
                let (a, b, out) = (a.at(value), b.at(value), out.at(value));
                for i in 0..$size {
                    for part in 0..S::PARTS {
                        out.set(
                            s,
                            i,
                            part,
                            gate(value, part, a.get(s, i, part), b.get(s, i, part)),
                        );
                    }
                }
            }
        }};
    }
    // For chunks of one block, an inner loop would cost more than its body.
    if size == 1 { values!(1) } else { values!(size) }
}

/// Adds every chunk of `values` to the one chunk `sum`.
#[cfg_attr(not(feature = "prebuilt"), inline)]
pub fn accumulate(backend: Backend, values: &[Block], sum: &mut [Block]) {
    fn kernel<S: Tier>(s: S, values: &[Block], sum: &mut [Block]) {
        s.enable(
            #[inline(always)]
            move || {
                // Eight chunks are added for each store of the sum, so that the chain through memory is no bottleneck.
                let (values, sum) = (s.regs(values), s.regs_mut(sum));
                let size = sum.len();
                for values in values.chunks(8 * size) {
                    for (i, sum) in sum.iter_mut().enumerate() {
                        let mut total = *sum;
                        for &term in values[i..].iter().step_by(size) {
                            total = s.xor(total, term);
                        }
                        *sum = total;
                    }
                }
            },
        );
    }
    debug_assert!(values.len().is_multiple_of(sum.len()));
    dispatch!(backend, logic kernel(values, sum));
}
