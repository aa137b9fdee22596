//! Two layers of an additive FFT in one pass over the caller's memory. Stores and shuffles cost more than
//! the maps, and this saves half of the former and most of the latter.

use super::maps::{add_image, prepare, write};
use super::planes::{load, zip};
use crate::memory::view::malformed;
use crate::simd::repeat::each;
use crate::simd::{Bytewise, Tier};
use crate::{Backend, backend::dispatch, memory::stack::align_frame};

/// The butterflies of two forward layers, in order: the low quarter, the high quarter and the factor of each.
pub const TWO_LAYERS: [[usize; 3]; 4] = [[0, 2, 0], [1, 3, 0], [0, 1, 1], [2, 3, 2]];

/// One of the passes of a transform. Between two of them, chunks may stay in byte planes, in an order of the
/// back end's own.
#[derive(Clone, Copy, Debug)]
pub struct Pass {
    /// Whether it undoes the forward layers.
    pub is_inverse: bool,
    /// Whether the last pass left planes.
    pub reads_planes: bool,
    /// Whether to leave planes for the next.
    pub writes_planes: bool,
}

/// Does [`TWO_LAYERS`] on the whole chunks of four equally long runs of values of `size`
/// bytes. Returns the bytes that it did in each.
#[cfg_attr(not(feature = "prebuilt"), inline)]
pub fn two_layers(
    backend: Backend,
    size: usize,
    maps: &[&[u64]; 3],
    quarters: &mut [&mut [u8]; 4],
    pass: Pass,
) -> usize {
    let len = quarters[0].len() & !(64 * size - 1);
    if len > 0 {
        dispatch!(backend, bytes by_size(size, maps, quarters, len, pass));
    }
    len
}

fn by_size<S: Bytewise + Tier>(
    s: S,
    size: usize,
    maps: &[&[u64]; 3],
    quarters: &mut [&mut [u8]; 4],
    len: usize,
    pass: Pass,
) {
    macro_rules! kernels {
        ($($size:literal $inverse:literal),*) => {
            match (size, pass.is_inverse) {
                $(($size, $inverse) => s.enable(#[inline(always)] move || run::<S, $size, $inverse>(s, maps, quarters, len, pass)),)*
                _ => malformed(),
            }
        };
    }
    kernels!(1 false, 1 true, 2 false, 2 true, 4 false, 4 true)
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
        // Hoisted out of the loop, so many matrices would only be spilled at full width.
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
