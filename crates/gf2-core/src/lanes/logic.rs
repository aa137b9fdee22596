//! Lane-wise logic on runs of values, each `size` blocks long, whatever a lane is.

use crate::memory::view::{In, Operand, Out};
use crate::simd::{Simd, Tier};
use crate::{Backend, Block, backend::dispatch};

/// `out = a + b`.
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
    dispatch!(backend, logic kernel(size, a, b, Out::new(out)));
}

/// `out = a + b` for one value. Either may be `out`.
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

/// `out = b` in the bits that are set in the value's block of `masks`, and `a` elsewhere.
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
    dispatch!(backend, logic kernel(size, a, b, In::new(masks), Out::new(out)));
}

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
    // For one limb, an inner loop would cost more than its body.
    if size == 1 { values!(1) } else { values!(size) }
}

/// Adds every value in `values` to the one in `sum`.
#[cfg_attr(not(feature = "prebuilt"), inline)]
pub fn accumulate(backend: Backend, values: &[Block], sum: &mut [Block]) {
    fn kernel<S: Tier>(s: S, values: &[Block], sum: &mut [Block]) {
        s.enable(
            #[inline(always)]
            move || {
                // Several values a visit, so that the chain through memory is not the bottleneck.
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
    dispatch!(backend, logic kernel(values, sum));
}
