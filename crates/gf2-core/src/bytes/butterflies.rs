//! Two layers of an additive FFT in one pass over the caller's memory, for values of 1, 2 or 4 bytes. Stores and
//! shuffles cost more than the products do, and one pass saves half of the stores and most of the shuffles.
//!
//! The values lie in four equally long runs, the *quarters*. Each product is a map, as in [`maps`](super::maps).
//!
//! ```text
//! for each register of values in the quarters, of which the last may overlap the one before:
//!     load all four as byte planes
//!     for each of the four butterflies:  low += map * high;  high += low
//!     store all four
//! ```

use super::maps::{add_image, mapped_bytes, prepare};
use super::planes::{unzip, zip};
use super::ragged::{place, store_short, widened};
use crate::backend::{dispatch, select::kernel_for};
use crate::memory::stack::align_frame;
use crate::simd::{Bytewise, Tier, repeat::each};
use crate::{Backend, Block};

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

type Kernel = fn(Backend, &[&[u64]; 3], &mut [&mut [u8]; 4], Pass);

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
            fn(backend: Backend, maps: &[&[u64]; 3], quarters: &mut [&mut [u8]; 4], pass: Pass) {
                debug_assert!(quarters.iter().all(|run| run.len() == quarters[0].len()));
                debug_assert!(!(pass.reads_planes || pass.writes_planes) || quarters[0].len().is_multiple_of(64 * SIZE));
                dispatch!(backend, bytes any_length::<SIZE>(maps, quarters, pass))
            }
        ))
    }

    /// Does both layers. A pass may read or write planes only if the quarters are whole chunks.
    #[inline(always)]
    pub fn run(
        self,
        backend: Backend,
        maps: &[&[u64]; 3],
        quarters: &mut [&mut [u8]; 4],
        pass: Pass,
    ) {
        self.0(backend, maps, quarters, pass);
    }
}

#[inline(always)]
fn any_length<S: Bytewise + Tier, const SIZE: usize>(
    s: S,
    maps: &[&[u64]; 3],
    quarters: &mut [&mut [u8]; 4],
    pass: Pass,
) {
    match quarters[0].len() {
        0 => {}
        // Quarters that are shorter than a register go by way of copies that fill one.
        len if len < 8 * S::LANES => s.enable(
            #[inline(always)]
            move || {
                let (mut room, mut copies) = ([Block::ZERO; 4], <[&mut [u8]; 4]>::default());
                for ((copy, quarter), room) in copies.iter_mut().zip(&*quarters).zip(&mut room) {
                    *copy = widened(s, quarter, room);
                }
                enabled::<S, SIZE>(s, maps, &mut copies, pass);
                for (quarter, copy) in quarters.iter_mut().zip(copies) {
                    store_short(s, quarter, s.load_bytes(copy), false);
                }
            },
        ),
        _ => enabled::<S, SIZE>(s, maps, quarters, pass),
    }
}

#[inline(always)]
fn enabled<S: Bytewise + Tier, const SIZE: usize>(
    s: S,
    maps: &[&[u64]; 3],
    quarters: &mut [&mut [u8]; 4],
    pass: Pass,
) {
    if pass.is_inverse {
        s.enable(
            #[inline(always)]
            move || run::<S, SIZE, true>(s, maps, quarters, pass),
        )
    } else {
        s.enable(
            #[inline(always)]
            move || run::<S, SIZE, false>(s, maps, quarters, pass),
        )
    }
}

#[inline(always)]
fn run<S: Bytewise, const SIZE: usize, const INVERSE: bool>(
    s: S,
    maps: &[&[u64]; 3],
    [a, b, c, d]: &mut [&mut [u8]; 4],
    pass: Pass,
) {
    align_frame();
    let maps = [
        prepare::<S, SIZE>(s, maps[0]),
        prepare::<S, SIZE>(s, maps[1]),
        prepare::<S, SIZE>(s, maps[2]),
    ];
    let len = a.len();
    assert!(len >= 8 * S::LANES);
    let (last, values) = (
        len - 8 * S::LANES,
        [&mut a[..len], &mut b[..len], &mut c[..len], &mut d[..len]],
    );
    // The last register may overlap the step before, which will have overwritten those bytes by then.
    let mut old_ends = [Block::ZERO; 4];
    each!(i < 4, at most 4, s.parts_mut(&mut old_ends[i])[0] = s.load_bytes(&values[i][last..]));
    for first in (0..len).step_by(8 * S::LANES * SIZE) {
        // The barrier keeps maps in memory if they are too many for the registers. They would be spilled at full width.
        let maps = if const { SIZE == 4 || SIZE == 2 && !S::HAS_GFNI } {
            core::hint::black_box(&maps)
        } else {
            &maps
        };
        let (mut places, mut planes) = ([0; SIZE], [[s.zero(); SIZE]; 4]);
        each!(j < SIZE, at most SIZE, places[j] = place::<S>(len, first, j));
        if first > last {
            core::hint::cold_path();
            each!(i < 4, at most 4, s.store_bytes(&mut values[i][last..], s.parts(&old_ends[i])[0]));
        }
        each!(i < 4 * SIZE, at most 4 * SIZE, planes[i / SIZE][i % SIZE] = s.load_bytes(&values[i / SIZE][places[i % SIZE]..]));
        if !pass.reads_planes {
            each!(i < 4, at most 4, planes[i] = unzip::<S, SIZE, false>(s, planes[i]));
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
        each!(i < 4 * SIZE, at most 4 * SIZE, s.store_bytes(&mut values[i / SIZE][places[i % SIZE]..], planes[i / SIZE][i % SIZE]));
    }
}
