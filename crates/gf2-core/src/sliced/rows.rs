//! Sparse linear maps on planes: each row is a target and the planes that sum to it.
//!
//! Rows are checked once, when they are made, and hold byte offsets. A source then costs two
//! instructions, where checking and scaling an index would make it five.

use crate::simd::Simd;
use crate::view::{In, Out};
use crate::{Block, Store};

/// A list of sums of planes, each written to its target. They are computed in the order listed, so a
/// later one may read the target of an earlier one.
#[derive(Clone, Debug)]
pub struct Rows {
    stream: Store<u32>,
    /// The planes that the rows reach, among their sources and their targets.
    reach: [usize; 2],
}

impl Rows {
    /// The bytes in a plane, by which a stream multiplies its number.
    pub const PLANE: u32 = size_of::<Block>() as u32;

    /// Added to a width, it marks a group of runs.
    pub const RUNS: u32 = 1 << 31;

    /// Reads groups of rows of equal width: the width, the number of rows, and then for each row
    /// the offset of its target and those of its sources.
    ///
    /// In a group of *runs*, each row starts with a length in bytes. The row is then repeated over that
    /// length, with its target and all its sources one plane further on each time. Those repeats load
    /// no offsets, which would compete with the loads of the planes.
    pub const fn new(stream: Store<u32>) -> Self {
        const fn planes(bytes: u32) -> usize {
            assert!(
                bytes.is_multiple_of(Rows::PLANE),
                "offsets and lengths are whole planes"
            );
            (bytes / Rows::PLANE) as usize
        }
        let (numbers, mut next, mut reach) = (stream.as_slice(), 0, [0; 2]);
        while next < numbers.len() {
            let (width, has_runs, mut rows) = (
                numbers[next] & !Self::RUNS,
                numbers[next] >= Self::RUNS,
                numbers[next + 1],
            );
            next += 2;
            loop {
                let len = if has_runs { planes(numbers[next]) } else { 1 };
                assert!(rows > 0 && len > 0, "no group or run is empty");
                next += has_runs as usize;
                let mut entry = 0;
                while entry <= width {
                    let (side, end) = ((entry == 0) as usize, planes(numbers[next]) + len);
                    if end > reach[side] {
                        reach[side] = end;
                    }
                    (next, entry) = (next + 1, entry + 1);
                }
                rows -= 1;
                if rows == 0 {
                    break;
                }
            }
        }
        Self { stream, reach }
    }

    /// What [`new`](Self::new) was given.
    pub fn stream(&self) -> &[u32] {
        &self.stream
    }

    #[inline(always)]
    pub(super) fn run<S: Simd>(&self, s: S, from: In, to: Out) {
        let (from, to) = (
            from.range(0, self.reach[0]).start(),
            to.range(0, self.reach[1]).start(),
        );
        let core::ops::Range {
            start: mut next,
            end,
        } = self.stream.as_ptr_range();
        while next != end {
            macro_rules! by_width {
                ($($width:literal)*) => {
                    match (*next >= Self::RUNS, *next & !Self::RUNS) {
                        $((false, $width) => group::<S, $width, false>(s, $width, next, from, to),)*
                        $((true, $width) => group::<S, $width, true>(s, $width, next, from, to),)*
                        (false, width) => group::<S, 0, false>(s, width as usize, next, from, to),
                        (true, width) => group::<S, 0, true>(s, width as usize, next, from, to),
                    }
                };
            }
            // SAFETY: `new` has walked the same groups, and found them whole and their offsets
            // within `reach`, to which both views were just cut. The stream cannot change.
            next = unsafe { by_width!(1 2 3 4 5 6 7 8 9 10) };
        }
    }
}

/// Runs one group, and returns its end. `WIDTH` is `width`, or zero if that is not a constant.
///
/// # Safety
/// `header` must point to a whole group of this kind that [`Rows::new`] accepts. The planes that it
/// reaches must be readable after `from`, and writable after `to`.
#[inline(always)]
unsafe fn group<S: Simd, const WIDTH: usize, const RUNS: bool>(
    s: S,
    width: usize,
    header: *const u32,
    from: *const Block,
    to: *mut Block,
) -> *const u32 {
    // SAFETY: the caller's promise covers every number read and every plane that it leads to.
    unsafe {
        let (mut row, numbers) = (header.add(2), usize::from(RUNS) + 1 + width);
        let end = row.add(*header.add(1) as usize * numbers);
        loop {
            let (len, offsets) = if RUNS {
                (*row as usize, row.add(1))
            } else {
                (size_of::<Block>(), row)
            };
            let target = to.byte_add(*offsets as usize);
            let source = |index: usize| from.byte_add(*offsets.add(1 + index) as usize);
            // Read before any store, which for all the compiler knows could change them.
            let mut held = [from; WIDTH];
            for index in 0..WIDTH {
                held[index] = source(index);
            }
            let mut done = 0;
            loop {
                let planes = |index: usize| {
                    if WIDTH > 0 {
                        held[index]
                    } else {
                        source(index)
                    }
                    .byte_add(done)
                };
                sum(s, width, planes, target.byte_add(done));
                done += size_of::<Block>();
                if done == len {
                    break;
                }
            }
            row = row.add(numbers);
            if row == end {
                return end;
            }
        }
    }
}

/// # Safety
/// `source(i)` must be a readable plane for each `i < width`, and `target` a writable one.
#[inline(always)]
unsafe fn sum<S: Simd>(
    s: S,
    width: usize,
    source: impl Fn(usize) -> *const Block,
    target: *mut Block,
) {
    let (mut sums, mut summed) = ([s.zero(); 4], 0);
    // SAFETY: as the caller promises; a part of a plane is an aligned register.
    unsafe {
        // One source or two start the sum, and the others join it in pairs.
        if width > 0 {
            summed = 2 - width % 2;
            let (first, last) = (
                source(0).cast::<S::Reg>(),
                source(summed - 1).cast::<S::Reg>(),
            );
            for part in 0..S::PARTS {
                sums[part] = if summed == 1 {
                    *first.add(part)
                } else {
                    s.xor(*first.add(part), *last.add(part))
                };
            }
        }
        while summed < width {
            let (first, second) = (
                source(summed).cast::<S::Reg>(),
                source(summed + 1).cast::<S::Reg>(),
            );
            for part in 0..S::PARTS {
                sums[part] = s.xor3(sums[part], *first.add(part), *second.add(part));
            }
            summed += 2;
        }
        for part in 0..S::PARTS {
            *target.cast::<S::Reg>().add(part) = sums[part];
        }
    }
}
