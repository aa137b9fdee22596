//! Where a table's data lives.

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

#[cfg(feature = "alloc")]
impl<T> From<alloc::vec::Vec<T>> for Store<T> {
    fn from(items: alloc::vec::Vec<T>) -> Self {
        Self::Owned(items.into())
    }
}
