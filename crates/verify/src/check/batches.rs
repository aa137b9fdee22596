//! The batches of a `field!` type, compared with a sample's answers.

use crate::mismatch::compare;
use crate::reference::Words;
use crate::sample::Answers;
use crate::{Mismatch, Sample};
use ext_basis::{Batch, BinaryField};

/// Which of the words of one pair's answers a batch holds.
type Column = fn(&Answers) -> &Words;

impl Sample {
    pub(super) fn check_batches<F: BinaryField>(&self) -> Result<(), Mismatch> {
        // Unoptimised, each temporary batch has a place of its own on the stack, which the caller's may not have room for.
        let thread =
            std::thread::Builder::new().stack_size((1 << 20) + 200 * size_of::<Batch<F>>());
        std::thread::scope(|scope| {
            let check = thread.spawn_scoped(scope, || self.check_batches_here::<F>());
            let check =
                check.map_err(|error| Mismatch(format!("no thread could be started: {error}")))?;
            check
                .join()
                .unwrap_or_else(|panic| std::panic::resume_unwind(panic))
        })
    }

    fn check_batches_here<F: BinaryField>(&self) -> Result<(), Mismatch> {
        let lanes = |column: Column| {
            self.answers
                .iter()
                .cycle()
                .take(Batch::<F>::LANES)
                .map(column)
        };
        let elements = |column| {
            lanes(column)
                .map(|words| F::from_words(words))
                .collect::<Result<Vec<F>, _>>()
        };
        let same = |operation: &str, found: &Batch<F>, expected: Column| {
            let mut stored = vec![F::ZERO; lanes(expected).count()];
            found.store(&mut stored)?;
            stored
                .iter()
                .zip(lanes(expected))
                .try_for_each(|(found, expected)| compare(operation, found.as_words(), expected))
        };
        let (a_elements, b_elements) = (elements(|x| &x.a)?, elements(|x| &x.b)?);
        let (a, b) = (Batch::new(&a_elements)?, Batch::new(&b_elements)?);
        same("add", &(a + b), |x| &x.sum)?;
        same("mul", &(a * b), |x| &x.product)?;
        check_unary_operations!(self, a, |name, result, pick| same(name, &result, pick));

        let mut out = a;
        out += b;
        same("add in place", &out, |x| &x.sum)?;
        out = a;
        out *= b;
        same("mul in place", &out, |x| &x.product)?;
        out.assign_square(&a);
        same("assign_square", &out, |x| &x.square)?;
        out.assign_product(&a, &b);
        same("assign_product", &out, |x| &x.product)?;
        out.assign_inverse_or_zero(&a);
        same("assign_inverse_or_zero", &out, |x| &x.inverse)?;

        // Single elements have been checked already, and are the reference for these.
        let point = b_elements.last().copied().unwrap_or(F::ONE);
        let terms = || a_elements.iter().copied();
        for (operation, found, expected) in [
            ("sum", a.sum(), terms().sum()),
            (
                "inner_product",
                a.inner_product(&b),
                terms().zip(&b_elements).map(|(a, b)| a * b).sum(),
            ),
            (
                "horner",
                a.horner(&point),
                terms().rfold(F::ZERO, |value, term| value * point + term),
            ),
            (
                "mul by an element",
                (a * point).horner(&F::GENERATOR),
                a.horner(&F::GENERATOR) * point,
            ),
        ] {
            compare(operation, found.as_words(), expected.as_words())?;
        }
        Ok(())
    }
}
