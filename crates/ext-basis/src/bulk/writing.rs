//! The methods that change elements, which containers and writable views share.

/// Defines the writing methods on a type that implements `LendsMut`. Their operands have the type `&$operand`.
macro_rules! writing_methods {
    ($operand:ty) => {
        /// Lends the elements in `range`, to be changed. See [`ViewMut`].
        ///
        /// # Errors
        /// If the range runs backwards or beyond the end.
        pub fn view_mut(
            &mut self,
            range: impl RangeBounds<usize>,
        ) -> Result<ViewMut<'_, F, E>, Error> {
            let range = self.span().check_range(range)?;
            Ok(self.whole_mut().narrow(range))
        }

        /// Lends the elements before `index` and the others, both to be changed.
        ///
        /// # Errors
        /// If the index is beyond the length.
        pub fn split_at_mut(
            &mut self,
            index: usize,
        ) -> Result<(ViewMut<'_, F, E>, ViewMut<'_, F, E>), Error> {
            self.span().check_range(..index)?;
            Ok(self.whole_mut().split(index))
        }

        /// Replaces the element at `index`.
        ///
        /// # Errors
        /// Also if the index is beyond the last element.
        pub fn set(&mut self, index: usize, value: &E) -> Result<(), Error> {
            Error::check_index(index, self.len()).and(value.check_in(self.field()))?;
            self.span_mut().set(index, value.words());
            Ok(())
        }

        /// Replaces every element by `value`.
        pub fn fill(&mut self, value: &E) -> Result<(), Error> {
            value.check_in(self.field())?;
            self.span_mut().fill(value.words());
            Ok(())
        }

        /// Replaces the elements by those of `other`.
        pub fn assign(&mut self, other: &$operand) -> Result<(), Error> {
            let other = self.span().operand(other.span())?;
            self.span_mut().write(&other);
            Ok(())
        }

        /// Replaces all the elements.
        pub fn load(&mut self, elements: &[E]) -> Result<(), Error> {
            Error::check_length(self.len(), elements.len()).and(self.check_elements(elements))?;
            self.span_mut()
                .update(|engine, out| engine.load_elements(elements, out));
            Ok(())
        }

        /// Replaces all the elements by those in `words`, ⌈m/64⌉ little-endian words for each.
        ///
        /// # Errors
        /// Also if one has a bit set at or above the degree.
        pub fn load_words(&mut self, words: &[u64]) -> Result<(), Error> {
            Error::check_length(self.len() * self.field().words(), words.len())?;
            self.span_mut().load(None, plan::as_bytes(words))
        }

        /// Replaces all the elements by those in `bytes`, ⌈m/8⌉ for each.
        ///
        /// # Errors
        /// Also if one has a bit set at or above the degree.
        pub fn load_bytes(&mut self, bytes: &[u8], order: Order) -> Result<(), Error> {
            Error::check_length(self.len() * self.field().degree().div_ceil(8), bytes.len())?;
            self.span_mut().load(Some(order), bytes)
        }

        /// Adds `other` in place.
        pub fn add_assign(&mut self, other: &$operand) -> Result<(), Error> {
            self.span_mut().update_with(
                [other.span()],
                #[inline(always)]
                |engine, [other], out| engine.add(Output, Each(other), out),
            )
        }

        /// Multiplies by `other` in place.
        pub fn mul_assign(&mut self, other: &$operand) -> Result<(), Error> {
            self.span_mut().update_with(
                [other.span()],
                #[inline(always)]
                |engine, [other], out| engine.mul_add(Output, Each(other), None, out),
            )
        }

        /// Sets `self` to `a * b`.
        pub fn assign_product(&mut self, a: &$operand, b: &$operand) -> Result<(), Error> {
            self.span_mut().update_with(
                [a.span(), b.span()],
                #[inline(always)]
                |engine, [a, b], out| engine.mul_add(Each(a), Each(b), None, out),
            )
        }

        /// Sets `self` to the squares of `a`.
        pub fn assign_square(&mut self, a: &$operand) -> Result<(), Error> {
            self.span_mut().update_with(
                [a.span()],
                #[inline(always)]
                |engine, [a], out| engine.unary(Unary::Frobenius(1), Each(a), out),
            )
        }

        /// Sets `self` to the inverses of `a`, with zero for zero.
        pub fn assign_inverse_or_zero(&mut self, a: &$operand) -> Result<(), Error> {
            let a = self.span().operand(a.span())?;
            self.span_mut().invert(Each(&a), F::IS_PRIVATE);
            Ok(())
        }

        /// The same as [`assign_inverse_or_zero`](Self::assign_inverse_or_zero), whose name says what becomes of zero.
        pub fn assign_inverse(&mut self, a: &$operand) -> Result<(), Error> {
            self.assign_inverse_or_zero(a)
        }

        /// Sets `self` to `self * factor + addend`.
        pub fn mul_add_assign(
            &mut self,
            factor: &$operand,
            addend: &$operand,
        ) -> Result<(), Error> {
            self.span_mut().update_with(
                [factor.span(), addend.span()],
                #[inline(always)]
                |engine, [factor, addend], out| {
                    engine.mul_add(Output, Each(factor), Some(Each(addend)), out)
                },
            )
        }

        /// Adds `a * b` to `self`.
        pub fn add_product_assign(&mut self, a: &$operand, b: &$operand) -> Result<(), Error> {
            self.span_mut().update_with(
                [a.span(), b.span()],
                #[inline(always)]
                |engine, [a, b], out| engine.mul_add(Each(a), Each(b), Some(Output), out),
            )
        }

        /// Adds `factor * values` to `self`.
        pub fn add_scaled(&mut self, factor: &E, values: &$operand) -> Result<(), Error> {
            factor.check_in(self.field())?;
            let values = self.span().operand(values.span())?;
            self.span_mut().update(|engine, out| {
                engine.mul_add(
                    Each(&values),
                    Same(&engine.splat(factor.words())),
                    Some(Output),
                    out,
                )
            });
            Ok(())
        }

        /// Multiplies every element by one `factor`, in place.
        pub fn scale_assign(&mut self, factor: &E) -> Result<(), Error> {
            factor.check_in(self.field())?;
            self.span_mut().update(|engine, out| {
                engine.mul_add(Output, Same(&engine.splat(factor.words())), None, out)
            });
            Ok(())
        }

        /// [`mul_subfield`](Self::mul_subfield) in place.
        pub fn mul_subfield_assign<Lower: FieldElement>(
            &mut self,
            factors: &impl Values<F, Lower>,
        ) -> Result<(), Error> {
            self.field().check_level(factors.span().field)?;
            factors.span().multiply_into(self.span_mut(), None)
        }

        /// [`divide`](Self::divide) in place, with zero where the divisor is zero. The result is true if no
        /// element of the divisor was zero.
        pub fn divide_assign(&mut self, divisor: &$operand) -> Result<Choice, Error> {
            self.span().operand(divisor.span())?;
            let mut inverses = divisor.copied();
            let is_some = inverses.invert_assign();
            self.whole_mut().mul_assign(&inverses).map(|()| is_some)
        }

        /// [`select`](Self::select) in place.
        pub fn select_assign(&mut self, other: &$operand, mask: &[u64]) -> Result<(), Error> {
            let other = self.span().operand(other.span())?;
            Error::check_length(self.len().div_ceil(64), mask.len())?;
            self.span_mut()
                .update(|engine, out| engine.select(Each(&other), mask, out));
            Ok(())
        }

        /// [`horner_each`](Self::horner_each) in place.
        pub fn horner_each_assign(&mut self, coefficients: &[E]) -> Result<(), Error> {
            self.check_elements(coefficients)?;
            self.span_mut().update_all_lanes(|engine, out| {
                engine.horner_each(coefficients.iter().rev().map(E::words), out)
            });
            Ok(())
        }

        $crate::algorithms::table::with_unary_operations!($crate::bulk::writing::in_place);

        /// [`square`](Self::square) in place.
        pub fn square_assign(&mut self) {
            self.frobenius_assign(1);
        }

        /// [`sqrt`](Self::sqrt) in place.
        pub fn sqrt_assign(&mut self) {
            self.frobenius_assign(self.field().degree() - 1);
        }

        /// [`pow_vartime`](Self::pow_vartime) in place.
        pub fn pow_vartime_assign<Exponent: AsRef<[u64]>>(&mut self, exponent: Exponent) {
            self.span_mut()
                .unary(Unary::PowVartime(exponent.as_ref()), F::IS_PRIVATE);
        }

        /// [`invert_or_zero_assign`](Self::invert_or_zero_assign), and whether no element was zero.
        pub fn invert_assign(&mut self) -> Choice {
            let is_some = none_set(self.is_zero());
            self.invert_or_zero_assign();
            is_some
        }

        /// [`solve_or_zero_assign`](Self::solve_or_zero_assign), and whether every element had a solution.
        pub fn solve_assign(&mut self) -> Choice {
            let is_some = none_set(self.trace());
            self.solve_or_zero_assign();
            is_some
        }
    };
}
pub(super) use writing_methods;

/// Defines the methods of the table of operations that work in place.
macro_rules! in_place {
    ($($(#[$doc:meta])* $name:ident($($argument:ident: $type:ty)?), $assign:ident, $unary:ident, $(#[$inline:meta])? $single:ident;)*) => {$(
        #[doc = concat!("[`", stringify!($name), "`](Self::", stringify!($name), ") in place.")]
        pub fn $assign(&mut self, $($argument: $type)?) {
            self.span_mut().unary(Unary::$unary$(($argument))?, F::IS_PRIVATE);
        }
    )*};
}
pub(super) use in_place;
