//! Sparse linear maps on planes: each row is a target and the planes that sum to it.
//!
//! Rows are checked once, when they are made, and hold byte offsets. A source then costs two
//! instructions, where checking and scaling an index would make it five.
//!
//! The rows are one stream of `u32`s, in groups of equal *width*, which is a row's number of sources:
//!
//! ```text
//! group:  width, number of rows, rows…
//! row:    [length, in a group of runs], target, sources…
//!
//! for each row:  to[target] = the sum of from[source], plus addend[target] if there is one
//! ```

use crate::memory::view::{In, Out, Run};
use crate::simd::repeat::each;
use crate::simd::{Simd, Tier};
use crate::{Block, Store};
use core::ops::Range;

const PLANE: usize = size_of::<Block>();

/// A list of sums of planes, each written to its target. They are computed in the order listed, so a
/// later one may read the target of an earlier one.
#[derive(Clone, Debug)]
pub struct Rows {
    stream: Store<u32>,
    /// How many planes the rows need: of the region that they read, and of the one that they write.
    reach: [usize; 2],
}

impl Rows {
    /// The bytes in a plane. A stream's offsets and lengths are numbers of planes times this.
    pub const PLANE: u32 = PLANE as u32;

    /// A flag in a group's width, which marks a group of runs.
    pub const RUNS: u32 = 1 << 31;

    /// Checks `stream`, and panics if it is malformed. A stream is groups of rows of equal width: the width, the number
    /// of rows, and then for each row the offset of its target and those of its sources.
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

    /// [`new`](Self::new) with its result known. `field!` prints this, since checking a long stream again in a constant
    /// would take the Rust compiler seconds.
    ///
    /// # Safety
    /// `new` must have accepted the same stream, and `reach` must be the [`reach`](Self::reach) of its result.
    pub const unsafe fn from_checked(stream: &'static [u32], reach: [usize; 2]) -> Self {
        Self {
            stream: Store::Static(stream),
            reach,
        }
    }

    /// The number of planes that the rows reach among their sources, and among their targets.
    pub fn reach(&self) -> [usize; 2] {
        self.reach
    }

    /// The stream that [`new`](Self::new) was given.
    pub fn stream(&self) -> &[u32] {
        &self.stream
    }

    /// Runs the rows on one batch. Each row also adds the plane of `addend` at its target's index.
    #[inline(always)]
    pub(super) fn run_adding<S: Tier>(&self, s: S, from: In, addend: In, to: Out) {
        self.batches::<S, true>(s, 1, (from, 0), addend, (to, 0));
    }

    /// Runs the rows on `count` batches. `from` and `to` each come with the stride between batches, in planes.
    #[inline(always)]
    pub(super) fn run_each<S: Tier>(&self, s: S, count: usize, from: Run, to: (Out, usize)) {
        if count > 0 {
            self.batches::<S, false>(s, count, from, to.0.0, to);
        }
    }

    /// Checks the bounds once, and runs the rows on `count` batches. With `ADD` there must be just one batch.
    #[inline(always)]
    fn batches<S: Tier, const ADD: bool>(
        &self,
        s: S,
        count: usize,
        from: Run,
        addend: In,
        to: (Out, usize),
    ) {
        debug_assert!(count == 1 || count > 1 && !ADD);
        let bases = Bases {
            from: from.0.runs(count, self.reach[0], from.1).at(0).start(),
            addend: addend.range(0, self.reach[1]).start(),
            to: to.0.runs(count, self.reach[1], to.1).at(0).start(),
        };
        let (stream, steps) = (self.stream.as_ptr_range(), [from.1, to.1]);
        s.enable(
            #[inline(always)]
            move || {
                let mut bases = bases;
                for _ in 0..if ADD { 1 } else { count } {
                    // SAFETY: `new` has walked the same groups, and found them whole and their offsets within
                    // `reach`, which every batch was just seen to have. The stream cannot change.
                    unsafe { groups::<S, ADD>(s, stream.clone(), bases) };
                    bases.from = bases.from.wrapping_add(steps[0]);
                    bases.to = bases.to.wrapping_add(steps[1]);
                }
            },
        );
    }
}

/// Runs every group in `stream`, each by the copy of [`group`] for its width.
///
/// # Safety
/// As for [`group`], for each group of the stream.
#[inline(always)]
unsafe fn groups<S: Simd, const ADD: bool>(s: S, stream: Range<*const u32>, bases: Bases) {
    let mut next = stream.start;
    while next != stream.end {
        macro_rules! by_width {
            ($($width:literal)*) => {
                match (*next & Rows::RUNS != 0, *next & !Rows::RUNS) {
                    $((false, $width) => group::<S, $width, false, ADD>(s, $width, next, bases),)*
                    $((true, $width) if $width <= 6 => group::<S, $width, true, ADD>(s, $width, next, bases),)*
                    (false, width) => group::<S, 0, false, ADD>(s, width as usize, next, bases),
                    (true, width) => group::<S, 0, true, ADD>(s, width as usize, next, bases),
                }
            };
        }
        // SAFETY: the caller's promise.
        next = unsafe { by_width!(1 2 3 4 5 6 7 8 9 10) };
    }
}

/// The planes that offsets count from.
#[derive(Clone, Copy)]
struct Bases {
    from: *const Block,
    addend: *const Block,
    to: *mut Block,
}

/// Runs one group, and returns its end. `WIDTH` is `width`, or zero if that is not a constant.
///
/// # Safety
/// `header` must point to a whole group of this kind that [`Rows::new`] accepts. The planes that it
/// reaches must be readable as sources and addends, and writable as targets.
#[inline(always)]
unsafe fn group<S: Simd, const WIDTH: usize, const RUNS: bool, const ADD: bool>(
    s: S,
    width: usize,
    header: *const u32,
    Bases { from, addend, to }: Bases,
) -> *const u32 {
    // SAFETY: the caller's promise covers every number read and every plane that it leads to.
    unsafe {
        let (mut row, numbers) = (header.add(2), usize::from(RUNS) + 1 + width);
        for _ in 0..*header.add(1) {
            let (len, offsets) = if RUNS {
                (*row as usize, row.add(1))
            } else {
                (PLANE, row)
            };
            // Loading an offset takes a load port just as loading a plane does, so offsets are read in pairs.
            let offset = |index: usize| {
                if cfg!(target_endian = "little") && index | 1 <= WIDTH {
                    let pair = offsets.add(index & !1).cast::<u64>().read_unaligned();
                    (pair >> (index % 2 * 32)) as u32 as usize
                } else {
                    *offsets.add(index) as usize
                }
            };
            let (target, addend) = (to.byte_add(offset(0)), addend.byte_add(offset(0)));
            let source = |index: usize| from.byte_add(offset(1 + index));
            // Read the offsets before any store, which for all the compiler knows could change them.
            let mut held = [from; WIDTH];
            for index in 0..WIDTH {
                held[index] = source(index);
            }
            let plane = |done: usize| {
                let planes = |index: usize| match index {
                    _ if ADD && index == width => addend.byte_add(done),
                    _ if WIDTH > 0 => held[index].byte_add(done),
                    _ => source(index).byte_add(done),
                };
                sum(s, width + usize::from(ADD), planes, target.byte_add(done));
            };
            // A run goes backwards, since a square moves planes up by one. Going forwards, each load would wait for the
            // store just before it, which has the same offset in its page (4K aliasing).
            let mut left = len;
            // Copying one plane costs less than the loop around it, so copies go four at a time.
            while RUNS && WIDTH == 1 && S::PARTS == 1 && left >= 4 * PLANE {
                left -= 4 * PLANE;
                each!(i < 4, at most 4, plane(left + (3 - i) * PLANE));
            }
            while left > 0 {
                left -= PLANE;
                plane(left);
            }
            row = row.add(numbers);
        }
        row
    }
}

/// Sets `target` to the sum of `width` planes.
///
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
