//! Whole containers, compared with a sample's answers.

use crate::mismatch::{Mismatch, compare, compare_checked, is_zero};
use crate::reference::Words;
use crate::sample::{Answers, Sample};
use ext_basis::{Bulk, Field, Form, Order};

impl Sample {
    pub(super) fn check_container<F: Form>(&self, field: &Field) -> Result<(), Mismatch> {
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
        let listed: Words = a.iter().flat_map(|x| x.as_words().to_vec()).collect();
        compare("iter", &listed, &fetched)?;
        for order in [Order::Native, Order::Fips, Order::Ghash] {
            let bytes = super::slices::encode(field, order, &fetched);
            compare("to_bytes", &[(a.to_bytes(order) == bytes).into()], &[1])?;
            same(
                "from_bytes",
                Bulk::from_bytes(field, &bytes, order)?,
                &|x| &x.a,
            )?;
        }
        same("add", (a + b)?, &|x| &x.sum)?;
        same("mul into the second operand", (a * b.clone())?, &|x| {
            &x.product
        })?;
        same(
            "add_scaled",
            updated(&|out| out.assign(b).and(out.add_scaled(multiplier, a)))?,
            &|x| &x.scaled_plus_b,
        )?;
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
        check_unary_operations!(self, a, |name, result, pick| same(name, result, &pick));
        same(
            "assign_square",
            updated(&|out| out.add_assign(b).and(out.assign_square(a)))?,
            &|x| &x.square,
        )?;
        same("pow_vartime by zero", (a.pow_vartime([0]) * b)?, &|x| &x.b)?;
        same("pow by zero", (a.pow(&[]) * b)?, &|x| &x.b)?;
        same(
            "assign_inverse",
            updated(&|out| out.add_assign(b).and(out.assign_inverse(a)))?,
            &|x| &x.inverse,
        )?;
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
        compare(
            "inner_product_bits",
            b.inner_product_bits(&traces)?.as_words(),
            &self.sum(|x| x.trace.then_some(&x.b)),
        )?;
        compare("horner", a.horner(multiplier)?.as_words(), &self.totals[2])?;
        for (level, lower) in self.subfields.iter().enumerate() {
            let lower = lower.with_backend(field.backend());
            let factors = Bulk::<F>::from_words(&lower, &self.column(|x| &x.by_subfield[level].0))?;
            same("mul_subfield", a.mul_subfield(&factors)?, &|x| {
                &x.by_subfield[level].1
            })?;
            compare(
                "inner_product_subfield",
                a.inner_product_subfield(&factors)?.as_words(),
                &self.sum(|x| Some(&x.by_subfield[level].1)),
            )?;
            same("embed", (a * Bulk::embed(field, &factors)?)?, &|x| {
                &x.by_subfield[level].1
            })?;
        }
        Ok(())
    }
}
