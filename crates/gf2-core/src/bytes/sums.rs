//! The eight sums that make an inner product of bytes with long values.
//!
//! The long values are chunks of limbs, and each has a byte as its factor. No product is needed here: the caller
//! multiplies each of the eight sums once, by the element that its bit stands for.
//!
//! ```text
//! for each value, and each bit j of its byte:  sums[j] += value & mask(bit j)
//! ```

use crate::simd::repeat::each;
use crate::simd::{Bytewise, Tier};
use crate::{Backend, Block, backend::dispatch};

/// For each bit j, adds to the `limbs` words from `sums[j * limbs]` on the values whose byte has bit j. The
/// values are chunks of limbs, and word i of `bytes` has the little-endian bytes for chunk i.
#[cfg_attr(not(feature = "prebuilt"), inline)]
pub fn sum_by_bits(
    backend: Backend,
    bytes: &[u64],
    chunks: &[Block],
    limbs: usize,
    sums: &mut [u64],
) {
    #[cfg(sse2)]
    match backend.0 {
        crate::backend::Usable::Avx512Gfni(s) => return by_gfni(s, bytes, chunks, limbs, sums),
        crate::backend::Usable::Avx2Gfni(s) => return by_gfni(s, bytes, chunks, limbs, sums),
        _ => {}
    }
    dispatch!(backend, bytes by_masks(bytes, chunks, limbs, sums));
}

fn by_masks<S: Bytewise + Tier>(
    s: S,
    bytes: &[u64],
    chunks: &[Block],
    limbs: usize,
    sums: &mut [u64],
) {
    if chunks.is_empty() {
        return;
    }
    for limb in (0..limbs).step_by(2) {
        for first in [0, 4] {
            match limbs - limb {
                1 => s.enable(
                    #[inline(always)]
                    || {
                        four_bits::<S, 1>(
                            s,
                            (bytes, first),
                            (&chunks[limb..], limbs),
                            &mut sums[limb..],
                        )
                    },
                ),
                _ => s.enable(
                    #[inline(always)]
                    || {
                        four_bits::<S, 2>(
                            s,
                            (bytes, first),
                            (&chunks[limb..], limbs),
                            &mut sums[limb..],
                        )
                    },
                ),
            }
        }
    }
}

/// The sums for four bits from `first` on, and for `LIMBS` limbs, which share their masks. More sums would not fit the registers.
#[inline(always)]
fn four_bits<S: Bytewise, const LIMBS: usize>(
    s: S,
    (bytes, first): (&[u64], usize),
    (chunks, limbs): (&[Block], usize),
    sums: &mut [u64],
) {
    let own_bits =
        [0, 1, 2, 3].map(|bit| Block(core::array::from_fn(|lane| 1 << (8 * lane + first + bit))));
    let mut totals = [[s.zero(); LIMBS]; 4];
    for (&bytes, chunk) in bytes.iter().zip(chunks.chunks(limbs)) {
        let (bytes, chunk) = (s.splat(bytes), &chunk[..LIMBS]);
        for part in 0..S::PARTS {
            each!(bit < 4, at most 4, {
                let mask = s.nonzero(s.and(bytes, s.parts(&own_bits[bit])[part]));
                for limb in 0..LIMBS {
                    totals[bit][limb] = s.xor_and(totals[bit][limb], s.parts(&chunk[limb])[part], mask);
                }
            });
        }
    }
    for (bit, totals) in (first..).zip(totals) {
        for (limb, total) in totals.into_iter().enumerate() {
            let mut lanes = [0; 8];
            s.store(&mut lanes, total);
            sums[bit * limbs + limb] ^= lanes.iter().fold(0, |sum, lane| sum ^ lane);
        }
    }
}

/// [`sum_by_bits`] with GFNI, whose matrix product sums over the eight bits of a byte. Factors and values are therefore
/// both transposed first, until a byte holds the same bit of eight of them.
#[cfg(sse2)]
fn by_gfni<S: crate::simd::Gfni + Tier>(
    s: S,
    bytes: &[u64],
    chunks: &[Block],
    limbs: usize,
    sums: &mut [u64],
) {
    s.enable(
        #[inline(always)]
        move || {
            // As data beside a matrix, these bytes pick its columns: in order, and in reverse.
            let (columns, reversed) = (
                s.splat(0x8040_2010_0804_0201),
                s.splat(0x0102_0408_1020_4080),
            );
            for limb in 0..limbs {
                let mut total = Block::ZERO;
                for (&bytes, chunk) in bytes.iter().zip(chunks.chunks_exact(limbs)) {
                    let (bits, values) = (
                        s.affine(columns, s.splat(bytes)),
                        s.transpose_bytes(chunk[limb]),
                    );
                    for (total, &values) in s.parts_mut(&mut total).iter_mut().zip(s.parts(&values))
                    {
                        *total = s.xor(*total, s.affine(bits, s.affine(reversed, values)));
                    }
                }
                for (bit, word) in s.transpose_bytes(total).0.into_iter().enumerate() {
                    sums[bit * limbs + limb] ^= word;
                }
            }
        },
    );
}
