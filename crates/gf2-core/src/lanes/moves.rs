//! Moving single values, and runs of them, into, out of and between lanes. Lane numbers are public.
//!
//! A packed value is cut into *pieces* of `bits` bits, one for each block of a chunk:
//!
//! ```text
//! piece i of the value in lane l  =  the `bits` bits of block i from bit l * bits on
//! ```

use super::Chunking;
use crate::{Block, packed::words::top_mask};
use core::hint::black_box;

impl Chunking {
    /// The bits of `value` that belong in block `i`.
    #[inline(always)]
    fn piece(self, value: &[u64], i: usize) -> u64 {
        value[i * self.bits / 64] >> (i * self.bits % 64) & top_mask(self.bits)
    }

    /// Assembles `value` from its pieces. `read` gives a block's piece in the low bits of a word.
    #[inline(always)]
    fn collect(self, chunk: &[Block], value: &mut [u64], read: impl Fn(&Block) -> u64) {
        value.fill(0);
        for (i, block) in chunk[..self.size].iter().enumerate() {
            value[i * self.bits / 64] |=
                (read(block) & top_mask(self.bits)) << (i * self.bits % 64);
        }
    }

    /// Reads the value in one lane.
    #[inline]
    pub fn get(self, chunk: &[Block], lane: usize, value: &mut [u64]) {
        debug_assert!(lane < self.lanes());
        let first = lane * self.bits;
        self.collect(chunk, value, |block| block.0[first / 64] >> (first % 64));
    }

    /// Writes the value in one lane.
    #[inline]
    pub fn set(self, chunk: &mut [Block], lane: usize, value: &[u64]) {
        debug_assert!(lane < self.lanes());
        let (word, shift) = (lane * self.bits / 64, lane * self.bits % 64);
        for (i, block) in chunk[..self.size].iter_mut().enumerate() {
            block.0[word] =
                block.0[word] & !(top_mask(self.bits) << shift) | self.piece(value, i) << shift;
        }
    }

    /// Writes `value` in every lane.
    #[inline]
    pub fn splat(self, value: &[u64], chunk: &mut [Block]) {
        for (i, block) in chunk[..self.size].iter_mut().enumerate() {
            let piece = self.piece(value, i);
            *block = Block(
                [match self.bits {
                    // Without the barrier, the optimiser would branch on a single bit.
                    1 => black_box(piece.wrapping_neg()),
                    8 => u64::from_ne_bytes([piece as u8; 8]),
                    _ => piece,
                }; 8],
            );
        }
    }

    /// Sets `value` to the sum of the values in all lanes of `chunk`.
    #[inline]
    pub fn sum(self, chunk: &[Block], value: &mut [u64]) {
        self.collect(chunk, value, |block| {
            let word = block.0.iter().fold(0, |sum, word| sum ^ word);
            [32, 16, 8, 4, 2, 1]
                .into_iter()
                .take_while(|&shift| shift >= self.bits)
                .fold(word, |sum, shift| sum ^ sum >> shift)
        });
    }

    /// Clears the lanes from `first` on.
    #[inline]
    pub fn clear_from(self, chunk: &mut [Block], first: usize) {
        let kept = low_bits(first * self.bits);
        for block in &mut chunk[..self.size] {
            block
                .0
                .iter_mut()
                .zip(kept)
                .for_each(|(word, kept)| *word &= kept);
        }
    }

    /// Copies `count` values. `from` and `to` are each a run of chunks, and the index of the first value in that run.
    #[cfg_attr(not(feature = "prebuilt"), inline)]
    pub fn copy(self, from: (&[Block], usize), to: (&mut [Block], usize), count: usize) {
        let (size, lanes, mut done) = (self.size, self.lanes(), 0);
        while done < count {
            let (source, target) = (
                &from.0[(from.1 + done) / lanes * size..],
                &mut to.0[(to.1 + done) / lanes * size..],
            );
            let (from_lane, to_lane, left) =
                ((from.1 + done) % lanes, (to.1 + done) % lanes, count - done);
            if from_lane == 0 && to_lane == 0 && left >= lanes {
                target[..left / lanes * size].copy_from_slice(&source[..left / lanes * size]);
                done += left / lanes * lanes;
                continue;
            }
            let taken = left.min(lanes - to_lane);
            let (below, reached) = (
                low_bits(to_lane * self.bits),
                low_bits((to_lane + taken) * self.bits),
            );
            let first = (lanes + from_lane - to_lane) * self.bits;
            for (i, block) in target[..size].iter_mut().enumerate() {
                let window = [
                    Block::ZERO,
                    source[i],
                    source.get(size + i).copied().unwrap_or_default(),
                ];
                let words = &Block::as_words(&window)[first / 64..][..9];
                for j in 0..8 {
                    let word = words[j] >> (first % 64) | words[j + 1] << 1 << (63 - first % 64);
                    block.0[j] ^= (block.0[j] ^ word) & reached[j] & !below[j];
                }
            }
            done += taken;
        }
    }
}

/// The words of a block whose lowest `count` bits are set.
#[inline]
fn low_bits(count: usize) -> [u64; 8] {
    core::array::from_fn(|word| !(!0u64).unbounded_shl(count.saturating_sub(64 * word) as u32))
}
