//! The maps that multiply by each of many factors, made a register of factors at a time.
//!
//! The map of a factor is an 8 × 8 bit matrix in one word, and each byte of that word is linear in the factor:
//!
//! ```text
//! for k in 0..8:  register k = byte k of the word of each factor, by one linear map of the factors
//! transpose the eight registers, so that each factor's bytes lie together
//! ```

use crate::simd::bytewise::{ByteMap, transposed};
use crate::simd::{Bytewise, Tier, repeat::each};
use crate::{Block, bytes::sum_of_columns, memory::stack::Stack};

/// The most factors in a register.
pub(super) const MOST_FACTORS: usize = 64;

/// The blocks that hold the maps of a register of factors.
pub(super) const MAP_BLOCKS: usize = MOST_FACTORS * size_of::<ByteMap>() / size_of::<Block>();

/// Makes the maps of one field's factors.
pub(super) struct Mapper {
    /// As [`FactorTable::columns`](crate::bytes::FactorTable::columns).
    columns: [u64; 8],
    /// For each k, the map from a factor to byte k of its word. A word has GFNI's layout if the back end has that, and
    /// otherwise the matrix's columns.
    bytes: [ByteMap; 8],
}

impl Mapper {
    #[cfg_attr(optimised, inline(always))]
    pub(super) fn new<S: Bytewise>(s: S, columns: [u64; 8]) -> Self {
        // Column i of map k is byte k of the word of the factor that has only coordinate i, so the words are transposed
        // as a matrix of bytes. They go last first, since column i belongs in byte 7 - i.
        let (mut words, mut bytes) = (columns, [ByteMap::default(); 8]);
        words.reverse();
        if const { S::HAS_GFNI } {
            words = words.map(transposed);
        }
        for distance in [1, 2, 4] {
            for low in (0..8).filter(|word| word & distance == 0) {
                let moved = (words[low] >> (8 * distance) ^ words[low + distance])
                    & (u64::MAX / ((1 << (8 * distance)) + 1));
                words[low] ^= moved << (8 * distance);
                words[low + distance] ^= moved;
            }
        }
        for (map, columns) in bytes.iter_mut().zip(words) {
            *map = if const { S::HAS_GFNI } {
                s.prepare_matrix(transposed(columns))
            } else {
                s.prepare_columns(columns)
            };
        }
        Self { columns, bytes }
    }

    /// The maps of the first `count` of `factors`, which fit a register. It is faster if `factors` fills one.
    #[cfg_attr(optimised, inline(always))]
    pub(super) fn maps<'r, S: Bytewise + Tier>(
        &self,
        s: S,
        factors: &[u8],
        count: usize,
        room: &'r mut [Block; MAP_BLOCKS],
    ) -> &'r [ByteMap] {
        let maps = Block::as_words_mut(room).as_chunks_mut().0;
        self.write(s, factors, &mut maps[..count.next_multiple_of(2)]);
        &maps[..count]
    }

    /// This is a function of its own, so that the maps go through memory. Loading half of one into both halves of a
    /// register then takes no shuffle.
    #[inline(never)]
    fn write<S: Bytewise + Tier>(&self, s: S, factors: &[u8], maps: &mut [ByteMap]) {
        s.enable_with(factors, maps, #[inline(always)] |factors, maps| {
            if maps.len() <= 4 {
                for (map, &factor) in maps.iter_mut().zip(factors) {
                    let columns = sum_of_columns(s, &self.columns, &[factor.into()]);
                    *map = if const { S::HAS_GFNI } { s.prepare_matrix(transposed(columns)) } else { s.prepare_columns(columns) };
                }
                return;
            }
            let (factors, mut regs) = (super::load_padded(s, factors), [s.zero(); 8]);
            each!(k < 8, at most 8, regs[k] = s.map_each(factors, &self.bytes[k]));
            each!(_round < 3, at most 3, {
                let before = regs;
                each!(i < 4, at most 4, [regs[2 * i], regs[2 * i + 1]] = s.zip_nearby(before[i], before[i + 4]));
            });
            let mut stack = Stack::<{ MOST_FACTORS / 8 }>::new();
            let blocks = stack.blocks();
            s.regs_mut(blocks)[..8].copy_from_slice(&regs);
            let pairs = Block::as_words(blocks).as_chunks::<2>().0;
            for (index, maps) in maps.as_chunks_mut::<2>().0.iter_mut().enumerate() {
                // The zips stay within 128 bits, so the words of each sixteen factors lie in those bits of all registers.
                for (map, word) in maps.iter_mut().zip(pairs[(index % 8 * (S::LANES / 2) + index / 8) % pairs.len()]) {
                    *map = if const { S::HAS_GFNI } { s.prepare_matrix(word) } else { s.prepare_columns(word) };
                }
            }
        });
    }
}
