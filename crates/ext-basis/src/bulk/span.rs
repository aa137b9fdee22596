//! A range of a container's elements, with any bounds.
//!
//! Kernels take whole chunks whose unused lanes are zero. A span that is not such a run is copied to one, and
//! back. Where two writable spans meet within a chunk they share it, and each flips only its own lanes' bits.

use super::buffer::Buffer;
use super::engine::{Chunk, Engine};
use crate::layouts::LayoutKind;
use crate::{Block, Error, Field};
use core::ops::{Bound, Deref, Range, RangeBounds};
use gf2_core::plan::SharedBlocks;

/// A range of elements. Its chunks are `head`, `body` and `tail`, in that order. The head and the tail are single chunks
/// that another writable span shares.
#[derive(Clone, Copy)]
pub(crate) struct Span<'a, Body = &'a [Block]> {
    pub(crate) field: &'a Field,
    pub(crate) kind: LayoutKind,
    pub(crate) len: usize,
    /// The lanes of the first chunk that come before the span.
    skipped: usize,
    /// Whether all lanes of the last chunk that come after the span are unused, and so zero.
    ends_clean: bool,
    head: Option<SharedBlocks<'a>>,
    body: Body,
    tail: Option<SharedBlocks<'a>>,
}

pub(crate) type SpanMut<'a> = Span<'a, &'a mut [Block]>;

/// An operation on the chunks of `N` operands and of its output.
type Work<'w, 'a, const N: usize> = dyn Fn(&Engine<'a>, [&[Block]; N], &mut [Block]) + 'w;

/// A span's elements as whole chunks.
pub(crate) enum Chunks<'a> {
    Borrowed(&'a [Block]),
    Copied(Buffer),
}

impl Deref for Chunks<'_> {
    type Target = [Block];

    #[inline(always)]
    fn deref(&self) -> &[Block] {
        match self {
            Self::Borrowed(blocks) => blocks,
            Self::Copied(buffer) => buffer,
        }
    }
}

impl<'a, Body: Deref<Target = [Block]>> Span<'a, Body> {
    #[inline(always)]
    pub(super) fn whole(field: &'a Field, kind: LayoutKind, len: usize, body: Body) -> Self {
        Self {
            field,
            kind,
            len,
            skipped: 0,
            ends_clean: true,
            head: None,
            body,
            tail: None,
        }
    }

    #[inline(always)]
    fn with_body<Other>(&self, body: Other) -> Span<'a, Other> {
        let Self {
            field,
            kind,
            len,
            skipped,
            ends_clean,
            head,
            tail,
            ..
        } = *self;
        Span {
            field,
            kind,
            len,
            skipped,
            ends_clean,
            head,
            body,
            tail,
        }
    }

    #[inline(always)]
    pub(crate) fn engine(&self) -> Engine<'a> {
        Engine::new(self.field, self.kind)
    }

    /// This span, for reading only.
    #[inline(always)]
    pub(crate) fn read(&self) -> Span<'_> {
        self.with_body(&*self.body)
    }

    #[inline(always)]
    fn is_whole_chunks(&self) -> bool {
        self.skipped == 0 && self.ends_clean && self.head.is_none() && self.tail.is_none()
    }

    /// The chunks of an operand beside this span, in this span's layout.
    #[inline(always)]
    pub(crate) fn operand<'b>(&self, other: Span<'b>) -> Result<Chunks<'b>, Error> {
        self.field.check_same(other.field)?;
        Error::check_length(self.len, other.len)?;
        other.chunks_in(self.field, self.kind)
    }

    pub(super) fn check_range(
        &self,
        range: impl RangeBounds<usize>,
    ) -> Result<Range<usize>, Error> {
        let end = match range.end_bound() {
            Bound::Included(&last) => last.saturating_add(1),
            Bound::Excluded(&end) => end,
            Bound::Unbounded => self.len,
        };
        let start = match range.start_bound() {
            Bound::Included(&start) => start,
            Bound::Excluded(&before) => before.saturating_add(1),
            Bound::Unbounded => 0,
        };
        Error::check_index(end, self.len + 1)?;
        Error::check_index(start, end + 1).map(|()| start..end)
    }

    /// For the head, the body and the tail: the first lane that holds an element, that element's index, and the
    /// number of elements.
    fn pieces(&self) -> [(usize, usize, usize); 3] {
        let chunking = self.engine().chunking;
        let chunks = [
            self.head.is_some().into(),
            self.body.len() / chunking.size,
            self.tail.is_some().into(),
        ];
        let (mut skipped, mut done) = (self.skipped, 0);
        chunks.map(|chunks: usize| {
            let first = if chunks > 0 {
                core::mem::take(&mut skipped)
            } else {
                0
            };
            let count = (chunks * chunking.lanes() - first).min(self.len - done);
            done += count;
            (first, done - count, count)
        })
    }
}

const SMALLER: &str = "there is memory for a copy of a range";

impl<'a> Span<'a> {
    /// The part of this span in `range`, which has been checked.
    pub(super) fn narrow(self, Range { start, end }: Range<usize>) -> Self {
        let chunking = self.engine().chunking;
        let (lanes, in_body) = (chunking.lanes(), usize::from(self.head.is_some()));
        if start == end {
            return Self::whole(self.field, self.kind, 0, &[]);
        }
        let (first, last) = (
            (self.skipped + start) / lanes,
            (self.skipped + end).div_ceil(lanes),
        );
        let offset =
            |chunk: usize| (chunk.saturating_sub(in_body) * chunking.size).min(self.body.len());
        Self {
            len: end - start,
            skipped: (self.skipped + start) % lanes,
            ends_clean: (self.skipped + end).is_multiple_of(lanes)
                || end == self.len && self.ends_clean,
            head: self.head.filter(|_| first == 0),
            body: &self.body[offset(first)..offset(last)],
            tail: self
                .tail
                .filter(|_| last > in_body + self.body.len() / chunking.size),
            ..self
        }
    }

    #[inline(always)]
    pub(crate) fn chunks(self) -> Chunks<'a> {
        if self.is_whole_chunks() {
            Chunks::Borrowed(self.body)
        } else {
            Chunks::Copied(self.copy())
        }
    }

    /// The elements as whole chunks in the layout `kind`, which `field` has. That differs from their own layout only if
    /// two containers were made on different back ends.
    #[inline(always)]
    pub(super) fn chunks_in(self, field: &Field, kind: LayoutKind) -> Result<Chunks<'a>, Error> {
        if self.kind == kind {
            Ok(self.chunks())
        } else {
            self.converted(field, kind).map(Chunks::Copied)
        }
    }

    #[cold]
    fn converted(self, field: &Field, kind: LayoutKind) -> Result<Buffer, Error> {
        self.engine()
            .images(self.len, &self.chunks(), &Engine::new(field, kind), None)
    }

    #[inline(never)]
    fn copy(self) -> Buffer {
        let chunking = self.engine().chunking;
        let mut copy = Buffer::zeros(chunking.blocks(self.len)).expect(SMALLER);
        let [head, (lane, element, count), tail] = self.pieces();
        chunking.copy((self.body, lane), (&mut copy, element), count);
        for (shared, (lane, element, count)) in [(self.head, head), (self.tail, tail)] {
            if let Some(shared) = shared {
                let mut chunk = Chunk::zeros(chunking);
                shared.read(&mut chunk);
                chunking.copy((&chunk, lane), (&mut copy, element), count);
            }
        }
        copy
    }

    /// The coordinates of the element at a valid index.
    pub(super) fn get(self, index: usize, out: &mut [u64]) {
        let (engine, one) = (self.engine(), self.narrow(index..index + 1));
        let read = |lane: &mut [u64]| match one.head.or(one.tail) {
            Some(_) => engine.chunking.get(&one.copy(), 0, lane),
            None => engine.chunking.get(one.body, one.skipped, lane),
        };
        engine.layout.convert_back(engine.backend, read, out);
    }
}

impl<'a> SpanMut<'a> {
    #[inline(always)]
    pub(crate) fn reborrow(&mut self) -> SpanMut<'_> {
        Span {
            body: &mut *self.body,
            ..*self
        }
    }

    /// The elements before `index`, which has been checked, and the others.
    pub(super) fn split(self, index: usize) -> (Self, Self) {
        let (chunking, empty) = (
            self.engine().chunking,
            Self::whole(self.field, self.kind, 0, &mut []),
        );
        if index == 0 || index == self.len {
            return if index == 0 {
                (empty, self)
            } else {
                (self, empty)
            };
        }
        let (chunk, lane) = (
            (self.skipped + index) / chunking.lanes(),
            (self.skipped + index) % chunking.lanes(),
        );
        let mut left = Self {
            len: index,
            skipped: self.skipped,
            ends_clean: lane == 0,
            ..empty
        };
        let mut right = Self {
            len: self.len - index,
            skipped: lane,
            ..self
        };
        if let Some(in_body) = chunk.checked_sub(right.head.is_some().into()) {
            left.head = right.head.take();
            (left.body, right.body) = right.body.split_at_mut(in_body * chunking.size);
        }
        if lane > 0 {
            if right.head.is_none() && !right.body.is_empty() {
                let shared;
                (shared, right.body) = right.body.split_at_mut(chunking.size);
                right.head = Some(SharedBlocks::new(shared));
            }
            left.tail = right.head.or(right.tail);
        }
        (left, right)
    }

    /// The part of this span in `range`, which has been checked.
    pub(super) fn narrow(self, range: Range<usize>) -> Self {
        self.split(range.end).0.split(range.start).1
    }

    /// Lets `work` change the elements as whole chunks. It must leave the unused lanes zero.
    #[inline(always)]
    pub(crate) fn update(mut self, work: impl FnOnce(&Engine<'a>, &mut [Block])) {
        let mut copy = (!self.is_whole_chunks()).then(|| self.read().copy());
        work(&self.engine(), copy.as_deref_mut().unwrap_or(self.body));
        if let Some(copy) = copy {
            self.write(&copy);
        }
    }

    /// [`update`](Self::update) with the chunks of operands, which must have its field and its length.
    #[inline(always)]
    pub(crate) fn update_with<const N: usize>(
        self,
        operands: [Span; N],
        work: impl Fn(&Engine<'a>, [&[Block]; N], &mut [Block]),
    ) -> Result<(), Error> {
        let (mut chunks, mut as_they_lie) = ([&[][..]; N], self.is_whole_chunks());
        for (chunks, other) in chunks.iter_mut().zip(&operands) {
            *chunks = other.body;
            as_they_lie &= other.is_whole_chunks()
                && (other.kind, other.len) == (self.kind, self.len)
                && other.field == self.field;
        }
        // The common case has a path of its own. Keeping buffers ready for copies would add a tenth to a short operation.
        if as_they_lie {
            work(&self.engine(), chunks, self.body);
            return Ok(());
        }
        self.update_with_copies(operands, &work)
    }

    #[cold]
    #[inline(never)]
    fn update_with_copies<const N: usize>(
        self,
        operands: [Span; N],
        work: &Work<'_, 'a, N>,
    ) -> Result<(), Error> {
        let mut owners = [const { Chunks::Borrowed(&[]) }; N];
        for (owner, operand) in owners.iter_mut().zip(operands) {
            *owner = self.operand(operand)?;
        }
        self.update(|engine, out| work(engine, owners.each_ref().map(|owner| &**owner), out));
        Ok(())
    }

    /// Replaces the span's elements by those in `chunks`, which start at a chunk's first lane.
    #[inline(never)]
    pub(super) fn write(&mut self, chunks: &[Block]) {
        let chunking = self.engine().chunking;
        let [head, (lane, element, count), tail] = self.pieces();
        chunking.copy((chunks, element), (self.body, lane), count);
        for (shared, (lane, element, count)) in [(self.head, head), (self.tail, tail)] {
            if let Some(shared) = shared {
                let [mut before, mut change] = [(); 2].map(|()| Chunk::zeros(chunking));
                shared.read(&mut before);
                change.copy_from_slice(&before);
                chunking.copy((chunks, element), (&mut change, lane), count);
                gf2_core::xor_assign(Block::as_words_mut(&mut change), Block::as_words(&before));
                shared.flip(&change);
            }
        }
    }

    /// Replaces the element at a valid index.
    pub(super) fn set(self, index: usize, coordinates: &[u64]) {
        let (engine, lane) = (
            self.engine(),
            &mut [0; crate::layouts::MOST_WORDS][..coordinates.len()],
        );
        let chunking = engine.chunking;
        engine
            .layout
            .convert_into(engine.backend, coordinates, lane);
        match self.pieces()[1] {
            (skipped, first, count) if (first..first + count).contains(&index) => {
                let position = skipped + index - first;
                chunking.set(
                    &mut self.body[position / chunking.lanes() * chunking.size..],
                    position % chunking.lanes(),
                    lane,
                );
            }
            _ => self
                .narrow(index..index + 1)
                .update(|_, chunk| chunking.set(chunk, 0, lane)),
        }
    }
}
