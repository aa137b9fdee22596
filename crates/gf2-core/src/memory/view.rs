//! Bounds-checked windows on blocks that may overlap, so that kernels can work in place.
//!
//! Values go in and out by copy and no reference is ever made, as with a slice of `Cell`s.

use crate::{Block, simd::Simd};
use core::{cell::Cell, marker::PhantomData};

/// The blocks of an operand, and the stride in blocks from one chunk to the next. A stride of zero repeats one chunk.
pub(crate) type Run<'a> = (In<'a>, usize);

/// Where a bulk operation takes an argument from.
#[derive(Clone, Copy, Debug)]
pub enum Operand<'a> {
    /// One chunk for each chunk of the output.
    Each(&'a [Block]),
    /// One chunk, used for every chunk of the output.
    Same(&'a [Block]),
    /// What the output holds before the operation.
    Output,
}

impl<'a> Operand<'a> {
    /// The operand's blocks and stride, for chunks of `size` blocks.
    #[inline(always)]
    pub(crate) fn resolve(self, output: Out<'a>, size: usize) -> Run<'a> {
        match self {
            Self::Each(blocks) => (In::new(blocks), size),
            Self::Same(blocks) => (In::new(blocks), 0),
            Self::Output => (output.0, size),
        }
    }
}

/// A view of blocks to read. An [`Out`] may overlap it.
#[derive(Clone, Copy)]
pub(crate) struct In<'a> {
    start: *const Block,
    len: usize,
    borrow: PhantomData<&'a [Cell<Block>]>,
}

/// A view of blocks to read and write.
#[derive(Clone, Copy)]
pub(crate) struct Out<'a>(pub(crate) In<'a>);

/// Panics because a plan's lengths or indices do not fit its operands. Out of line, so that checks stay short.
#[cold]
#[inline(never)]
pub(crate) fn malformed() -> ! {
    panic!("a plan does not fit its operands")
}

impl<'a> In<'a> {
    #[inline(always)]
    pub(crate) fn new(blocks: &'a [Block]) -> Self {
        Self {
            start: blocks.as_ptr(),
            len: blocks.len(),
            borrow: PhantomData,
        }
    }

    /// A view of the array behind a pointer.
    ///
    /// # Safety
    /// For `'a` the array must be readable, and writable too if this goes into an [`Out`], with no reference to it in
    /// use.
    #[inline(always)]
    pub(crate) unsafe fn of_array<const N: usize>(array: *const [Block; N]) -> Self {
        Self {
            start: array.cast(),
            len: N,
            borrow: PhantomData,
        }
    }

    #[inline(always)]
    pub(crate) fn len(self) -> usize {
        self.len
    }

    /// The address of the first byte. Panics unless the view has at least `len` blocks.
    #[inline(always)]
    pub(crate) fn start_of(&self, len: usize) -> *mut u8 {
        if len > self.len {
            malformed();
        }
        self.start as *mut u8
    }

    /// The `len` blocks from `first` on. Panics unless they are within the view.
    #[inline(always)]
    pub(crate) fn range(self, first: usize, len: usize) -> Self {
        if first > self.len || len > self.len - first {
            malformed();
        }
        Self {
            start: self.start.wrapping_add(first),
            len,
            ..self
        }
    }

    #[inline(always)]
    pub(crate) fn skip(self, count: usize) -> Self {
        self.range(count, self.len.wrapping_sub(count))
    }

    #[inline(always)]
    fn address<S: Simd>(self, block: usize, part: usize) -> *const S::Reg {
        if block >= self.len || part >= S::PARTS {
            malformed();
        }
        // SAFETY: the block is within the view and the part within the block, as just checked.
        // The part goes first, so that a constant block is a displacement and not a pointer to be kept.
        unsafe { self.start.cast::<S::Reg>().add(part).add(block * S::PARTS) }
    }

    /// Loads register `part` of block `block`.
    #[inline(always)]
    pub(crate) fn get<S: Simd>(self, _: S, block: usize, part: usize) -> S::Reg {
        // SAFETY: the address is in bounds and aligned, and any bits make a register.
        unsafe { self.address::<S>(block, part).read() }
    }
}

impl<'a> Out<'a> {
    #[inline(always)]
    pub(crate) fn new(blocks: &'a mut [Block]) -> Self {
        Self(In {
            start: blocks.as_mut_ptr(),
            len: blocks.len(),
            borrow: PhantomData,
        })
    }

    #[inline(always)]
    pub(crate) fn range(self, first: usize, len: usize) -> Self {
        Self(self.0.range(first, len))
    }

    #[inline(always)]
    pub(crate) fn skip(self, count: usize) -> Self {
        Self(self.0.skip(count))
    }

    /// Stores register `part` of block `block`.
    #[inline(always)]
    pub(crate) fn set<S: Simd>(self, _: S, block: usize, part: usize, value: S::Reg) {
        // SAFETY: the address is in bounds and aligned, and comes from an exclusive borrow that
        // only views use while it lasts. Views are not `Send`, so no write races.
        unsafe { self.0.address::<S>(block, part).cast_mut().write(value) }
    }
}

/// Equally spaced parts of a view, checked once for a whole loop.
#[derive(Clone, Copy)]
pub(crate) struct Runs<View> {
    whole: View,
    count: usize,
    len: usize,
    step: usize,
}

impl<'a> In<'a> {
    /// `count` parts of `len` blocks, whose starts are `step` apart.
    #[inline(always)]
    pub(crate) fn runs(self, count: usize, len: usize, step: usize) -> Runs<Self> {
        if count > 0 {
            self.range((count - 1).saturating_mul(step), len);
        }
        Runs {
            whole: self,
            count,
            len,
            step,
        }
    }

    /// A pointer to the first block, valid for reading the whole view.
    #[inline(always)]
    pub(crate) fn start(self) -> *const Block {
        self.start
    }
}

impl<'a> Out<'a> {
    #[inline(always)]
    pub(crate) fn runs(self, count: usize, len: usize, step: usize) -> Runs<Self> {
        self.0.runs(count, len, step);
        Runs {
            whole: self,
            count,
            len,
            step,
        }
    }

    /// Applies `step(source, target)` to each chunk of `size` blocks, `times` times over: first from `from` into this
    /// view, and then in place. `times` must be at least one.
    #[inline(always)]
    pub(crate) fn iterate(
        self,
        mut from: Run<'a>,
        size: usize,
        times: usize,
        mut step: impl FnMut(In, Out),
    ) {
        // Chunks are independent and steps are not, so the inner loop is over chunks.
        let chunks = self.0.len() / size;
        for _ in 0..times {
            let (sources, targets) = (
                from.0.runs(chunks, size, from.1),
                self.runs(chunks, size, size),
            );
            for chunk in 0..chunks {
                step(sources.at(chunk), targets.at(chunk));
            }
            from = (self.0, size);
        }
    }

    /// A pointer to the first block, valid for writing the whole view.
    #[inline(always)]
    pub(crate) fn start(self) -> *mut Block {
        self.0.start.cast_mut()
    }
}

impl<View> Runs<View> {
    #[inline(always)]
    fn part<'a>(&self, whole: In<'a>, index: usize) -> In<'a> {
        if index >= self.count {
            malformed();
        }
        In {
            start: whole.start.wrapping_add(index.wrapping_mul(self.step)),
            len: self.len,
            ..whole
        }
    }
}

impl<'a> Runs<In<'a>> {
    #[inline(always)]
    pub(crate) fn at(self, index: usize) -> In<'a> {
        self.part(self.whole, index)
    }
}

impl<'a> Runs<Out<'a>> {
    #[inline(always)]
    pub(crate) fn at(self, index: usize) -> Out<'a> {
        Out(self.part(self.whole.0, index))
    }
}
