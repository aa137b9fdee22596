//! Two layers of an additive FFT in one pass over the caller's memory, for values of 1, 2 or 4 bytes. Stores and
//! shuffles cost more than the products do, and one pass saves half of the stores and most of the shuffles.
//!
//! The values lie in four equally long runs, the *quarters*. Each product is a map, as in [`maps`](super::maps).
//!
//! ```text
//! for each register of values in the quarters:
//!     load all four as byte planes
//!     for each of the four butterflies:  low += map * high;  high += low
//!     store all four
//! ```

use super::maps::{add_image, mapped_bytes, prepare, write};
use super::planes::{load, zip};
use crate::Backend;
use crate::backend::{dispatch, select::kernel_for};
use crate::memory::stack::align_frame;
use crate::simd::{Bytewise, Tier, repeat::each};

/// The butterflies of two forward layers, in order: the low quarter, the high quarter and the factor of each.
pub const TWO_LAYERS: [[usize; 3]; 4] = [[0, 2, 0], [1, 3, 0], [0, 1, 1], [2, 3, 2]];

/// One of the passes of a transform. Between two of them, chunks may stay in byte planes, in an order of the
/// back end's own.
#[derive(Clone, Copy, Debug)]
pub struct Pass {
    /// Whether the pass undoes the forward layers.
    pub is_inverse: bool,
    /// Whether the pass before left byte planes in memory.
    pub reads_planes: bool,
    /// Whether to leave byte planes in memory for the next pass.
    pub writes_planes: bool,
}

type Kernel = fn(Backend, &[&[u64]; 3], &mut [&mut [u8]; 4], Pass, &mut usize);

/// Does [`TWO_LAYERS`] on the values of one field.
#[derive(Clone, Copy)]
pub struct TwoLayersKernel(Kernel);

impl TwoLayersKernel {
    /// The kernel for a field of this degree, which must have [`mapped_bytes`].
    #[inline]
    pub const fn new(degree: usize) -> Self {
        Self(kernel_for!(
            SIZE = mapped_bytes(degree),
            among [1 2 4],
            fn(backend: Backend, maps: &[&[u64]; 3], quarters: &mut [&mut [u8]; 4], pass: Pass, done: &mut usize) {
                debug_assert!(quarters.iter().all(|run| run.len() == quarters[0].len()));
                *done = quarters[0].len() & !(64 * SIZE - 1);
                if *done > 0 {
                    dispatch!(backend, bytes enabled::<SIZE>(maps, quarters, *done, pass))
                }
            }
        ))
    }

    /// Does both layers on the whole chunks of the quarters, and returns the bytes that it did in each.
    #[inline(always)]
    pub fn run(
        self,
        backend: Backend,
        maps: &[&[u64]; 3],
        quarters: &mut [&mut [u8]; 4],
        pass: Pass,
    ) -> usize {
        let mut done = 0;
        self.0(backend, maps, quarters, pass, &mut done);
        done
    }
}

#[inline(always)]
fn enabled<S: Bytewise + Tier, const SIZE: usize>(
    s: S,
    maps: &[&[u64]; 3],
    quarters: &mut [&mut [u8]; 4],
    len: usize,
    pass: Pass,
) {
    if pass.is_inverse {
        s.enable(
            #[inline(always)]
            move || run::<S, SIZE, true>(s, maps, quarters, len, pass),
        )
    } else {
        s.enable(
            #[inline(always)]
            move || run::<S, SIZE, false>(s, maps, quarters, len, pass),
        )
    }
}

#[inline(always)]
fn run<S: Bytewise, const SIZE: usize, const INVERSE: bool>(
    s: S,
    maps: &[&[u64]; 3],
    [a, b, c, d]: &mut [&mut [u8]; 4],
    len: usize,
    pass: Pass,
) {
    align_frame();
    let maps = [
        prepare::<S, SIZE>(s, maps[0]),
        prepare::<S, SIZE>(s, maps[1]),
        prepare::<S, SIZE>(s, maps[2]),
    ];
    let step = 8 * S::LANES * SIZE;
    let low = a[..len]
        .chunks_exact_mut(step)
        .zip(b[..len].chunks_exact_mut(step));
    let high = c[..len]
        .chunks_exact_mut(step)
        .zip(d[..len].chunks_exact_mut(step));
    for ((a, b), (c, d)) in low.zip(high) {
        // The barrier keeps the 48 matrices in memory. Hoisted out of the loop, they would be spilled at full width.
        let maps = if SIZE == 4 {
            core::hint::black_box(&maps)
        } else {
            &maps
        };
        let (values, mut planes) = ([a, b, c, d], [[s.zero(); SIZE]; 4]);
        if pass.reads_planes {
            each!(i < 4 * SIZE, at most 4 * SIZE, planes[i / SIZE][i % SIZE] = s.load_bytes(&values[i / SIZE][8 * S::LANES * (i % SIZE)..]));
        } else {
            each!(i < 4, at most 4, planes[i] = load::<S, SIZE, false>(s, values[i]));
        }
        each!(i < 4, at most 4, {
            let [low, high, map] = TWO_LAYERS[if INVERSE { 3 - i } else { i }];
            let (mut sum, mut other) = (planes[low], planes[high]);
            if INVERSE {
                each!(j < SIZE, at most SIZE, other[j] = s.xor(other[j], sum[j]));
            }
            add_image(s, &mut sum, &maps[map], &other);
            if !INVERSE {
                each!(j < SIZE, at most SIZE, other[j] = s.xor(other[j], sum[j]));
            }
            (planes[low], planes[high]) = (sum, other);
        });
        if !pass.writes_planes {
            each!(i < 4, at most 4, planes[i] = zip::<S, SIZE, false>(s, planes[i]));
        }
        each!(i < 4, at most 4, _ = write::<S, SIZE, false>(s, values[i], planes[i]));
    }
}
