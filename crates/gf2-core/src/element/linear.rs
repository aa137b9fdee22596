//! A dense map of one or two words, as a kernel that unrolls.

use super::kernel::Kernel;
use crate::simd::Tier;
use crate::{Block, Dense, bit_string};

/// `WORDS` is the length of the result.
impl Kernel for Dense {
    const USES_TABLES: bool = true;
    const INLINE_WORDS: usize = 2;

    #[cfg_attr(optimised, inline(always))]
    fn run<S: Tier, const WORDS: usize>(&self, s: S, a: &[u64], _: &[u64], out: &mut [u64]) {
        let mut image = [Block::ZERO];
        self.apply_blocks::<S, WORDS, 1>(s, self.input_bytes(), [a], [&mut image]);
        bit_string::store(s, s.regs(&image), &mut out[..WORDS]);
    }
}
