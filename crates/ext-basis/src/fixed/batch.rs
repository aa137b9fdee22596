//! The bit-sliced companion of a compile-time field.

use super::BinaryField;
use super::spec::{HasSpec, PlaneArray as _, Scratch, Spec};
use crate::algorithms::methods::derived_methods;
use crate::algorithms::planes::InPlanes;
use crate::algorithms::table::with_unary_operations;
use crate::algorithms::{Unary, elements, mask};
use crate::field::levels::assert_level;
use crate::{Backend, Block, Error};
use core::fmt;
use gf2_core::plan::{self, BatchOperation, Chunking, Operand};
use gf2_core::sliced;
use subtle::{Choice, ConditionallySelectable, ConstantTimeEq, CtOption};

type PlanesOf<F> = <<F as HasSpec>::Spec as Spec>::PlaneArray;
type FullScratch<F> = <<F as HasSpec>::Spec as Spec>::Scratch;
type Product<F> = <<F as HasSpec>::Spec as Spec>::BatchProduct;
type Square<F> = <<F as HasSpec>::Spec as Spec>::BatchSquare;
type Sum<F> = <<F as HasSpec>::Spec as Spec>::BatchSum;

/// Exactly 512 elements of a [`field!`](crate::field) type, bit-sliced, with no heap.
///
/// A batch has a plane of 64 bytes for each coordinate. Operations work lane by lane, in constant time.
/// The right side of `*` may also be one element, which multiplies every lane.
/// A *mask* has a bit for each lane: lane i is bit `i % 64` of word `i / 64`.
///
/// ```
/// use ext_basis::Batch;
///
/// ext_basis::field!(Gf12 = "gnb:6:2/as");
/// let values = [Gf12::GENERATOR, Gf12::ZERO, Gf12::ONE];
/// let batch = Batch::new(&values)?;
/// let mut products = [Gf12::ZERO; 3];
/// (batch * batch.invert_or_zero()).store(&mut products)?;
/// assert_eq!(products, [Gf12::ONE, Gf12::ZERO, Gf12::ONE]);
/// # Ok::<(), ext_basis::Error>(())
/// ```
#[doc(alias("bitsliced", "bitslice", "simd"))]
#[derive(Clone, Copy)]
pub struct Batch<F: BinaryField> {
    planes: PlanesOf<F>,
}

/// Defines the methods of the table of operations for a batch.
macro_rules! on_batches {
    ($($(#[$doc:meta])* $name:ident($($argument:ident: $type:ty)?), $assign:ident, $unary:ident, $(#[$inline:meta])? $single:ident;)*) => {$(
        $(#[$doc])*
        pub fn $name(&self, $($argument: $type)?) -> Self {
            self.unary(Unary::$unary$(($argument))?)
        }
    )*};
}

const SIZED: &str = "at most 512 elements fit their planes";
const PACKED: &str = "an element is its words alone";

impl<F: BinaryField> Batch<F> {
    /// The number of elements.
    pub const LANES: usize = Block::BITS;
    /// Zero in every lane.
    pub const ZERO: Self = Self {
        planes: PlanesOf::<F>::ZERO,
    };
    /// One in every lane.
    pub const ONE: Self = Self {
        planes: F::Spec::BATCH_OF_ONES,
    };

    const CHUNKING: Chunking = Chunking {
        size: F::DEGREE,
        bits: 1,
    };

    /// The field's operations on planes, on the active back end.
    fn tower() -> InPlanes<'static> {
        InPlanes::new(Backend::active(), F::Spec::sliced())
    }

    /// Overwrites `self` by `work(tower, out, scratch)`, with enough scratch for any operation.
    fn assign(&mut self, mut work: impl FnMut(InPlanes<'static>, &mut [Block], &mut [Block])) {
        FullScratch::<F>::with(&mut |scratch| work(Self::tower(), self.planes_mut(), scratch));
    }

    /// The new batch that `work(tower, out, scratch)` writes, with enough scratch for any operation.
    fn computed(mut work: impl FnMut(InPlanes<'static>, &mut [Block], &mut [Block])) -> Self {
        Self {
            planes: PlanesOf::<F>::filled(|out| {
                FullScratch::<F>::with(&mut |scratch| work(Self::tower(), out, scratch))
            }),
        }
    }

    #[inline(always)]
    fn unary(&self, operation: Unary) -> Self {
        match operation {
            Unary::Solve => self.applied(operation).select(&Self::ZERO, &self.trace()),
            _ => self.applied(operation),
        }
    }

    fn applied(&self, operation: Unary) -> Self {
        Self::computed(|tower, out, scratch| tower.apply(operation, self.planes(), out, scratch))
    }

    /// Transposes up to 512 elements into a batch. The remaining lanes are zero, so [`invert`](Self::invert) fails for
    /// a batch that is not full, and so does [`divide`](Self::divide) by one.
    ///
    /// # Errors
    /// If there are more than 512 elements.
    pub fn new(elements: &[F]) -> Result<Self, Error> {
        Error::check_length(elements.len().min(Self::LANES), elements.len())?;
        let words = plan::as_words(elements, F::words).expect(PACKED);
        let planes = PlanesOf::<F>::filled(|planes| {
            sliced::to_planes(Backend::active(), words, planes).expect(SIZED)
        });
        Ok(Self { planes })
    }

    /// `value` in every lane.
    pub fn splat(value: &F) -> Self {
        Self {
            planes: PlanesOf::<F>::filled(|out| Self::CHUNKING.splat(value.words(), out)),
        }
    }

    /// Copies the first `out.len()` lanes into `out`.
    ///
    /// # Errors
    /// If `out` has more than 512 elements.
    pub fn store(&self, out: &mut [F]) -> Result<(), Error> {
        Error::check_length(out.len().min(Self::LANES), out.len())?;
        let words = plan::as_words_mut(out, F::words_mut).expect(PACKED);
        sliced::from_planes(Backend::active(), self.planes(), words).expect(SIZED);
        Ok(())
    }

    /// The element in one lane, or `None` from 512 on.
    pub fn get(&self, lane: usize) -> Option<F> {
        (lane < Self::LANES).then(|| {
            let mut element = F::ZERO;
            Self::CHUNKING.get(self.planes(), lane, element.words_mut());
            element
        })
    }

    /// The m planes: plane j holds coordinate j of every lane.
    pub fn planes(&self) -> &[Block] {
        self.planes.as_ref()
    }

    /// The m planes, for writing. Any bits make a valid batch.
    pub fn planes_mut(&mut self) -> &mut [Block] {
        self.planes.as_mut()
    }

    /// Sets `self` to `a * b`.
    #[inline(always)]
    pub fn assign_product(&mut self, a: &Self, b: &Self) {
        Product::<F>::assign(&mut self.planes, &a.planes, &b.planes);
    }

    /// Sets `self` to the square of `a`.
    #[inline(always)]
    pub fn assign_square(&mut self, a: &Self) {
        Square::<F>::assign(&mut self.planes, &a.planes, &a.planes);
    }

    /// Sets `self` to the inverse of `a`, with zero for zero.
    pub fn assign_inverse_or_zero(&mut self, a: &Self) {
        self.assign(|tower, out, scratch| tower.apply(Unary::Invert, a.planes(), out, scratch));
    }

    /// The same as [`assign_inverse_or_zero`](Self::assign_inverse_or_zero), whose name says what becomes of zero.
    pub fn assign_inverse(&mut self, a: &Self) {
        self.assign_inverse_or_zero(a);
    }

    #[inline(always)]
    pub(super) fn plus(&self, other: &Self) -> Self {
        Self {
            planes: Sum::<F>::computed(&self.planes, &other.planes),
        }
    }

    #[inline(always)]
    pub(super) fn accumulate(&mut self, other: &Self) {
        Sum::<F>::update(&other.planes, &mut self.planes);
    }

    #[inline(always)]
    pub(super) fn times(&self, other: &Self) -> Self {
        Self {
            planes: Product::<F>::computed(&self.planes, &other.planes),
        }
    }

    #[inline(always)]
    pub(super) fn mul_in_place(&mut self, other: &Self) {
        Product::<F>::update(&other.planes, &mut self.planes);
    }

    /// The square of each lane. Squaring is a linear map, so it needs no product.
    #[inline(always)]
    pub fn square(&self) -> Self {
        Self {
            planes: Square::<F>::computed(&self.planes, &self.planes),
        }
    }

    /// The sum of all lanes.
    ///
    /// ```
    /// use ext_basis::Batch;
    ///
    /// ext_basis::field!(Aes = "aes");
    /// let [a, b, x] = [0x57_u8, 0x83, 0x02].map(Aes::from);
    /// let batch = Batch::new(&[a, b])?; // the other lanes are zero
    /// assert_eq!(batch.sum(), a + b);
    /// assert_eq!((batch * x).sum(), a * x + b * x);
    /// assert_eq!(batch.inner_product(&batch), a * a + b * b);
    /// assert_eq!(batch.horner(&x), a + b * x);
    /// # Ok::<(), ext_basis::Error>(())
    /// ```
    pub fn sum(&self) -> F {
        let mut sum = F::ZERO;
        Self::CHUNKING.sum(self.planes(), sum.words_mut());
        sum
    }

    /// The sum over all lanes of `self * other`. Over many batches, it is faster to add their products and to call
    /// [`sum`](Self::sum) once.
    pub fn inner_product(&self, other: &Self) -> F {
        self.times(other).sum()
    }

    /// Evaluates at `point` the polynomial whose coefficient of xⁱ is lane i.
    pub fn horner(&self, point: &F) -> F {
        // Lane i must be multiplied by the point to the power 2ʲ for each bit j of i.
        let (mut terms, mut power) = (*self, *point);
        for bit in 0..Self::LANES.ilog2() {
            let has_bit = |lane: usize| (lane >> bit & 1) as u64;
            let lanes = core::array::from_fn(|word| {
                (0..64).fold(0, |mask, i| mask | has_bit(64 * word + i) << i)
            });
            terms = terms.select(&(terms * power), &lanes);
            power = power.square();
        }
        terms.sum()
    }

    /// Each lane to the power `exponent`, a public integer in little-endian words. The time depends on the exponent,
    /// but not on `self`.
    pub fn pow_vartime<Exponent: AsRef<[u64]>>(&self, exponent: Exponent) -> Self {
        self.unary(Unary::PowVartime(exponent.as_ref()))
    }

    /// The endless sequence of the powers of `self`, lane by lane: 1, a, a², and so on.
    pub fn powers(&self) -> impl Iterator<Item = Self> + use<F> {
        crate::algorithms::methods::powers(Self::ONE, *self)
    }

    fn field_degree(&self) -> usize {
        F::DEGREE
    }

    with_unary_operations!(on_batches);

    derived_methods!(
        zero: "any lane is zero, as the unused lanes of a batch are. \
            [`invert_or_zero`](Self::invert_or_zero) takes those too",
        trace: "any lane has trace 1",
        divide -> CtOption<Self>
    );

    /// The mask of the lanes with trace 1.
    pub fn trace(&self) -> [u64; 8] {
        Self::tower().trace(self.planes()).0
    }

    /// The mask of the lanes that are zero.
    pub fn is_zero(&self) -> [u64; 8] {
        let mut nonzero = [Block::ZERO];
        Self::CHUNKING.nonzero(Backend::active(), self.planes(), &mut nonzero);
        nonzero[0].0.map(|word| !word)
    }

    /// `other` in the lanes of `mask`, and `self` in the rest.
    pub fn select(&self, other: &Self, mask: &[u64; 8]) -> Self {
        let (a, b) = (Operand::Each(self.planes()), Operand::Each(other.planes()));
        Self {
            planes: PlanesOf::<F>::filled(|out| {
                plan::select(Backend::active(), F::DEGREE, a, b, &[Block(*mask)], out)
            }),
        }
    }

    /// Embeds each lane of `values`, whose field is a lower level of this tower. Any other field is a compile error.
    pub fn embed<Lower: BinaryField>(values: &Batch<Lower>) -> Self {
        const { assert_level(Lower::NAME, F::NAME) };
        let mut batch = Self::ZERO;
        batch.planes_mut()[..Lower::DEGREE].copy_from_slice(values.planes());
        batch
    }

    /// Multiplies each lane by the same lane of `factors`, whose field is a lower level of this tower.
    pub fn mul_subfield<Lower: BinaryField>(&self, factors: &Batch<Lower>) -> Self {
        const { assert_level(Lower::NAME, F::NAME) };
        Self::computed(|tower, out, scratch| {
            tower.mul_subfield(self.planes(), Lower::DEGREE, factors.planes(), out, scratch)
        })
    }
}

impl<F: BinaryField> Default for Batch<F> {
    fn default() -> Self {
        Self::ZERO
    }
}

impl<F: BinaryField> ConstantTimeEq for Batch<F> {
    fn ct_eq(&self, other: &Self) -> Choice {
        elements::equal(
            Block::as_words(self.planes()),
            Block::as_words(other.planes()),
        )
    }
}

impl<F: BinaryField> ConditionallySelectable for Batch<F> {
    fn conditional_select(a: &Self, b: &Self, choice: Choice) -> Self {
        a.select(b, &[mask(choice); 8])
    }
}

impl<F: BinaryField> PartialEq for Batch<F> {
    fn eq(&self, other: &Self) -> bool {
        self.ct_eq(other).into()
    }
}

impl<F: BinaryField> Eq for Batch<F> {}

impl<F: BinaryField> fmt::Debug for Batch<F> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list()
            .entries((0..Self::LANES).filter_map(|lane| self.get(lane)))
            .finish()
    }
}
