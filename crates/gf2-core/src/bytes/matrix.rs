//! Several sums of linear maps at once, so that each source is loaded once for all of them, and each target
//! stored once for all the sources.

use super::maps::{MOST_MAPPED_BYTES, Prepared, Update, add_image, prepare, update, write};
use super::planes::{load, zip};
use crate::repeat::each;
use crate::simd::{Bytewise, Tier};
use crate::view::malformed;
use crate::{Backend, backend::dispatch, stack::align_frame};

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

/// Two registers of each plane share each load of a matrix.
#[inline(always)]
fn sums<S: Bytewise, const SIZE: usize, const TARGETS: usize>(
    s: S,
    maps: &[u64],
    sources: &[&[u8]],
    targets: &mut [&mut [u8]],
    len: usize,
    add: bool,
) {
    align_frame();
    let mut prepared: [[Prepared<SIZE>; TARGETS]; MOST_SOURCES] =
        [[[[[0; 4]; SIZE]; SIZE]; TARGETS]; MOST_SOURCES];
    let prepared = &mut prepared[..sources.len()];
    for (prepared, map) in prepared
        .as_flattened_mut()
        .iter_mut()
        .zip(maps.chunks_exact(SIZE * SIZE))
    {
        *prepared = prepare(s, map);
    }
    let step = 8 * S::LANES * SIZE;
    for first in (0..len).step_by(2 * step) {
        let mut sums = [[[s.zero(); SIZE]; 2]; TARGETS];
        for (source, maps) in sources.iter().zip(&*prepared) {
            let values = &source[first..first + 2 * step];
            let planes = [
                load::<S, SIZE, false>(s, values),
                load::<S, SIZE, false>(s, &values[step..]),
            ];
            each!(target < TARGETS, at most TARGETS, {
                add_image(s, &mut sums[target][0], &maps[target], &planes[0]);
                add_image(s, &mut sums[target][1], &maps[target], &planes[1]);
            });
        }
        each!(i < 2 * TARGETS, at most 2 * TARGETS, {
            let (values, regs) = (&mut targets[i / 2][first + i % 2 * step..], zip::<S, SIZE, false>(s, sums[i / 2][i % 2]));
            if add { write::<S, SIZE, true>(s, values, regs) } else { write::<S, SIZE, false>(s, values, regs) };
        });
    }
}
