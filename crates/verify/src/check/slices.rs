//! The kernels on slices, compared with a sample's answers.

use super::add;
use crate::mismatch::{Mismatch, compare};
use crate::reference::Words;
use crate::sample::{Answers, Sample};
use ext_basis::{BinaryField, Field, FieldElement, Order, Slices, Unit};

/// The bytes of elements, by the encoding of single ones.
pub(super) fn encode(field: &Field, order: Order, words: &[u64]) -> Vec<u8> {
    let element = |words| field.from_words(words).expect("the sample holds elements");
    words
        .chunks(field.degree().div_ceil(64))
        .flat_map(|words| element(words).to_bytes(order))
        .collect()
}

/// Elements of one word each as integers that hold them.
pub(super) fn integers<U: TryFrom<u64>>(words: &[u64]) -> Vec<U> {
    let integer = |&word| U::try_from(word).ok().expect("the field fits the integer");
    words.iter().map(integer).collect()
}

/// Elements of one word each, two to a byte. An odd number of them ends in a zero.
pub(super) fn nibbles(words: &[u64]) -> Vec<u8> {
    let byte = |pair: &[u64]| pair.iter().rfold(0, |byte, &word| byte << 4 | word as u8);
    words.chunks(2).map(byte).collect()
}

/// One kind of slice, with the ways to it from coordinates.
struct Kind<'a, E, U> {
    slices: Slices<E, U>,
    /// The units that come before each slice in its allocation, and so set its alignment.
    offset: usize,
    element: &'a dyn Fn(&[u64]) -> E,
    units: &'a dyn Fn(&[u64]) -> Vec<U>,
}

impl Sample {
    pub(super) fn check_runtime_slices(&self, field: &Field) -> Result<(), Mismatch> {
        let element = &|words: &[u64]| field.from_words(words).expect("the sample holds elements");
        self.check_slices(Kind {
            slices: field.word_slices(),
            offset: 1,
            element,
            units: &<[u64]>::to_vec,
        })?;
        for (order, offset) in [
            (Order::Native, 0),
            (Order::Polyval, 1),
            (Order::Fips, 8),
            (Order::Ghash, 3),
        ] {
            self.check_slices(Kind {
                slices: field.byte_slices(order),
                offset,
                element,
                units: &|words| encode(field, order, words),
            })
            .map_err(|error| Mismatch(format!("{error}, in the order {order:?}")))?;
        }
        let named = |kind: &'static str| move |error| Mismatch(format!("{error}, on {kind}"));
        if let Ok(slices) = field.u16_slices() {
            self.check_slices(Kind {
                slices,
                offset: 1,
                element,
                units: &integers,
            })
            .map_err(named("u16"))?;
        }
        if let Ok(slices) = field.u32_slices() {
            self.check_slices(Kind {
                slices,
                offset: 1,
                element,
                units: &integers,
            })
            .map_err(named("u32"))?;
        }
        if let Ok(slices) = field.nibble_slices() {
            self.check_slices(Kind {
                slices,
                offset: 1,
                element,
                units: &nibbles,
            })
            .map_err(named("nibbles"))?;
        }
        Ok(())
    }

    pub(super) fn check_declared_slices<F: BinaryField>(&self) -> Result<(), Mismatch> {
        let element = &|words: &[u64]| F::from_words(words).expect("the sample holds elements");
        let units = &|words: &[u64]| words.chunks(self.multiplier.len()).map(element).collect();
        self.check_slices(Kind {
            slices: Slices::of_elements(),
            offset: 1,
            element,
            units,
        })?;
        self.check_slices(Kind {
            slices: Slices::of_bytes(Order::Fips),
            offset: 1,
            element,
            units: &|words| encode(&self.field, Order::Fips, words),
        })
    }

    fn check_slices<E: FieldElement + PartialEq, U: Unit + PartialEq + Default>(
        &self,
        kind: Kind<E, U>,
    ) -> Result<(), Mismatch> {
        let Kind {
            slices,
            offset,
            element,
            units,
        } = kind;
        // The answers repeat, so two periods are encoded, which are whole bytes even as nibbles, and then what is left.
        let padded = |pick: &dyn Fn(&Answers) -> Words| -> Vec<U> {
            let (period, words) = (2 * self.answers.len(), self.multiplier.len());
            let column = self
                .answers
                .iter()
                .flat_map(pick)
                .collect::<Words>()
                .repeat(2);
            let periods = if self.len < period {
                Vec::new()
            } else {
                units(&column).repeat(self.len / period)
            };
            [
                vec![U::default(); offset],
                periods,
                units(&column[..self.len % period * words]),
            ]
            .concat()
        };
        let (padded_a, padded_b) = (padded(&|x| x.a.clone()), padded(&|x| x.b.clone()));
        let (a, b, factor) = (
            &padded_a[offset..],
            &padded_b[offset..],
            &element(&self.multiplier),
        );
        let holds = |operation: &str, is_equal: bool| compare(operation, &[is_equal.into()], &[1]);
        // Each operation starts from b.
        let same = |operation: &str,
                    update: &dyn Fn(&mut [U]) -> Result<(), ext_basis::Error>,
                    pick: fn(&Answers) -> &Words| {
            let mut result = padded_b.clone();
            update(&mut result[offset..])?;
            holds(operation, result == padded(&|x| pick(x).clone()))
        };
        let prepared = slices.prepare(factor)?;
        same("add_assign", &|b| slices.add_assign(b, a), |x| &x.sum)?;
        same("mul_assign", &|b| slices.mul_assign(b, a), |x| &x.product)?;
        same(
            "assign_product",
            &|out| slices.assign_product(out, a, a),
            |x| &x.square,
        )?;
        same("scale_assign", &|b| slices.scale_assign(b, factor), |x| {
            &x.b_scaled
        })?;
        same(
            "a prepared scale_assign",
            &|b| prepared.scale_assign(b),
            |x| &x.b_scaled,
        )?;
        same("add_scaled", &|b| slices.add_scaled(b, factor, a), |x| {
            &x.scaled_plus_b
        })?;
        same(
            "a prepared add_scaled",
            &|b| prepared.add_scaled(b, a),
            |x| &x.scaled_plus_b,
        )?;
        same(
            "invert_or_zero_assign",
            &|out| {
                out.copy_from_slice(a);
                slices.invert_or_zero_assign(out)
            },
            |x| &x.inverse,
        )?;
        holds(
            "inner_product",
            slices.inner_product(a, b)? == element(&self.totals[1]),
        )?;
        let masked = slices.inner_product_bits(b, &self.mask(|x| x.trace))?;
        holds(
            "inner_product_bits",
            masked == element(&self.sum(|x| x.trace.then_some(&x.b))),
        )?;

        // The rows are a and b in turn, and the entries are zero, one and the multiplier in no order.
        let (outputs, rows) = (
            1 + self.frobenius % 5,
            [1, 2, 3, 18][self.exponent[0] as usize % 4],
        );
        let choice =
            |i: usize, j: usize| (self.exponent[0].rotate_left((i * rows + j) as u32) % 3) as usize;
        let entries = [
            element(&vec![0; self.multiplier.len()]),
            element(&self.constants[0]),
            factor.clone(),
        ];
        let matrix: Vec<E> = (0..outputs * rows)
            .map(|at| entries[choice(at / rows, at % rows)].clone())
            .collect();
        let mut out = vec![b.to_vec(); outputs];
        let (mut by_prepared, sources) = (out.clone(), &[a, b].repeat(rows)[..rows]);
        slices.assign_matrix_product(&mut out, &matrix, sources)?;
        slices
            .prepare_matrix(&matrix, outputs, rows)?
            .assign_product(&mut by_prepared, sources)?;
        holds("a prepared matrix", by_prepared == out)?;
        out.iter().enumerate().try_for_each(|(i, found)| {
            let expected = padded(&|x| {
                let terms = (0..rows).filter_map(|j| {
                    Some(
                        [[&x.a, &x.scaled], [&x.b, &x.b_scaled]][j % 2]
                            [choice(i, j).checked_sub(1)?],
                    )
                });
                terms.fold(vec![0; x.a.len()], |sum, term| add(&sum, term))
            });
            holds("assign_matrix_product", *found == expected[offset..])
        })
    }
}
