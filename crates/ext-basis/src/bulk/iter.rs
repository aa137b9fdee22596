//! Iterating over the elements of a container or a view.

use super::span::Span;
use crate::FieldElement;
use alloc::vec::Vec;

/// Elements that are converted at once: whole chunks of limbs and of bytes.
const AT_ONCE: usize = 64;

pub(super) struct Elements<'a, E> {
    /// The elements that are not converted yet.
    rest: Span<'a>,
    zero: &'a E,
    /// The converted elements that have not been given out, last first.
    ready: Vec<E>,
}

impl<'a, E: FieldElement> Elements<'a, E> {
    pub(super) fn new(span: Span<'a>, zero: &'a E) -> Self {
        Self {
            rest: span,
            zero,
            ready: Vec::new(),
        }
    }
}

impl<E: FieldElement> Iterator for Elements<'_, E> {
    type Item = E;

    fn next(&mut self) -> Option<E> {
        if self.ready.is_empty() {
            let (engine, len) = (self.rest.engine(), self.rest.len);
            let count = AT_ONCE.max(engine.chunking.lanes()).min(len);
            self.ready.resize(count, self.zero.clone());
            engine.store_elements(&self.rest.narrow(0..count).chunks(), &mut self.ready);
            self.ready.reverse();
            self.rest = self.rest.narrow(count..len);
        }
        self.ready.pop()
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        let len = self.rest.len + self.ready.len();
        (len, Some(len))
    }
}

impl<E: FieldElement> ExactSizeIterator for Elements<'_, E> {}

#[cfg(feature = "zeroize")]
impl<E> Drop for Elements<'_, E> {
    fn drop(&mut self) {
        self.ready.clear();
        zeroize::Zeroize::zeroize(self.ready.spare_capacity_mut());
    }
}
