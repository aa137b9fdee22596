//! One layer of an additive FFT in one pass over memory: its sums and shuffles happen while each product is in
//! registers.
//!
//! `low` and `high` are runs of chunks, and a butterfly pairs the values in the same lane of the same chunk of each.
//!
//! ```text
//! forward:  low += factor * high;  high += low;  then interleave them, if asked
//! inverse:  the same steps, last to first
//! ```

use crate::Block;
use crate::simd::Bytewise;
use crate::simd::repeat::each;

/// One layer of butterflies between two equally long runs of chunks.
#[derive(Debug)]
pub struct Layer<'a> {
    /// Whether to undo the forward layer.
    pub is_inverse: bool,
    /// The twiddle factor, as one packed value. Within a tile, each lane adds its own term from [`InTile::pattern`].
    pub shared: &'a [u64],
    /// The run to which the products are added.
    pub low: &'a mut [Block],
    /// The run that is multiplied by the twiddle factors.
    pub high: &'a mut [Block],
    /// Present for the layers within a tile, which also interleave the runs.
    pub in_tile: Option<InTile<'a>>,
}

/// The extra data of a layer within a tile, where twiddle factors differ by lane and values change lanes.
#[derive(Debug)]
pub struct InTile<'a> {
    /// Each lane's term to add to [`Layer::shared`]: one chunk for all, or one for each chunk of a run.
    pub pattern: &'a [Block],
    /// Both runs, interleaved. A forward layer writes here, and an inverse layer reads here.
    pub zipped: &'a mut [Block],
}

impl Layer<'_> {
    /// Whether the layer is an inverse one, and whether it is within a tile.
    #[inline(always)]
    pub(crate) fn kind(&self) -> (bool, bool) {
        (self.is_inverse, self.in_tile.is_some())
    }

    /// Runs the layer on chunks of `SIZE` blocks, whose lanes have 8 or 64 `BITS`. `multiply` is the field's product
    /// on one register of each block. The flags are the [`kind`](Self::kind), which a caller may know as a constant.
    #[inline(always)]
    pub(crate) fn run<S: Bytewise, const SIZE: usize, const BITS: usize>(
        &mut self,
        s: S,
        (is_inverse, is_in_tile): (bool, bool),
        mut multiply: impl FnMut([S::Reg; SIZE], [S::Reg; SIZE]) -> [S::Reg; SIZE],
    ) {
        debug_assert!(self.low.len() == self.high.len() && self.low.len().is_multiple_of(SIZE));
        debug_assert!((is_inverse, is_in_tile) == self.kind());
        let mut shared = [s.zero(); SIZE];
        each!(i < SIZE, at most SIZE, shared[i] = if BITS == 8 { s.splat_byte(self.shared, i) } else { s.splat(self.shared[i]) });
        let (low, high) = (
            self.low.as_chunks_mut::<SIZE>().0,
            self.high.as_chunks_mut::<SIZE>().0,
        );
        let (pattern, zipped) = self
            .in_tile
            .as_mut()
            .map_or(Default::default(), |tile| (tile.pattern, &mut *tile.zipped));
        let (pattern, zipped) = (
            pattern.as_chunks::<SIZE>().0,
            zipped.as_chunks_mut::<SIZE>().0.as_chunks_mut::<2>().0,
        );
        let step = usize::from(pattern.len() > 1);
        for (index, (low, high)) in low.iter_mut().zip(high).enumerate() {
            let mut pair = if is_in_tile {
                Some(&mut zipped[index])
            } else {
                None
            };
            for part in 0..S::PARTS {
                // Interleaving this part of both runs fills two registers of `zipped`, each at a (chunk, part).
                let places = [2 * part, 2 * part + 1].map(|at| (at / S::PARTS, at % S::PARTS));
                let (mut regs, mut factor) = ([[s.zero(); SIZE]; 2], shared);
                match &pair {
                    Some(pair) if is_inverse => each!(i < SIZE, at most SIZE, {
                        let [(first, a), (second, b)] = places;
                        let (a, b) = (s.parts(&pair[first][i])[a], s.parts(&pair[second][i])[b]);
                        [regs[0][i], regs[1][i]] = if BITS == 8 { s.unzip_bytes(a, b) } else { s.unzip_words(a, b) };
                    }),
                    _ => each!(i < SIZE, at most SIZE, {
                        (regs[0][i], regs[1][i]) = (s.parts(&low[i])[part], s.parts(&high[i])[part]);
                    }),
                }
                if is_in_tile {
                    let chunk = &pattern[index * step];
                    each!(i < SIZE, at most SIZE, factor[i] = s.xor(factor[i], s.parts(&chunk[i])[part]));
                }
                if is_inverse {
                    each!(i < SIZE, at most SIZE, regs[1][i] = s.xor(regs[1][i], regs[0][i]));
                }
                let product = multiply(regs[1], factor);
                each!(i < SIZE, at most SIZE, regs[0][i] = s.xor(regs[0][i], product[i]));
                if !is_inverse {
                    each!(i < SIZE, at most SIZE, regs[1][i] = s.xor(regs[1][i], regs[0][i]));
                }
                match &mut pair {
                    Some(pair) if !is_inverse => each!(i < SIZE, at most SIZE, {
                        let (a, b) = (regs[0][i], regs[1][i]);
                        let both = if BITS == 8 { s.zip_bytes(a, b) } else { s.zip_words(a, b) };
                        for half in 0..2 {
                            s.parts_mut(&mut pair[places[half].0][i])[places[half].1] = both[half];
                        }
                    }),
                    _ => each!(i < SIZE, at most SIZE, {
                        s.parts_mut(&mut low[i])[part] = regs[0][i];
                        s.parts_mut(&mut high[i])[part] = regs[1][i];
                    }),
                }
            }
        }
    }
}
