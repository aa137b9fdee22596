//! Inverses in any field of degree at most 8, from a table of them all.
//!
//! No address may depend on the value, so the whole table passes through the registers, and a comparison picks the
//! entry. With GFNI, a field of degree 8 takes that instruction instead.
//!
//! ```text
//! for each register of the table:  found |= its entries & (their indices == a)
//! the inverse is the one byte of `found` that may be set
//! ```

use super::aes::AesMaps;
use super::kernel::{Kernel, Needs};
use crate::simd::{Bytewise, Simd, Tier, bytewise::repeated};
use crate::{Backend, Block, Store};

/// The inverses of all elements of a field.
#[derive(Clone, Debug)]
pub struct InverseTable {
    /// The inverse of the element i is byte i % 8 of word i / 8, and zero's is zero.
    pub inverses: Store<Block>,
    /// For a field of degree 8, the isomorphism with the field of AES.
    pub aes: Option<AesMaps>,
}

/// The index of each entry, in the place that the entry has in [`InverseTable::inverses`].
const INDICES: [Block; 4] = {
    let (mut blocks, mut i) = ([Block::ZERO; 4], 0);
    while i < 256 {
        blocks[i / 64].0[i / 8 % 8] |= (i as u64) << (i % 8 * 8);
        i += 1;
    }
    blocks
};

impl InverseTable {
    /// The greatest degree whose elements fit a byte.
    pub const MOST_DEGREE: usize = 8;
}

impl Kernel for InverseTable {
    const NEEDS: Needs = Needs::ShortTables;
    const INLINE_WORDS: usize = 0;

    #[cfg_attr(optimised, inline(always))]
    fn run<S: Tier, const WORDS: usize>(
        &self,
        s: S,
        _: Backend,
        a: &[u64],
        _: &[u64],
        out: &mut [u64],
    ) {
        debug_assert!(self.inverses.len() <= INDICES.len());
        if const { S::HAS_GFNI }
            && let Some(maps) = self.aes
        {
            return out[0] = maps.inverse(s, a[0]);
        }
        let s = s.plain().bytes();
        let (wanted, mut found) = (s.splat_byte(a, 0), s.zero());
        for (&entries, &indices) in s.regs(&self.inverses).iter().zip(s.regs(&INDICES)) {
            found = s.xor_and(found, entries, s.equal_bytes(indices, wanted));
        }
        // The product adds up the bytes of a word in its top one.
        out[0] = s.sum_of_lanes(found).wrapping_mul(repeated(1)) >> 56;
    }
}
