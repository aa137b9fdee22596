//! Borrowed ranges of containers, and the methods that they share with them.

use super::masks::{Test, none_set};
use super::reading::reading_methods;
use super::span::{Span, SpanMut};
use super::writing::writing_methods;
use super::{Bulk, Form, storage::Storage};
use crate::algorithms::Unary;
use crate::{Error, Field, FieldElement, Order};
use alloc::{vec, vec::Vec};
use core::marker::PhantomData;
use core::ops::{Range, RangeBounds};
use gf2_core::plan::{
    self,
    Operand::{Each, Output, Same},
};
use subtle::{Choice, CtOption};

/// A range of the elements of a container, which takes every operation that reads them.
///
/// Any bounds work, with the same results on every CPU. Between multiples of 512, or from one to the end, a view
/// is as fast as a container. With other bounds each operation may copy the range first, which allocates.
///
/// # Errors
/// As for [`Bulk`].
pub struct View<
    'a,
    F: Form,
    #[cfg(feature = "std")] E: FieldElement = crate::Element,
    #[cfg(not(feature = "std"))] E: FieldElement,
> {
    span: Span<'a>,
    zero: &'a E,
    form: PhantomData<F>,
}

/// A range of the elements of a container, which takes every operation. See [`View`] for its bounds.
///
/// The operands of its methods may be containers or views. The two halves of a split can go to different threads.
///
/// ```
/// use ext_basis::Vector;
///
/// ext_basis::field!(F = "poly:0x11b");
/// let mut values = Vector::new(&F::field(), &[1, 2, 3, 4].map(F::from))?;
/// let (mut low, mut high) = values.split_at_mut(2)?;
/// low.add_scaled(&F::from(2), &high)?;
/// high.add_assign(&low)?;
/// assert_eq!(values.to_elements(), [7, 10, 4, 14].map(F::from));
/// # Ok::<(), ext_basis::Error>(())
/// ```
///
/// # Errors
/// As for [`Bulk`].
pub struct ViewMut<
    'a,
    F: Form,
    #[cfg(feature = "std")] E: FieldElement = crate::Element,
    #[cfg(not(feature = "std"))] E: FieldElement,
> {
    span: SpanMut<'a>,
    zero: &'a E,
    form: PhantomData<F>,
}

/// A container or a view, as an operand. No other type can implement it.
#[allow(private_bounds)]
pub trait Values<F: Form, E: FieldElement>: Lends<F, E> {}

/// A container or a writable view, as an operand that changes. No other type can implement it.
#[allow(private_bounds)]
pub trait ValuesMut<F: Form, E: FieldElement>: Values<F, E> + LendsMut<F, E> {}

/// How the methods that containers and views share reach the elements.
pub(crate) trait Lends<F: Form, E: FieldElement> {
    fn span(&self) -> Span<'_>;
    fn zero(&self) -> &E;

    /// The element whose coordinates `write` writes.
    fn element(&self, write: impl FnOnce(&mut [u64])) -> E {
        let mut element = self.zero().clone();
        write(element.words_mut());
        element
    }

    fn check_elements(&self, elements: &[E]) -> Result<(), Error> {
        elements
            .iter()
            .try_for_each(|element| element.check_in(self.span().field))
    }

    fn copied(&self) -> Bulk<F, E> {
        Bulk::from_storage(Storage::copy_of(self.span()), self.zero())
    }

    /// A copy of the elements, after `update` has changed it.
    fn updated(
        &self,
        update: impl FnOnce(&mut ViewMut<F, E>) -> Result<(), Error>,
    ) -> Result<Bulk<F, E>, Error> {
        let mut result = self.copied();
        update(&mut result.whole_mut()).map(|()| result)
    }
}

/// [`Lends`], for the methods that change the elements.
pub(crate) trait LendsMut<F: Form, E: FieldElement> {
    fn whole_mut(&mut self) -> ViewMut<'_, F, E>;

    #[inline(always)]
    fn span_mut<'a>(&'a mut self) -> SpanMut<'a>
    where
        E: 'a,
    {
        self.whole_mut().span
    }
}

macro_rules! lends {
    ($($type:ty, |$this:ident| $span:expr;)*) => {$(
        impl<F: Form, E: FieldElement> Values<F, E> for $type {}

        impl<F: Form, E: FieldElement> Lends<F, E> for $type {
            #[inline(always)]
            fn span(&self) -> Span<'_> {
                let $this = self;
                $span
            }

            #[inline(always)]
            fn zero(&self) -> &E {
                &self.zero
            }
        }
    )*};
}

lends! {
    Bulk<F, E>, |bulk| bulk.storage.span();
    View<'_, F, E>, |view| view.span;
    ViewMut<'_, F, E>, |view| view.span.read();
}

impl<F: Form, E: FieldElement> ValuesMut<F, E> for Bulk<F, E> {}
impl<F: Form, E: FieldElement> ValuesMut<F, E> for ViewMut<'_, F, E> {}

impl<F: Form, E: FieldElement> LendsMut<F, E> for Bulk<F, E> {
    #[inline(always)]
    fn whole_mut(&mut self) -> ViewMut<'_, F, E> {
        ViewMut {
            span: self.storage.span_mut(),
            zero: &self.zero,
            form: PhantomData,
        }
    }
}

impl<F: Form, E: FieldElement> LendsMut<F, E> for ViewMut<'_, F, E> {
    #[inline(always)]
    fn whole_mut(&mut self) -> ViewMut<'_, F, E> {
        ViewMut {
            span: self.span.reborrow(),
            ..*self
        }
    }
}

impl<F: Form, E: FieldElement> Bulk<F, E> {
    reading_methods!(Self);
    writing_methods!(Self);

    /// The products by elements of a lower level of this tower. For any other subfield, see
    /// [`Embedding::mul_assign`](crate::Embedding::mul_assign).
    ///
    /// # Errors
    /// Also if the factors' field is not such a level.
    pub fn mul_subfield<Lower: FieldElement>(
        &self,
        factors: &Bulk<F, Lower>,
    ) -> Result<Self, Error> {
        self.updated(|result| result.mul_subfield_assign(factors))
    }
}

/// Defines the methods that both kinds of view have, and containers do not.
macro_rules! view_methods {
    () => {
        /// A container of the same elements.
        pub fn to_container(&self) -> Bulk<F, E> {
            self.copied()
        }

        /// See [`Bulk::mul_subfield`].
        pub fn mul_subfield<Lower: FieldElement>(
            &self,
            factors: &impl Values<F, Lower>,
        ) -> Result<Bulk<F, E>, Error> {
            self.updated(|result| result.mul_subfield_assign(factors))
        }
    };
}

impl<'a, F: Form, E: FieldElement> View<'a, F, E> {
    fn new(span: Span<'a>, zero: &'a E) -> Self {
        Self {
            span,
            zero,
            form: PhantomData,
        }
    }

    view_methods!();
    reading_methods!(impl Values<F, E>);
}

impl<F: Form, E: FieldElement> ViewMut<'_, F, E> {
    fn narrow(self, range: Range<usize>) -> Self {
        Self {
            span: self.span.narrow(range),
            ..self
        }
    }

    fn split(self, index: usize) -> (Self, Self) {
        let (left, right) = self.span.split(index);
        (
            Self { span: left, ..self },
            Self {
                span: right,
                ..self
            },
        )
    }

    view_methods!();
    reading_methods!(impl Values<F, E>);
    writing_methods!(impl Values<F, E>);
}

impl<F: Form, E: FieldElement> Clone for View<'_, F, E> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<F: Form, E: FieldElement> Copy for View<'_, F, E> {}
