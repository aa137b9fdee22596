//! The unit of aligned storage.

/// 512 bits, aligned to a cache line. Bit `i` is bit `i % 64` of word `i / 64`.
///
/// In bit-sliced form a block is a *plane*: one coordinate of 512 vectors.
#[derive(Clone, Copy, Debug)]
#[repr(C, align(64))]
pub struct Block(pub [u64; 8]);

impl Block {
    /// The number of bits in a block, and so of lanes in a plane.
    pub const BITS: usize = 512;
    /// All bits clear.
    pub const ZERO: Self = Self([0; 8]);
    /// All bits set.
    pub const ONES: Self = Self([!0; 8]);

    /// `N` blocks from their little-endian bytes. A compiler reads one string far faster than it
    /// reads a list of numbers.
    #[doc(hidden)]
    pub const fn from_le_bytes<const N: usize>(bytes: &[u8]) -> [Self; N] {
        assert!(bytes.len() == N * size_of::<Self>());
        // SAFETY: the lengths agree, and any bytes make valid blocks.
        let mut blocks = unsafe { bytes.as_ptr().cast::<[Self; N]>().read_unaligned() };
        let mut i = 0;
        while cfg!(target_endian = "big") && i < 8 * N {
            blocks[i / 8].0[i % 8] = blocks[i / 8].0[i % 8].swap_bytes();
            i += 1;
        }
        blocks
    }

    /// The words of `blocks`, in order.
    #[inline(always)]
    pub fn as_words(blocks: &[Self]) -> &[u64] {
        // SAFETY: a block is eight words with no padding, and is aligned at least as strictly.
        unsafe { core::slice::from_raw_parts(blocks.as_ptr().cast(), blocks.len() * 8) }
    }

    /// The words of `blocks`, in order, for writing.
    #[inline(always)]
    pub fn as_words_mut(blocks: &mut [Self]) -> &mut [u64] {
        // SAFETY: as in `as_words`; any words make a valid block.
        unsafe { core::slice::from_raw_parts_mut(blocks.as_mut_ptr().cast(), blocks.len() * 8) }
    }
}

impl Default for Block {
    fn default() -> Self {
        Self::ZERO
    }
}
