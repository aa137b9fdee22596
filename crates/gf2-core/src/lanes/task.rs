//! The requests that the multiplying kernels of byte planes and of limbs take.

use crate::memory::view::{In, Operand, Out, Run};

/// What a kernel computes into a run of chunks. One entry point takes all three, so that a field has one pointer to it.
#[derive(Clone, Copy)]
pub(crate) enum Task<'a> {
    /// The products of two operands, plus an addend if there is one.
    Product(Run<'a>, Run<'a>, Option<Run<'a>>),
    /// The operand, squared so many times: at least once.
    Squares(Run<'a>, usize),
    /// The sum of the products of two runs, which is added to the one chunk of the output.
    InnerProduct(In<'a>, In<'a>),
}

impl<'a> Task<'a> {
    /// `out = a * b + addend`, on chunks of `size` blocks.
    #[inline(always)]
    pub(crate) fn product(
        [a, b]: [Operand<'a>; 2],
        addend: Option<Operand<'a>>,
        out: Out<'a>,
        size: usize,
    ) -> Self {
        let resolve = |operand: Operand<'a>| operand.resolve(out, size);
        Self::Product(resolve(a), resolve(b), addend.map(resolve))
    }
}
