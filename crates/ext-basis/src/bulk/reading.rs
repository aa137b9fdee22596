//! The methods that read elements, which containers and views share.

/// Defines the reading methods on a type that implements `Lends`. Their operands have the type `&$operand`.
macro_rules! reading_methods {
    ($operand:ty) => {
        /// The field of the elements.
        pub fn field(&self) -> &Field {
            self.span().field
        }

        /// The number of elements.
        pub fn len(&self) -> usize {
            self.span().len
        }

        /// Whether there are no elements.
        pub fn is_empty(&self) -> bool {
            self.len() == 0
        }

        /// The element at `index`, or `None` beyond the end. [`store`](Self::store) and
        /// [`iter`](Self::iter) are faster for many.
        pub fn get(&self, index: usize) -> Option<E> {
            (index < self.len()).then(|| self.element(|out| self.span().get(index, out)))
        }

        /// The elements in order. The iterator converts a few dozen at a time.
        pub fn iter(&self) -> impl ExactSizeIterator<Item = E> + '_ {
            $crate::bulk::iter::Elements::new(self.span(), self.zero())
        }

        /// Lends the elements in `range`. See [`View`].
        ///
        /// # Errors
        /// If the range runs backwards or beyond the end.
        pub fn view(&self, range: impl RangeBounds<usize>) -> Result<View<'_, F, E>, Error> {
            let range = self.span().check_range(range)?;
            Ok(View::new(self.span().narrow(range), self.zero()))
        }

        /// Lends the elements before `index`, and the others.
        ///
        /// # Errors
        /// If the index is beyond the length.
        pub fn split_at(&self, index: usize) -> Result<(View<'_, F, E>, View<'_, F, E>), Error> {
            Ok((self.view(..index)?, self.view(index..)?))
        }

        /// Writes all the elements over `out`.
        pub fn store(&self, out: &mut [E]) -> Result<(), Error> {
            Error::check_length(self.len(), out.len()).and(self.check_elements(out))?;
            self.span()
                .engine()
                .store_elements(&self.span().chunks(), out);
            Ok(())
        }

        /// All the elements.
        pub fn to_elements(&self) -> Vec<E> {
            let mut elements = vec![self.zero().clone(); self.len()];
            self.span()
                .engine()
                .store_elements(&self.span().chunks(), &mut elements);
            elements
        }

        /// Writes all the elements, ⌈m/64⌉ little-endian words for each.
        pub fn store_words(&self, out: &mut [u64]) -> Result<(), Error> {
            let engine = self.span().engine();
            Error::check_length(self.len() * self.field().words(), out.len())?;
            engine.store(
                engine.format(None),
                &self.span().chunks(),
                plan::as_bytes_mut(out),
            );
            Ok(())
        }

        /// All the elements, ⌈m/64⌉ little-endian words for each.
        pub fn to_words(&self) -> Vec<u64> {
            let mut words = vec![0; self.len() * self.field().words()];
            self.store_words(&mut words).expect("the length is right");
            words
        }

        /// Writes all the elements, ⌈m/8⌉ bytes for each.
        pub fn store_bytes(&self, order: Order, out: &mut [u8]) -> Result<(), Error> {
            let engine = self.span().engine();
            let format = engine.format(Some(order));
            Error::check_length(self.len() * format.size(), out.len())?;
            engine.store(format, &self.span().chunks(), out);
            Ok(())
        }

        /// All the elements, ⌈m/8⌉ bytes for each.
        pub fn to_bytes(&self, order: Order) -> Vec<u8> {
            let mut bytes = vec![0; self.len() * self.field().degree().div_ceil(8)];
            self.store_bytes(order, &mut bytes)
                .expect("the length is right");
            bytes
        }

        /// The mask of the elements with trace 1.
        pub fn trace(&self) -> Vec<u64> {
            self.span()
                .engine()
                .mask(Test::HasTraceOne, self.len(), &self.span().chunks())
        }

        /// The mask of the elements that are zero.
        pub fn is_zero(&self) -> Vec<u64> {
            self.span()
                .engine()
                .mask(Test::IsZero, self.len(), &self.span().chunks())
        }

        /// The sum of the elements.
        pub fn sum(&self) -> E {
            self.element(|out| self.span().engine().sum(&self.span().chunks(), out))
        }

        /// The sum of the products with the elements of `other`.
        #[doc(alias("dot", "dot_product"))]
        pub fn inner_product(&self, other: &$operand) -> Result<E, Error> {
            let (span, other) = (self.span(), self.span().operand(other.span())?);
            let (engine, chunks) = (span.engine(), span.chunks());
            let programs = engine
                .unreduced_planes(chunks.len())
                .and_then(|plan| self.zero().sliced_inner_product(plan));
            Ok(self.element(|out| engine.inner_product(programs, &chunks, &other, out)))
        }

        /// The sum of the elements whose bits are set in `mask`, which has ⌈len/64⌉ words and is secret too.
        pub fn inner_product_bits(&self, mask: &[u64]) -> Result<E, Error> {
            Error::check_length(self.len().div_ceil(64), mask.len())?;
            Ok(self.element(|out| {
                self.span()
                    .engine()
                    .masked_sum(&self.span().chunks(), mask, out)
            }))
        }

        /// The sum of the products with elements of a lower level of this tower. For any other subfield, see
        /// [`Embedding::inner_product`](crate::Embedding::inner_product).
        ///
        /// # Errors
        /// Also if the factors' field is not such a level.
        pub fn inner_product_subfield<Lower: FieldElement>(
            &self,
            factors: &impl Values<F, Lower>,
        ) -> Result<E, Error> {
            let mut sum = self.zero().clone();
            self.field().check_level(factors.span().field)?;
            factors
                .span()
                .inner_product_with(
                    self.span(),
                    None,
                    &self.zero().single_products(),
                    sum.words_mut(),
                )
                .map(|()| sum)
        }

        /// The value at `point` of the polynomial whose coefficients these are, constant term first.
        #[doc(alias("evaluate", "eval"))]
        pub fn horner(&self, point: &E) -> Result<E, Error> {
            let (span, mut value) = (self.span(), self.zero().clone());
            point.check_in(self.field())?;
            span.engine()
                .horner(
                    &self.zero().single_products(),
                    span.len,
                    &span.chunks(),
                    point.words(),
                    value.words_mut(),
                )
                .map(|()| value)
        }

        /// The elements of `self` and `other` alternately, starting with `self`.
        pub fn interleave(&self, other: &$operand) -> Result<Bulk<F, E>, Error> {
            self.span()
                .interleave(other.span())
                .map(|both| Bulk::from_storage(both, self.zero()))
        }

        /// The elements at even indices, and those at odd ones: the inverse of [`interleave`](Self::interleave).
        ///
        /// # Errors
        /// If the length is odd.
        pub fn deinterleave(&self) -> Result<(Bulk<F, E>, Bulk<F, E>), Error> {
            Ok(self
                .span()
                .deinterleave()?
                .map(|half| Bulk::from_storage(half, self.zero()))
                .into())
        }

        /// One round of a sumcheck. For the halves `low` and `high`, it gives `low + challenge * (high - low)`:
        /// the table of a multilinear polynomial, with the variable of the index's top bit fixed at `challenge`.
        ///
        /// # Errors
        /// Also if the length is odd.
        pub fn fold(&self, challenge: &E) -> Result<Bulk<F, E>, Error> {
            let (low, high) = self.split_at(Error::check_multiple(self.len(), 2)?)?;
            let mut folded = low.copied();
            challenge.check_in(self.field())?;
            folded
                .span_mut()
                .fold(high.span(), challenge.words())
                .map(|()| folded)
        }

        /// `self * factor + addend`, as [`f64::mul_add`] has it.
        pub fn mul_add(&self, factor: &$operand, addend: &$operand) -> Result<Bulk<F, E>, Error> {
            self.updated(|result| result.mul_add_assign(factor, addend))
        }

        /// Every element times one `factor`.
        pub fn scale(&self, factor: &E) -> Result<Bulk<F, E>, Error> {
            self.updated(|result| result.scale_assign(factor))
        }

        /// The elements of `other` where `mask` is set, and those of `self` elsewhere. The mask has
        /// ⌈len/64⌉ words.
        pub fn select(&self, other: &$operand, mask: &[u64]) -> Result<Bulk<F, E>, Error> {
            self.updated(|result| result.select_assign(other, mask))
        }

        /// The values at these elements of the polynomial with `coefficients`, constant term first.
        pub fn horner_each(&self, coefficients: &[E]) -> Result<Bulk<F, E>, Error> {
            self.updated(|result| result.horner_each_assign(coefficients))
        }

        /// The quotients, or none if an element of `divisor` is zero.
        pub fn divide(&self, divisor: &$operand) -> Result<CtOption<Bulk<F, E>>, Error> {
            let mut quotients = self.copied();
            let is_some = quotients.whole_mut().divide_assign(divisor)?;
            Ok(CtOption::new(quotients, is_some))
        }

        /// The inverses, or none if any element is zero.
        pub fn invert(&self) -> CtOption<Bulk<F, E>> {
            CtOption::new(self.invert_or_zero(), none_set(self.is_zero()))
        }

        /// For each element a, a root z of z² + z = a; or none if any element has trace 1. The other root is z + 1.
        /// Of the two, this gives the one that [`Gf::solve`](crate::Gf::solve) gives.
        pub fn solve(&self) -> CtOption<Bulk<F, E>> {
            CtOption::new(self.solve_or_zero(), none_set(self.trace()))
        }

        /// The powers by one public exponent of little-endian words. The time depends on the exponent,
        /// but not on the elements.
        #[must_use]
        pub fn pow_vartime<Exponent: AsRef<[u64]>>(&self, exponent: Exponent) -> Bulk<F, E> {
            let mut result = self.copied();
            result.pow_vartime_assign(exponent);
            result
        }

        /// The squares.
        #[must_use]
        pub fn square(&self) -> Bulk<F, E> {
            self.frobenius(1)
        }

        /// The square roots, which are unique.
        #[must_use]
        pub fn sqrt(&self) -> Bulk<F, E> {
            self.frobenius(self.field().degree() - 1)
        }

        $crate::algorithms::table::with_unary_operations!($crate::bulk::reading::returning);
    };
}
pub(super) use reading_methods;

/// Defines the methods of the table of operations that return a new container.
macro_rules! returning {
    ($($(#[$doc:meta])* $name:ident($($argument:ident: $type:ty)?), $assign:ident, $unary:ident, $(#[$inline:meta])? $single:ident;)*) => {$(
        $(#[$doc])*
        #[must_use]
        pub fn $name(&self, $($argument: $type)?) -> Bulk<F, E> {
            let mut result = self.copied();
            result.$assign($($argument)?);
            result
        }
    )*};
}
pub(super) use returning;
