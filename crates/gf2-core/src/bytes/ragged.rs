//! Loads and stores for runs of bytes that are no whole number of registers, so that their ends need no scalar loop.
//!
//! These suit kernels that treat each value on its own. Such a kernel may compute a value twice, as long as it reads the
//! value's old bytes both times. Every cut below is at a multiple of the size of a value, which is a power of two.
//!
//! ```text
//! a run of at least one register:     [ register ][ register ]
//!                                                      [ register ]    the last ends where the run does
//!
//! a shorter run, of 27 bytes:         [ 16 ][ 8 ][ 2 ][ 1 ]           each power of two has its own place in a register
//! ```
//!
//! A load that spans two recent stores waits for both, so the pieces of a short run do not overlap: a caller often
//! updates the same few bytes again and again.

use crate::Block;
use crate::memory::casts::as_bytes_mut;
use crate::packed::words::opaque;
use crate::simd::{Bytewise, repeat::each};

/// For each piece of whole words in a run of `len` bytes, evaluates `$body` with the index of each word in the run, and of
/// its lane. A piece of k words starts 2k lanes before the end of the register, which leaves the last lane free.
macro_rules! each_word {
    ($simd:ty, $len:expr, |$word:ident, $lane:ident| $body:expr) => {
        each!(power < 3, at most 3, {
            let (words, lanes) = (1 << power, <$simd>::LANES);
            if words < lanes && $len / 8 & words != 0 {
                each!(i < words, at most 4, {
                    let ($word, $lane) = ((($len / 8) & !(2 * words - 1)) + i, lanes - 2 * words + i);
                    $body
                });
            }
        })
    };
}

/// Loads `bytes`, which is shorter than a register. The rest of the register is zero.
#[inline(always)]
pub(super) fn load_short<S: Bytewise>(s: S, bytes: &[u8]) -> S::Reg {
    let ((words, mut rest), mut lanes) = (bytes.as_chunks(), [0; 8]);
    each_word!(S, bytes.len(), |word, lane| lanes[lane] =
        u64::from_ne_bytes(words[word]));
    let mut last = 0;
    if let Some((piece, after)) = rest.split_first_chunk() {
        (last, rest) = (u32::from_ne_bytes(*piece).into(), after);
    }
    if let Some((piece, after)) = rest.split_first_chunk() {
        (last, rest) = (last | u64::from(u16::from_ne_bytes(*piece)) << 32, after);
    }
    if let [byte] = *rest {
        last |= u64::from(byte) << 48;
    }
    // Seeing the pieces, the optimiser would move the word between an integer register and a vector for each.
    lanes[S::LANES - 1] = opaque(last);
    s.load(&lanes)
}

/// The inverse of [`load_short`]. With `add` it adds to `bytes` instead, which spares them the way through a register.
#[inline(always)]
pub(super) fn store_short<S: Bytewise>(s: S, bytes: &mut [u8], reg: S::Reg, add: bool) {
    macro_rules! put {
        ($piece:expr, $integer:ty, $value:expr) => {
            *$piece = ($value as $integer
                ^ if add {
                    <$integer>::from_ne_bytes(*$piece)
                } else {
                    0
                })
            .to_ne_bytes()
        };
    }
    let (len, mut lanes) = (bytes.len(), [0; 8]);
    s.store(&mut lanes, reg);
    let ((words, rest), last) = (bytes.as_chunks_mut(), lanes[S::LANES - 1]);
    each_word!(S, len, |word, lane| put!(
        &mut words[word],
        u64,
        lanes[lane]
    ));
    let (quads, rest) = rest.as_chunks_mut();
    let (pairs, rest) = rest.as_chunks_mut();
    if let [piece] = quads {
        put!(piece, u32, last);
    }
    if let [piece] = pairs {
        put!(piece, u16, last >> 32);
    }
    if let [byte] = rest {
        put!(core::array::from_mut(byte), u8, last >> 48);
    }
}

/// Loads the last `N` registers of `bytes`, which is not empty. If it has fewer, some bytes are loaded more than once.
#[inline(always)]
pub(crate) fn load_last<S: Bytewise, const N: usize>(s: S, bytes: &[u8]) -> [S::Reg; N] {
    let Some(last) = bytes.len().checked_sub(8 * S::LANES) else {
        return [load_short(s, bytes); N];
    };
    let mut regs = [s.zero(); N];
    each!(i < N, at most N, regs[i] = s.load_bytes(&bytes[last.saturating_sub(8 * S::LANES * i)..]));
    regs
}

/// The inverse of [`load_last`].
#[inline(always)]
pub(super) fn store_last<S: Bytewise, const N: usize>(s: S, bytes: &mut [u8], regs: [S::Reg; N]) {
    let Some(last) = bytes.len().checked_sub(8 * S::LANES) else {
        return store_short(s, bytes, regs[0], false);
    };
    each!(i < N, at most N, s.store_bytes(&mut bytes[last.saturating_sub(8 * S::LANES * i)..], regs[i]));
}

/// A copy of a [short](load_short) run in `room`, as a run of one whole register.
#[inline(always)]
pub(super) fn widened<'a, S: Bytewise>(s: S, bytes: &[u8], room: &'a mut Block) -> &'a mut [u8] {
    s.parts_mut(room)[0] = load_short(s, bytes);
    &mut as_bytes_mut(&mut room.0)[..8 * S::LANES]
}

/// Where register `index` of the step that begins at byte `first` lies, in a run of `len` bytes that fills a register.
/// A register that would reach beyond the run ends with it instead.
#[inline(always)]
pub(super) fn place<S: Bytewise>(len: usize, first: usize, index: usize) -> usize {
    (first + 8 * S::LANES * index).min(len - 8 * S::LANES)
}

#[cfg(test)]
mod tests {
    use super::{load_last, store_last};
    use crate::simd::{Bytewise, Tier};
    use crate::{Backend, backend::dispatch};

    #[test]
    fn the_last_registers_hold_the_last_bytes_and_no_others() {
        fn check<S: Bytewise + Tier>(s: S) {
            let from: [u8; 300] = core::array::from_fn(|i| (i % 255 + 1) as u8);
            for len in 1..from.len() {
                let mut to = [0; 300];
                s.enable(|| store_last(s, &mut to[..len], load_last::<S, 2>(s, &from[..len])));
                let copied = len.saturating_sub(16 * S::LANES)..len;
                let expected = core::array::from_fn(|i| from[i] * u8::from(copied.contains(&i)));
                assert_eq!(to, expected, "{len} bytes");
            }
        }
        for backend in Backend::variants() {
            dispatch!(backend, bytes check());
        }
    }
}
