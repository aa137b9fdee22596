//! The forms of a `field!` type, compared with a sample's answers.

use crate::mismatch::{compare, compare_checked, is_zero};
use crate::reference::Words;
use crate::sample::Answers;
use crate::{Mismatch, Sample};
use ext_basis::{Accumulator, Arithmetic, Backend, BinaryField, Scalar};

impl Sample {
    /// Checks every operation on the elements, the scalars, the batches and the slices of a `field!` type, whose
    /// kernels are compiled in your crate. They run on the [active](Backend::active) back end.
    ///
    /// ```
    /// use ext_basis::Backend;
    ///
    /// ext_basis::field!(Ghash = "poly:128,7,2,1,0");
    /// let sample = verify::Sample::random(&Ghash::field(), 7, 10, 1)?;
    /// for backend in Backend::variants() {
    ///     backend.force();
    ///     sample.check_declared::<Ghash>()?;
    /// }
    /// # Ok::<(), verify::Mismatch>(())
    /// ```
    ///
    /// # Errors
    /// If the sample is of another field; otherwise the first result that differs from the reference's.
    pub fn check_declared<F: BinaryField>(&self) -> Result<(), Mismatch> {
        self.check_is_of::<F>()?;
        let context = |form| {
            move |error| {
                Mismatch(format!(
                    "{}, declared, {form}, on {}: {error}",
                    F::NAME,
                    Backend::active()
                ))
            }
        };
        for answers in &self.answers {
            self.check_form::<F>(answers).map_err(context("elements"))?;
            self.check_form::<Scalar<F>>(answers)
                .map_err(context("scalars"))?;
        }
        self.check_scalar_extras::<F>()
            .map_err(context("scalars"))?;
        self.check_batches::<F>().map_err(context("batches"))?;
        self.check_declared_slices::<F>().map_err(context("slices"))
    }

    pub(super) fn check_is_of<F: BinaryField>(&self) -> Result<(), Mismatch> {
        if F::NAME != self.field.name() {
            return Err(Mismatch(format!(
                "the sample is of {}, not of {}",
                self.field,
                F::NAME
            )));
        }
        Ok(())
    }

    fn check_form<T: Arithmetic>(&self, answers: &Answers) -> Result<(), Mismatch> {
        let (a, b) = (read::<T>(&answers.a)?, read::<T>(&answers.b)?);
        let same = |operation: &str, found: T, expected: &Words| {
            // Equality would see a stray bit above the degree.
            let is_clean = found == read(expected)?;
            compare(operation, &write(found), expected)
                .and(compare(
                    &format!("equality after {operation}"),
                    &[is_clean.into()],
                    &[1],
                ))
                .map_err(|error| Mismatch(format!("{error}, for {a:?} and {b:?}")))
        };
        same("one", T::ONE, &self.constants[0])?;
        same("add", a + b, &answers.sum)?;
        same("mul", a * b, &answers.product)?;
        same("mul_generator", a.mul_generator(), &answers.times_generator)?;
        // A scalar that is the result of a square may be stored with other bits than the same one fresh from an element.
        let again = a.sqrt().square();
        same(
            "is_zero of a difference",
            a.select(&b, (a + again).is_zero()),
            &answers.b,
        )?;
        same("mul of a result", again * b, &answers.product)?;
        for a in [a, again] {
            check_unary_operations!(self, a, |name, result, pick| same(
                name,
                result,
                pick(answers)
            ));
        }
        same(
            "powers",
            a.powers().nth(2).unwrap_or_default(),
            &answers.square,
        )?;
        let picked = |is_set| if is_set { &answers.b } else { &answers.a };
        same("trace", a.select(&b, a.trace()), picked(answers.trace))?;
        same(
            "is_zero",
            a.select(&b, a.is_zero()),
            picked(is_zero(&answers.a)),
        )?;
        compare_checked("divide", b / a, !is_zero(&answers.a), |x| {
            same("divide", x, &answers.quotient)
        })?;
        compare_checked("solve", a.solve(), !answers.trace, |x| {
            same("solve", x, &answers.solution)
        })
    }

    fn check_scalar_extras<F: BinaryField>(&self) -> Result<(), Mismatch> {
        compare(
            "generator",
            &write(Scalar::<F>::GENERATOR),
            &self.constants[1],
        )?;
        let (mut sum, mut products) = (Accumulator::<F>::ZERO, Accumulator::<F>::ZERO);
        for answers in self.answers.iter().cycle().take(self.len) {
            sum += read::<Scalar<F>>(&answers.a)?;
            products.add_product(&read(&answers.a)?, &read(&answers.b)?);
        }
        compare("an accumulated sum", &write(sum.total()), &self.totals[0])?;
        compare(
            "accumulated products",
            &write(products.total()),
            &self.totals[1],
        )
    }
}

fn read<T: Arithmetic>(words: &[u64]) -> Result<T, Mismatch> {
    Ok(T::splat(&T::Element::from_words(words)?))
}

fn write<T: Arithmetic>(value: T) -> Words {
    value.get(0).unwrap_or_default().as_words().to_vec()
}
