//! Inverting many values together, by Montgomery's trick: three products each, and a share of one inverse.
//!
//! Pairs of values are multiplied, the products are inverted in the same way, and each value's inverse is its
//! partner times the inverse of their product. A zero would spoil the others, so a one stands in for it.

use super::Layout;
use crate::algorithms::take;
use gf2_core::plan::{self, Operand};
use gf2_core::{Backend, Block};

/// Inverts `values` of `size` words each, none of which is zero. `multiply(a, b, out)` takes runs of them, and
/// `invert` the `left` or fewer products that remain. `spare` is twice as long as `values`.
#[inline]
pub(crate) fn invert_together<W: Copy, Context: ?Sized>(
    values: &mut [W],
    [size, left]: [usize; 2],
    spare: &mut [W],
    context: &mut Context,
    multiply: &impl Fn(&mut Context, &[W], &[W], &mut [W]),
    invert: &impl Fn(&mut Context, &mut [W]),
) {
    if values.len() <= size * left {
        return invert(context, values);
    }
    let half = values.len() / size / 2 * size;
    let (products, spare) = spare.split_at_mut(values.len() - half);
    let ([low, high], odd) = take(values, half);
    multiply(context, low, high, &mut products[..half]);
    products[half..].copy_from_slice(odd);
    invert_together(products, [size, left], spare, context, multiply, invert);
    odd.copy_from_slice(&products[half..]);
    multiply(context, &products[..half], low, &mut spare[..half]);
    multiply(context, &products[..half], high, low);
    high.copy_from_slice(&spare[..half]);
}

/// The blocks of scratch that [`invert_chunks`] takes for itself, with so many blocks to invert.
pub(crate) const fn invert_scratch(blocks: usize) -> usize {
    4 * blocks
}

/// Inverts the chunks of `a` into `out`, with zero for zero. `invert(chunks, scratch)` does that in place for
/// `left` chunks or fewer, and `one` is the coordinates of one.
#[inline]
pub(crate) fn invert_chunks(
    (layout, backend): (&dyn Layout, Backend),
    (one, left): (&[u64], usize),
    a: Operand,
    out: &mut [Block],
    scratch: &mut [Block],
    invert: impl Fn(&mut [Block], &mut [Block]),
) {
    let chunking = layout.chunking();
    let ([nonzero], scratch) = take(scratch, out.len() / chunking.size);
    let ([constant], scratch) = take(scratch, chunking.size);
    let ([spare], scratch) = take(scratch, 2 * out.len());
    chunking.nonzero(
        backend,
        if let Operand::Each(a) = a {
            &a[..out.len()]
        } else {
            out
        },
        nonzero,
    );
    layout.splat(backend, one, constant);
    plan::select(
        backend,
        chunking.size,
        Operand::Same(constant),
        a,
        nonzero,
        out,
    );
    invert_together(
        out,
        [chunking.size, left],
        spare,
        scratch,
        &|scratch, a, b, out| layout.mul(backend, [a, b].map(Operand::Each), None, out, scratch),
        &|scratch, chunks| invert(chunks, scratch),
    );
    constant.fill(Block::ZERO);
    plan::select(
        backend,
        chunking.size,
        Operand::Same(constant),
        Operand::Output,
        nonzero,
        out,
    );
}
