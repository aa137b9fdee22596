//! The eight sums that make an inner product of bytes with long values.
//!
//! The long values are chunks of limbs, and each has a byte as its factor. The bytes lie end to end, or in bit planes. No
//! product is needed here: the caller multiplies each of the eight sums once, by the element that its bit stands for.
//!
//! ```text
//! for each value, and each bit j of its byte:  sums[j] += value & mask(bit j)
//! ```

use crate::simd::repeat::each;
use crate::simd::{Simd, Tier};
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
    dispatch!(backend, bytes by_signs(Factors::Bytes(bytes), chunks, limbs, sums));
}

/// [`sum_by_bits`] for the factors of at most 512 values, as at most eight bit planes.
#[cfg_attr(not(feature = "prebuilt"), inline)]
pub fn sum_by_planes(
    backend: Backend,
    planes: &[Block],
    chunks: &[Block],
    limbs: usize,
    sums: &mut [u64],
) {
    debug_assert!(planes.len() <= 8 && chunks.len() <= 64 * limbs);
    let mut padded = [Block::ZERO; 8];
    padded[..planes.len()].copy_from_slice(planes);
    dispatch!(backend, bytes by_signs(Factors::Planes(&padded), chunks, limbs, sums));
}

#[derive(Clone, Copy)]
enum Factors<'a> {
    Bytes(&'a [u64]),
    Planes(&'a [Block; 8]),
}

/// Takes four bits and two limbs at a time, since more sums would not fit the registers.
fn by_signs<S: Tier>(s: S, factors: Factors, chunks: &[Block], limbs: usize, sums: &mut [u64]) {
    if chunks.is_empty() {
        return;
    }
    for limb in (0..limbs).step_by(2) {
        for first in [0, 4] {
            let (chunks, sums) = ((&chunks[limb..], limbs), &mut sums[first * limbs + limb..]);
            match limbs - limb {
                1 => s.enable(
                    #[inline(always)]
                    move || four_bits::<S, 1>(s, (factors, first), chunks, sums),
                ),
                _ => s.enable(
                    #[inline(always)]
                    move || four_bits::<S, 2>(s, (factors, first), chunks, sums),
                ),
            }
        }
    }
}

/// The sums for four bits from `first` on, and for `LIMBS` limbs. One shift brings a bit of each factor to the top of
/// its lane, where it picks the value.
#[inline(always)]
fn four_bits<S: Simd, const LIMBS: usize>(
    s: S,
    (factors, first): (Factors, usize),
    (chunks, limbs): (&[Block], usize),
    sums: &mut [u64],
) {
    let mut totals = [[s.zero(); LIMBS]; 4];
    macro_rules! add {
        ($bit:ident, $chunk:ident, $part:ident, $signs:expr) => {
            each!(limb < LIMBS, at most LIMBS, {
                totals[$bit][limb] = s.xor_if_sign(totals[$bit][limb], s.parts(&$chunk[limb])[$part], $signs);
            })
        };
    }
    match factors {
        Factors::Bytes(bytes) => {
            let to_top = Block(core::array::from_fn(|lane| (60 - 8 * lane - first) as u64));
            for (&bytes, chunk) in bytes.iter().zip(chunks.chunks(limbs)) {
                let chunk = &chunk[..LIMBS];
                each!(part < S::PARTS, at most S::PARTS, {
                    let bits = s.shl_each(s.splat(bytes), s.parts(&to_top)[part]);
                    each!(bit < 4, at most 4, add!(bit, chunk, part, s.shl(bits, 3 - bit as u32)));
                });
            }
        }
        Factors::Planes(planes) => {
            let to_top = Block(core::array::from_fn(|lane| {
                S::LANES.saturating_sub(lane + 1) as u64
            }));
            let all = chunks.len().div_ceil(limbs).min(64);
            for word in 0..all.div_ceil(8) {
                // Shifts bring up ever lower bits, so the 64 values of a word go from the last to the first.
                let (count, mut signs) = ((all - 8 * word).min(8), [s.zero(); 4]);
                each!(bit < 4, at most 4, {
                    signs[bit] = s.shl_each(s.splat(planes[first + bit].0[word] << (64 - 8 * count)), s.parts(&to_top)[0]);
                });
                for index in (8 * word..8 * word + count).rev() {
                    let chunk = &chunks[index * limbs..][..LIMBS];
                    each!(done < S::PARTS, at most S::PARTS, {
                        let part = S::PARTS - 1 - done;
                        each!(bit < 4, at most 4, {
                            add!(bit, chunk, part, signs[bit]);
                            signs[bit] = s.chained(s.shl(signs[bit], S::LANES as u32));
                        });
                    });
                }
            }
        }
    }
    each!(i < 4 * LIMBS, at most 4 * LIMBS, sums[i / LIMBS * limbs + i % LIMBS] ^= s.sum_of_lanes(totals[i / LIMBS][i % LIMBS]));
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
