//! Dense matrices, and their products with packed vectors.
//!
//! Block `word * columns + column` of the table maps byte `column` of the input to output word `word`: each of its 64
//! bytes holds the eight entries of one row.
//!
//! ```text
//! for each output word:
//!     sum = 0
//!     for each input byte:  sum ^= that block & the byte, broadcast
//!     output word = the parities of the 64 bytes of sum
//! ```

use super::{MAX_SIDE, check_lengths};
use crate::simd::repeat::each;
use crate::simd::{Simd, Tier};
use crate::{
    Backend, Block, Error, Store, backend::dispatch, memory::stack::Stack, memory::store::Heap,
    simd::bit_string,
};

/// A matrix over GF(2) with any entries. A product with a vector reads 512 entries at a time, in constant time.
///
/// ```
/// use gf2_core::{Backend, Dense};
///
/// let prefix_sums = Dense::from_columns(4, [[0b1111], [0b1110], [0b1100], [0b1000]])?;
/// let mut out = [0];
/// prefix_sums.apply(Backend::active(), &[0b0101], &mut out)?;
/// assert_eq!(out, [0b0011]);
/// # Ok::<(), gf2_core::Error>(())
/// ```
#[doc(alias("matrix", "BitMatrix"))]
#[derive(Clone, Debug)]
pub struct Dense {
    pub(crate) inputs: usize,
    pub(crate) outputs: usize,
    pub(crate) blocks: Store<Block>,
}

impl Dense {
    /// The matrix of `outputs` rows whose columns are the given packed vectors.
    /// A column may omit words that are zero.
    ///
    /// # Errors
    /// [`Error::OutOfRange`] unless there are 1 to 8192 rows and columns, and [`Error::ExcessBits`] if a column has a
    /// bit set beyond the last row.
    #[cfg(feature = "alloc")]
    pub fn from_columns<C: AsRef<[u64]>>(
        outputs: usize,
        columns: impl IntoIterator<Item = C, IntoIter: ExactSizeIterator>,
    ) -> Result<Self, Error> {
        Self::from_columns_in::<crate::memory::store::Boxed, C>(outputs, columns.into_iter())
    }

    /// [`from_columns`](Self::from_columns), with memory from the allocator `H`.
    #[doc(hidden)]
    pub fn from_columns_in<H: Heap, C: AsRef<[u64]>>(
        outputs: usize,
        columns: impl ExactSizeIterator<Item = C>,
    ) -> Result<Self, Error> {
        let (inputs, words) = (columns.len(), outputs.div_ceil(64));
        super::check_sides(outputs, inputs)?;
        let stride = inputs.div_ceil(8);
        let mut blocks = H::zeros(words * stride);
        for (input, column) in columns.take(inputs).enumerate() {
            for (index, &word) in column
                .as_ref()
                .iter()
                .enumerate()
                .filter(|(_, word)| **word != 0)
            {
                if 64 * index + word.ilog2() as usize >= outputs {
                    return Err(Error::ExcessBits);
                }
                for (lane, rows) in blocks[index * stride + input / 8]
                    .0
                    .iter_mut()
                    .zip(word.to_le_bytes())
                {
                    // The product copies bit `i` to the top of byte `7 - i`, with no carry there.
                    let spread = u64::from(rows).wrapping_mul(0x8040_2010_0804_0201) >> 7;
                    *lane |= (spread & 0x0101_0101_0101_0101) << (input % 8);
                }
            }
        }
        Ok(Self {
            inputs,
            outputs,
            blocks: H::keep(blocks),
        })
    }

    /// The matrix with these [`parts`](Self::parts), as `field!` prints them.
    #[doc(hidden)]
    pub const fn from_parts(inputs: usize, outputs: usize, blocks: Store<Block>) -> Self {
        Self {
            inputs,
            outputs,
            blocks,
        }
    }

    /// The number of columns, the number of rows, and the table.
    #[doc(hidden)]
    pub fn parts(&self) -> (usize, usize, &[Block]) {
        (self.inputs, self.outputs, &self.blocks)
    }

    /// Multiplies the matrix by a packed vector. Bits of `vector` beyond the last column are ignored.
    ///
    /// # Errors
    /// [`Error::Length`] unless `vector` has ⌈columns/64⌉ words and `out` has ⌈rows/64⌉.
    #[cfg_attr(not(feature = "prebuilt"), inline)]
    pub fn apply(&self, backend: Backend, vector: &[u64], out: &mut [u64]) -> Result<(), Error> {
        check_lengths(self.inputs, vector, self.outputs, out)?;
        match out.len() {
            1 => self.apply_to_word(backend, vector, out),
            2 => dispatch!(backend, tables short::<2>(self, vector, out)),
            _ => {
                let mut stack = Stack::<{ MAX_SIDE / Block::BITS }>::new();
                let result = stack.blocks();
                self.apply_by_call(backend, [vector], [result]);
                out.copy_from_slice(&Block::as_words(result)[..out.len()]);
            }
        }
        Ok(())
    }

    /// [`apply`](Self::apply) for a table of at most 64 rows, which links none of the code for longer ones.
    #[doc(hidden)]
    #[cfg_attr(not(feature = "prebuilt"), inline)]
    pub fn apply_to_word(&self, backend: Backend, vector: &[u64], out: &mut [u64]) {
        debug_assert!(self.outputs <= 64 && vector.len() == self.inputs.div_ceil(64));
        dispatch!(backend, tables short::<1>(self, vector, out))
    }

    /// [`apply_blocks`](Self::apply_blocks) for one vector, into `WORDS` words that fit one block.
    #[cfg_attr(optimised, inline(always))]
    pub(crate) fn apply_short<S: Simd, const WORDS: usize>(
        &self,
        s: S,
        columns: usize,
        vector: &[u64],
        out: &mut [u64],
    ) {
        let mut image = [Block::ZERO];
        self.apply_blocks::<S, WORDS, 1>(s, columns, [vector], [&mut image]);
        bit_string::store(s, s.regs(&image), &mut out[..WORDS]);
    }

    /// [`apply_blocks`](Self::apply_blocks) for any length, in a function of its own.
    #[inline(never)]
    pub(crate) fn apply_by_call<const N: usize>(
        &self,
        backend: Backend,
        vectors: [&[u64]; N],
        outs: [&mut [Block]; N],
    ) {
        dispatch!(backend, tables long::<N>(self, vectors, outs));
    }

    #[cfg_attr(optimised, inline(always))]
    pub(crate) fn input_bytes(&self) -> usize {
        self.inputs.div_ceil(8)
    }

    /// Multiplies `N` vectors in one pass over the table. `WORDS` is the number of output words, or zero if that is
    /// not a constant. `columns` is [`input_bytes`](Self::input_bytes), which a caller may know as a constant even
    /// where the table is not one.
    #[cfg_attr(optimised, inline(always))]
    pub(crate) fn apply_blocks<S: Simd, const WORDS: usize, const N: usize>(
        &self,
        s: S,
        columns: usize,
        vectors: [&[u64]; N],
        outs: [&mut [Block]; N],
    ) {
        debug_assert!(columns == self.input_bytes());
        debug_assert!(WORDS == 0 || WORDS == self.outputs.div_ceil(64));
        if const { WORDS > 0 } {
            let sums = self.byte_sums::<S, WORDS, N>(s, columns, 0, vectors);
            for n in 0..N {
                outs[n][0] = s.pack_parities(
                    WORDS,
                    #[inline(always)]
                    |word| sums[n][word],
                );
            }
            return;
        }
        let words = self.outputs.div_ceil(64);
        let mut stack = Stack::<16>::new();
        let sums = stack.blocks();
        for first in (0..words).step_by(8) {
            let count = (words - first).min(8);
            // Where their sums fit the registers, four output words share each broadcast of an input byte.
            let together = if const { S::PARTS == 1 || S::PARTS * N == 2 } {
                count & !3
            } else {
                0
            };
            for word in (0..together).step_by(4) {
                let sum = self.byte_sums::<S, 4, N>(s, columns, first + word, vectors);
                for n in 0..N {
                    sums[8 * n + word..][..4].copy_from_slice(&sum[n]);
                }
            }
            for word in together..count {
                let sum = self.byte_sums::<S, 1, N>(s, columns, first + word, vectors);
                for n in 0..N {
                    sums[8 * n + word] = sum[n][0];
                }
            }
            for n in 0..N {
                outs[n][first / 8] = s.pack_parities(
                    count,
                    #[inline(always)]
                    |word| sums[8 * n + word],
                );
            }
        }
    }

    /// For each vector, and each of `WORDS` output words from `first` on, the 64 bytes whose parities are that word.
    #[cfg_attr(optimised, inline(always))]
    fn byte_sums<S: Simd, const WORDS: usize, const N: usize>(
        &self,
        s: S,
        columns: usize,
        first: usize,
        vectors: [&[u64]; N],
    ) -> [[Block; WORDS]; N] {
        let mut rows: [&[Block]; WORDS] = [&[]; WORDS];
        for (word, row) in rows.iter_mut().enumerate() {
            *row = &self.blocks[(first + word) * columns..][..columns];
        }
        let mut sums = [[[Block::ZERO; WORDS]; N]; 4];
        // The input is taken a word at a time, so that the loop over its bytes unrolls with no check of bounds.
        if const { chains::<S>(WORDS * N) > 1 && WORDS <= 2 } && vectors[0].len() <= 2 {
            each!(input < columns.div_ceil(8), at most 2, {
                add_bytes(s, rows, vectors, input, (columns - 8 * input).min(8), &mut sums);
            });
        } else {
            for input in 0..columns / 8 {
                add_bytes(s, rows, vectors, input, 8, &mut sums);
            }
            if !columns.is_multiple_of(8) {
                add_bytes(s, rows, vectors, columns / 8, columns % 8, &mut sums);
            }
        }
        let [mut total, others @ ..] = sums;
        for other in &others[..const { chains::<S>(WORDS * N) - 1 }] {
            for (total, other) in total
                .as_flattened_mut()
                .iter_mut()
                .zip(other.as_flattened())
            {
                s.parts_mut(total)[0] = s.xor(s.parts(total)[0], s.parts(other)[0]);
            }
        }
        total
    }
}

/// The product for an output of `WORDS` words, compiled for the tier `s`.
#[inline(always)]
fn short<S: Tier, const WORDS: usize>(s: S, table: &Dense, vector: &[u64], out: &mut [u64]) {
    s.enable_with(
        vector,
        out,
        #[inline(always)]
        move |vector, out| table.apply_short::<S, WORDS>(s, table.input_bytes(), vector, out),
    );
}

/// The products for an output of any length, compiled for the tier `s`.
#[inline(always)]
fn long<S: Tier, const N: usize>(
    s: S,
    table: &Dense,
    vectors: [&[u64]; N],
    outs: [&mut [Block]; N],
) {
    s.enable(
        #[inline(always)]
        move || table.apply_blocks::<S, 0, N>(s, table.input_bytes(), vectors, outs),
    );
}

/// How many independent partial sums each output word gets, when `output_words` are computed together. In a single sum
/// of 512-bit registers, each term would wait for the one before.
const fn chains<S: Simd>(output_words: usize) -> usize {
    match (S::PARTS, output_words) {
        (1, 1 | 2) => 4,
        (1, 3 | 4) => 2,
        _ => 1,
    }
}

/// Adds the terms for the first `bytes` bytes of word `input` of each vector.
#[cfg_attr(optimised, inline(always))]
fn add_bytes<S: Simd, const WORDS: usize, const N: usize>(
    s: S,
    mut rows: [&[Block]; WORDS],
    mut vectors: [&[u64]; N],
    input: usize,
    bytes: usize,
    sums: &mut [[[Block; WORDS]; N]; 4],
) {
    for row in &mut rows {
        *row = &row[8 * input..][..bytes];
    }
    for vector in &mut vectors {
        *vector = &vector[input..][..1];
    }
    each!(column < bytes, at most if S::PARTS <= 2 { 8 } else { 0 }, {
        let sums = &mut sums[column % const { chains::<S>(WORDS * N) }];
        for n in 0..N {
            let byte = s.splat_byte(vectors[n], column);
            for word in 0..WORDS {
                for part in 0..S::PARTS {
                    let sum = &mut s.parts_mut(&mut sums[n][word])[part];
                    *sum = s.xor_and(*sum, s.parts(&rows[word][column])[part], byte);
                }
            }
        }
    });
}
