//! Tests of many values at once, and conversions between the two forms of their answers.
//!
//! A *lane mask* is a block for each chunk, with each lane all ones or all zeros. A *bit mask* is packed words, with a
//! bit for each value.
//!
//! ```text
//! nonzero:   OR a chunk's blocks, and fill each lane that has a bit set
//! parity:    XOR a chunk's blocks under a form, and fill each lane of odd parity
//! expand:    bit mask to lane masks
//! compress:  lane masks to bit mask
//! ```

use super::Chunking;
use crate::simd::{Bytewise, Tier, bytewise::repeated};
use crate::{Backend, Block, backend::dispatch};

impl Chunking {
    /// Writes a lane mask for each chunk: all ones in the lanes whose values are not zero.
    #[cfg_attr(not(feature = "prebuilt"), inline)]
    pub fn nonzero(self, backend: Backend, chunks: &[Block], masks: &mut [Block]) {
        fn kernel<S: Bytewise + Tier>(
            s: S,
            Chunking { size, bits }: Chunking,
            chunks: &[Block],
            masks: &mut [Block],
        ) {
            s.enable(
                #[inline(always)]
                move || {
                    for (chunk, mask) in chunks.chunks_exact(size).zip(masks) {
                        for (part, mask) in s.parts_mut(mask).iter_mut().enumerate() {
                            let mut any = s.parts(&chunk[0])[part];
                            for block in &chunk[1..] {
                                any = s.or(any, s.parts(block)[part]);
                            }
                            *mask = match bits {
                                1 => any,
                                8 => s.nonzero_bytes(any),
                                _ => s.nonzero(any),
                            };
                        }
                    }
                },
            );
        }
        debug_assert!(
            chunks.len().is_multiple_of(self.size) && chunks.len() <= masks.len() * self.size
        );
        dispatch!(backend, bytes kernel(self, chunks, masks));
    }

    /// Writes a lane mask for each chunk: all ones in the lanes where `value & form` has odd parity. `form` is one
    /// chunk that holds a public linear form, such as the trace, in every lane.
    #[cfg_attr(not(feature = "prebuilt"), inline)]
    pub fn parity(self, backend: Backend, chunks: &[Block], form: &[Block], masks: &mut [Block]) {
        fn kernel<S: Bytewise + Tier>(
            s: S,
            Chunking { size, bits }: Chunking,
            chunks: &[Block],
            form: &[Block],
            masks: &mut [Block],
        ) {
            s.enable(
                #[inline(always)]
                move || {
                    for (chunk, mask) in chunks.chunks_exact(size).zip(masks) {
                        for (part, mask) in s.parts_mut(mask).iter_mut().enumerate() {
                            let mut sum = s.zero();
                            for (block, form) in chunk.iter().zip(form) {
                                sum = s.xor_and(sum, s.parts(block)[part], s.parts(form)[part]);
                            }
                            for step in 0..bits.ilog2() {
                                sum = s.xor(sum, s.shl(sum, 1 << step));
                            }
                            *mask = match bits {
                                1 => sum,
                                8 => s.sign_bytes(sum),
                                _ => s.nonzero(s.shr(sum, 63)),
                            };
                        }
                    }
                },
            );
        }
        debug_assert!(
            chunks.len().is_multiple_of(self.size) && chunks.len() <= masks.len() * self.size
        );
        debug_assert!(form.len() == self.size);
        dispatch!(backend, bytes kernel(self, chunks, form, masks));
    }

    /// Fills the lane masks `masks` from the bit mask `mask`. Bits beyond the end of `mask` count as zeros.
    #[cfg_attr(not(feature = "prebuilt"), inline)]
    pub fn expand(self, backend: Backend, mask: &[u64], masks: &mut [Block]) {
        fn kernel<S: Bytewise + Tier>(s: S, bits: usize, mask: &[u64], masks: &mut [Block]) {
            s.enable(
                #[inline(always)]
                move || {
                    let word = |index: usize| mask.get(index).copied().unwrap_or(0);
                    let own_bits = Block(core::array::from_fn(|lane| 1 << lane));
                    for (chunk, lanes) in masks.iter_mut().enumerate() {
                        if bits == 1 {
                            lanes.0 = core::array::from_fn(|i| word(8 * chunk + i));
                        } else if bits == 8 {
                            let bytes = Block(word(chunk).to_le_bytes().map(repeated));
                            for (lanes, &bytes) in
                                s.parts_mut(lanes).iter_mut().zip(s.parts(&bytes))
                            {
                                *lanes =
                                    s.nonzero_bytes(s.and(bytes, s.splat(0x8040_2010_0804_0201)));
                            }
                        } else {
                            let byte = s.splat(word(chunk / 8) >> (chunk % 8 * 8));
                            for (lanes, &own) in
                                s.parts_mut(lanes).iter_mut().zip(s.parts(&own_bits))
                            {
                                *lanes = s.nonzero(s.and(byte, own));
                            }
                        }
                    }
                },
            );
        }
        debug_assert!(matches!(self.bits, 1 | 8 | 64));
        dispatch!(backend, bytes kernel(self.bits, mask, masks));
    }

    /// The inverse of [`expand`](Self::expand), for as many words as `mask` has.
    #[cfg_attr(not(feature = "prebuilt"), inline)]
    pub fn compress(self, masks: &[Block], mask: &mut [u64]) {
        debug_assert!(matches!(self.bits, 1 | 8 | 64));
        let per_word = 64 / self.bits;
        for (word, lanes) in mask
            .iter_mut()
            .zip(Block::as_words(masks).chunks(self.bits))
        {
            *word = lanes.iter().rev().fold(0, |word: u64, &lanes| {
                word.unbounded_shl(per_word as u32)
                    | match self.bits {
                        1 => lanes,
                        8 => {
                            [32, 16, 8]
                                .into_iter()
                                .fold(lanes & 0x8040_2010_0804_0201, |bits, shift| {
                                    bits | bits >> shift
                                })
                                & 0xff
                        }
                        _ => lanes & 1,
                    }
            });
        }
    }

    /// Adds to the one chunk `sum` the lanes of `chunks` that are set in their masks.
    #[cfg_attr(not(feature = "prebuilt"), inline)]
    pub fn accumulate_masked(
        self,
        backend: Backend,
        chunks: &[Block],
        masks: &[Block],
        sum: &mut [Block],
    ) {
        fn kernel<S: Bytewise + Tier>(s: S, chunks: &[Block], masks: &[Block], sum: &mut [Block]) {
            s.enable(
                #[inline(always)]
                move || {
                    let size = sum.len();
                    for (i, sum) in sum.iter_mut().enumerate() {
                        for (part, sum) in s.parts_mut(sum).iter_mut().enumerate() {
                            let mut total = *sum;
                            for (chunk, mask) in chunks.chunks_exact(size).zip(masks) {
                                total =
                                    s.xor_and(total, s.parts(&chunk[i])[part], s.parts(mask)[part]);
                            }
                            *sum = total;
                        }
                    }
                },
            );
        }
        debug_assert!(masks.len() * self.size <= chunks.len());
        dispatch!(backend, bytes kernel(chunks, masks, &mut sum[..self.size]));
    }
}
