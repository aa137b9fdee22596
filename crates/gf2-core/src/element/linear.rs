//! Dense linear maps as parts of other kernels, and as a kernel of their own for one or two words.
//!
//! `table/dense.rs` has the layout and the algorithm.

use super::kernel::{Kernel, Needs, is_widest};
use crate::simd::Tier;
use crate::{Backend, Block, Dense};

impl Dense {
    /// [`apply_blocks`](Self::apply_blocks) for a kernel that runs on `s`. The product is inlined where its sums fit
    /// the registers of `s`. Otherwise it is a call on `backend`, whose registers may be wider.
    #[cfg_attr(optimised, inline(always))]
    pub(super) fn apply_within<S: Tier, const WORDS: usize, const N: usize>(
        &self,
        (s, backend): (S, Backend),
        columns: usize,
        vectors: [&[u64]; N],
        outs: [&mut [Block]; N],
    ) {
        if const {
            matches!((WORDS, S::LANES), (1 | 2, _) | (3 | 4, 8))
                || matches!(WORDS, 5 | 6) && is_widest::<S>()
        } {
            self.apply_blocks::<S, WORDS, N>(s, columns, vectors, outs);
        } else {
            self.apply_by_call(backend, vectors, outs);
        }
    }
}

/// `WORDS` is the number of words in the result.
impl Kernel for Dense {
    const NEEDS: Needs = Needs::ShortTables;
    const INLINE_WORDS: usize = 2;

    #[cfg_attr(optimised, inline(always))]
    fn run<S: Tier, const WORDS: usize>(
        &self,
        s: S,
        _: Backend,
        a: &[u64],
        _: &[u64],
        out: &mut [u64],
    ) {
        self.apply_short::<S, WORDS>(s, self.input_bytes(), a, out);
    }
}
