//! Moving between packed vectors and chunks of limbs.

use super::CHUNK;
use crate::Block;

/// Calls `$kernel` with `$limbs` as a constant, where that lets it copy whole registers.
macro_rules! by_limbs {
    ($kernel:ident($from:ident, $limbs:ident, $to:ident)) => {
        match $limbs {
            1 => $kernel($from, 1, $to),
            2 => $kernel($from, 2, $to),
            _ => $kernel($from, $limbs, $to),
        }
    };
}

/// Spreads vectors of `limbs` words over `chunks`, with zeros in the last chunk's unused lanes.
#[cfg_attr(not(feature = "prebuilt"), inline)]
pub fn to_limbs(packed: &[u64], limbs: usize, chunks: &mut [Block]) {
    #[inline(always)]
    fn spread(packed: &[u64], limbs: usize, chunks: &mut [Block]) {
        let whole = packed.chunks_exact(CHUNK * limbs);
        let (rest, mut chunks) = (whole.remainder(), chunks.chunks_exact_mut(limbs));
        for (vectors, chunk) in whole.zip(&mut chunks) {
            for (limb, block) in chunk.iter_mut().enumerate() {
                block.0 = core::array::from_fn(|lane| vectors[lane * limbs + limb]);
            }
        }
        for (limb, block) in chunks.take(1).flatten().enumerate() {
            block.0 =
                core::array::from_fn(|lane| rest.get(lane * limbs + limb).copied().unwrap_or(0));
        }
    }
    by_limbs!(spread(packed, limbs, chunks));
}

/// The inverse of [`to_limbs`], for as many vectors as `packed` has room for.
#[cfg_attr(not(feature = "prebuilt"), inline)]
pub fn from_limbs(chunks: &[Block], limbs: usize, packed: &mut [u64]) {
    #[inline(always)]
    fn collect(chunks: &[Block], limbs: usize, packed: &mut [u64]) {
        let (mut whole, mut chunks) = (
            packed.chunks_exact_mut(CHUNK * limbs),
            chunks.chunks_exact(limbs),
        );
        for (vectors, chunk) in (&mut whole).zip(&mut chunks) {
            for (limb, block) in chunk.iter().enumerate() {
                (0..CHUNK).for_each(|lane| vectors[lane * limbs + limb] = block.0[lane]);
            }
        }
        let last = chunks.next().unwrap_or_default();
        for (vector, lane) in whole.into_remainder().chunks_exact_mut(limbs).zip(0..CHUNK) {
            vector
                .iter_mut()
                .zip(last)
                .for_each(|(word, block)| *word = block.0[lane]);
        }
    }
    by_limbs!(collect(chunks, limbs, packed));
}
