//! Ranges of containers, and the operations that move elements.

use super::add;
use crate::mismatch::{Mismatch, compare};
use crate::reference::Words;
use crate::sample::{Answers, Sample};
use ext_basis::{Bulk, Field, Form};

/// Equality also sees the unused lanes, which must have stayed zero.
fn same<F: Form>(operation: &str, found: &Bulk<F>, expected: &[u64]) -> Result<(), Mismatch> {
    compare(operation, &found.to_words(), expected)?;
    let is_clean = *found == Bulk::from_words(found.field(), expected)?;
    compare(
        &format!("the unused lanes after {operation}"),
        &[is_clean.into()],
        &[1],
    )
}

impl Sample {
    pub(super) fn check_views<F: Form>(&self, field: &Field) -> Result<(), Mismatch> {
        let ([start, end], words) = (self.cuts, self.multiplier.len());
        let part = |pick: fn(&Answers) -> &Words, from: usize, to: usize| {
            self.column(pick)[from * words..to * words].to_vec()
        };
        let (a, b) = (
            Bulk::<F>::from_words(field, &self.column(|x| &x.a))?,
            Bulk::<F>::from_words(field, &self.column(|x| &x.b))?,
        );
        let (middle, products) = (a.view(start..end)?, part(|x| &x.product, start, end));
        same(
            "a view",
            &middle.to_container(),
            &part(|x| &x.a, start, end),
        )?;
        same(
            "a product of views",
            &(middle * b.view(start..)?.view(..end - start)?)?,
            &products,
        )?;
        let sum = products
            .chunks(words)
            .fold(vec![0; words], |sum, term| add(&sum, term));
        compare(
            "an inner product of views",
            middle.inner_product(&b.view(start..end)?)?.as_words(),
            &sum,
        )?;

        // Three neighbours change in turn, and none may disturb another.
        let mut result = a.clone();
        let (mut before_end, mut last) = result.split_at_mut(end)?;
        let (mut first, mut middle) = before_end.split_at_mut(start)?;
        middle.mul_assign(&b.view(start..end)?)?;
        last.pow_assign(&[]);
        first.square_assign();
        last.mul_assign(&b.view(end..)?)?;
        if let Some(value) = middle.get(0) {
            middle.set(0, &field.one())?;
            compare("set", &middle.view(..1)?.to_words(), &self.constants[0])?;
            middle.set(0, &value)?;
        }
        let expected = [
            part(|x| &x.square, 0, start),
            products,
            part(|x| &x.b, end, self.len),
        ];
        same("changes to neighbouring views", &result, &expected.concat())
    }

    pub(super) fn check_moves<F: Form>(&self, field: &Field) -> Result<(), Mismatch> {
        let ([start, end], words) = (self.cuts, self.multiplier.len());
        let (a_words, b_words) = (self.column(|x| &x.a), self.column(|x| &x.b));
        let (a, b) = (
            Bulk::<F>::from_words(field, &a_words)?,
            Bulk::<F>::from_words(field, &b_words)?,
        );
        let both = a.interleave(&b)?;
        same(
            "interleave",
            &both,
            &self
                .repeated()
                .flat_map(|x| [&x.a, &x.b])
                .flatten()
                .copied()
                .collect::<Words>(),
        )?;
        let (even, odd) = both.deinterleave()?;
        same("deinterleave", &even, &a_words).and(same("deinterleave", &odd, &b_words))?;

        let mut grown = a.clone();
        grown.truncate(start);
        same("truncate", &grown, &a_words[..start * words])?;
        grown.extend(&a.view(start..end)?.to_elements())?;
        grown.extend_from(&a.view(end..)?)?;
        grown.extend_from(&b)?;
        same("extend", &grown, &[a_words.clone(), b_words].concat())?;

        let challenge = field.from_words(&self.multiplier)?;
        let folded = add(
            &add(&a_words, &self.column(|x| &x.scaled)),
            &self.column(|x| &x.b_scaled),
        );
        same("fold", &grown.fold(&challenge)?, &folded)?;
        grown.fold_assign(&challenge)?;
        grown.push(&challenge)?;
        same(
            "fold_assign and push",
            &grown,
            &[folded, self.multiplier.clone()].concat(),
        )
    }
}
