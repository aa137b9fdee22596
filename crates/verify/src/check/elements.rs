//! Run-time elements, compared with a sample's answers.

use crate::mismatch::{Mismatch, compare, compare_checked, is_zero};
use crate::reference::Words;
use crate::sample::{Answers, Sample};
use ext_basis::subtle::Choice;
use ext_basis::{Element, Field};

impl Sample {
    pub(super) fn check_elements(&self, field: &Field, answers: &Answers) -> Result<(), Mismatch> {
        let (a, b) = (
            &field.from_words(&answers.a)?,
            &field.from_words(&answers.b)?,
        );
        let same = |operation: &str, found: Element, expected: &Words| {
            compare(operation, found.as_words(), expected)
                .map_err(|error| Mismatch(format!("{error}, for {a} and {b}")))
        };
        let updated = |update: &dyn Fn(&mut Element) -> Result<(), ext_basis::Error>| {
            let mut result = b.clone();
            update(&mut result).map(|()| result)
        };
        same("one", field.one(), &self.constants[0])?;
        same("generator", field.generator(), &self.constants[1])?;
        same("add", (a + b)?, &answers.sum)?;
        same("mul", (a * b)?, &answers.product)?;
        same("mul_generator", a.mul_generator(), &answers.times_generator)?;
        same(
            "mul_assign",
            updated(&|b| b.mul_assign(a))?,
            &answers.product,
        )?;
        same(
            "assign_product",
            updated(&|out| out.assign_product(a, b))?,
            &answers.product,
        )?;
        check_unary_operations!(self, a, |name, result, pick| same(
            name,
            result,
            pick(answers)
        ));
        same(
            "assign_square",
            updated(&|out| out.assign_square(a))?,
            &answers.square,
        )?;
        same(
            "a short pow_vartime",
            a.pow_vartime([2, 0]),
            &answers.square,
        )?;
        same(
            "assign_inverse",
            updated(&|out| out.assign_inverse(a))?,
            &answers.inverse,
        )?;
        same("select", a.select(b, Choice::from(0))?, &answers.a)?;
        same("select", a.select(b, Choice::from(1))?, &answers.b)?;
        compare(
            "trace",
            &[a.trace().unwrap_u8().into()],
            &[answers.trace.into()],
        )?;
        compare_checked("invert", a.invert(), !is_zero(&answers.a), |x| {
            same("invert", x, &answers.inverse)
        })?;
        compare_checked("divide", b.divide(a)?, !is_zero(&answers.a), |x| {
            same("divide", x, &answers.quotient)
        })?;
        compare_checked("solve", a.solve(), !answers.trace, |x| {
            same("solve", x, &answers.solution)
        })?;
        for (lower, (factor, product)) in self.subfields.iter().zip(&answers.by_subfield) {
            let factor = lower.from_words(factor)?;
            same("mul_subfield", a.mul_subfield(&factor)?, product)?;
            same("embed", (a * field.embed(&factor)?)?, product)?;
            let coefficients = b.coefficients(lower)?;
            compare(
                "the first coefficient",
                coefficients[0].as_words(),
                factor.as_words(),
            )?;
            same(
                "from_coefficients",
                field.from_coefficients(&coefficients)?,
                &answers.b,
            )?;
        }
        Ok(())
    }
}
