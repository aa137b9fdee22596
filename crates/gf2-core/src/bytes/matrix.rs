//! A matrix of linear maps times rows of values of 1, 2 or 4 bytes, as an erasure code needs it. Each source is loaded
//! once for several targets, and each target is stored once for many sources.
//!
//! Sources and targets are equally long runs of values in the caller's memory. [`maps`](super::maps) describes a map.
//!
//! ```text
//! for each few registers of values:
//!     for each source:  load its byte planes, and for each target:  sum[target] += map[source][target] * planes
//!     store each sum in its target
//! ```

use super::maps::{
    MOST_MAPPED_BYTES, Prepared, Update, UpdateKernel, add_image, mapped_bytes, write,
};
use super::planes::{load, zip};
use crate::backend::{dispatch, select::kernel_for};
use crate::memory::{stack::Stack, view::malformed};
use crate::simd::{Bytewise, Tier, bytewise::PreparedMatrix, repeat::each};
use crate::{Backend, Block};
use core::ops::Range;

/// The most sources of one call of a [`CombineKernel`].
pub const MOST_SOURCES: usize = 16;

/// The most targets of one call of a [`CombineKernel`], for values of `size` bytes. Their sums fit the registers.
pub const fn targets_at_once(size: usize) -> usize {
    MOST_MAPPED_BYTES / size
}

type Kernel = fn(Backend, &[u64], &[&[u8]], &mut [&mut [u8]], bool);

/// Multiplies rows of the values of one field by a matrix of maps.
#[derive(Clone, Copy)]
pub struct CombineKernel(Kernel);

impl CombineKernel {
    /// The kernel for a field of this degree, which must have [`mapped_bytes`].
    #[inline]
    pub const fn new(degree: usize) -> Self {
        Self(kernel_for!(
            SIZE = mapped_bytes(degree),
            among [1 2 4],
            fn(backend: Backend, maps: &[u64], sources: &[&[u8]], targets: &mut [&mut [u8]], add: bool) {
                combine::<SIZE>(backend, maps, sources, targets, add)
            }
        ))
    }

    /// Sets each target to a sum of images of the sources, or with `add` adds that sum to it. The maps are listed
    /// source by source, and within a source target by target.
    #[inline(always)]
    pub fn run(
        self,
        backend: Backend,
        maps: &[u64],
        sources: &[&[u8]],
        targets: &mut [&mut [u8]],
        add: bool,
    ) {
        self.0(backend, maps, sources, targets, add);
    }
}

#[inline(always)]
fn combine<const SIZE: usize>(
    backend: Backend,
    maps: &[u64],
    sources: &[&[u8]],
    targets: &mut [&mut [u8]],
    add: bool,
) {
    debug_assert!(
        (1..=MOST_SOURCES).contains(&sources.len()) && targets.len() <= targets_at_once(SIZE)
    );
    debug_assert_eq!(maps.len(), sources.len() * targets.len() * SIZE * SIZE);
    let done = sources[0].len() & !(128 * SIZE - 1);
    dispatch!(backend, bytes by_targets::<SIZE>(maps, sources, targets, done, add));
    if done == sources[0].len() {
        return;
    }
    let (update, mut maps) = (
        const { UpdateKernel::new(8 * SIZE) },
        maps.chunks_exact(SIZE * SIZE),
    );
    for (index, source) in sources.iter().enumerate() {
        for (target, map) in targets.iter_mut().zip(&mut maps) {
            let step = if add || index > 0 {
                Update::Add
            } else {
                Update::Assign
            };
            update.run(backend, map, &mut target[done..], step(&source[done..]));
        }
    }
}

fn by_targets<S: Bytewise + Tier, const SIZE: usize>(
    s: S,
    maps: &[u64],
    sources: &[&[u8]],
    targets: &mut [&mut [u8]],
    len: usize,
    add: bool,
) {
    macro_rules! counts {
        ($($count:literal)*) => {
            $(if const { $count <= targets_at_once(SIZE) } && targets.len() == $count {
                s.enable(#[inline(always)] move || sums::<S, SIZE, $count>(s, maps, sources, targets, len, add))
            } else)* {
                malformed()
            }
        };
    }
    counts!(1 2 3 4)
}

#[inline(always)]
fn sums<S: Bytewise, const SIZE: usize, const TARGETS: usize>(
    s: S,
    maps: &[u64],
    sources: &[&[u8]],
    targets: &mut [&mut [u8]],
    len: usize,
    add: bool,
) {
    const MOST_MATRICES: usize = MOST_SOURCES * MOST_MAPPED_BYTES * MOST_MAPPED_BYTES;
    let mut stack =
        Stack::<{ MOST_MATRICES * size_of::<PreparedMatrix>() / size_of::<Block>() }>::new();
    let prepared = &mut Block::as_words_mut(stack.blocks()).as_chunks_mut().0
        [..sources.len() * TARGETS * SIZE * SIZE];
    for (prepared, &matrix) in prepared.iter_mut().zip(maps) {
        *prepared = s.prepare_matrix(matrix);
    }
    let prepared: &[[Prepared<SIZE>; TARGETS]] = prepared.as_chunks().0.as_chunks().0.as_chunks().0;
    // Rows may all fall in one set of the cache. Longer pieces of each keep more of its lines on their way.
    let mut done = 0;
    if const { S::PARTS == 1 && SIZE <= 2 } {
        done = len & !(256 * SIZE - 1);
        in_pieces::<S, SIZE, TARGETS, 4>(s, prepared, sources, targets, 0..done, add);
    }
    in_pieces::<S, SIZE, TARGETS, 2>(s, prepared, sources, targets, done..len, add);
}

/// `REGS` registers of each plane share each load of a matrix. With AVX-512, two sources share each sum.
#[inline(always)]
fn in_pieces<S: Bytewise, const SIZE: usize, const TARGETS: usize, const REGS: usize>(
    s: S,
    maps: &[[Prepared<SIZE>; TARGETS]],
    sources: &[&[u8]],
    targets: &mut [&mut [u8]],
    bytes: Range<usize>,
    add: bool,
) {
    let step = 8 * S::LANES * SIZE;
    for first in bytes.step_by(REGS * step) {
        let (mut sums, mut paired) = ([[[s.zero(); SIZE]; REGS]; TARGETS], 0);
        let piece = |source: usize| &sources[source][first..first + REGS * step];
        macro_rules! add_source {
            ($values:expr, $maps:expr) => {{
                let mut planes = [[s.zero(); SIZE]; REGS];
                each!(i < REGS, at most REGS, planes[i] = load::<S, SIZE, false>(s, &$values[i * step..]));
                each!(i < TARGETS * REGS, at most TARGETS * REGS, {
                    add_image(s, &mut sums[i / REGS][i % REGS], &$maps[i / REGS], &planes[i % REGS]);
                });
            }};
        }
        if const { S::PARTS == 1 && SIZE == 1 } {
            for maps in maps.as_chunks::<2>().0 {
                // Both sources are cut first. A check of bounds between their terms would keep the optimiser from fusing the sums.
                let pieces = [piece(paired), piece(paired + 1)];
                add_source!(pieces[0], maps[0]);
                add_source!(pieces[1], maps[1]);
                paired += 2;
            }
        }
        for source in paired..maps.len() {
            let values = piece(source);
            add_source!(values, maps[source]);
        }
        each!(target < TARGETS, at most TARGETS, {
            let values = &mut targets[target][first..first + REGS * step];
            each!(i < REGS, at most REGS, {
                let (values, regs) = (&mut values[i * step..], zip::<S, SIZE, false>(s, sums[target][i]));
                if add { write::<S, SIZE, true>(s, values, regs) } else { write::<S, SIZE, false>(s, values, regs) };
            });
        });
    }
}
