//! Containers of any number of elements: [`Sliced`] and [`Vector`].

mod arithmetic;
mod buffer;
mod engine;
mod invert;
mod limbs;
mod masks;
mod reduce;
mod scratch;
mod storage;
mod subfields;
mod transfer;

use crate::algorithms::elements;
use crate::{Block, Element, Error, Field, FieldElement};
use std::{fmt, marker::PhantomData};
use storage::Storage;
use subtle::{Choice, ConstantTimeEq};

/// Any number of elements as bit planes, in the basis's own coordinates: the paper's algorithms at
/// the full width of the CPU's registers. See [`Bulk`] for its methods.
///
/// ```
/// use ext_basis::{Field, Sliced};
///
/// let field: Field = "gnb:14:2/kummer".parse()?;
/// let values = Sliced::new(&field, &[field.generator(), field.zero(), field.one()])?;
/// let products = (&values * values.invert_or_zero())?;
/// assert_eq!(products.to_elements(), [field.one(), field.zero(), field.one()]);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub type Sliced<E = Element> = Bulk<SlicedForm, E>;

/// Any number of elements in the layout that is fastest on this CPU: bit planes, or limbs in an
/// isomorphic polynomial basis. Results never depend on it. See [`Bulk`] for its methods.
///
/// Loading and storing may convert bases, so keep values here between operations.
///
/// ```
/// use ext_basis::Vector;
///
/// ext_basis::field!(Gf163 = "gnb:163:4");
/// let (a, one) = (Gf163::GENERATOR, Gf163::ONE);
/// let values = Vector::new(&Gf163::field(), &[one, one, a])?;
/// assert_eq!(values.inner_product(&values)?, a.square());
/// assert_eq!(values.horner(&a)?, one + a + a * a.square());
/// # Ok::<(), ext_basis::Error>(())
/// ```
pub type Vector<E = Element> = Bulk<VectorForm, E>;

/// [`SlicedForm`] or [`VectorForm`], for code that is generic over both containers.
pub trait Form: sealed::Sealed + Clone + Send + Sync + 'static {}

mod sealed {
    pub trait Sealed {
        /// Whether the layout is the library's choice.
        const IS_PRIVATE: bool;
    }
}

/// Marks a [`Sliced`].
#[derive(Clone, Copy, Debug)]
pub enum SlicedForm {}

/// Marks a [`Vector`].
#[derive(Clone, Copy, Debug)]
pub enum VectorForm {}

impl Form for SlicedForm {}
impl Form for VectorForm {}

impl sealed::Sealed for SlicedForm {
    const IS_PRIVATE: bool = false;
}

impl sealed::Sealed for VectorForm {
    const IS_PRIVATE: bool = true;
}

/// What [`Sliced`] and [`Vector`] share, for elements of type `E`.
///
/// Operations work element by element, in constant time; lengths and indices are public. Each has
/// an in-place form, `…_assign`, and the commonest also `assign_…`, which overwrites `self` with
/// the result for other operands. Neither allocates a container.
///
/// A *mask* has a bit for each element: element i is bit `i % 64` of word `i / 64`.
///
/// # Errors
/// Every method that returns a `Result` refuses operands of another field or length.
#[derive(Clone)]
pub struct Bulk<F: Form, E: FieldElement = Element> {
    storage: Storage,
    zero: E,
    form: PhantomData<F>,
}

impl<F: Form, E: FieldElement> Bulk<F, E> {
    fn zeros(field: &Field, len: usize) -> Result<Self, Error> {
        let zero = E::zero_in(field)?;
        Ok(Self {
            storage: Storage::zeros(field, len, F::IS_PRIVATE)?,
            zero,
            form: PhantomData,
        })
    }

    /// Holds `elements`, which must belong to `field`. For a [`field!`](crate::field) type `T`,
    /// pass `&T::field()`.
    pub fn new(field: &Field, elements: &[E]) -> Result<Self, Error> {
        let mut values = Self::zeros(field, elements.len())?;
        values.load(elements).map(|()| values)
    }

    /// Holds `len` copies of `value`.
    pub fn splat(value: &E, len: usize) -> Result<Self, Error> {
        let mut values = Self::zeros(&value.field_of(), len)?;
        values.storage.fill(value.words());
        Ok(values)
    }

    /// The field of the elements.
    pub fn field(&self) -> &Field {
        &self.storage.field
    }

    /// The number of elements.
    pub fn len(&self) -> usize {
        self.storage.len
    }

    /// Whether there is none.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// The element at `index`, or `None` beyond the end. [`store`](Self::store) is faster for many.
    pub fn get(&self, index: usize) -> Option<E> {
        (index < self.len()).then(|| self.element(|out| self.storage.get(index, out)))
    }

    fn element(&self, write: impl FnOnce(&mut [u64])) -> E {
        let mut element = self.zero.clone();
        write(element.words_mut());
        element
    }

    fn check_elements(&self, elements: &[E]) -> Result<(), Error> {
        elements
            .iter()
            .try_for_each(|element| element.check_in(self.field()))
    }

    /// Replaces all the elements.
    pub fn load(&mut self, elements: &[E]) -> Result<(), Error> {
        Error::check_length(self.len(), elements.len()).and(self.check_elements(elements))?;
        self.storage.load(elements);
        Ok(())
    }

    /// Writes all the elements over `out`.
    pub fn store(&self, out: &mut [E]) -> Result<(), Error> {
        Error::check_length(self.len(), out.len()).and(self.check_elements(out))?;
        self.storage.store(out);
        Ok(())
    }

    /// All the elements.
    pub fn to_elements(&self) -> Vec<E> {
        let mut elements = vec![self.zero.clone(); self.len()];
        self.storage.store(&mut elements);
        elements
    }

    /// Replaces all the elements by those in `words`, ⌈m/64⌉ little-endian words for each.
    ///
    /// # Errors
    /// Also if one has a bit set at or above the degree.
    pub fn load_words(&mut self, words: &[u64]) -> Result<(), Error> {
        let (size, codec) = (self.field().words(), self.field().codec());
        Error::check_length(self.len() * size, words.len())?;
        codec.check(&[words
            .chunks_exact(size)
            .fold(0, |any, element| any | element[size - 1])])?;
        self.storage.load_words(words);
        Ok(())
    }

    /// Writes all the elements, ⌈m/64⌉ little-endian words for each.
    pub fn store_words(&self, out: &mut [u64]) -> Result<(), Error> {
        Error::check_length(self.len() * self.field().words(), out.len())?;
        self.storage.store_words(out);
        Ok(())
    }

    /// All the elements, ⌈m/64⌉ little-endian words for each.
    pub fn to_words(&self) -> Vec<u64> {
        self.storage.to_words()
    }
}

impl<F: Form> Bulk<F> {
    /// Holds the elements in `words`, ⌈m/64⌉ little-endian words for each.
    ///
    /// # Errors
    /// If the last is incomplete, or one has a bit set at or above the degree.
    pub fn from_words(field: &Field, words: &[u64]) -> Result<Self, Error> {
        let mut values = Self::zeros(field, words.len().div_ceil(field.words()))?;
        values.load_words(words).map(|()| values)
    }
}

impl<E: FieldElement> Sliced<E> {
    /// The planes: m for each run of 512 elements. Plane j of a run holds coordinate j, with
    /// element i at bit i. Lanes beyond the last element are zero.
    pub fn planes(&self) -> &[Block] {
        &self.storage.blocks
    }

    /// Holds `len` elements, laid out as [`planes`](Self::planes) gives them. Lanes beyond the last
    /// element are ignored.
    pub fn from_planes(field: &Field, len: usize, planes: &[Block]) -> Result<Self, Error> {
        Error::check_length(
            len.div_ceil(Block::BITS).saturating_mul(field.degree()),
            planes.len(),
        )?;
        let mut values = Self::zeros(field, len)?;
        values.storage.blocks.copy_from_slice(planes);
        values.storage.clear_unused_lanes();
        Ok(values)
    }
}

/// Containers of different fields or lengths are unequal.
impl<F: Form, E: FieldElement> ConstantTimeEq for Bulk<F, E> {
    fn ct_eq(&self, other: &Self) -> Choice {
        match self.storage.operand(&other.storage) {
            Ok(other) => elements::equal(
                Block::as_words(&self.storage.blocks),
                Block::as_words(&other),
            ),
            Err(_) => Choice::from(0),
        }
    }
}

impl<F: Form, E: FieldElement> PartialEq for Bulk<F, E> {
    fn eq(&self, other: &Self) -> bool {
        self.ct_eq(other).into()
    }
}

impl<F: Form, E: FieldElement> Eq for Bulk<F, E> {}

impl<F: Form, E: FieldElement + fmt::Debug> fmt::Debug for Bulk<F, E> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self.to_elements()).finish()
    }
}

/// Clears the elements, and the calling thread's scratch memory.
#[cfg(feature = "zeroize")]
impl<F: Form, E: FieldElement> zeroize::Zeroize for Bulk<F, E> {
    fn zeroize(&mut self) {
        Block::as_words_mut(&mut self.storage.blocks).zeroize();
        scratch::with(0, |all| Block::as_words_mut(all).zeroize());
    }
}
