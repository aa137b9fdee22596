//! Where a table's data lives.

use crate::Block;

/// A slice that is either compiled into the program or built at run time.
#[derive(Clone, Debug)]
pub enum Store<T: 'static> {
    /// In read-only memory.
    Static(&'static [T]),
    /// On the heap.
    #[cfg(feature = "alloc")]
    Owned(alloc::boxed::Box<[T]>),
}

impl<T> Store<T> {
    #[inline(always)]
    pub(crate) const fn as_slice(&self) -> &[T] {
        match self {
            Self::Static(items) => items,
            #[cfg(feature = "alloc")]
            Self::Owned(items) => items,
        }
    }
}

impl<T> core::ops::Deref for Store<T> {
    type Target = [T];

    #[inline(always)]
    fn deref(&self) -> &[T] {
        self.as_slice()
    }
}

/// An allocator for tables, which the caller supplies. With it, the macro's copy of this crate builds tables without
/// the feature `alloc`, which Cargo's first resolver would turn on for the target too.
pub trait Heap {
    /// Blocks that are being filled.
    type Blocks: core::ops::DerefMut<Target = [Block]>;

    /// Allocates `len` blocks of zeros.
    fn zeros(len: usize) -> Self::Blocks;
    /// Turns the filled blocks into a table's storage.
    fn keep(blocks: Self::Blocks) -> Store<Block>;
}

/// The [`Heap`] of the global allocator.
#[cfg(feature = "alloc")]
pub(crate) enum Boxed {}

#[cfg(feature = "alloc")]
impl Heap for Boxed {
    type Blocks = alloc::vec::Vec<Block>;

    fn zeros(len: usize) -> Self::Blocks {
        alloc::vec![Block::ZERO; len]
    }

    fn keep(blocks: Self::Blocks) -> Store<Block> {
        Store::Owned(blocks.into())
    }
}
