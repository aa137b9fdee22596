//! Moving between packed vectors and planes.
//!
//! One word of 512 vectors is a *square* of 64 blocks, in which lane l of row r is the word of vector
//! 64l + r. Each lane is then a 64 × 64 bit matrix, whose transpose is that lane of 64 planes. Each of
//! six rounds swaps one bit of the row number with the same bit of the column number, and eight
//! registers take three rounds between a load and a store.
//!
//! ```text
//! for each word of the vectors:
//!     gather that word of all 512 into a square
//!     low rounds:   transpose 8 × 8 bits, among neighbouring rows
//!     high rounds:  transpose 8 × 8 bytes, among rows that are eight apart, into 64 planes
//! ```

use crate::simd::repeat::each;
use crate::simd::{Simd, Tier};
use crate::{Backend, Block, Error, backend::dispatch, memory::stack::Stack};

/// Eight 64 × 64 bit matrices, one in each lane of 64 blocks.
type Square = [Block; 64];

/// Transposes up to 512 packed vectors into bit planes: bit `j` of vector `i` becomes bit `i` of plane `j`.
/// Unused lanes become zero.
///
/// # Errors
/// [`Error::Length`] unless `vectors` holds at most 512 vectors of `planes.len().div_ceil(64)` words, back to back.
#[doc(alias("transpose", "bitslice"))]
#[cfg_attr(not(feature = "prebuilt"), inline)]
pub fn to_planes(backend: Backend, vectors: &[u64], planes: &mut [Block]) -> Result<(), Error> {
    let words = words_per_vector(vectors, planes)?;
    dispatch!(backend, logic slice(vectors, words, planes));
    Ok(())
}

/// The inverse of [`to_planes`], for as many vectors as `vectors` has room for.
///
/// # Errors
/// As for [`to_planes`].
#[doc(alias("transpose", "unbitslice"))]
#[cfg_attr(not(feature = "prebuilt"), inline)]
pub fn from_planes(backend: Backend, planes: &[Block], vectors: &mut [u64]) -> Result<(), Error> {
    let words = words_per_vector(vectors, planes)?;
    dispatch!(backend, logic unslice(planes, words, vectors));
    Ok(())
}

/// The words in each vector, or an error unless `vectors` is at most 512 whole vectors.
fn words_per_vector(vectors: &[u64], planes: &[Block]) -> Result<usize, Error> {
    let words = planes.len().div_ceil(64);
    let count = vectors
        .len()
        .checked_div(words)
        .unwrap_or(0)
        .min(Block::BITS);
    Error::check_length(count * words, vectors.len()).map(|()| words)
}

fn slice<S: Tier>(s: S, vectors: &[u64], words: usize, planes: &mut [Block]) {
    debug_assert!(words == planes.len().div_ceil(64) && vectors.len() <= words * Block::BITS);
    s.enable(
        #[inline(always)]
        move || {
            let mut stack = Stack::<64>::new();
            let square = stack.blocks();
            for (word, planes) in planes.chunks_mut(64).enumerate() {
                if let (1, Ok(vectors)) = (words, <&[u64; 512]>::try_from(vectors)) {
                    low_rounds(
                        s,
                        square,
                        #[inline(always)]
                        |_, first, part| load_rows(s, vectors, first, part),
                    );
                } else {
                    gather(vectors, words, word, square);
                    low_rounds(
                        s,
                        square,
                        #[inline(always)]
                        |square, first, part| rows(s, &square[first..], 1, part),
                    );
                }
                high_rounds(s, square, planes);
            }
        },
    );
}

fn unslice<S: Tier>(s: S, planes: &[Block], words: usize, vectors: &mut [u64]) {
    debug_assert!(words == planes.len().div_ceil(64) && vectors.len() <= words * Block::BITS);
    s.enable(
        #[inline(always)]
        move || {
            let mut stack = Stack::<64>::new();
            let square = stack.blocks();
            for (word, planes) in planes.chunks(64).enumerate() {
                high_rounds(s, planes, square);
                if let (1, Ok(vectors)) = (words, <&mut [u64; 512]>::try_from(&mut *vectors)) {
                    store_rows(s, square, vectors);
                } else {
                    low_rounds(
                        s,
                        square,
                        #[inline(always)]
                        |square, first, part| rows(s, &square[first..], 1, part),
                    );
                    scatter(square, words, word, vectors);
                }
            }
        },
    );
}

/// Transposes the matrices in the lanes of `square`.
pub(crate) fn transpose<S: Tier>(s: S, square: &mut Square) {
    s.enable(
        #[inline(always)]
        move || {
            let mut stack = Stack::<64>::new();
            let halfway = stack.blocks();
            high_rounds(s, square, halfway);
            low_rounds(
                s,
                square,
                #[inline(always)]
                |_, first, part| rows(s, &halfway[first..], 1, part),
            );
        },
    );
}

/// Fills `square` with one word of each vector. Not inlined, since SIMD code would use a slow gather instruction.
#[inline(never)]
fn gather(vectors: &[u64], words: usize, word: usize, square: &mut Square) {
    if vectors.len() < words * Block::BITS {
        square.fill(Block::ZERO);
    }
    for (lane, run) in (0..8).zip(vectors.chunks(64 * words)) {
        for (row, vector) in square.iter_mut().zip(run.chunks_exact(words)) {
            row.0[lane] = vector[word];
        }
    }
}

/// The inverse of [`gather`]: writes one word of each vector from `square`.
#[inline(never)]
fn scatter(square: &Square, words: usize, word: usize, vectors: &mut [u64]) {
    for (lane, run) in (0..8).zip(vectors.chunks_mut(64 * words)) {
        for (row, vector) in square.iter().zip(run.chunks_exact_mut(words)) {
            vector[word] = row.0[lane];
        }
    }
}

/// Loads rows `first..first + 8` of the square straight from 512 vectors of one word, with no [`gather`].
#[inline(always)]
fn load_rows<S: Simd>(s: S, vectors: &[u64; 512], first: usize, part: usize) -> [S::Reg; 8] {
    let mut rows = [s.zero(); 8];
    each!(i < 8, at most 8, rows[i] = s.load(&vectors[start::<S>(first, part, i)..]));
    s.transpose_lanes(&mut rows);
    rows
}

/// Does the low rounds, and stores straight into 512 vectors of one word, with no [`scatter`].
#[inline(always)]
fn store_rows<S: Simd>(s: S, square: &Square, vectors: &mut [u64; 512]) {
    for group in 0..8 {
        for part in 0..S::PARTS {
            let mut rows = rows(s, &square[8 * group..], 1, part);
            exchange::<S, 1>(s, &mut rows);
            s.transpose_lanes(&mut rows);
            each!(i < 8, at most 8, s.store(&mut vectors[start::<S>(8 * group, part, i)..], rows[i]));
        }
    }
}

/// The index of the first vector in register `i`, before lanes are transposed into rows `first..first + 8`.
#[inline(always)]
fn start<S: Simd>(first: usize, part: usize, i: usize) -> usize {
    64 * (part * S::LANES + i % S::LANES) + first + i / S::LANES * S::LANES
}

/// Eight rows that are `stride` apart, with zeros for those that are missing.
#[inline(always)]
fn rows<S: Simd>(s: S, blocks: &[Block], stride: usize, part: usize) -> [S::Reg; 8] {
    let mut rows = [s.zero(); 8];
    each!(i < 8, at most 8, if let Some(block) = blocks.get(i * stride) {
        rows[i] = s.parts(block)[part];
    });
    rows
}

/// The three rounds among neighbouring rows. `load(square, first, part)` gives eight rows from `first` on.
#[inline(always)]
fn low_rounds<S: Simd>(
    s: S,
    square: &mut Square,
    load: impl Fn(&Square, usize, usize) -> [S::Reg; 8],
) {
    for group in 0..8 {
        for part in 0..S::PARTS {
            let mut rows = load(square, 8 * group, part);
            exchange::<S, 1>(s, &mut rows);
            each!(i < 8, at most 8, s.parts_mut(&mut square[8 * group + i])[part] = rows[i]);
        }
    }
}

/// The three rounds among rows that are eight apart. `from` and `to` may have fewer than 64 rows.
#[inline(always)]
fn high_rounds<S: Simd>(s: S, from: &[Block], to: &mut [Block]) {
    for first in 0..8 {
        for part in 0..S::PARTS {
            let mut rows = rows(s, from.get(first..).unwrap_or_default(), 8, part);
            exchange::<S, 8>(s, &mut rows);
            each!(i < 8, at most 8, if let Some(block) = to.get_mut(first + 8 * i) {
                s.parts_mut(block)[part] = rows[i];
            });
        }
    }
}

/// Transposes 8 × 8 matrices whose entries have `BITS` bits: entry i of row j, in every run of eight
/// entries, changes places with entry j of row i.
#[inline(always)]
pub(crate) fn exchange<S: Simd, const BITS: usize>(s: S, rows: &mut [S::Reg; 8]) {
    each!(round < 3, at most 3, {
        let (distance, shift) = (1 << round, (BITS << round) as u32);
        let lower_columns = s.splat(u64::MAX / ((1 << shift) + 1));
        each!(i < 8, at most 8, if i & distance == 0 {
            let (low, high) = (rows[i], rows[i | distance]);
            rows[i] = s.select(lower_columns, low, s.shl(high, shift));
            rows[i | distance] = s.select(lower_columns, s.shr(low, shift), high);
        });
    });
}
