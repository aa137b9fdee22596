//! The bit-sliced companion of a compile-time field.

use super::BinaryField;
use super::spec::{HasSpec, PlaneArray as _, Scratch, Spec};
use crate::algorithms::planes::InPlanes;
use crate::algorithms::steps::Level;
use crate::algorithms::{FieldOps, Unary, elements, mask};
use crate::levels::assert_level;
use crate::methods::derived_methods;
use crate::{Backend, Block, Error};
use core::fmt;
use gf2_core::plan::{self, Chunking, Operand};
use gf2_core::sliced;
use subtle::{Choice, ConditionallySelectable, ConstantTimeEq, CtOption};

type PlanesOf<F> = <<F as HasSpec>::Spec as Spec>::PlaneArray;
type FullScratch<F> = <<F as HasSpec>::Spec as Spec>::Scratch;
type ProductScratch<F> = <<F as HasSpec>::Spec as Spec>::ProductScratch;

/// Exactly 512 elements of a [`field!`](crate::field) type, bit-sliced, with no heap.
///
/// It has a plane of 64 bytes for each coordinate. Operations work lane by lane, in constant time.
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
#[derive(Clone, Copy)]
pub struct Batch<F: BinaryField> {
    planes: PlanesOf<F>,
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

    fn tower() -> InPlanes<'static> {
        InPlanes::new(Backend::active(), F::Spec::sliced())
    }

    fn with_scratch<S: Scratch>(mut work: impl FnMut(InPlanes<'static>, &mut [Block])) {
        S::with(&mut |scratch| work(Self::tower(), scratch));
    }

    fn computed<S: Scratch>(
        mut work: impl FnMut(InPlanes<'static>, &mut [Block], &mut [Block]),
    ) -> Self {
        Self {
            planes: PlanesOf::<F>::filled(|out| {
                Self::with_scratch::<S>(|tower, scratch| work(tower, out, scratch))
            }),
        }
    }

    fn unary(&self, operation: Unary) -> Self {
        Self::computed::<FullScratch<F>>(|tower, out, scratch| {
            tower.apply(operation, self.planes(), out, scratch)
        })
    }

    /// Slices up to 512 elements. The lanes after them are zero, so that the checked forms of
    /// inversion and division fail for a batch that is not full.
    ///
    /// # Errors
    /// If there are more than 512.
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

    /// Writes the first `out.len()` lanes.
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

    /// The m planes. Any bits make a valid batch.
    pub fn planes_mut(&mut self) -> &mut [Block] {
        self.planes.as_mut()
    }

    /// Sets `self` to `a * b`, without the copy that the operator's result may cost.
    pub fn assign_product(&mut self, a: &Self, b: &Self) {
        Self::with_scratch::<ProductScratch<F>>(|tower, scratch| {
            tower.mul(a.planes(), b.planes(), self.planes_mut(), scratch)
        });
    }

    /// Sets `self` to the square of `a`.
    pub fn assign_square(&mut self, a: &Self) {
        Self::with_scratch::<ProductScratch<F>>(|tower, scratch| {
            tower.frobenius(a.planes(), 1, self.planes_mut(), scratch)
        });
    }

    /// Sets `self` to the inverse of `a`, with zero for zero.
    pub fn assign_inverse(&mut self, a: &Self) {
        Self::with_scratch::<FullScratch<F>>(|tower, scratch| {
            tower.invert(a.planes(), self.planes_mut(), scratch)
        });
    }

    pub(super) fn accumulate(&mut self, other: &Self) {
        Self::tower().add(self.planes_mut(), other.planes());
    }

    pub(super) fn times(&self, other: &Self) -> Self {
        Self::computed::<ProductScratch<F>>(|tower, out, scratch| {
            tower.mul(self.planes(), other.planes(), out, scratch)
        })
    }

    pub(super) fn mul_in_place(&mut self, other: &Self) {
        let other = Operand::Each(other.planes());
        Self::with_scratch::<ProductScratch<F>>(|tower, scratch| {
            tower.mul_each([Operand::Output, other], None, self.planes_mut(), scratch)
        });
    }

    /// The squares, with no product.
    pub fn square(&self) -> Self {
        Self::computed::<ProductScratch<F>>(|tower, out, scratch| {
            tower.frobenius(self.planes(), 1, out, scratch)
        })
    }

    /// The powers 2ᵏ. The count `k` is public.
    pub fn frobenius(&self, k: usize) -> Self {
        self.unary(Unary::Frobenius(k))
    }

    /// The powers by one exponent of little-endian words, of which only the number is public.
    pub fn pow(&self, exponent: &[u64]) -> Self {
        self.unary(Unary::Pow(exponent))
    }

    /// The powers by one public exponent of little-endian words. The time depends on the exponent,
    /// but not on `self`.
    pub fn pow_vartime<Exponent: AsRef<[u64]>>(&self, exponent: Exponent) -> Self {
        self.unary(Unary::PowVartime(exponent.as_ref()))
    }

    /// The endless sequence of its powers: 1, a, a², and so on.
    pub fn powers(&self) -> impl Iterator<Item = Self> + use<F> {
        crate::methods::powers(Self::ONE, *self)
    }

    fn field_degree(&self) -> usize {
        F::DEGREE
    }

    derived_methods!(
        zero: "any lane is zero, as the unused lanes of a batch are. \
            [`invert_or_zero`](Self::invert_or_zero) takes those too",
        trace: "any lane has trace 1",
        divide -> CtOption<Self>
    );

    /// The inverses, with zero for zero.
    pub fn invert_or_zero(&self) -> Self {
        self.unary(Unary::Invert)
    }

    /// The mask of the lanes with trace 1.
    pub fn trace(&self) -> [u64; 8] {
        Self::tower().trace(self.planes()).0
    }

    /// Like [`solve`](Self::solve), with zero in the lanes of trace 1.
    pub fn solve_or_zero(&self) -> Self {
        self.unary(Unary::Solve).select(&Self::ZERO, &self.trace())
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

    /// The same elements, from a lower level of this tower. Any other field is a compile error.
    pub fn embed<Lower: BinaryField>(values: &Batch<Lower>) -> Self {
        const { assert_level(Lower::NAME, F::NAME) };
        let mut batch = Self::ZERO;
        batch.planes_mut()[..Lower::DEGREE].copy_from_slice(values.planes());
        batch
    }

    /// The products by elements of a lower level of this tower.
    pub fn mul_subfield<Lower: BinaryField>(&self, factors: &Batch<Lower>) -> Self {
        const { assert_level(Lower::NAME, F::NAME) };
        Self::computed::<FullScratch<F>>(|tower, out, scratch| {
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
