//! A matrix of linear maps times rows of values of 1, 2 or 4 bytes, as an erasure code needs it. Each source is loaded
//! once for several targets, and each target is stored once for many sources.
//!
//! Sources and targets are equally long runs of values in the caller's memory. [`maps`](super::maps) describes a map.
//!
//! ```text
//! for each piece of a few registers, of which the last may overlap the one before:
//!     for each source:  load its byte planes, and for each target:  sum[target] += map[source][target] * planes
//!     store each sum in its target
//! ```

use super::maps::{MOST_MAPPED_BYTES, MapsOf, Prepared, add_image, mapped_bytes};
use super::planes::{unzip, zip};
use super::ragged::{place, store_short, widened};
use crate::backend::{dispatch, select::kernel, select::kernel_for};
use crate::memory::{casts::as_bytes_mut, stack::Stack, view::malformed};
use crate::simd::{Bytewise, Tier, bytewise::ByteMap, bytewise::prepare_all, repeat::each};
use crate::{Backend, Block};
use core::ops::Range;

/// The most sources of one call of a [`CombineKernel`].
pub const MOST_SOURCES: usize = 16;

type Kernel = fn(Backend, &[ByteMap], &[&[u8]], &mut [&mut [u8]], bool);

/// Multiplies rows of the values of one field by a matrix of maps.
#[derive(Clone, Copy)]
pub struct CombineKernel {
    size: usize,
    run: Kernel,
}

impl CombineKernel {
    /// The kernel for a field of this degree, which must have [`mapped_bytes`].
    #[inline]
    pub const fn new(degree: usize) -> Self {
        let size = mapped_bytes(degree);
        let run: Kernel = kernel_for!(
            SIZE = size,
            among [1 2 4],
            fn(backend: Backend, maps: &[ByteMap], sources: &[&[u8]], targets: &mut [&mut [u8]], add: bool) {
                debug_assert!((1..=MOST_SOURCES).contains(&sources.len()));
                debug_assert_eq!(maps.len(), sources.len() * targets.len() * SIZE * SIZE);
                dispatch!(backend, bytes any_length::<SIZE>(maps, sources, targets, add))
            }
        );
        Self { size, run }
    }

    /// The most targets of one call. Their sums fit the registers.
    #[inline(always)]
    pub fn most_targets(self) -> usize {
        MOST_MAPPED_BYTES >> self.size.ilog2()
    }

    /// The number of maps that stand for one entry of a matrix.
    #[inline(always)]
    pub fn maps_per_entry(self) -> usize {
        self.size * self.size
    }

    /// Fills `maps` with those of `source`, in the form in which [`run`](Self::run) takes them on this back end.
    #[inline(always)]
    pub fn prepare(backend: Backend, source: MapsOf, maps: &mut [ByteMap]) {
        fn on<S: Bytewise + Tier>(s: S, source: MapsOf, maps: &mut [ByteMap]) {
            s.enable(
                #[inline(always)]
                move || match source {
                    MapsOf::Matrices(matrices) => prepare_all(s, matrices, maps),
                    MapsOf::Factors(table, factors) => {
                        for (map, factor) in maps.iter_mut().zip(factors.as_chunks::<1>().0) {
                            *map = table.byte_map(s, factor);
                        }
                    }
                },
            );
        }
        kernel!(fn(backend: Backend, source: MapsOf, maps: &mut [ByteMap]) {
            dispatch!(backend, bytes on(source, maps))
        })(backend, source, maps);
    }

    /// Sets each target to a sum of images of the sources, or with `add` adds that sum to it. The maps are listed
    /// source by source, and within a source target by target. They were [prepared](Self::prepare) for `backend`.
    #[inline(always)]
    pub fn run(
        self,
        backend: Backend,
        maps: &[ByteMap],
        sources: &[&[u8]],
        targets: &mut [&mut [u8]],
        add: bool,
    ) {
        (self.run)(backend, maps, sources, targets, add);
    }
}

#[inline(always)]
fn any_length<S: Bytewise + Tier, const SIZE: usize>(
    s: S,
    maps: &[ByteMap],
    sources: &[&[u8]],
    targets: &mut [&mut [u8]],
    add: bool,
) {
    match sources[0].len() {
        0 => {}
        len if len < 8 * S::LANES => short::<S, SIZE>(s, maps, sources, targets, add),
        _ => by_targets::<S, SIZE>(s, maps, sources, targets, add),
    }
}

/// Takes runs that are shorter than a register by way of copies that fill one.
fn short<S: Bytewise + Tier, const SIZE: usize>(
    s: S,
    maps: &[ByteMap],
    sources: &[&[u8]],
    targets: &mut [&mut [u8]],
    add: bool,
) {
    s.enable(
        #[inline(always)]
        move || {
            let mut stack = Stack::<{ MOST_SOURCES + MOST_MAPPED_BYTES }>::new();
            let (for_sources, for_sums) = stack.blocks().split_at_mut(MOST_SOURCES);
            let mut copies: [&[u8]; MOST_SOURCES] = Default::default();
            for ((copy, source), room) in copies.iter_mut().zip(sources).zip(for_sources) {
                *copy = widened(s, source, room);
            }
            let mut sums: [&mut [u8]; MOST_MAPPED_BYTES] = Default::default();
            for (sum, room) in sums.iter_mut().zip(for_sums) {
                *sum = &mut as_bytes_mut(&mut room.0)[..8 * S::LANES];
            }
            let sums = &mut sums[..targets.len()];
            by_targets::<S, SIZE>(s, maps, &copies[..sources.len()], sums, false);
            for (target, sum) in targets.iter_mut().zip(sums) {
                store_short(s, target, s.load_bytes(sum), add);
            }
        },
    );
}

fn by_targets<S: Bytewise + Tier, const SIZE: usize>(
    s: S,
    maps: &[ByteMap],
    sources: &[&[u8]],
    targets: &mut [&mut [u8]],
    add: bool,
) {
    macro_rules! counts {
        ($($count:literal)*) => {
            $(if const { $count * SIZE <= MOST_MAPPED_BYTES } && let Ok(targets) = (&mut *targets).try_into() {
                s.enable(#[inline(always)] move || sums::<S, SIZE, $count>(s, maps, sources, targets, add))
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
    maps: &[ByteMap],
    sources: &[&[u8]],
    targets: &mut [&mut [u8]; TARGETS],
    add: bool,
) {
    let maps: &[[Prepared<SIZE>; TARGETS]] = maps.as_chunks().0.as_chunks().0.as_chunks().0;
    let len = targets[0].len();
    assert!(len >= 8 * S::LANES);
    // Rows may all fall in one set of the cache. Longer pieces of each keep more of its lines on their way.
    let mut done = 0;
    if const { S::PARTS == 1 && SIZE <= 2 } {
        // The pieces after these get at least a register, so that their last one stays within their own part.
        done = if len.is_multiple_of(256 * SIZE) {
            len
        } else {
            (len - 64) & !(256 * SIZE - 1)
        };
        in_pieces::<S, SIZE, TARGETS, 4>(s, maps, sources, targets, 0..done, add);
    }
    in_pieces::<S, SIZE, TARGETS, 2>(s, maps, sources, targets, done..len, add);
}

/// Does these `bytes` of each run: none, or at least a register. `REGS` registers of each plane share each load of a
/// map. With AVX-512, two sources share each sum.
#[inline(always)]
fn in_pieces<S: Bytewise, const SIZE: usize, const TARGETS: usize, const REGS: usize>(
    s: S,
    maps: &[[Prepared<SIZE>; TARGETS]],
    sources: &[&[u8]],
    targets: &mut [&mut [u8]; TARGETS],
    Range { start, end }: Range<usize>,
    add: bool,
) {
    let Some(last) = end.checked_sub(8 * S::LANES) else {
        return;
    };
    // The last register of a target may overlap the piece before, which will have added to those bytes by then.
    let mut old_ends = [Block::ZERO; TARGETS];
    if add {
        each!(target < TARGETS, at most TARGETS, s.parts_mut(&mut old_ends[target])[0] = s.load_bytes(&targets[target][last..]));
    }
    for first in (start..end).step_by(8 * S::LANES * SIZE * REGS) {
        let (mut sums, mut paired) = ([[[s.zero(); SIZE]; REGS]; TARGETS], 0);
        let mut places = [[0; SIZE]; REGS];
        each!(i < REGS * SIZE, at most REGS * SIZE, places[i / SIZE][i % SIZE] = place::<S>(end, first, i));
        macro_rules! add_source {
            ($values:expr, $maps:expr) => {{
                let mut planes = [[s.zero(); SIZE]; REGS];
                each!(i < REGS * SIZE, at most REGS * SIZE, {
                    // SAFETY: the source was cut to `end` bytes, and no place is beyond `last`, a register before that.
                    let bytes = unsafe { $values.get_unchecked(places[i / SIZE][i % SIZE]..).get_unchecked(..8 * S::LANES) };
                    planes[i / SIZE][i % SIZE] = s.load_bytes(bytes);
                });
                each!(i < REGS, at most REGS, planes[i] = unzip::<S, SIZE, false>(s, planes[i]));
                each!(i < TARGETS * REGS, at most TARGETS * REGS, {
                    add_image(s, &mut sums[i / REGS][i % REGS], &$maps[i / REGS], &planes[i % REGS]);
                });
            }};
        }
        if const { S::PARTS == 1 && SIZE == 1 } {
            for (pair, maps) in sources
                .as_chunks::<2>()
                .0
                .iter()
                .zip(maps.as_chunks::<2>().0)
            {
                // Both sources are cut first. A check of bounds between their terms would keep the optimiser from fusing the sums.
                let pair = [&pair[0][..end], &pair[1][..end]];
                add_source!(pair[0], maps[0]);
                add_source!(pair[1], maps[1]);
                paired += 2;
            }
        }
        for (source, maps) in sources[paired..].iter().zip(&maps[paired..]) {
            let values = &source[..end];
            add_source!(values, maps);
        }
        each!(target < TARGETS, at most TARGETS, {
            let (values, sums) = (&mut targets[target][..end], &mut sums[target]);
            each!(i < REGS, at most REGS, sums[i] = zip::<S, SIZE, false>(s, sums[i]));
            let (sums, places) = (sums.as_flattened_mut(), places.as_flattened());
            if add {
                each!(i < REGS * SIZE, at most REGS * SIZE, {
                    let old = if places[i] == last { s.parts(&old_ends[target])[0] } else { s.load_bytes(&values[places[i]..]) };
                    sums[i] = s.xor(sums[i], old);
                });
            }
            each!(i < REGS * SIZE, at most REGS * SIZE, s.store_bytes(&mut values[places[i]..], sums[i]));
        });
    }
}
