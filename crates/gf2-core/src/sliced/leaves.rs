//! Schoolbook products of short polynomials, with Karatsuba's sums fused into them.
//!
//! A store costs as much as four logic operations, so a sum should never be a pass of its own. All
//! values here are *pieces*: `len` planes in a row. A leaf does this:
//!
//! ```text
//! a = the sum of some pieces, in registers; stored too if later leaves need it
//! b = the same for the other factor
//! low  = columns 0..len      of a * b, plus some pieces
//! high = columns len..2 * len of a * b, plus some pieces
//! ```
//!
//! Each of those four lines may write over a piece that it or an earlier line has read.

use super::regions::{Region, Regions};
use crate::repeat::each;
use crate::simd::{Simd, Tier};
use crate::view::malformed;
use crate::{Block, Store, stack::Stack};

const PLANE: u32 = size_of::<Block>() as u32;

/// The first number of an entry: these four bytes, lowest first.
#[derive(Clone, Copy, Debug)]
pub struct Header {
    /// Any of [`Leaves::SUM`], [`Leaves::STORES`] and [`Leaves::FROM_OPERANDS`].
    pub marks: u8,
    /// The pieces in each factor, or in a plain sum.
    pub terms: u8,
    /// The pieces that each half of the product adds.
    pub addends: [u8; 2],
}

impl Header {
    #[inline(always)]
    const fn new(number: u32) -> Self {
        let [marks, terms, low, high] = number.to_le_bytes();
        Self {
            marks,
            terms,
            addends: [low, high],
        }
    }

    /// Whether the entry is a plain sum, and no leaf.
    #[inline(always)]
    pub const fn is_sum(self) -> bool {
        self.marks & Leaves::SUM != 0
    }

    /// The offsets that follow it.
    const fn offsets(self) -> usize {
        if self.is_sum() {
            return self.terms as usize + 1;
        }
        let targets = if self.marks & Leaves::STORES == 0 {
            2
        } else {
            4
        };
        2 * self.terms as usize + self.addends[0] as usize + self.addends[1] as usize + targets
    }
}

/// A list of leaves and of plain sums.
///
/// The list is checked once, when it is made. Checking each piece as it is used would take a leaf
/// half as long again.
#[derive(Clone, Debug)]
pub struct Leaves {
    len: u32,
    stream: Store<u32>,
    /// The planes that the pieces reach, in the scratch and in the operands.
    reach: [usize; 2],
}

impl Leaves {
    /// The longest piece with 32 registers.
    pub const WIDE: usize = 16;
    /// The longest piece otherwise.
    pub const NARROW: usize = 8;
    /// The most pieces that a half of a product adds.
    pub const MOST_ADDENDS: usize = 6;

    /// Marks a plain sum: its terms follow, and its target.
    pub const SUM: u8 = 1;
    /// Marks a leaf that stores its factors: their targets follow their terms.
    pub const STORES: u8 = 2;
    /// Marks a leaf whose factors' terms are in the operands.
    pub const FROM_OPERANDS: u8 = 4;

    /// Reads entries on pieces of `len` planes. Each is a [`Header`] and offsets in bytes: each term of
    /// a with that of b, then for each half its addends and its target.
    pub const fn new(len: u32, stream: Store<u32>) -> Self {
        let (numbers, mut next, mut reach) = (stream.as_slice(), 0, [0; 2]);
        while next < numbers.len() {
            let header = Header::new(numbers[next]);
            assert!(header.terms > 0, "no sum is empty");
            assert!(
                header.addends[0] as usize <= Self::MOST_ADDENDS
                    && header.addends[1] as usize <= Self::MOST_ADDENDS
            );
            next += 1;
            let end = next + header.offsets();
            let from_operands = !header.is_sum() && header.marks & Self::FROM_OPERANDS != 0;
            let operands_end = next
                + if from_operands {
                    2 * header.terms as usize
                } else {
                    0
                };
            while next < end {
                assert!(numbers[next] & (PLANE - 1) == 0, "offsets are whole planes");
                let piece_end = ((numbers[next] / PLANE) as usize).saturating_add(len as usize);
                let side = (next < operands_end) as usize;
                if piece_end > reach[side] {
                    reach[side] = piece_end;
                }
                next += 1;
            }
        }
        Self { len, stream, reach }
    }

    /// The header of each entry.
    pub fn headers(&self) -> impl Iterator<Item = Header> {
        let mut rest = &*self.stream;
        core::iter::from_fn(move || {
            let header = Header::new(*rest.first()?);
            rest = &rest[1 + header.offsets()..];
            Some(header)
        })
    }

    /// What [`new`](Self::new) was given.
    pub fn parts(&self) -> (u32, &[u32]) {
        (self.len, &self.stream)
    }

    #[inline(always)]
    pub(super) fn run<S: Tier>(&self, s: S, regions: &Regions) {
        macro_rules! by_length {
            ($($len:literal)*) => {
                match self.len {
                    $($len if const { S::HAS_WIDE_LEAVES || $len <= Self::NARROW } => {
                        s.enable_with(self, regions, #[inline(always)] move |this, regions| this.entries::<S, $len>(s, regions))
                    })*
                    _ => malformed(),
                }
            };
        }
        by_length!(1 2 3 4 5 6 7 8 9 10 11 12 13 14 15 16)
    }

    #[inline(always)]
    fn entries<S: Simd, const N: usize>(&self, s: S, regions: &Regions) {
        assert!(N == self.len as usize);
        let operands = [Region::A, Region::B]
            .map(|region| regions.source((region, 0)).range(0, self.reach[1]).start());
        let scratch = regions.scratch.range(0, self.reach[0]).start();
        let core::ops::Range {
            start: mut next,
            end,
        } = self.stream.as_ptr_range();
        assert!(N - Reader::<S, N>::HELD <= 2 * S::PARTS);
        let mut parked = Stack::<2>::new();
        let parked = s.regs_mut(parked.blocks()).as_mut_ptr();
        while next != end {
            let first = next;
            for part in 0..S::PARTS {
                let scratch = scratch.cast::<S::Reg>().wrapping_add(part);
                let mut reader = Reader::<S, N> {
                    s,
                    next: first,
                    scratch,
                    parked,
                };
                // SAFETY: `new` has walked the same entries, and found them whole and their pieces within
                // `reach`, to which the views were just cut. The stream cannot change.
                unsafe {
                    reader
                        .entry(operands.map(|operand| operand.cast::<S::Reg>().wrapping_add(part)))
                };
                next = reader.next;
            }
        }
    }
}

/// Runs entries on one register of each plane.
///
/// # Safety
/// For every method, `next` must point to what it reads in a stream that [`Leaves::new`] accepted
/// for pieces of `N` planes, and the bases must be registers of the first of enough planes.
struct Reader<S: Simd, const N: usize> {
    s: S,
    next: *const u32,
    scratch: *mut S::Reg,
    /// Room for the planes of b that stay in memory.
    parked: *mut S::Reg,
}

impl<S: Simd, const N: usize> Reader<S, N> {
    /// The planes of b that stay in registers. The longest factors would leave none for the column, and
    /// the optimiser would then spill that at every step.
    const HELD: usize = if 2 * N > S::FACTOR_REGISTERS {
        S::FACTOR_REGISTERS.saturating_sub(N)
    } else {
        N
    };

    #[inline(always)]
    unsafe fn number(&mut self) -> u32 {
        // SAFETY: the promise that the type asks for.
        unsafe {
            self.next = self.next.add(1);
            *self.next.sub(1)
        }
    }

    #[inline(always)]
    unsafe fn piece(&mut self) -> *mut S::Reg {
        // SAFETY: the promise that the type asks for.
        unsafe { self.scratch.byte_add(self.number() as usize) }
    }

    #[inline(always)]
    unsafe fn load(piece: *const S::Reg) -> [S::Reg; N] {
        // SAFETY: the promise that the type asks for.
        unsafe {
            let mut planes = [*piece; N];
            each!(i < N, at most N, planes[i] = *piece.add(i * S::PARTS));
            planes
        }
    }

    #[inline(always)]
    unsafe fn add(&mut self, base: *const S::Reg, sum: &mut [S::Reg; N]) {
        // SAFETY: the promise that the type asks for.
        unsafe {
            let piece = base.byte_add(self.number() as usize);
            for i in 0..N {
                sum[i] = self.s.xor(sum[i], *piece.add(i * S::PARTS));
            }
        }
    }

    #[inline(always)]
    unsafe fn store(&mut self, planes: &[S::Reg; N]) {
        // SAFETY: the promise that the type asks for.
        unsafe {
            let piece = self.piece();
            each!(i < N, at most N, *piece.add(i * S::PARTS) = planes[i]);
        }
    }

    #[inline(always)]
    unsafe fn entry(&mut self, operands: [*const S::Reg; 2]) {
        // SAFETY: the promise that the type asks for.
        unsafe {
            let header @ Header {
                marks,
                terms,
                addends: [low, high],
            } = Header::new(self.number());
            if header.is_sum() {
                let mut sum = Self::load(self.piece());
                for _ in 1..terms {
                    self.add(self.scratch, &mut sum);
                }
                return self.store(&sum);
            }
            let [of_a, of_b] = if marks & Leaves::FROM_OPERANDS != 0 {
                operands
            } else {
                [self.scratch.cast_const(); 2]
            };
            let mut a = Self::load(of_a.byte_add(self.number() as usize));
            let mut b = Self::load(of_b.byte_add(self.number() as usize));
            for _ in 1..terms {
                self.add(of_a, &mut a);
                self.add(of_b, &mut b);
            }
            if marks & Leaves::STORES != 0 {
                self.store(&a);
                self.store(&b);
            }
            each!(i < N, at most N, b[i] = self.s.prepare(b[i]));
            for i in Self::HELD..N {
                *self.parked.add(i - Self::HELD) = b[i];
            }
            self.half::<false>(&a, &b, low);
            self.half::<true>(&a, &b, high);
        }
    }

    /// The registers are full, so each column takes all its addends in turn, with no loop.
    #[inline(always)]
    unsafe fn half<const HIGH: bool>(&mut self, a: &[S::Reg; N], b: &[S::Reg; N], addends: u8) {
        // SAFETY: the promise that the type asks for.
        unsafe {
            match addends {
                0 => self.columns::<HIGH, 0>(a, b),
                1 => self.columns::<HIGH, 1>(a, b),
                2 => self.columns::<HIGH, 2>(a, b),
                3 => self.columns::<HIGH, 3>(a, b),
                4 => self.columns::<HIGH, 4>(a, b),
                5 => self.columns::<HIGH, 5>(a, b),
                _ => self.columns::<HIGH, 6>(a, b),
            }
        }
    }

    #[inline(always)]
    unsafe fn columns<const HIGH: bool, const ADDENDS: usize>(
        &mut self,
        a: &[S::Reg; N],
        b: &[S::Reg; N],
    ) {
        // SAFETY: the promise that the type asks for.
        unsafe {
            let mut addends = [self.scratch; ADDENDS];
            for i in 0..ADDENDS {
                addends[i] = self.piece();
            }
            let (s, parked, target) = (self.s, self.parked, self.piece());
            each!(k < N, at most N, {
                let addend = |i: usize| *addends[i].add(k * S::PARTS);
                // One addend or two start the column, and the others join it in pairs.
                let mut column = match ADDENDS {
                    0 => s.zero(),
                    _ if ADDENDS % 2 == 1 => addend(0),
                    _ => s.xor(addend(0), addend(1)),
                };
                for pair in 0..ADDENDS.saturating_sub(1) / 2 {
                    column = s.xor3(column, addend(ADDENDS - 2 * pair - 2), addend(ADDENDS - 2 * pair - 1));
                }
                for i in 0..N {
                    if (i > k) == HIGH {
                        let j = (N + k - i) % N;
                        let (a, b) = (a[i], if j < Self::HELD { b[j] } else { *parked.add(j - Self::HELD) });
                        let is_first = ADDENDS == 0 && i == if HIGH { k + 1 } else { 0 };
                        column = s.xor_and_prepared((!is_first).then_some(column), a, b);
                    }
                }
                *target.add(k * S::PARTS) = column;
            });
        }
    }
}
