//! Dense linear maps on runs of chunks of limbs. Each back end takes the fastest of three methods, which have a file
//! each: GFNI's matrices, nibbles that are looked up in a register, or sums of bit planes.

#[cfg(sse2)]
mod gfni;
mod nibbles;
mod planes;

use crate::backend::select::kernel;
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
    /// The chunks that hold the vectors, or `None` if the output does.
    chunks: Option<&'a [Block]>,
    /// The bits in each vector. The table may have more columns.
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

/// Does [`map`] on words at any alignment and returns true, if there is a kernel for that. There is one with GFNI, for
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

type Kernel = fn(Backend, &Dense, usize, Option<&[Block]>, &mut [Block], &mut [Block]);

/// A [`map`] that links only the code that one field needs.
#[derive(Clone, Copy)]
pub struct LimbMapKernel(Kernel, fn(&Dense, Backend, &[u64], &mut [u64]));

impl LimbMapKernel {
    /// The kernel for any back end, and vectors of any length.
    pub const ANY: Self = Self(
        map,
        kernel!(fn(table: &Dense, backend: Backend, vector: &[u64], out: &mut [u64]) {
            table.apply(backend, vector, out).unwrap_or_else(|_| crate::memory::view::malformed())
        }),
    );

    /// The kernel for vectors of one word, on the back ends that [map bytes quickly](Backend::maps_bytes_quickly).
    pub const ONE_WORD: Self = Self(
        kernel!(fn(
            backend: Backend,
            table: &Dense,
            bits: usize,
            from: Option<&[Block]>,
            out: &mut [Block],
            scratch: &mut [Block],
        ) {
            fn by_nibbles<S: Bytewise + Tier>(s: S, table: &Dense, inputs: Inputs, out: &mut [Block], scratch: &mut [Block]) {
                if const { S::MAPS_QUICKLY && !S::HAS_GFNI } {
                    nibbles::map(s, table, inputs, out, scratch)
                } else {
                    crate::memory::view::malformed()
                }
            }
            debug_assert!(bits <= 64 && table.outputs <= 64);
            #[cfg(sse2)]
            {
                let (from, words) = (from.map(Block::as_words), Block::as_words_mut(out));
                match backend.0 {
                    crate::backend::Usable::Avx512Gfni(s) => return gfni::map_words(s, table, bits, from, words),
                    crate::backend::Usable::Avx2Gfni(s) => return gfni::map_words(s, table, bits, from, words),
                    _ => {}
                }
            }
            dispatch!(backend, bytes by_nibbles(table, Inputs { chunks: from, bits }, out, scratch))
        }),
        Dense::apply_to_word,
    );

    /// Maps one packed vector.
    #[inline(always)]
    pub fn run_once(self, backend: Backend, table: &Dense, vector: &[u64], out: &mut [u64]) {
        self.1(table, backend, vector, out);
    }

    /// Does what [`map`] does.
    #[inline(always)]
    pub fn run(
        self,
        backend: Backend,
        table: &Dense,
        bits: usize,
        from: Option<&[Block]>,
        out: &mut [Block],
        scratch: &mut [Block],
    ) {
        self.0(backend, table, bits, from, out, scratch);
    }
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
