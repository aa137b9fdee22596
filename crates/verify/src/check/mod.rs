//! Every operation of every form, compared with a sample's answers.

/// Checks the operations of one operand that every form has. `$check` sees each one's `$name`, its `$result` for the
/// operand `$a`, and `$pick`, which takes the reference's result from the answers for one value.
macro_rules! check_unary_operations {
    ($sample:expr, $a:expr, |$name:ident, $result:ident, $pick:ident| $check:expr) => {
        check_unary_operations! {
            @each $a, |$name, $result, $pick| $check,
            square() = square;
            sqrt() = sqrt;
            frobenius($sample.frobenius) = frobenius;
            pow(&$sample.exponent) = power;
            pow_vartime(&$sample.exponent) = power;
            invert_or_zero() = inverse;
            solve_or_zero() = solution;
        }
    };
    (@each $a:expr, |$name:ident, $result:ident, $pick:ident| $check:expr, $($method:ident $arguments:tt = $answer:ident;)*) => {$({
        let $pick: fn(&Answers) -> &Words = |answers| &answers.$answer;
        let ($name, $result) = (stringify!($method), $a.$method $arguments);
        $check?;
    })*};
}

mod batches;
mod containers;
mod declared;
mod declared_containers;
mod elements;
mod kinds;
pub(crate) mod matrices;
pub(crate) mod polynomials;
mod slices;
mod transforms;
mod views;

use crate::mismatch::Mismatch;
use crate::reference::Words;
use crate::sample::{Answers, Sample};
use ext_basis::{Backend, Field, Form, SlicedForm, VectorForm};

impl Sample {
    /// Checks every operation on elements, on bit-sliced batches, on vectors, on views of both and on slices, and
    /// the additive FFT.
    ///
    /// # Errors
    /// The first result that differs from the reference's.
    pub fn check(&self, backend: Backend) -> Result<(), Mismatch> {
        let field = self.field.with_backend(backend);
        let context =
            |form| move |error| Mismatch(format!("{}, {form}, on {backend}: {error}", self.field));
        self.answers
            .iter()
            .try_for_each(|answers| self.check_elements(&field, answers))
            .map_err(context("elements"))?;
        self.check_form_of_container::<SlicedForm>(&field)
            .map_err(context("sliced"))?;
        self.check_form_of_container::<VectorForm>(&field)
            .map_err(context("vector"))?;
        self.check_runtime_slices(&field)
            .map_err(context("slices"))?;
        self.check_transforms(&field).map_err(context("FFT"))
    }

    fn check_form_of_container<F: Form>(&self, field: &Field) -> Result<(), Mismatch> {
        self.check_container::<F>(field)?;
        self.check_views::<F>(field)?;
        self.check_moves::<F>(field)
    }

    fn repeated(&self) -> impl Iterator<Item = &Answers> {
        self.answers.iter().cycle().take(self.len)
    }

    fn column(&self, pick: impl Fn(&Answers) -> &Words) -> Words {
        self.repeated().flat_map(pick).copied().collect()
    }

    fn mask(&self, test: impl Fn(&Answers) -> bool) -> Words {
        let mut mask = vec![0; self.len.div_ceil(64)];
        self.repeated()
            .enumerate()
            .for_each(|(i, answers)| mask[i / 64] |= u64::from(test(answers)) << (i % 64));
        mask
    }

    /// The sum of what `pick` takes from each position.
    fn sum(&self, pick: impl Fn(&Answers) -> Option<&Words>) -> Words {
        self.repeated()
            .filter_map(pick)
            .fold(vec![0; self.multiplier.len()], |sum, term| add(&sum, term))
    }
}

/// The sums of coordinates, which need no reference.
fn add(a: &[u64], b: &[u64]) -> Words {
    a.iter().zip(b).map(|(a, b)| a ^ b).collect()
}
