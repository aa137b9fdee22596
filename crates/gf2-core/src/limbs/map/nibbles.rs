//! Maps by looking nibbles up in registers, with PSHUFB or TBL.
//!
//! ```text
//! make byte planes of every limb of the input
//! for each limb of the output:
//!     for each limb of the input:  make the 64 pairs of tables, and add the images of all the planes
//!     make that limb from its byte planes
//! ```
//!
//! A *group* is the chunks whose limb fills eight registers. The order of the values within a plane does not matter,
//! as it is undone after.

use super::Inputs;
use crate::simd::repeat::each;
use crate::simd::{Bytewise, Tier, bytewise::prepare_all};
use crate::{Block, Dense, memory::stack::align_frame};

pub(super) fn map<S: Bytewise + Tier>(
    s: S,
    table: &Dense,
    inputs: Inputs,
    out: &mut [Block],
    scratch: &mut [Block],
) {
    let (from_limbs, limbs) = (inputs.bits.div_ceil(64), table.outputs.div_ceil(64));
    for (tile, out) in out.chunks_mut(64 * limbs).enumerate() {
        let chunks = out.len() / limbs;
        let padded = chunks.next_multiple_of(S::LANES);
        let (sums, planes) = scratch[..padded * (1 + from_limbs)].split_at_mut(padded);
        let from = inputs.chunks.map_or(&*out, |all| {
            &all[64 * from_limbs * tile..][..chunks * from_limbs]
        });
        for (limb, planes) in planes.chunks_exact_mut(padded).enumerate() {
            s.enable(
                #[inline(always)]
                || to_planes(s, &from[limb..], from_limbs, planes),
            );
        }
        for (limb, row) in table
            .blocks
            .chunks_exact(table.inputs.div_ceil(8))
            .take(limbs)
            .enumerate()
        {
            let columns = row[..inputs.bits.div_ceil(8)].chunks(8);
            for (index, (matrices, planes)) in columns.zip(planes.chunks_exact(padded)).enumerate()
            {
                macro_rules! add {
                    ($bytes:literal) => {
                        s.enable(
                            #[inline(always)]
                            || add_images::<S, $bytes>(s, matrices, planes, index > 0, sums),
                        )
                    };
                }
                match (table.outputs - 64 * limb).div_ceil(16) {
                    1 => add!(2),
                    2 => add!(4),
                    3 => add!(6),
                    _ => add!(8),
                }
            }
            s.enable(
                #[inline(always)]
                || from_planes(s, sums, &mut out[limb..], limbs),
            );
        }
    }
}

/// Shuffles the bytes of eight registers, within their runs of sixteen. Number those 128 bytes with seven bits: each round
/// rotates that number left by one. Four rounds turn words into byte planes, and three more turn them back.
#[inline(always)]
fn rotate<S: Bytewise>(s: S, mut regs: [S::Reg; 8], rounds: usize) -> [S::Reg; 8] {
    each!(_round < rounds, at most 4, {
        let from = regs;
        each!(i < 4, at most 4, [regs[2 * i], regs[2 * i + 1]] = s.zip_nearby(from[i], from[4 + i]));
    });
    regs
}

/// Makes the byte planes of one limb, which is in every `stride`th block of `chunks`.
#[inline(always)]
fn to_planes<S: Bytewise>(s: S, chunks: &[Block], stride: usize, planes: &mut [Block]) {
    for (index, group) in planes.chunks_exact_mut(S::LANES).enumerate() {
        let mut regs = [s.zero(); 8];
        each!(i < 8, at most 8, if let Some(block) = chunks.get((S::LANES * index + i / S::PARTS) * stride) {
            regs[i] = s.parts(block)[i % S::PARTS];
        });
        s.regs_mut(group).copy_from_slice(&rotate(s, regs, 4));
    }
}

#[inline(always)]
fn from_planes<S: Bytewise>(s: S, planes: &[Block], chunks: &mut [Block], stride: usize) {
    for (index, group) in planes.chunks_exact(S::LANES).enumerate() {
        let mut regs = [s.zero(); 8];
        regs.copy_from_slice(s.regs(group));
        let regs = rotate(s, regs, 3);
        each!(i < 8, at most 8, if let Some(block) = chunks.get_mut((S::LANES * index + i / S::PARTS) * stride) {
            s.parts_mut(block)[i % S::PARTS] = regs[i];
        });
    }
}

/// Writes the images of `planes` to `sums`, or with `add` adds them.
/// Block j of `matrices` takes byte j of a limb to the eight of another, of which the first `BYTES` count.
#[inline(always)]
fn add_images<S: Bytewise, const BYTES: usize>(
    s: S,
    matrices: &[Block],
    planes: &[Block],
    add: bool,
    sums: &mut [Block],
) {
    align_frame();
    let mut prepared = [[[0; 4]; BYTES]; 8];
    let prepared = &mut prepared[..matrices.len()];
    for (prepared, block) in prepared.iter_mut().zip(matrices) {
        prepare_all(s, &block.0[..BYTES], prepared);
    }
    for (sums, planes) in sums
        .chunks_exact_mut(S::LANES)
        .zip(planes.chunks_exact(S::LANES))
    {
        let (sums, mut images) = (s.regs_mut(sums), [s.zero(); 8]);
        if add {
            images[..BYTES].copy_from_slice(&sums[..BYTES]);
        }
        for (matrices, &plane) in prepared.iter().zip(s.regs(planes)) {
            each!(to < BYTES, at most BYTES, images[to] = s.xor(images[to], s.map_each(plane, &matrices[to])));
        }
        sums.copy_from_slice(&images);
    }
}
