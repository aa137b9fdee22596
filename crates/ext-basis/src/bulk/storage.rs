//! A container's elements, whatever their type. Lanes beyond the last element are always zero.

use super::span::{Chunks, Span, SpanMut};
use super::{buffer::Buffer, engine::Engine};
use crate::layouts::LayoutKind;
use crate::{Error, Field};

#[derive(Clone)]
pub(crate) struct Storage {
    pub(super) field: Field,
    pub(super) kind: LayoutKind,
    pub(super) len: usize,
    pub(super) blocks: Buffer,
}

impl Storage {
    pub(super) fn zeros(field: &Field, kind: LayoutKind, len: usize) -> Result<Self, Error> {
        let blocks = Buffer::zeros(Engine::new(field, kind).chunking.blocks(len))?;
        Ok(Self {
            field: field.clone(),
            kind,
            len,
            blocks,
        })
    }

    /// A copy of the elements of `span`.
    pub(super) fn copy_of(span: Span) -> Self {
        let blocks = match span.chunks() {
            Chunks::Borrowed(blocks) => Buffer::from(blocks),
            Chunks::Copied(buffer) => buffer,
        };
        Self {
            field: span.field.clone(),
            kind: span.kind,
            len: span.len,
            blocks,
        }
    }

    #[inline(always)]
    pub(super) fn span(&self) -> Span<'_> {
        Span::whole(&self.field, self.kind, self.len, &self.blocks)
    }

    #[inline(always)]
    pub(super) fn span_mut(&mut self) -> SpanMut<'_> {
        Span::whole(&self.field, self.kind, self.len, &mut self.blocks)
    }

    /// Cuts elements off, or adds zeros.
    pub(super) fn resize(&mut self, len: usize) -> Result<(), Error> {
        let engine = Engine::new(&self.field, self.kind);
        self.blocks.resize(engine.chunking.blocks(len))?;
        engine.clear_unused_lanes(len, &mut self.blocks);
        self.len = len;
        Ok(())
    }
}
