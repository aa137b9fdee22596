//! Moving between values of 1, 2, 4 or 8 bytes and chunks of byte planes, and linear maps on such chunks.
//!
//! ```text
//! values:  a0 a1 b0 b1 c0 c1 …      planes:  a0 b0 c0 …  and  a1 b1 c1 …
//!
//! to planes:  log2(size) times, part the even bytes of each two registers from the odd ones
//! a map:      image[to] = the sum over `from` of matrix[from][to] * plane[from]
//! ```

use crate::backend::select::kernel_for;
use crate::memory::view::malformed;
use crate::simd::repeat::each;
use crate::simd::{Bytewise, Tier, bytewise::ByteMap};
use crate::{Backend, Block, Dense, backend::dispatch, memory::stack::Stack};

/// Loads `SIZE` registers of values of `SIZE` bytes from the start of `bytes`, as byte planes. Unless they are
/// `IN_ORDER`, values lie in the planes in whatever order is fastest.
#[inline(always)]
pub(super) fn load<S: Bytewise, const SIZE: usize, const IN_ORDER: bool>(
    s: S,
    bytes: &[u8],
) -> [S::Reg; SIZE] {
    let (bytes, mut regs) = (&bytes[..8 * S::LANES * SIZE], [s.zero(); SIZE]);
    each!(i < SIZE, at most SIZE, regs[i] = s.load_bytes(&bytes[8 * S::LANES * i..]));
    unzip::<S, SIZE, IN_ORDER>(s, regs)
}

/// Turns registers of whole values into byte planes, as [`load`] does.
#[inline(always)]
pub(super) fn unzip<S: Bytewise, const SIZE: usize, const IN_ORDER: bool>(
    s: S,
    mut regs: [S::Reg; SIZE],
) -> [S::Reg; SIZE] {
    each!(_round < SIZE.ilog2() as usize, at most 3, {
        let from = regs;
        each!(i < SIZE / 2, at most 4, [regs[i], regs[SIZE / 2 + i]] = {
            let (a, b) = (from[2 * i], from[2 * i + 1]);
            if IN_ORDER { s.unzip_bytes(a, b) } else { s.unzip_nearby(a, b) }
        });
    });
    regs
}

/// The inverse of [`unzip`]: from byte planes to registers of whole values.
#[inline(always)]
pub(super) fn zip<S: Bytewise, const SIZE: usize, const IN_ORDER: bool>(
    s: S,
    mut regs: [S::Reg; SIZE],
) -> [S::Reg; SIZE] {
    each!(_round < SIZE.ilog2() as usize, at most 3, {
        let from = regs;
        each!(i < SIZE / 2, at most 4, [regs[2 * i], regs[2 * i + 1]] = {
            let (a, b) = (from[i], from[SIZE / 2 + i]);
            if IN_ORDER { s.zip_bytes(a, b) } else { s.zip_nearby(a, b) }
        });
    });
    regs
}

macro_rules! by_size {
    ($s:ident, $size:ident, $kernel:ident $arguments:tt) => {
        match $size {
            1 => $s.enable(#[inline(always)] move || $kernel::<S, 1> $arguments),
            2 => $s.enable(#[inline(always)] move || $kernel::<S, 2> $arguments),
            4 => $s.enable(#[inline(always)] move || $kernel::<S, 4> $arguments),
            8 => $s.enable(#[inline(always)] move || $kernel::<S, 8> $arguments),
            _ => malformed(),
        }
    };
}

/// Fills the chunks that the values of `size` bytes need, with their first `planes` bytes. Unused
/// lanes become zero.
#[cfg_attr(not(feature = "prebuilt"), inline)]
pub fn to_byte_planes(
    backend: Backend,
    values: &[u8],
    size: usize,
    planes: usize,
    chunks: &mut [Block],
) {
    #[inline(always)]
    fn split<S: Bytewise, const SIZE: usize>(
        s: S,
        values: &[u8],
        planes: usize,
        chunks: &mut [Block],
    ) {
        for (values, chunk) in values
            .chunks_exact(64 * SIZE)
            .zip(chunks.chunks_exact_mut(planes))
        {
            for part in 0..S::PARTS {
                let regs = load::<S, SIZE, true>(s, &values[8 * S::LANES * SIZE * part..]);
                each!(i < SIZE, at most SIZE, if let Some(plane) = chunk.get_mut(i) {
                    s.parts_mut(plane)[part] = regs[i];
                });
            }
        }
    }
    fn whole<S: Bytewise + Tier>(
        s: S,
        values: &[u8],
        size: usize,
        planes: usize,
        chunks: &mut [Block],
    ) {
        by_size!(s, size, split(s, values, planes, chunks));
    }
    assert!(planes <= size);
    let count = values.len() >> (64 * size).ilog2();
    dispatch!(backend, bytes whole(values, size, planes, chunks));
    if let rest @ [_, ..] = &values[64 * size * count..] {
        let mut padded = [0; 64 * 8];
        padded[..rest.len()].copy_from_slice(rest);
        dispatch!(backend, bytes whole(&padded[..64 * size], size, planes, &mut chunks[count * planes..]));
    }
}

/// The inverse of [`to_byte_planes`], for as many values as there is room for. Bytes with no plane become zero.
#[cfg_attr(not(feature = "prebuilt"), inline)]
pub fn from_byte_planes(
    backend: Backend,
    chunks: &[Block],
    planes: usize,
    size: usize,
    values: &mut [u8],
) {
    #[inline(always)]
    fn join<S: Bytewise, const SIZE: usize>(
        s: S,
        chunks: &[Block],
        planes: usize,
        values: &mut [u8],
    ) {
        for (values, chunk) in values
            .chunks_exact_mut(64 * SIZE)
            .zip(chunks.chunks_exact(planes))
        {
            for part in 0..S::PARTS {
                let mut regs = [s.zero(); SIZE];
                each!(i < SIZE, at most SIZE, if let Some(plane) = chunk.get(i) {
                    regs[i] = s.parts(plane)[part];
                });
                let regs = zip::<S, SIZE, true>(s, regs);
                each!(i < SIZE, at most SIZE, s.store_bytes(&mut values[8 * S::LANES * (SIZE * part + i)..], regs[i]));
            }
        }
    }
    fn whole<S: Bytewise + Tier>(
        s: S,
        chunks: &[Block],
        planes: usize,
        size: usize,
        values: &mut [u8],
    ) {
        by_size!(s, size, join(s, chunks, planes, values));
    }
    let count = values.len() >> (64 * size).ilog2();
    dispatch!(backend, bytes whole(chunks, planes, size, values));
    if let rest @ [_, ..] = &mut values[64 * size * count..] {
        let mut padded = [0; 64 * 8];
        dispatch!(backend, bytes whole(&chunks[count * planes..], planes, size, &mut padded[..64 * size]));
        rest.copy_from_slice(&padded[..rest.len()]);
    }
}

/// Applies dense tables to chunks of a fixed number of byte planes.
#[derive(Clone, Copy)]
pub struct PlaneMapKernel(fn(Backend, &Dense, &mut [Block]));

impl PlaneMapKernel {
    /// The kernel for chunks of 1 to 8 planes.
    #[inline]
    pub const fn new(planes: usize) -> Self {
        Self(kernel_for!(
            PLANES = planes,
            among [1 2 3 4 5 6 7 8],
            fn(backend: Backend, table: &Dense, chunks: &mut [Block]) {
                debug_assert!(table.outputs.div_ceil(8) == PLANES && chunks.len().is_multiple_of(PLANES));
                dispatch!(backend, bytes enabled::<PLANES>(table, chunks))
            }
        ))
    }

    /// Multiplies the values in `chunks` by `table`, in place. A chunk has a plane for each byte of the table's
    /// output. Planes beyond the table's input are ignored.
    #[inline(always)]
    pub fn run(self, backend: Backend, table: &Dense, chunks: &mut [Block]) {
        self.0(backend, table, chunks);
    }
}

#[inline(always)]
fn enabled<S: Bytewise + Tier, const PLANES: usize>(s: S, table: &Dense, chunks: &mut [Block]) {
    /// Without GFNI only a vector from another back end has more than two planes, so those share one loop.
    fn looped<S: Bytewise + Tier>(s: S, planes: usize, table: &Dense, chunks: &mut [Block]) {
        s.enable(
            #[inline(always)]
            move || map::<S, 0>(s, planes, table, chunks),
        )
    }
    if const { S::HAS_GFNI || PLANES <= 2 } {
        s.enable(
            #[inline(always)]
            move || map::<S, PLANES>(s, PLANES, table, chunks),
        )
    } else {
        looped(s, PLANES, table, chunks)
    }
}

/// `PLANES` is `planes`, or zero if that is not a constant.
#[inline(always)]
fn map<S: Bytewise, const PLANES: usize>(s: S, planes: usize, table: &Dense, chunks: &mut [Block]) {
    let (mut stack, mut words) = (Stack::<32>::new(), [Block::ZERO; 8]);
    each!(from < planes, at most PLANES, words[from] = table.blocks.get(from).copied().unwrap_or(Block::ZERO));
    let prepared: &mut [[ByteMap; 8]] = &mut Block::as_words_mut(stack.blocks())
        .as_chunks_mut()
        .0
        .as_chunks_mut()
        .0[..8];
    if const { !S::HAS_GFNI } {
        each!(from < planes, at most PLANES, for to in 0..planes {
            prepared[from][to] = s.prepare_matrix(words[from].0[to]);
        });
    }
    macro_rules! map_together {
        ($count:literal, $chunks:ident) => {{
            // The barrier keeps the matrices in memory. Hoisted out of the loop, they would be spilled at full width.
            let words = if PLANES > 4 { core::hint::black_box(&words) } else { &words };
            for part in 0..S::PARTS {
                let mut images = [[s.zero(); 8]; $count];
                each!(from < planes, at most PLANES, for to in 0..planes {
                    let matrix = if const { S::HAS_GFNI } { &s.prepare_matrix(words[from].0[to]) } else { &prepared[from][to] };
                    for i in 0..$count {
                        images[i][to] = s.xor(images[i][to], s.map_each(s.parts(&$chunks[i * planes + from])[part], matrix));
                    }
                });
                each!(to < planes, at most PLANES, for i in 0..$count {
                    s.parts_mut(&mut $chunks[i * planes + to])[part] = images[i][to];
                });
            }
        }};
    }
    let mut rest = chunks;
    // Where the registers allow it, two chunks share each load of a matrix.
    if const { S::PARTS == 1 && PLANES > 4 } {
        while let Some(pair) = rest.split_off_mut(..2 * planes) {
            map_together!(2, pair);
        }
    }
    for chunk in rest.chunks_exact_mut(planes) {
        map_together!(1, chunk);
    }
}
