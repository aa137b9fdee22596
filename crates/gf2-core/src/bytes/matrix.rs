//! Several sums of linear maps at once, so that each source is loaded once for all of them, and each target
//! stored once for all the sources.

use super::maps::{MOST_MAPPED_BYTES, Prepared, Update, add_image, update, write};
use super::planes::{load, zip};
use crate::memory::view::malformed;
use crate::simd::repeat::each;
use crate::simd::{Bytewise, Tier, bytewise::PreparedMatrix};
use crate::{Backend, Block, backend::dispatch, memory::stack::Stack};
use core::ops::Range;

/// The most sources of one [`combine`].
pub const MOST_SOURCES: usize = 16;

/// The number of targets that [`combine`] is fastest for, with values of `size` bytes.
pub const fn targets_at_once(size: usize) -> usize {
    MOST_MAPPED_BYTES / size
}

/// Sets each target to a sum of images of the sources, or with `add` adds that. The maps are listed
/// source by source, and within a source target by target. All slices are equally long, and there are
/// at most [`targets_at_once`] targets.
#[cfg_attr(not(feature = "prebuilt"), inline)]
pub fn combine(
    backend: Backend,
    size: usize,
    maps: &[u64],
    sources: &[&[u8]],
    targets: &mut [&mut [u8]],
    add: bool,
) {
    let done = sources[0].len() & !(128 * size - 1);
    dispatch!(backend, bytes by_shape(size, maps, sources, targets, done, add));
    if done == sources[0].len() {
        return;
    }
    let mut maps = maps.chunks_exact(size * size);
    for (index, source) in sources.iter().enumerate() {
        for (target, map) in targets.iter_mut().zip(&mut maps) {
            let step = if add || index > 0 {
                Update::Add
            } else {
                Update::Assign
            };
            update(
                backend,
                size,
                map,
                &mut target[done..],
                step(&source[done..]),
            );
        }
    }
}

fn by_shape<S: Bytewise + Tier>(
    s: S,
    size: usize,
    maps: &[u64],
    sources: &[&[u8]],
    targets: &mut [&mut [u8]],
    len: usize,
    add: bool,
) {
    macro_rules! shapes {
        ($($size:literal x $targets:literal),*) => {
            match (size, targets.len()) {
                $(($size, $targets) => s.enable(#[inline(always)] move || sums::<S, $size, $targets>(s, maps, sources, targets, len, add)),)*
                _ => malformed(),
            }
        };
    }
    shapes!(1 x 1, 1 x 2, 1 x 3, 1 x 4, 2 x 1, 2 x 2, 4 x 1)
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
                // Both are cut first, so that no check of bounds parts their terms.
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
