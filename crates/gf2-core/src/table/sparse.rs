//! Sparse tables: a byte shuffle brings each output bit the input byte that it needs, and a mask
//! keeps the bits that count.
//!
//! One *pass* does that once for each 128-byte window of the input; a row with entries in several
//! bytes of a window takes several passes. The table holds a pair of blocks, indices and masks,
//! for each output word, window and pass, in that order. Its words are padded to a multiple of four.
//!
//! ```text
//! for each output word:
//!     sum = 0
//!     for each window and pass:  sum ^= shuffle(window, indices) & masks
//!     output word = the parities of the 64 bytes of sum
//! ```

use super::{MAX_SIDE, check_lengths};
use crate::simd::{Simd, Tier, byte};
use crate::{
    Backend, Block, Error, Store, backend::dispatch, memory::stack::Stack, memory::store::Heap,
    simd::bit_string,
};

/// The input bits that one byte shuffle can reach.
const WINDOW_BITS: usize = 1024;

/// A matrix over GF(2) with few entries in each row, such as a permutation.
///
/// ```
/// use gf2_core::{Backend, Sparse};
///
/// let gray_code = Sparse::from_entries(3, 3, [(0, 0), (0, 1), (1, 1), (1, 2), (2, 2)])?;
/// let mut out = [0];
/// gray_code.apply(Backend::active(), &[0b110], &mut out)?;
/// assert_eq!(out, [0b101]);
/// # Ok::<(), gf2_core::Error>(())
/// ```
#[doc(alias("matrix", "permutation"))]
#[derive(Clone, Debug)]
pub struct Sparse {
    pub(crate) inputs: usize,
    pub(crate) outputs: usize,
    passes: usize,
    blocks: Store<Block>,
}

impl Sparse {
    /// The matrix of `outputs` rows and `inputs` columns with ones at the given
    /// `(row, column)` positions. A position given twice cancels.
    ///
    /// # Errors
    /// [`Error::OutOfRange`] unless there are 1 to 8192 rows and columns, and every position is within them.
    #[cfg(feature = "alloc")]
    pub fn from_entries(
        outputs: usize,
        inputs: usize,
        entries: impl IntoIterator<Item = (usize, usize)>,
    ) -> Result<Self, Error> {
        Self::from_entries_in::<crate::memory::store::Boxed>(
            outputs,
            inputs,
            &alloc::vec::Vec::from_iter(entries),
            1,
        )
    }

    /// [`from_entries`](Self::from_entries), with memory from the allocator `H`. The table is padded to `least_passes`
    /// passes, for kernels that expect a fixed number.
    #[doc(hidden)]
    pub fn from_entries_in<H: Heap>(
        outputs: usize,
        inputs: usize,
        entries: &[(usize, usize)],
        least_passes: usize,
    ) -> Result<Self, Error> {
        super::check_sides(outputs, inputs)?;
        if entries
            .iter()
            .any(|&(row, column)| row >= outputs || column >= inputs)
        {
            return Err(Error::OutOfRange);
        }
        let windows = inputs.div_ceil(WINDOW_BITS);
        // For each row and window, `taken` has a 128-bit set of the input bytes that the row reads. A byte's pass is
        // its rank in that set.
        let mut taken = H::zeros((outputs * windows).div_ceil(4));
        let taken: &mut [[u64; 2]] = Block::as_words_mut(&mut taken).as_chunks_mut().0;
        let place = |(row, column): (usize, usize)| {
            (
                row * windows + column / WINDOW_BITS,
                column % WINDOW_BITS / 8,
            )
        };
        for (set, byte) in entries.iter().copied().map(place) {
            taken[set][byte / 64] |= 1 << (byte % 64);
        }
        let bytes = |&[low, high]: &[u64; 2]| u128::from(high) << 64 | u128::from(low);
        let passes = taken
            .iter()
            .map(|set| bytes(set).count_ones() as usize)
            .fold(least_passes, usize::max);
        let mut blocks = H::zeros(4 * outputs.div_ceil(256) * windows * passes * 2);
        for &(row, column) in entries {
            let (set, byte) = place((row, column));
            let pass = (bytes(&taken[set]) & !(!0 << byte)).count_ones() as usize;
            let pair = 2 * ((row / 64 * windows + column / WINDOW_BITS) * passes + pass);
            let (lane, shift) = (row % 64 / 8, 8 * (7 - row % 8));
            blocks[pair].0[lane] |= (byte as u64) << shift;
            blocks[pair + 1].0[lane] ^= 1 << (shift + column % 8);
        }
        Ok(Self {
            inputs,
            outputs,
            passes,
            blocks: H::keep(blocks),
        })
    }

    /// The matrix with these [`parts`](Self::parts), as `field!` prints them.
    #[doc(hidden)]
    pub const fn from_parts(
        inputs: usize,
        outputs: usize,
        passes: usize,
        blocks: Store<Block>,
    ) -> Self {
        Self {
            inputs,
            outputs,
            passes,
            blocks,
        }
    }

    /// The numbers of columns, of rows and of passes, and the table.
    #[doc(hidden)]
    pub fn parts(&self) -> (usize, usize, usize, &[Block]) {
        (self.inputs, self.outputs, self.passes, &self.blocks)
    }

    /// Multiplies the matrix by a packed vector. Bits of `vector` beyond the last column are ignored.
    ///
    /// # Errors
    /// [`Error::Length`] unless `vector` has ⌈columns/64⌉ words and `out` has ⌈rows/64⌉.
    #[cfg_attr(not(feature = "prebuilt"), inline)]
    pub fn apply(&self, backend: Backend, vector: &[u64], out: &mut [u64]) -> Result<(), Error> {
        check_lengths(self.inputs, vector, self.outputs, out)?;
        fn kernel<S: Tier>(s: S, table: &Sparse, vector: &[u64], out: &mut [u64]) {
            s.enable(
                #[inline(always)]
                move || table.apply_words(s, vector, out),
            );
        }
        dispatch!(backend, tables kernel(self, vector, out));
        Ok(())
    }

    /// Multiplies the matrix by 512 bit-sliced vectors at once.
    ///
    /// # Errors
    /// [`Error::Length`] unless `planes` has a plane for each column, and `out` one for each row.
    #[cfg_attr(not(feature = "prebuilt"), inline)]
    pub fn apply_sliced(
        &self,
        backend: Backend,
        planes: &[Block],
        out: &mut [Block],
    ) -> Result<(), Error> {
        Error::check_length(self.inputs, planes.len())?;
        Error::check_length(self.outputs, out.len())?;
        fn kernel<S: Tier>(s: S, table: &Sparse, planes: &[Block], out: &mut [Block]) {
            s.enable(
                #[inline(always)]
                move || table.sum_planes(s, planes, out),
            );
        }
        dispatch!(backend, logic kernel(self, planes, out));
        Ok(())
    }

    /// Sets each plane of `out` to the sum of the `planes` that its row names. The branches depend on the table alone.
    #[cfg_attr(optimised, inline(always))]
    fn sum_planes<S: Simd>(&self, s: S, planes: &[Block], out: &mut [Block]) {
        let per_window = 2 * self.passes;
        let per_word = per_window * self.inputs.div_ceil(WINDOW_BITS);
        for (row, out) in out.iter_mut().enumerate() {
            let mut sum = Block::ZERO;
            let table = self.blocks[row / 64 * per_word..][..per_word].chunks_exact(per_window);
            for (window, pairs) in planes.chunks(WINDOW_BITS).zip(table) {
                for pair in pairs.chunks_exact(2) {
                    let [index, mut mask] =
                        [0, 1].map(|i| usize::from(byte(&pair[i].0, (row % 64) ^ 7)));
                    while mask != 0 {
                        let plane = &window[8 * index + mask.trailing_zeros() as usize];
                        for (sum, &term) in s.parts_mut(&mut sum).iter_mut().zip(s.parts(plane)) {
                            *sum = s.xor(*sum, term);
                        }
                        mask &= mask - 1;
                    }
                }
            }
            *out = sum;
        }
    }

    /// [`apply_blocks`](Self::apply_blocks) on unaligned words, which go through blocks on the stack.
    #[cfg_attr(optimised, inline(always))]
    fn apply_words<S: Tier>(&self, s: S, vector: &[u64], out: &mut [u64]) {
        let mut stack = Stack::<{ 2 * MAX_SIDE / Block::BITS }>::new();
        let (source, result) = stack.blocks().split_at_mut(vector.len().div_ceil(8));
        bit_string::load(s, vector, s.regs_mut(source));
        self.apply_blocks::<S, 0>(s, source, out.len(), result);
        bit_string::store(s, s.regs(result), out);
    }

    /// Computes `words` words of the product. `PASSES` is the table's number of passes, or zero if
    /// that is not a constant.
    #[cfg_attr(optimised, inline(always))]
    pub(crate) fn apply_blocks<S: Simd, const PASSES: usize>(
        &self,
        s: S,
        source: &[Block],
        words: usize,
        out: &mut [Block],
    ) {
        debug_assert!(PASSES == 0 || PASSES == self.passes);
        debug_assert!(source.len().div_ceil(2) == self.inputs.div_ceil(WINDOW_BITS));
        let (passes, windows) = (
            if PASSES > 0 { PASSES } else { self.passes },
            source.len().div_ceil(2),
        );
        let per_word = 2 * windows * passes;
        let (table, bytes) = (&self.blocks[..words * per_word], self.inputs.div_ceil(8));
        for (index, out) in out[..words.div_ceil(8)].iter_mut().enumerate() {
            *out = s.pack_parities(
                (words - 8 * index).min(8),
                #[inline(always)]
                |word| {
                    let table = &table[(8 * index + word) * per_word..][..per_word];
                    let mut sum = Block::ZERO;
                    for window in 0..windows {
                        let source = &source[2 * window..source.len().min(2 * window + 2)];
                        for pass in 0..passes {
                            let pair = &table[2 * (window * passes + pass)..][..2];
                            for (part, sum) in s.parts_mut(&mut sum).iter_mut().enumerate() {
                                let found =
                                    s.lookup(source, bytes - 128 * window, s.parts(&pair[0])[part]);
                                *sum = s.xor_and(*sum, found, s.parts(&pair[1])[part]);
                            }
                        }
                    }
                    sum
                },
            );
        }
    }
}
