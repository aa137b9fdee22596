//! Moving between packed vectors and chunks of limbs.
//!
//! ```text
//! packed:  a0 a1 b0 b1 c0 c1 …      limbs:  a0 b0 c0 …  and  a1 b1 c1 …
//!
//! two or four limbs:  once or twice, part the even words of each two registers from the odd ones
//! any other number:   copy word by word
//! ```

use super::CHUNK;
use crate::simd::repeat::each;
use crate::simd::{Bytewise, Tier};
use crate::{Backend, Block, backend::dispatch};

/// Spreads vectors of `limbs` words over `chunks`, with zeros in the last chunk's unused lanes.
#[cfg_attr(not(feature = "prebuilt"), inline)]
pub fn to_limbs(backend: Backend, packed: &[u64], limbs: usize, chunks: &mut [Block]) {
    /// For two or four limbs. Each round parts the even words from the odd ones.
    fn by_shuffles<S: Bytewise + Tier, const LIMBS: usize>(
        s: S,
        packed: &[u64],
        chunks: &mut [Block],
    ) {
        s.enable(#[inline(always)] move || {
            for (words, chunk) in packed.chunks_exact(CHUNK * LIMBS).zip(chunks.as_chunks_mut::<LIMBS>().0) {
                for part in 0..S::PARTS {
                    let mut regs = [s.zero(); LIMBS];
                    each!(i < LIMBS, at most LIMBS, regs[i] = s.load(&words[S::LANES * (LIMBS * part + i)..]));
                    each!(_round < LIMBS / 2, at most LIMBS / 2, {
                        let from = regs;
                        each!(i < LIMBS / 2, at most LIMBS / 2, [regs[i], regs[LIMBS / 2 + i]] = s.unzip_words(from[2 * i], from[2 * i + 1]));
                    });
                    each!(i < LIMBS, at most LIMBS, s.parts_mut(&mut chunk[i])[part] = regs[i]);
                }
            }
        });
    }
    let whole = packed.len() / (CHUNK * limbs) * limbs;
    let ((packed, rest), (chunks, last)) =
        (packed.split_at(CHUNK * whole), chunks.split_at_mut(whole));
    match limbs {
        1 => Block::as_words_mut(chunks).copy_from_slice(packed),
        2 => dispatch!(backend, bytes by_shuffles::<2>(packed, chunks)),
        4 => dispatch!(backend, bytes by_shuffles::<4>(packed, chunks)),
        _ => {
            for (vectors, chunk) in packed
                .chunks_exact(CHUNK * limbs)
                .zip(chunks.chunks_exact_mut(limbs))
            {
                for (limb, block) in chunk.iter_mut().enumerate() {
                    block.0 = core::array::from_fn(|lane| vectors[lane * limbs + limb]);
                }
            }
        }
    }
    for (limb, block) in last.iter_mut().take(limbs.min(rest.len())).enumerate() {
        block.0 = core::array::from_fn(|lane| rest.get(lane * limbs + limb).copied().unwrap_or(0));
    }
}

/// The inverse of [`to_limbs`], for as many vectors as `packed` has room for.
#[cfg_attr(not(feature = "prebuilt"), inline)]
pub fn from_limbs(backend: Backend, chunks: &[Block], limbs: usize, packed: &mut [u64]) {
    fn by_shuffles<S: Bytewise + Tier, const LIMBS: usize>(
        s: S,
        chunks: &[Block],
        packed: &mut [u64],
    ) {
        s.enable(#[inline(always)] move || {
            for (words, chunk) in packed.chunks_exact_mut(CHUNK * LIMBS).zip(chunks.as_chunks::<LIMBS>().0) {
                for part in 0..S::PARTS {
                    let mut regs = [s.zero(); LIMBS];
                    each!(i < LIMBS, at most LIMBS, regs[i] = s.parts(&chunk[i])[part]);
                    each!(_round < LIMBS / 2, at most LIMBS / 2, {
                        let from = regs;
                        each!(i < LIMBS / 2, at most LIMBS / 2, [regs[2 * i], regs[2 * i + 1]] = s.zip_words(from[i], from[LIMBS / 2 + i]));
                    });
                    each!(i < LIMBS, at most LIMBS, s.store(&mut words[S::LANES * (LIMBS * part + i)..], regs[i]));
                }
            }
        });
    }
    let whole = packed.len() / (CHUNK * limbs) * limbs;
    let ((packed, rest), (chunks, last)) =
        (packed.split_at_mut(CHUNK * whole), chunks.split_at(whole));
    match limbs {
        1 => packed.copy_from_slice(Block::as_words(chunks)),
        2 => dispatch!(backend, bytes by_shuffles::<2>(chunks, packed)),
        4 => dispatch!(backend, bytes by_shuffles::<4>(chunks, packed)),
        _ => {
            for (vectors, chunk) in packed
                .chunks_exact_mut(CHUNK * limbs)
                .zip(chunks.chunks_exact(limbs))
            {
                for (limb, block) in chunk.iter().enumerate() {
                    (0..CHUNK).for_each(|lane| vectors[lane * limbs + limb] = block.0[lane]);
                }
            }
        }
    }
    for (vector, lane) in rest.chunks_exact_mut(limbs).zip(0..CHUNK) {
        vector
            .iter_mut()
            .zip(last)
            .for_each(|(word, block)| *word = block.0[lane]);
    }
}
