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
//! a ragged end is k more registers, which overlap the others: they are loaded first, and stored last
//! ```

use super::factors::FactorTable;
use super::planes::{unzip, zip};
use super::ragged::{load_last, load_short, store_last, store_short};
use crate::Backend;
use crate::backend::{dispatch, select::kernel_for};
use crate::memory::{stack::align_frame, view::malformed};
use crate::packed::words::opaque;
use crate::simd::bytewise::{ByteMap, prepare_all};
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

/// The two ways to give a kernel its maps.
#[derive(Clone, Copy, Debug)]
pub enum MapsOf<'a> {
    /// Their matrices.
    Matrices(&'a [u64]),
    /// For values of one byte, the factors that they multiply by. The kernel then makes the maps itself, which on a short
    /// run halves the time.
    Factors(&'a FactorTable, &'a [u64]),
}

/// Applies maps to the values of one field.
#[derive(Clone, Copy)]
pub struct UpdateKernel {
    size: usize,
    run: fn(Backend, &mut Task),
}

/// The arguments of an [`UpdateKernel`]. They lie together, so that each call on the way passes on one pointer.
struct Task<'a, 'u> {
    map: MapsOf<'a>,
    target: &'a mut [u8],
    update: Update<'u>,
}

impl UpdateKernel {
    /// The kernel for a field of this degree, which must have [`mapped_bytes`].
    #[inline]
    pub const fn new(degree: usize) -> Self {
        let size = mapped_bytes(degree);
        Self {
            size,
            run: kernel_for!(
                SIZE = size,
                among [1 2 4],
                fn(backend: Backend, task: &mut Task) {
                    debug_assert!(task.target.len().is_multiple_of(SIZE));
                    dispatch!(backend, bytes enabled::<SIZE>(task))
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
    #[inline(always)]
    pub fn run(self, backend: Backend, map: MapsOf, target: &mut [u8], update: Update) {
        (self.run)(
            backend,
            &mut Task {
                map,
                target,
                update,
            },
        );
    }
}

#[inline(always)]
fn enabled<S: Bytewise + Tier, const SIZE: usize>(s: S, task: &mut Task) {
    s.enable(
        #[inline(always)]
        move || perform::<S, SIZE>(s, task),
    )
}

/// The matrices of one map, as the back end wants them: `[from][to]`.
pub(super) type Prepared<const SIZE: usize> = [[ByteMap; SIZE]; SIZE];

#[inline(always)]
pub(super) fn prepare<S: Bytewise, const SIZE: usize>(s: S, map: &[u64]) -> Prepared<SIZE> {
    let mut prepared = [[[0; 4]; SIZE]; SIZE];
    if const { SIZE == 1 } {
        prepared[0][0] = s.prepare_matrix(map[0]);
    } else {
        prepare_all(s, &map[..SIZE * SIZE], prepared.as_flattened_mut());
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
    let mut regs = [s.zero(); SIZE];
    each!(i < SIZE, at most SIZE, regs[i] = s.load_bytes(&values[8 * S::LANES * i..]));
    images_of(s, map, regs)
}

/// [`images`] for values that are in registers.
#[inline(always)]
fn images_of<S: Bytewise, const SIZE: usize>(
    s: S,
    map: &Prepared<SIZE>,
    values: [S::Reg; SIZE],
) -> [S::Reg; SIZE] {
    let mut images = [s.zero(); SIZE];
    add_image(s, &mut images, map, &unzip::<S, SIZE, false>(s, values));
    zip::<S, SIZE, false>(s, images)
}

/// Stores `regs` over `values`, or with `ADD` adds them to `values`. Returns what it stored.
#[inline(always)]
fn write<S: Bytewise, const SIZE: usize, const ADD: bool>(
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
fn perform<S: Bytewise, const SIZE: usize>(
    s: S,
    Task {
        map,
        target,
        update,
    }: &mut Task,
) {
    if const { SIZE > 1 } {
        align_frame();
    }
    let map = &match *map {
        MapsOf::Matrices(matrices) => prepare::<S, SIZE>(s, matrices),
        MapsOf::Factors(table, factor) if const { SIZE == 1 } => {
            [[table.byte_map(s, factor); SIZE]; SIZE]
        }
        MapsOf::Factors(..) => malformed(),
    };
    if const { !S::MAPS_QUICKLY && SIZE > 1 } {
        return in_one_loop(s, map, target, update);
    }
    if let (Update::Add(source), 1..) = (&*update, target.len())
        && target.len() < 8 * S::LANES
    {
        let values = [load_short(s, &source[..target.len()]); SIZE];
        return store_short(s, target, images_of(s, map, values)[0], true);
    }
    let whole = target.len() & !(8 * S::LANES * SIZE - 1);
    let ends = (whole < target.len()).then(
        #[inline(always)]
        || updated_ends(s, map, target, update),
    );
    whole_steps(s, map, &mut target[..whole], update);
    if let Some(ends) = ends {
        store_ends(s, target, update, ends);
    }
}

/// Every kind of update and every length, with one copy of the map's code. Without a look-up in a register that code is
/// long: a copy for each kind would triple the kernel, and save only a few tests beside it.
#[inline(always)]
fn in_one_loop<S: Bytewise, const SIZE: usize>(
    s: S,
    map: &Prepared<SIZE>,
    target: &mut [u8],
    update: &mut Update,
) {
    let (len, step) = (target.len(), 8 * S::LANES * SIZE);
    if len == 0 {
        return;
    }
    // The last step may overlap the one before, so it is computed first and stored last.
    let (mut end, mut next, mut last) = (len, step, [[s.zero(); SIZE]; 2]);
    loop {
        let ends = updated_ends(s, map, &target[..end], update);
        if end == len {
            last = ends;
        } else {
            store_ends(s, &mut target[..end], update, ends);
        }
        if next >= len {
            return store_ends(s, target, update, last);
        }
        // Seeing that only the first step is the last, the optimiser would copy the loop's body for it.
        (end, next) = (opaque(next as u64) as usize, next + step);
    }
}

/// Stores the result of [`updated_ends`].
#[inline(always)]
fn store_ends<S: Bytewise, const SIZE: usize>(
    s: S,
    target: &mut [u8],
    update: &mut Update,
    [target_end, other_end]: [[S::Reg; SIZE]; 2],
) {
    store_last(s, target, target_end);
    if let Update::Butterfly(other) | Update::InverseButterfly(other) = update {
        store_last(s, &mut other[..target.len()], other_end);
    }
}

/// What the last registers of `target` become, and those of the other slice.
#[inline(always)]
fn updated_ends<S: Bytewise, const SIZE: usize>(
    s: S,
    map: &Prepared<SIZE>,
    target: &[u8],
    update: &Update,
) -> [[S::Reg; SIZE]; 2] {
    let (source, adds): (&[u8], _) = match update {
        Update::InPlace => (target, false),
        Update::Assign(source) => (source, false),
        Update::Add(source) => (source, true),
        Update::Butterfly(other) | Update::InverseButterfly(other) => (other, true),
    };
    let mut other = load_last::<S, SIZE>(s, &source[..target.len()]);
    let mut sum = if adds {
        load_last(s, target)
    } else {
        [s.zero(); SIZE]
    };
    if let Update::InverseButterfly(_) = update {
        each!(i < SIZE, at most SIZE, other[i] = s.xor(other[i], sum[i]));
    }
    let images = images_of(s, map, other);
    each!(i < SIZE, at most SIZE, sum[i] = s.xor(sum[i], images[i]));
    if let Update::Butterfly(_) = update {
        each!(i < SIZE, at most SIZE, other[i] = s.xor(other[i], sum[i]));
    }
    [sum, other]
}

/// Updates `target`, which is whole steps of `SIZE` registers. The other slice may be longer.
#[inline(always)]
fn whole_steps<S: Bytewise, const SIZE: usize>(
    s: S,
    map: &Prepared<SIZE>,
    target: &mut [u8],
    update: &mut Update,
) {
    let (len, step) = (target.len(), 8 * S::LANES * SIZE);
    let targets = target.chunks_exact_mut(step);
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
            let (long, short) = target.split_at_mut(unrolled);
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
