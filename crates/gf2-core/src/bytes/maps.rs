//! One linear map on values of 1, 2 or 4 bytes in the caller's memory, at any alignment.
//!
//! A map on values of k bytes is k² matrices of 8 × 8 bits, in the layout of GFNI: number `k * from + to` takes byte
//! `from` of a value to byte `to` of its image. The matrices may be secret.
//!
//! ```text
//! for each k registers of values:
//!     shuffle them into k byte planes
//!     image[to] = the sum over `from` of matrix[from][to] * plane[from]
//!     shuffle the images back into values, and store or add them
//! what is left after the last whole chunk of 64 values goes through a padded copy
//! ```

use super::planes::{load, zip};
use crate::Backend;
use crate::backend::{dispatch, select::kernel_for};
use crate::memory::stack::align_frame;
use crate::simd::bytewise::PreparedMatrix;
use crate::simd::{Bytewise, Tier, repeat::each};

/// The most bytes in a value that these maps take.
pub const MOST_MAPPED_BYTES: usize = 4;

/// The bytes in a value of a field of this degree, as these maps see it. They take the field only if this is at most
/// [`MOST_MAPPED_BYTES`].
#[inline]
pub const fn mapped_bytes(degree: usize) -> usize {
    degree.div_ceil(8).next_power_of_two()
}

/// What becomes of a target, for a map M. The other slice is as long as the target.
#[derive(Debug)]
pub enum Update<'a> {
    /// `target = M target`.
    InPlace,
    /// `target = M source`.
    Assign(&'a [u8]),
    /// `target += M source`.
    Add(&'a [u8]),
    /// `target += M other`, and then `other += target`.
    Butterfly(&'a mut [u8]),
    /// `other += target`, and then `target += M other`.
    InverseButterfly(&'a mut [u8]),
}

/// Applies maps to the values of one field.
#[derive(Clone, Copy)]
pub struct UpdateKernel {
    size: usize,
    whole_chunks: fn(Backend, &[u64], &mut [u8], &mut Update),
}

impl UpdateKernel {
    /// The kernel for a field of this degree, which must have [`mapped_bytes`].
    #[inline]
    pub const fn new(degree: usize) -> Self {
        let size = mapped_bytes(degree);
        Self {
            size,
            whole_chunks: kernel_for!(
                SIZE = size,
                among [1 2 4],
                fn(backend: Backend, map: &[u64], target: &mut [u8], update: &mut Update) {
                    dispatch!(backend, bytes enabled::<SIZE>(map, target, update))
                }
            ),
        }
    }

    /// The bytes in a value.
    #[inline(always)]
    pub fn size(self) -> usize {
        self.size
    }

    /// Updates the values in `target`, where `map` is M.
    #[inline]
    pub fn run(self, backend: Backend, map: &[u64], target: &mut [u8], mut update: Update) {
        debug_assert!(map.len() >= self.size * self.size && target.len().is_multiple_of(self.size));
        (self.whole_chunks)(backend, map, target, &mut update);
        let done = target.len() & !(64 * self.size - 1);
        if done < target.len() {
            self.run_padded(backend, map, &mut target[done..], update, done);
        }
    }

    /// Updates `rest`, which is less than a chunk. Its values start `done` bytes into the slice that `update` holds.
    #[cfg_attr(not(feature = "prebuilt"), inline)]
    #[cfg_attr(feature = "prebuilt", inline(never))]
    fn run_padded(
        self,
        backend: Backend,
        map: &[u64],
        rest: &mut [u8],
        update: Update,
        done: usize,
    ) {
        let mut buffers = [[0; 64 * MOST_MAPPED_BYTES]; 2];
        let [target, other] = buffers
            .each_mut()
            .map(|buffer| &mut buffer[..64 * self.size]);
        let padded = |to: &mut [u8], from: &[u8]| to[..from.len()].copy_from_slice(from);
        padded(target, rest);
        match &update {
            Update::InPlace => {}
            Update::Assign(source) | Update::Add(source) => padded(other, &source[done..]),
            Update::Butterfly(source) | Update::InverseButterfly(source) => {
                padded(other, &source[done..])
            }
        }
        let mut whole = match update {
            Update::InPlace => Update::InPlace,
            Update::Assign(_) => Update::Assign(other),
            Update::Add(_) => Update::Add(other),
            Update::Butterfly(_) => Update::Butterfly(other),
            Update::InverseButterfly(_) => Update::InverseButterfly(other),
        };
        (self.whole_chunks)(backend, map, target, &mut whole);
        rest.copy_from_slice(&target[..rest.len()]);
        if let Update::Butterfly(source) | Update::InverseButterfly(source) = update {
            source[done..].copy_from_slice(&other[..rest.len()]);
        }
    }
}

#[inline(always)]
fn enabled<S: Bytewise + Tier, const SIZE: usize>(
    s: S,
    map: &[u64],
    target: &mut [u8],
    update: &mut Update,
) {
    s.enable(
        #[inline(always)]
        move || whole_chunks::<S, SIZE>(s, map, target, update),
    )
}

/// The matrices of one map, as the back end wants them: `[from][to]`.
pub(super) type Prepared<const SIZE: usize> = [[PreparedMatrix; SIZE]; SIZE];

#[inline(always)]
pub(super) fn prepare<S: Bytewise, const SIZE: usize>(s: S, map: &[u64]) -> Prepared<SIZE> {
    let mut prepared = [[[0; 4]; SIZE]; SIZE];
    for (prepared, &matrix) in prepared
        .as_flattened_mut()
        .iter_mut()
        .zip(&map[..SIZE * SIZE])
    {
        *prepared = s.prepare_matrix(matrix);
    }
    prepared
}

/// Adds the image of `planes` to `sum`.
#[inline(always)]
pub(super) fn add_image<S: Bytewise, const SIZE: usize>(
    s: S,
    sum: &mut [S::Reg; SIZE],
    map: &Prepared<SIZE>,
    planes: &[S::Reg; SIZE],
) {
    each!(from < SIZE, at most SIZE, {
        for to in 0..SIZE {
            sum[to] = s.xor(sum[to], s.map_each(planes[from], &map[from][to]));
        }
    });
}

/// The images of the values at the start of `values`, as registers that are ready to be stored.
#[inline(always)]
fn images<S: Bytewise, const SIZE: usize>(
    s: S,
    map: &Prepared<SIZE>,
    values: &[u8],
) -> [S::Reg; SIZE] {
    let mut images = [s.zero(); SIZE];
    add_image(s, &mut images, map, &load::<S, SIZE, false>(s, values));
    zip::<S, SIZE, false>(s, images)
}

/// Stores `regs` over `values`, or with `ADD` adds them to `values`. Returns what it stored.
#[inline(always)]
pub(super) fn write<S: Bytewise, const SIZE: usize, const ADD: bool>(
    s: S,
    values: &mut [u8],
    mut regs: [S::Reg; SIZE],
) -> [S::Reg; SIZE] {
    let values = &mut values[..8 * S::LANES * SIZE];
    each!(i < SIZE, at most SIZE, {
        let bytes = &mut values[8 * S::LANES * i..];
        if ADD {
            regs[i] = s.xor(regs[i], s.load_bytes(bytes));
        }
        s.store_bytes(bytes, regs[i]);
    });
    regs
}

#[inline(always)]
fn whole_chunks<S: Bytewise, const SIZE: usize>(
    s: S,
    map: &[u64],
    target: &mut [u8],
    update: &mut Update,
) {
    align_frame();
    let (map, step) = (&prepare::<S, SIZE>(s, map), 8 * S::LANES * SIZE);
    let len = target.len() & !(64 * SIZE - 1);
    let targets = target[..len].chunks_exact_mut(step);
    match update {
        Update::InPlace => {
            for target in targets {
                let images = images(s, map, target);
                write::<S, SIZE, false>(s, target, images);
            }
        }
        Update::Assign(source) => {
            for (target, source) in targets.zip(source[..len].chunks_exact(step)) {
                write::<S, SIZE, false>(s, target, images(s, map, source));
            }
        }
        Update::Add(source) => {
            // For single bytes the loop's own instructions would be a third of all, so it takes four registers at once.
            let unrolled = if SIZE == 1 { len - len % (4 * step) } else { 0 };
            let (long, short) = target[..len].split_at_mut(unrolled);
            for (target, source) in long
                .chunks_exact_mut(4 * step)
                .zip(source.chunks_exact(4 * step))
            {
                each!(i < 4, at most 4, _ = write::<S, SIZE, true>(s, &mut target[i * step..], images(s, map, &source[i * step..])));
            }
            for (target, source) in short
                .chunks_exact_mut(step)
                .zip(source[unrolled..len].chunks_exact(step))
            {
                write::<S, SIZE, true>(s, target, images(s, map, source));
            }
        }
        Update::Butterfly(other) => {
            for (target, other) in targets.zip(other[..len].chunks_exact_mut(step)) {
                let sums = write::<S, SIZE, true>(s, target, images(s, map, other));
                write::<S, SIZE, true>(s, other, sums);
            }
        }
        Update::InverseButterfly(other) => {
            for (target, other) in targets.zip(other[..len].chunks_exact_mut(step)) {
                let mut regs = [s.zero(); SIZE];
                each!(i < SIZE, at most SIZE, regs[i] = s.load_bytes(&target[8 * S::LANES * i..]));
                write::<S, SIZE, true>(s, other, regs);
                write::<S, SIZE, true>(s, target, images(s, map, other));
            }
        }
    }
}
