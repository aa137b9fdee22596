//! Moving between packed vectors and chunks of limbs.

use super::CHUNK;
use crate::repeat::each;
use crate::simd::{Bytewise, Tier};
use crate::{Backend, Block, backend::dispatch};

/// Spreads vectors of `limbs` words over `chunks`, with zeros in the last chunk's unused lanes.
#[cfg_attr(not(feature = "prebuilt"), inline)]
pub fn to_limbs(backend: Backend, packed: &[u64], limbs: usize, chunks: &mut [Block]) {
    fn pairs<S: Bytewise + Tier>(s: S, packed: &[u64], chunks: &mut [Block]) {
        s.enable(#[inline(always)] move || {
            for (words, [low, high]) in packed.as_chunks::<16>().0.iter().zip(chunks.as_chunks_mut().0) {
                each!(part < S::PARTS, at most S::PARTS, {
                    let words = &words[2 * S::LANES * part..];
                    [s.parts_mut(low)[part], s.parts_mut(high)[part]] = s.unzip_words(s.load(words), s.load(&words[S::LANES..]));
                });
            }
        });
    }
    let whole = packed.len() / (CHUNK * limbs) * limbs;
    let ((packed, rest), (chunks, last)) =
        (packed.split_at(CHUNK * whole), chunks.split_at_mut(whole));
    match limbs {
        1 => Block::as_words_mut(chunks).copy_from_slice(packed),
        2 => dispatch!(backend, bytes pairs(packed, chunks)),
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
    fn pairs<S: Bytewise + Tier>(s: S, chunks: &[Block], packed: &mut [u64]) {
        s.enable(
            #[inline(always)]
            move || {
                for (words, [low, high]) in packed
                    .as_chunks_mut::<16>()
                    .0
                    .iter_mut()
                    .zip(chunks.as_chunks().0)
                {
                    each!(part < S::PARTS, at most S::PARTS, {
                        let [first, second] = s.zip_words(s.parts(low)[part], s.parts(high)[part]);
                        s.store(&mut words[2 * S::LANES * part..], first);
                        s.store(&mut words[2 * S::LANES * part + S::LANES..], second);
                    });
                }
            },
        );
    }
    let whole = packed.len() / (CHUNK * limbs) * limbs;
    let ((packed, rest), (chunks, last)) =
        (packed.split_at_mut(CHUNK * whole), chunks.split_at(whole));
    match limbs {
        1 => packed.copy_from_slice(Block::as_words(chunks)),
        2 => dispatch!(backend, bytes pairs(chunks, packed)),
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
