//! From field elements to the linear maps that multiply by them.
//!
//! The matrix of a product by c is linear in c. So one dense table takes the coordinates of c to all the entries of that
//! matrix, in the layout that [`maps`](super::maps) describes, and no address depends on c.
//!
//! ```text
//! for each factor:  its size² matrices = table * factor
//! ```

use super::maps::mapped_bytes;
use crate::backend::dispatch;
use crate::simd::bytewise::{ByteMap, repeated};
use crate::simd::{Bytewise, Tier};
use crate::{Backend, Block, Dense};

/// What takes the factors of one field to their maps.
#[derive(Clone, Debug)]
pub struct FactorTable {
    /// From a factor to its matrices.
    pub matrices: Dense,
    /// Up to degree 8, word i is the matrix of the factor whose one coordinate is i, with column j in byte 7 - j. Back
    /// ends without GFNI want columns, and would take longer to transpose a matrix than to apply it to a short run.
    pub columns: [u64; 8],
}

impl FactorTable {
    /// The map of one factor of at most eight bits, ready for the back end.
    #[inline(always)]
    pub(crate) fn byte_map<S: Bytewise>(&self, s: S, factor: &[u64]) -> ByteMap {
        if const { S::HAS_GFNI } {
            let mut matrix = [0];
            self.matrices
                .apply_short::<S, 1>(s, 1, &factor[..1], &mut matrix);
            return s.prepare_matrix(matrix[0]);
        }
        s.prepare_columns(sum_of_columns(s, &self.columns, factor))
    }
}

/// The sum of the words of `columns` whose bits are set in the lowest byte of `factor`.
#[inline(always)]
pub(crate) fn sum_of_columns<S: Bytewise>(s: S, columns: &[u64; 8], factor: &[u64]) -> u64 {
    let (factor, mut sum) = (s.splat_byte(factor, 0), s.zero());
    for (part, &bits) in s.parts(&BIT_OF_LANE).iter().enumerate() {
        let is_set = s.equal_bytes(s.and(factor, bits), bits);
        sum = s.xor_and(sum, s.load(&columns[part * S::LANES..]), is_set);
    }
    s.sum_of_lanes(sum)
}

/// Bit i in every byte of word i.
const BIT_OF_LANE: Block = {
    let (mut block, mut lane) = (Block::ZERO, 0);
    while lane < 8 {
        block.0[lane] = repeated(1 << lane);
        lane += 1;
    }
    block
};

/// Makes the maps for the factors of one field.
#[derive(Clone, Copy)]
pub struct FactorKernel(fn(Backend, &Dense, &[u64], &mut [u64]));

impl FactorKernel {
    /// The kernel for a field of this degree, which must have [`mapped_bytes`].
    #[inline]
    pub const fn new(degree: usize) -> Self {
        // This small kernel is never prebuilt. There its constants for AVX-512 would share a section with those of other
        // kernels, and a program would link them all.
        fn copy<const SIZE: usize>(
            backend: Backend,
            table: &Dense,
            factors: &[u64],
            maps: &mut [u64],
        ) {
            debug_assert_eq!(maps.len(), factors.len() * SIZE * SIZE);
            dispatch!(backend, tables images::<SIZE>(table, factors, maps))
        }
        Self(match mapped_bytes(degree) {
            1 => copy::<1>,
            2 => copy::<2>,
            _ => copy::<4>,
        })
    }

    /// Fills `maps` with the product of `table` and each of `factors`, which have one word each.
    #[inline(always)]
    pub fn run(self, backend: Backend, table: &FactorTable, factors: &[u64], maps: &mut [u64]) {
        self.0(backend, &table.matrices, factors, maps);
    }
}

#[inline(always)]
fn images<S: Tier, const SIZE: usize>(s: S, table: &Dense, factors: &[u64], maps: &mut [u64]) {
    if const { SIZE == 1 } {
        short::<S, 1, 1>(s, table, factors, maps)
    } else if const { SIZE == 2 } {
        short::<S, 2, 4>(s, table, factors, maps)
    } else {
        s.enable(
            #[inline(always)]
            move || {
                for (factor, map) in factors.chunks(1).zip(maps.as_chunks_mut::<16>().0) {
                    let mut image = [Block::ZERO; 2];
                    table.apply_blocks::<S, 0, 1>(s, table.input_bytes(), [factor], [&mut image]);
                    map.copy_from_slice(Block::as_words(&image));
                }
            },
        )
    }
}

/// The maps for values of `SIZE` bytes, where a map's `WORDS` words fit one block.
#[inline(always)]
fn short<S: Tier, const SIZE: usize, const WORDS: usize>(
    s: S,
    table: &Dense,
    factors: &[u64],
    maps: &mut [u64],
) {
    s.enable_with(
        factors,
        maps,
        #[inline(always)]
        move |factors, maps| {
            let factors = factors.as_chunks::<1>().0.iter();
            for (factor, map) in factors.zip(maps.as_chunks_mut::<WORDS>().0) {
                table.apply_short::<S, WORDS>(s, SIZE, factor, map);
            }
        },
    );
}
