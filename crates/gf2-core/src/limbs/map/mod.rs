//! Dense linear maps on runs of chunks.

#[cfg(sse2)]
mod gfni;
mod nibbles;
mod planes;

use crate::simd::{Bytewise, Tier};
use crate::{Backend, Block, Dense, backend::dispatch};

/// The blocks of scratch that [`map`] needs for vectors of up to `limbs` words. Where bytes map
/// quickly, a run of few chunks needs only a block for each of them and three more, times `limbs + 1`.
#[inline]
pub fn map_scratch(backend: Backend, limbs: usize) -> usize {
    if backend.has_gfni() {
        GROUP * limbs
    } else {
        2 * 64 * limbs
    }
}

/// Chunks that share each load of the table, with GFNI.
const GROUP: usize = 4;

/// The vectors that a map takes.
#[derive(Clone, Copy)]
struct Inputs<'a> {
    /// Those that are not in the output.
    chunks: Option<&'a [Block]>,
    /// How many of the table's columns they have.
    bits: usize,
}

/// Fills `out` with the products of `table` and the vectors of `bits` bits in `from`, or with no `from` in
/// `out` itself. The table may have more columns.
#[cfg_attr(not(feature = "prebuilt"), inline)]
pub fn map(
    backend: Backend,
    table: &Dense,
    bits: usize,
    from: Option<&[Block]>,
    out: &mut [Block],
    scratch: &mut [Block],
) {
    let inputs = Inputs { chunks: from, bits };
    #[cfg(sse2)]
    match backend.0 {
        crate::backend::Usable::Avx512Gfni(s) => return gfni::map(s, table, inputs, out, scratch),
        crate::backend::Usable::Avx2Gfni(s) => return gfni::map(s, table, inputs, out, scratch),
        _ => {}
    }
    dispatch!(backend, bytes without_gfni(table, inputs, out, scratch));
}

/// Does [`map`] on words at any alignment and says so, if there is a kernel for that. There is one with GFNI, for
/// whole chunks of vectors of one word.
#[cfg_attr(not(feature = "prebuilt"), inline)]
pub fn try_map_words(
    backend: Backend,
    table: &Dense,
    bits: usize,
    from: &[u64],
    out: &mut [u64],
) -> bool {
    let fits = bits <= 64
        && table.outputs <= 64
        && from.len() == out.len()
        && out.len().is_multiple_of(super::CHUNK);
    match backend.0 {
        _ if !fits => return false,
        #[cfg(sse2)]
        crate::backend::Usable::Avx512Gfni(s) => gfni::map_words(s, table, bits, Some(from), out),
        #[cfg(sse2)]
        crate::backend::Usable::Avx2Gfni(s) => gfni::map_words(s, table, bits, Some(from), out),
        _ => return false,
    }
    #[allow(unreachable_code, reason = "only x86 has GFNI")]
    true
}

fn without_gfni<S: Bytewise + Tier>(
    s: S,
    table: &Dense,
    inputs: Inputs,
    out: &mut [Block],
    scratch: &mut [Block],
) {
    if const { !S::MAPS_QUICKLY } {
        planes::map(s.logic(), table, inputs, out, scratch);
    } else if const { !S::HAS_GFNI } {
        nibbles::map(s, table, inputs, out, scratch);
    }
}
