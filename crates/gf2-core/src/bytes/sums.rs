//! The eight sums that make an inner product of bytes with long values.

use crate::repeat::each;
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
    #[cfg(target_arch = "x86_64")]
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
    let own_bytes = Block(core::array::from_fn(|lane| 0xff << (8 * lane)));
    s.enable(#[inline(always)] move || {
        for limb in 0..limbs {
            let mut totals = [s.zero(); 8];
            for (&bytes, chunk) in bytes.iter().zip(chunks.chunks_exact(limbs)) {
                for part in 0..S::PARTS {
                    // Each lane's byte is copied to all the bytes of the lane.
                    let mut own = s.and(s.splat(bytes), s.parts(&own_bytes)[part]);
                    each!(step < 3, at most 3, own = s.or(own, s.funnel(own, own, 8 << step)));
                    let value = s.parts(&chunk[limb])[part];
                    each!(bit < 8, at most 8, totals[bit] = s.xor_and(totals[bit], value, s.bit_masks(own, bit)));
                }
            }
            for (bit, total) in totals.into_iter().enumerate() {
                let mut lanes = [0; 8];
                s.store(&mut lanes, total);
                sums[bit * limbs + limb] ^= lanes.iter().fold(0, |sum, lane| sum ^ lane);
            }
        }
    });
}

/// GFNI sums over the bits of a byte. So both sides are transposed, until a byte holds one bit of eight values.
#[cfg(target_arch = "x86_64")]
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
