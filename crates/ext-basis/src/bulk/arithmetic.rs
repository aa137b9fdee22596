//! Element-wise operations on containers.

use super::{Bulk, Form};
use crate::algorithms::Unary;
use crate::methods::derived_methods;
use crate::runtime::operators::fallible_operators;
use crate::{Block, Error, FieldElement};
use gf2_core::plan::Operand::{self, Each, Output, Same};
use subtle::CtOption;

/// For each in-place operation of one operand, the form that returns its result.
macro_rules! returning {
    ($($(#[$doc:meta])* $name:ident = $assign:ident($($argument:ident: $type:ty),*);)*) => {$(
        $(#[$doc])*
        #[must_use]
        pub fn $name(&self, $($argument: $type),*) -> Self {
            let mut result = self.clone();
            result.$assign($($argument),*);
            result
        }
    )*};
}

impl<F: Form, E: FieldElement> Bulk<F, E> {
    fn updated(&self, update: impl FnOnce(&mut Self) -> Result<(), Error>) -> Result<Self, Error> {
        let mut result = self.clone();
        update(&mut result).map(|()| result)
    }

    fn unary(&mut self, operation: Unary, a: Operand) {
        let (engine, out) = self.storage.engine_mut();
        match operation {
            Unary::Invert if F::IS_PRIVATE => engine.invert_together(a, out),
            _ => engine.unary(operation, a, out),
        }
    }

    fn plus(&self, other: &Self) -> Result<Self, Error> {
        self.updated(|sum| sum.add_assign(other))
    }

    pub(super) fn times(&self, other: &Self) -> Result<Self, Error> {
        self.updated(|product| product.mul_assign(other))
    }

    /// Adds `other` in place.
    pub fn add_assign(&mut self, other: &Self) -> Result<(), Error> {
        let other = self.storage.operand(&other.storage)?;
        let (engine, out) = self.storage.engine_mut();
        engine.add(Output, Each(&other), out);
        Ok(())
    }

    /// Multiplies by `other` in place.
    pub fn mul_assign(&mut self, other: &Self) -> Result<(), Error> {
        let other = self.storage.operand(&other.storage)?;
        let (engine, out) = self.storage.engine_mut();
        engine.mul_add(Output, Each(&other), None, out);
        Ok(())
    }

    /// Sets `self` to `a * b`.
    pub fn assign_product(&mut self, a: &Self, b: &Self) -> Result<(), Error> {
        let (a, b) = (
            self.storage.operand(&a.storage)?,
            self.storage.operand(&b.storage)?,
        );
        let (engine, out) = self.storage.engine_mut();
        engine.mul_add(Each(&a), Each(&b), None, out);
        Ok(())
    }

    /// Sets `self` to the squares of `a`.
    pub fn assign_square(&mut self, a: &Self) -> Result<(), Error> {
        let a = self.storage.operand(&a.storage)?;
        self.unary(Unary::Frobenius(1), Each(&a));
        Ok(())
    }

    /// Sets `self` to the inverses of `a`, with zero for zero.
    pub fn assign_inverse(&mut self, a: &Self) -> Result<(), Error> {
        let a = self.storage.operand(&a.storage)?;
        self.unary(Unary::Invert, Each(&a));
        Ok(())
    }

    /// `self * factor + addend`, as [`f64::mul_add`] has it.
    pub fn mul_add(&self, factor: &Self, addend: &Self) -> Result<Self, Error> {
        self.updated(|result| result.mul_add_assign(factor, addend))
    }

    /// Sets `self` to `self * factor + addend`.
    pub fn mul_add_assign(&mut self, factor: &Self, addend: &Self) -> Result<(), Error> {
        let (factor, addend) = (
            self.storage.operand(&factor.storage)?,
            self.storage.operand(&addend.storage)?,
        );
        let (engine, out) = self.storage.engine_mut();
        engine.mul_add(Output, Each(&factor), Some(Each(&addend)), out);
        Ok(())
    }

    /// Adds `a * b` to `self`.
    pub fn add_product_assign(&mut self, a: &Self, b: &Self) -> Result<(), Error> {
        let (a, b) = (
            self.storage.operand(&a.storage)?,
            self.storage.operand(&b.storage)?,
        );
        let (engine, out) = self.storage.engine_mut();
        engine.mul_add(Each(&a), Each(&b), Some(Output), out);
        Ok(())
    }

    /// Every element times one `factor`.
    pub fn scale(&self, factor: &E) -> Result<Self, Error> {
        self.updated(|result| result.scale_assign(factor))
    }

    /// Multiplies every element by one `factor`, in place.
    pub fn scale_assign(&mut self, factor: &E) -> Result<(), Error> {
        factor.check_in(self.field())?;
        let (engine, out) = self.storage.engine_mut();
        engine.mul_add(Output, Same(&engine.splat(factor.words())), None, out);
        Ok(())
    }

    returning! {
        /// The squares.
        square = square_assign();
        /// The powers 2ᵏ. The count `k` is public.
        frobenius = frobenius_assign(k: usize);
        /// The powers by one exponent of little-endian words, of which only the number is public.
        /// 0⁰ is 1.
        pow = pow_assign(exponent: &[u64]);
        /// The inverses, with zero for zero. A [`Vector`](crate::Vector) inverts them together, for
        /// about three products each.
        invert_or_zero = invert_or_zero_assign();
        /// Like [`solve`](Self::solve), with zero for the elements of trace 1.
        solve_or_zero = solve_or_zero_assign();
    }

    /// [`square`](Self::square) in place.
    pub fn square_assign(&mut self) {
        self.frobenius_assign(1);
    }

    /// [`sqrt`](Self::sqrt) in place.
    pub fn sqrt_assign(&mut self) {
        self.frobenius_assign(self.field().degree() - 1);
    }

    /// [`frobenius`](Self::frobenius) in place.
    pub fn frobenius_assign(&mut self, k: usize) {
        self.unary(Unary::Frobenius(k), Output);
    }

    /// [`pow`](Self::pow) in place.
    pub fn pow_assign(&mut self, exponent: &[u64]) {
        self.unary(Unary::Pow(exponent), Output);
        self.storage.clear_unused_lanes();
    }

    /// [`invert_or_zero`](Self::invert_or_zero) in place.
    pub fn invert_or_zero_assign(&mut self) {
        self.unary(Unary::Invert, Output);
    }

    /// [`solve_or_zero`](Self::solve_or_zero) in place.
    pub fn solve_or_zero_assign(&mut self) {
        let (engine, out) = self.storage.engine_mut();
        engine.solve_or_zero(out);
    }

    /// The powers by one public exponent of little-endian words. The time depends on the exponent,
    /// but not on the elements.
    #[must_use]
    pub fn pow_vartime<Exponent: AsRef<[u64]>>(&self, exponent: Exponent) -> Self {
        let mut result = self.clone();
        result.pow_vartime_assign(exponent);
        result
    }

    /// [`pow_vartime`](Self::pow_vartime) in place.
    pub fn pow_vartime_assign<Exponent: AsRef<[u64]>>(&mut self, exponent: Exponent) {
        self.unary(Unary::PowVartime(exponent.as_ref()), Output);
        self.storage.clear_unused_lanes();
    }

    fn field_degree(&self) -> usize {
        self.field().degree()
    }

    derived_methods!(
        zero: "any element is zero",
        trace: "any element has trace 1",
        divide -> Result<CtOption<Self>, Error>, ? Ok
    );

    /// The mask of the elements with trace 1.
    pub fn trace(&self) -> Vec<u64> {
        self.storage.mask(|engine, chunk| engine.trace(chunk))
    }

    /// The mask of the elements that are zero.
    pub fn is_zero(&self) -> Vec<u64> {
        self.storage.mask(|engine, chunk| {
            let mut nonzero = [Block::ZERO];
            engine.nonzero(chunk, &mut nonzero);
            Block(nonzero[0].0.map(|word| !word))
        })
    }

    /// The elements of `other` where `mask` is set, and those of `self` elsewhere. The mask has
    /// ⌈len/64⌉ words.
    pub fn select(&self, other: &Self, mask: &[u64]) -> Result<Self, Error> {
        self.updated(|result| result.select_assign(other, mask))
    }

    /// [`select`](Self::select) in place.
    pub fn select_assign(&mut self, other: &Self, mask: &[u64]) -> Result<(), Error> {
        let other = self.storage.operand(&other.storage)?;
        Error::check_length(self.len().div_ceil(64), mask.len())?;
        let (engine, out) = self.storage.engine_mut();
        engine.select(Each(&other), mask, out);
        Ok(())
    }
}

fallible_operators!([F: Form, E: FieldElement] Bulk<F, E>);
