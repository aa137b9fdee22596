//! The containers of a `field!` type, compared with a sample's answers.
//!
//! These run the same code as a run-time field's containers, on plans and routines that the macro printed. So this file
//! checks one operation for each part of such a plan.

use crate::mismatch::compare;
use crate::reference::Words;
use crate::sample::Answers;
use crate::{Mismatch, Sample};
use ext_basis::{
    AdditiveFft, Backend, BinaryField, Bulk, Element, Form, Order, SlicedForm, Slices, VectorForm,
};

fn words<T: BinaryField>(elements: &[T]) -> Words {
    elements.iter().flat_map(T::as_words).copied().collect()
}

impl Sample {
    /// Checks the `Sliced`s, the `Vector`s and the transforms of a `field!` type, on the [active](Backend::active) back
    /// end. A sample of over 1024 elements reaches every kernel.
    ///
    /// # Errors
    /// If the sample is of another field; otherwise the first result that differs from the reference's.
    pub fn check_declared_containers<T: BinaryField>(&self) -> Result<(), Mismatch> {
        self.check_is_of::<T>()?;
        let context = |form| {
            move |error| {
                Mismatch(format!(
                    "{}, declared, {form}, on {}: {error}",
                    T::NAME,
                    Backend::active()
                ))
            }
        };
        self.check_declared_container::<SlicedForm, T>()
            .map_err(context("sliced"))?;
        self.check_declared_container::<VectorForm, T>()
            .map_err(context("vector"))?;
        self.check_declared_rows::<T>().map_err(context("rows"))
    }

    fn elements<T: BinaryField>(&self, pick: fn(&Answers) -> &Words) -> Result<Vec<T>, Mismatch> {
        self.repeated()
            .map(|answers| Ok(T::from_words(pick(answers))?))
            .collect()
    }

    fn check_declared_container<F: Form, T: BinaryField>(&self) -> Result<(), Mismatch> {
        let load = |pick| Ok::<_, Mismatch>(Bulk::<F, T>::from_elements(&self.elements(pick)?)?);
        let (a, b, multiplier) = (
            &load(|x| &x.a)?,
            &load(|x| &x.b)?,
            &T::from_words(&self.multiplier)?,
        );
        let same = |operation: &str, found: Bulk<F, T>, pick: fn(&Answers) -> &Words| {
            compare(operation, &found.to_words(), &self.column(pick))
        };
        same("mul", (a * b)?, |x| &x.product)?;
        same("mul_add", a.mul_add(b, a)?, |x| &x.product_plus_a)?;
        let mut sum = b.clone();
        sum.add_scaled(multiplier, a)?;
        same("add_scaled", sum, |x| &x.scaled_plus_b)?;
        check_unary_operations!(self, a, |name, result, pick| same(name, result, pick));
        compare("trace", &a.trace(), &self.mask(|x| x.trace))?;
        compare(
            "inner_product",
            a.inner_product(b)?.as_words(),
            &self.totals[1],
        )?;
        compare("horner", a.horner(multiplier)?.as_words(), &self.totals[2])?;

        let (size, shift) = self.transform_size_and_shift()?;
        let mut values = a.view(..size)?.to_container();
        let mut expected = Bulk::<F, Element>::from_words(&self.field, &values.to_words())?;
        AdditiveFft::<T>::new(&T::field(), size)?.forward(&mut values, multiplier)?;
        AdditiveFft::<Element>::new(&self.field, size)?.forward(&mut expected, &shift)?;
        compare("forward", &values.to_words(), &expected.to_words())
    }

    fn check_declared_rows<T: BinaryField>(&self) -> Result<(), Mismatch> {
        let (size, shift) = self.transform_size_and_shift()?;
        let (mut rows, count) = (self.elements::<T>(|x| &x.a)?, size.min(16));
        rows.truncate(size);
        let mut expected = words(&rows);
        let mut bytes = super::slices::encode(&self.field, Order::Native, &expected);
        let (fft, own_shift) = (
            AdditiveFft::<T>::new(&T::field(), count)?,
            T::from_words(&self.multiplier)?,
        );
        fft.forward_rows(&Slices::of_bytes(Order::Native), &mut bytes, &own_shift)?;
        AdditiveFft::<Element>::new(&self.field, count)?.forward_rows(
            &self.field.word_slices(),
            &mut expected,
            &shift,
        )?;
        let are_equal = bytes == super::slices::encode(&self.field, Order::Native, &expected);
        compare("forward_rows", &[are_equal.into()], &[1])
    }

    /// Transforms are compared with those of the run-time field, which [`check`](Self::check) compares with the reference.
    fn transform_size_and_shift(&self) -> Result<(usize, Element), Mismatch> {
        let layers = (self.len.max(1).ilog2() as usize).min(self.field.degree());
        Ok((1 << layers, self.field.from_words(&self.multiplier)?))
    }
}
