//! Containers of any number of elements: [`Sliced`] and [`Vector`].

mod buffer;
mod engine;
mod images;
mod iter;
mod masks;
mod mixed;
mod operations;
mod operators;
mod reading;
mod reduce;
pub(crate) mod scratch;
#[cfg(feature = "serde")]
mod serialization;
mod span;
mod storage;
mod transfer;
mod views;
mod writing;

pub use views::{Values, ValuesMut, View, ViewMut};
pub(crate) use {buffer::Buffer, engine::Engine};
#[cfg(feature = "std")]
pub(crate) use {images::LinearMap, mixed::add_by_basis};

#[cfg(feature = "std")]
use crate::Element;
use crate::layouts::LayoutKind;
use crate::{BinaryField, Block, Error, Field, FieldElement, Order};
use core::marker::PhantomData;
use storage::Storage;
use views::{Lends, LendsMut};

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
#[doc(alias("bitsliced", "bit_planes"))]
pub type Sliced<#[cfg(feature = "std")] E = Element, #[cfg(not(feature = "std"))] E> =
    Bulk<SlicedForm, E>;

/// Any number of elements in the layout that is fastest on this CPU: bit planes, or byte planes or
/// limbs in an isomorphic basis. Results never depend on it. See [`Bulk`] for its methods.
///
/// Loading and storing may convert bases, so keep values here between operations.
///
/// ```
/// use ext_basis::Vector;
///
/// ext_basis::field!(Gf163 = "gnb:163:4");
/// let (a, one) = (Gf163::GENERATOR, Gf163::ONE);
/// let values = Vector::from_elements(&[one, one, a])?;
/// assert_eq!(values.inner_product(&values)?, a.square());
/// assert_eq!(values.horner(&a)?, one + a + a * a.square());
/// # Ok::<(), ext_basis::Error>(())
/// ```
#[doc(alias("packed", "simd", "array"))]
pub type Vector<#[cfg(feature = "std")] E = Element, #[cfg(not(feature = "std"))] E> =
    Bulk<VectorForm, E>;

/// [`SlicedForm`] or [`VectorForm`], for code that is generic over both containers.
pub trait Form: sealed::Sealed + Clone + Send + Sync + 'static {}

mod sealed {
    pub trait Sealed {
        /// Whether the library chooses the layout, as it does for a `Vector`.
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
/// the result for other operands. Neither allocates a container, but for a divisor's inverses.
///
/// Ranges of it are [`View`]s and [`ViewMut`]s. Their methods take containers and views alike as operands.
///
/// Operators give a `Result`, and reuse an operand that they own. So `+=` and `*=` by a container work on a
/// `Result<Bulk>`, and on a bare container only by one element of a [`field!`](crate::field) type.
///
/// A *mask* has a bit for each element: element i is bit `i % 64` of word `i / 64`.
///
/// # Errors
/// Every method that returns a `Result` refuses operands of another field or length, and then changes nothing.
#[derive(Clone)]
pub struct Bulk<
    F: Form,
    #[cfg(feature = "std")] E: FieldElement = Element,
    #[cfg(not(feature = "std"))] E: FieldElement,
> {
    storage: Storage,
    zero: E,
    form: PhantomData<F>,
}

/// A handle on `field` that has the layout for this form, and that layout. Each form links only its own layouts.
fn with_layout<F: Form, E: FieldElement>(field: &Field) -> (Field, LayoutKind) {
    if const { F::IS_PRIVATE } {
        E::with_vectors(field)
    } else {
        (E::with_planes(field), LayoutKind::Planes)
    }
}

impl<F: Form, E: BinaryField> Bulk<F, E> {
    /// Holds `elements` of a [`field!`](crate::field) type.
    ///
    /// ```
    /// use ext_basis::Vector;
    ///
    /// ext_basis::field!(Aes = "aes");
    /// let values = Vector::from_elements(&[0x57, 0x83].map(Aes::from))?;
    /// assert_eq!(values.scale(&Aes::from(0x83))?.get(0), Some(Aes::from(0xc1)));
    /// # Ok::<(), ext_basis::Error>(())
    /// ```
    ///
    /// # Errors
    /// If there is not enough memory.
    #[doc(alias("from_slice", "from_vec"))]
    pub fn from_elements(elements: &[E]) -> Result<Self, Error> {
        Self::new(&E::field(), elements)
    }
}

impl<F: Form, E: FieldElement> Bulk<F, E> {
    fn from_storage(storage: Storage, zero: &E) -> Self {
        Self {
            storage,
            zero: zero.clone(),
            form: PhantomData,
        }
    }

    fn zeros(field: &Field, len: usize) -> Result<Self, Error> {
        let zero = E::zero_in(field)?;
        let (field, kind) = with_layout::<F, E>(field);
        Storage::zeros(&field, kind, len).map(|storage| Self::from_storage(storage, &zero))
    }

    /// The images of `values` in `field`. With no map, the values must be from a level of the tower `field`.
    pub(crate) fn image<Source: FieldElement>(
        field: &Field,
        values: &impl Values<F, Source>,
        map: Option<&dyn images::LinearMap>,
    ) -> Result<Self, Error> {
        let zero = E::zero_in(field)?;
        let ((field, kind), source) = (with_layout::<F, E>(field), values.span());
        let blocks = source.engine().images(
            source.len,
            &source.chunks(),
            &Engine::new(&field, kind),
            map,
        )?;
        Ok(Self::from_storage(
            Storage {
                field,
                kind,
                len: source.len,
                blocks,
            },
            &zero,
        ))
    }

    /// Holds `elements`, which must belong to `field`. For a [`field!`](crate::field) type,
    /// [`from_elements`](Self::from_elements) needs no field.
    pub fn new(field: &Field, elements: &[E]) -> Result<Self, Error> {
        let mut values = Self::zeros(field, elements.len())?;
        values.load(elements).map(|()| values)
    }

    /// Holds the elements in `bytes`, ⌈m/8⌉ for each.
    ///
    /// # Errors
    /// If the last is incomplete, or one has a bit set at or above the degree.
    pub fn from_bytes(field: &Field, bytes: &[u8], order: Order) -> Result<Self, Error> {
        let mut values = Self::zeros(
            field,
            Error::check_multiple(bytes.len(), field.degree().div_ceil(8))?,
        )?;
        values.load_bytes(bytes, order).map(|()| values)
    }

    /// Holds `len` copies of `value`.
    pub fn splat(value: &E, len: usize) -> Result<Self, Error> {
        let mut values = Self::zeros(&value.field_of(), len)?;
        values.fill(value).map(|()| values)
    }

    /// `values` as elements of the tower `field`, of which their own field is a lower level.
    ///
    /// # Errors
    /// If their field is not such a level.
    pub fn embed<Lower: FieldElement>(
        field: &Field,
        values: &Bulk<F, Lower>,
    ) -> Result<Self, Error> {
        field.check_level(values.field())?;
        Self::image(field, values, None)
    }

    /// Keeps the first `len` elements, or all if there are fewer.
    pub fn truncate(&mut self, len: usize) {
        self.storage
            .resize(len.min(self.len()))
            .expect("shrinking needs no memory");
    }

    /// Adds one element at the end.
    pub fn push(&mut self, value: &E) -> Result<(), Error> {
        value.check_in(self.field())?;
        self.storage.resize(self.len() + 1)?;
        self.set(self.len() - 1, value)
    }

    /// Adds `elements` at the end.
    pub fn extend(&mut self, elements: &[E]) -> Result<(), Error> {
        let len = self.len();
        self.check_elements(elements)?;
        self.storage.resize(len + elements.len())?;
        self.view_mut(len..)?.load(elements)
    }

    /// Adds the elements of a container or a view at the end.
    pub fn extend_from(&mut self, other: &impl Values<F, E>) -> Result<(), Error> {
        let len = self.len();
        self.field().check_same(other.span().field)?;
        let chunks = other
            .span()
            .chunks_in(&self.storage.field, self.storage.kind)?;
        self.storage.resize(len + other.span().len)?;
        self.view_mut(len..)
            .map(|mut added| added.span_mut().write(&chunks))
    }

    /// [`fold`](Self::fold) in place, which halves the length.
    pub fn fold_assign(&mut self, challenge: &E) -> Result<(), Error> {
        let half = Error::check_multiple(self.len(), 2)?;
        challenge.check_in(self.field())?;
        let (low, high) = self.span_mut().split(half);
        low.fold(high.read(), challenge.words())?;
        self.storage.resize(half)
    }
}

#[cfg(feature = "std")]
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
        values
            .span_mut()
            .update_all_lanes(|_, out| out.copy_from_slice(planes));
        Ok(values)
    }
}

/// Clears the elements, and the calling thread's scratch memory. With this feature, a container also clears
/// any memory that it gives back: when it is dropped, cut short, or moved in order to grow.
#[cfg(feature = "zeroize")]
impl<F: Form, E: FieldElement> zeroize::Zeroize for Bulk<F, E> {
    fn zeroize(&mut self) {
        buffer::clear(&mut self.storage.blocks);
        #[cfg(feature = "std")]
        scratch::with(0, buffer::clear);
    }
}
