//! Every operation of every form, compared with a sample's answers.

use crate::mismatch::{Mismatch, compare, compare_checked, is_zero};
use crate::sample::{Answers, Sample, Words};
use ext_basis::subtle::Choice;
use ext_basis::{Backend, Bulk, Element, Field, Form, SlicedForm, VectorForm};

impl Sample {
    /// Checks every operation on elements, on bit-sliced batches and on vectors.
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
        self.check_container::<SlicedForm>(&field)
            .map_err(context("sliced"))?;
        self.check_container::<VectorForm>(&field)
            .map_err(context("vector"))
    }

    fn check_elements(&self, field: &Field, answers: &Answers) -> Result<(), Mismatch> {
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
        same("square", a.square(), &answers.square)?;
        same(
            "assign_square",
            updated(&|out| out.assign_square(a))?,
            &answers.square,
        )?;
        same("sqrt", a.sqrt(), &answers.sqrt)?;
        same("frobenius", a.frobenius(self.frobenius), &answers.frobenius)?;
        same("pow", a.pow(&self.exponent), &answers.power)?;
        same("pow_vartime", a.pow_vartime(&self.exponent), &answers.power)?;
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
        same("solve_or_zero", a.solve_or_zero(), &answers.solution)?;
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
        }
        Ok(())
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

    fn check_container<F: Form>(&self, field: &Field) -> Result<(), Mismatch> {
        let load = |pick: fn(&Answers) -> &Words| Bulk::<F>::from_words(field, &self.column(pick));
        let (a, b, multiplier) = (
            &load(|x| &x.a)?,
            &load(|x| &x.b)?,
            &field.from_words(&self.multiplier)?,
        );
        let same = |operation: &str, found: Bulk<F>, pick: &dyn Fn(&Answers) -> &Words| {
            let expected = self.column(pick);
            compare(operation, &found.to_words(), &expected)?;
            // Equality also sees the unused lanes, which must have stayed zero.
            let is_clean = found == Bulk::from_words(field, &expected)?;
            compare(
                &format!("the unused lanes after {operation}"),
                &[is_clean.into()],
                &[1],
            )
        };
        let updated = |update: &dyn Fn(&mut Bulk<F>) -> Result<(), ext_basis::Error>| {
            let mut result = a.clone();
            update(&mut result).map(|()| result)
        };
        let (zeros, traces) = (self.mask(|x| is_zero(&x.a)), self.mask(|x| x.trace));
        same("new", Bulk::new(field, &a.to_elements())?, &|x| &x.a)?;
        let fetched: Words = (0..=self.len)
            .filter_map(|i| a.get(i))
            .flat_map(|x| x.as_words().to_vec())
            .collect();
        compare("get", &fetched, &self.column(|x| &x.a))?;
        same("add", (a + b)?, &|x| &x.sum)?;
        same("mul", (a * b)?, &|x| &x.product)?;
        same(
            "assign_product",
            updated(&|out| out.assign_product(b, a))?,
            &|x| &x.product,
        )?;
        same("mul_add", a.mul_add(b, a)?, &|x| &x.product_plus_a)?;
        same(
            "add_product_assign",
            updated(&|out| out.add_product_assign(b, a))?,
            &|x| &x.product_plus_a,
        )?;
        same("scale", a.scale(multiplier)?, &|x| &x.scaled)?;
        same("splat", (a * Bulk::splat(multiplier, self.len)?)?, &|x| {
            &x.scaled
        })?;
        same("square", a.square(), &|x| &x.square)?;
        same(
            "assign_square",
            updated(&|out| out.add_assign(b).and(out.assign_square(a)))?,
            &|x| &x.square,
        )?;
        same("sqrt", a.sqrt(), &|x| &x.sqrt)?;
        same("frobenius", a.frobenius(self.frobenius), &|x| &x.frobenius)?;
        same("pow", a.pow(&self.exponent), &|x| &x.power)?;
        same("pow_vartime", a.pow_vartime(&self.exponent), &|x| &x.power)?;
        same("pow_vartime by zero", (a.pow_vartime([0]) * b)?, &|x| &x.b)?;
        same("pow by zero", (a.pow(&[]) * b)?, &|x| &x.b)?;
        same("invert_or_zero", a.invert_or_zero(), &|x| &x.inverse)?;
        same(
            "assign_inverse",
            updated(&|out| out.add_assign(b).and(out.assign_inverse(a)))?,
            &|x| &x.inverse,
        )?;
        same("solve_or_zero", a.solve_or_zero(), &|x| &x.solution)?;
        same("select", a.select(b, &traces)?, &|x| {
            if x.trace { &x.b } else { &x.a }
        })?;
        same(
            "horner_each",
            a.horner_each(&[multiplier.clone(), field.one(), multiplier.clone()])?,
            &|x| &x.quadratic,
        )?;
        compare("trace", &a.trace(), &traces)?;
        compare("is_zero", &a.is_zero(), &zeros)?;
        compare_checked("invert", a.invert(), is_zero(&zeros), |x| {
            same("invert", x, &|x| &x.inverse)
        })?;
        compare_checked("divide", b.divide(a)?, is_zero(&zeros), |x| {
            same("divide", x, &|x| &x.quotient)
        })?;
        compare_checked("solve", a.solve(), is_zero(&traces), |x| {
            same("solve", x, &|x| &x.solution)
        })?;
        compare("sum", a.sum().as_words(), &self.totals[0])?;
        compare(
            "inner_product",
            a.inner_product(b)?.as_words(),
            &self.totals[1],
        )?;
        compare("horner", a.horner(multiplier)?.as_words(), &self.totals[2])?;
        for (level, lower) in self.subfields.iter().enumerate() {
            let lower = lower.with_backend(field.backend());
            let factors = Bulk::<F>::from_words(&lower, &self.column(|x| &x.by_subfield[level].0))?;
            same("mul_subfield", a.mul_subfield(&factors)?, &|x| {
                &x.by_subfield[level].1
            })?;
            same("embed", (a * Bulk::embed(field, &factors)?)?, &|x| {
                &x.by_subfield[level].1
            })?;
        }
        Ok(())
    }
}
