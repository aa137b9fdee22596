//! Interleaving the values of two runs of chunks, and the reverse.
//!
//! A chunk of `even` and one of `odd` make two chunks of `both`. Each block of a chunk is shuffled on its own, in lanes
//! of 1, 8 or 64 bits.
//!
//! ```text
//! zip:    both[2i] = even[i];  both[2i + 1] = odd[i], plus even[i] if asked
//! unzip:  the same steps, undone
//! ```

use super::Chunking;
use crate::simd::repeat::each;
use crate::simd::{Bytewise, Tier};
use crate::{Backend, Block, backend::dispatch};

/// Calls the copy of `$kernel` for the chunking's width of lane, compiled for the tier `$s`.
macro_rules! by_bits {
    ($kernel:ident($s:ident, $chunking:ident, $($argument:ident),*)) => {
        match $chunking.bits {
            1 => $s.enable(#[inline(always)] move || $kernel::<S, 1>($s, $chunking.size, $($argument),*)),
            8 => $s.enable(#[inline(always)] move || $kernel::<S, 8>($s, $chunking.size, $($argument),*)),
            _ => $s.enable(#[inline(always)] move || $kernel::<S, 64>($s, $chunking.size, $($argument),*)),
        }
    };
}

impl Chunking {
    /// Writes the values of `even` and `odd` alternately to `both`, which is twice as long. With `add`, each
    /// odd value has its even one added first.
    #[cfg_attr(not(feature = "prebuilt"), inline)]
    pub fn zip(
        self,
        backend: Backend,
        even: &[Block],
        odd: &[Block],
        add: bool,
        both: &mut [Block],
    ) {
        fn kernel<S: Bytewise + Tier>(
            s: S,
            chunking: Chunking,
            even: &[Block],
            odd: &[Block],
            add: bool,
            both: &mut [Block],
        ) {
            by_bits!(zip(s, chunking, even, odd, add, both))
        }
        debug_assert!(even.len() == odd.len() && both.len() == 2 * even.len());
        debug_assert!(even.len().is_multiple_of(self.size));
        dispatch!(backend, bytes kernel(self, even, odd, add, both));
    }

    /// The inverse of [`zip`](Self::zip).
    #[cfg_attr(not(feature = "prebuilt"), inline)]
    pub fn unzip(
        self,
        backend: Backend,
        both: &[Block],
        add: bool,
        even: &mut [Block],
        odd: &mut [Block],
    ) {
        fn kernel<S: Bytewise + Tier>(
            s: S,
            chunking: Chunking,
            both: &[Block],
            add: bool,
            even: &mut [Block],
            odd: &mut [Block],
        ) {
            by_bits!(unzip(s, chunking, both, add, even, odd))
        }
        debug_assert!(even.len() == odd.len() && both.len() == 2 * even.len());
        debug_assert!(even.len().is_multiple_of(self.size));
        dispatch!(backend, bytes kernel(self, both, add, even, odd));
    }
}

/// Interleaves the bits of each byte of `a` with those of the same byte of `b`. The low eight bits of the outcome go to
/// `a`, and the high eight to `b`. `BACK` undoes the interleaving. Each step swaps one bit of a bit's position with the
/// choice of its register.
#[inline(always)]
fn zip_bits<S: Bytewise, const BACK: bool>(s: S, [mut a, mut b]: [S::Reg; 2]) -> [S::Reg; 2] {
    each!(step < 3, at most 3, {
        let swaps = [(1, 0x5555_5555_5555_5555), (2, 0x3333_3333_3333_3333), (4, 0x0f0f_0f0f_0f0f_0f0f)];
        let (shift, mask) = swaps[if BACK { 2 - step } else { step }];
        let moved = s.and(s.xor(b, s.shr(a, shift)), s.splat(mask));
        (a, b) = (s.xor(a, s.shl(moved, shift)), s.xor(b, moved));
    });
    [a, b]
}

#[inline(always)]
fn zip<S: Bytewise, const BITS: usize>(
    s: S,
    size: usize,
    even: &[Block],
    odd: &[Block],
    add: bool,
    both: &mut [Block],
) {
    let added = s.splat(if add { !0 } else { 0 });
    let (len, mut first) = (even.len(), 0);
    let (odd, both) = (&odd[..len], &mut both[..2 * len]);
    for i in 0..len {
        // Block i of a chunk that starts at `first` goes to block i of two chunks that start at twice that.
        if i == first + size {
            first = i;
        }
        each!(part < S::PARTS, at most S::PARTS, {
            let even = s.parts(&even[i])[part];
            let odd = s.xor_and(s.parts(&odd[i])[part], even, added);
            let [even, odd] = if BITS == 1 { zip_bits::<S, false>(s, [even, odd]) } else { [even, odd] };
            let regs = if BITS == 64 { s.zip_words(even, odd) } else { s.zip_bytes(even, odd) };
            for (half, reg) in regs.into_iter().enumerate() {
                let (chunk, part) = ((2 * part + half) / S::PARTS, (2 * part + half) % S::PARTS);
                s.parts_mut(&mut both[first + i + chunk * size])[part] = reg;
            }
        });
    }
}

#[inline(always)]
fn unzip<S: Bytewise, const BITS: usize>(
    s: S,
    size: usize,
    both: &[Block],
    add: bool,
    even: &mut [Block],
    odd: &mut [Block],
) {
    let added = s.splat(if add { !0 } else { 0 });
    let (len, mut first) = (even.len(), 0);
    let (odd, both) = (&mut odd[..len], &both[..2 * len]);
    for i in 0..len {
        if i == first + size {
            first = i;
        }
        each!(part < S::PARTS, at most S::PARTS, {
            let mut regs = [s.zero(); 2];
            for (half, reg) in regs.iter_mut().enumerate() {
                let (chunk, part) = ((2 * part + half) / S::PARTS, (2 * part + half) % S::PARTS);
                *reg = s.parts(&both[first + i + chunk * size])[part];
            }
            let parted = if BITS == 64 { s.unzip_words(regs[0], regs[1]) } else { s.unzip_bytes(regs[0], regs[1]) };
            let [evens, odds] = if BITS == 1 { zip_bits::<S, true>(s, parted) } else { parted };
            s.parts_mut(&mut even[i])[part] = evens;
            s.parts_mut(&mut odd[i])[part] = s.xor_and(odds, evens, added);
        });
    }
}
