//! One linear map on values of 1, 2 or 4 bytes in the caller's memory, at any alignment.
//!
//! A map on values of k bytes is k² matrices in the layout of GFNI: number `k * from + to` takes byte
//! `from` to byte `to`. The matrices may be secret.

use super::planes::{load, zip};
use crate::memory::view::malformed;
use crate::simd::bytewise::PreparedMatrix;
use crate::simd::repeat::each;
use crate::simd::{Bytewise, Tier};
use crate::{Backend, backend::dispatch, memory::stack::align_frame};

/// The longest value.
pub const MOST_MAPPED_BYTES: usize = 4;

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

/// Updates the values of `size` bytes in `target`.
#[cfg_attr(not(feature = "prebuilt"), inline)]
pub fn update(backend: Backend, size: usize, map: &[u64], target: &mut [u8], mut update: Update) {
    dispatch!(backend, bytes by_size(size, map, target, &mut update));
    let done = target.len() & !(64 * size - 1);
    if done < target.len() {
        update_padded(backend, size, map, &mut target[done..], update, done);
    }
}

/// Updates less than a chunk, which starts `done` bytes into the other slice.
#[cfg_attr(not(feature = "prebuilt"), inline)]
fn update_padded(
    backend: Backend,
    size: usize,
    map: &[u64],
    rest: &mut [u8],
    update: Update,
    done: usize,
) {
    let mut buffers = [[0; 64 * MOST_MAPPED_BYTES]; 2];
    let [target, other] = buffers.each_mut().map(|buffer| &mut buffer[..64 * size]);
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
    dispatch!(backend, bytes by_size(size, map, target, &mut whole));
    rest.copy_from_slice(&target[..rest.len()]);
    if let Update::Butterfly(source) | Update::InverseButterfly(source) = update {
        source[done..].copy_from_slice(&other[..rest.len()]);
    }
}

#[inline(always)]
fn by_size<S: Bytewise + Tier>(
    s: S,
    size: usize,
    map: &[u64],
    target: &mut [u8],
    update: &mut Update,
) {
    macro_rules! sizes {
        ($($size:literal)*) => {
            match size {
                $($size => s.enable(#[inline(always)] move || whole_chunks::<S, $size>(s, map, target, update)),)*
                _ => malformed(),
            }
        };
    }
    sizes!(1 2 4)
}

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

/// The registers of images of the values that start `values`.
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

/// Stores `regs` over `values`, or with `ADD` adds them.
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
