//! The additive FFT in each form, compared with direct evaluation and with the other forms.

use super::slices::encode;
use crate::mismatch::{Mismatch, compare};
use crate::reference::Words;
use crate::sample::Sample;
use ext_basis::{AdditiveFft, Bulk, Element, Field, Form, Order, SlicedForm, VectorForm};

impl Sample {
    pub(super) fn check_transforms(&self, field: &Field) -> Result<(), Mismatch> {
        let (size, words) = (self.transform.size, self.multiplier.len());
        let (fft, shift) = (
            &AdditiveFft::new(field, size)?,
            &field.from_words(&self.multiplier)?,
        );
        let coefficients: Words = self
            .answers
            .iter()
            .cycle()
            .take(size)
            .flat_map(|x| &x.a)
            .copied()
            .collect();
        let mut values = coefficients.clone();
        fft.forward_rows(&field.word_slices(), &mut values, shift)?;
        for (index, value) in &self.transform.values {
            compare(
                &format!("point {index} of {size}"),
                &values[index * words..][..words],
                value,
            )?;
        }
        check_container::<SlicedForm>(fft, shift, &coefficients, &values)?;
        check_container::<VectorForm>(fft, shift, &coefficients, &values)?;

        // Column j is the coefficients if j has an odd number of ones, and otherwise zero.
        let columns = (4096 / size / words).clamp(2, 67);
        let order = [Order::Native, Order::Fips, Order::Ghash][self.frobenius % 3];
        let rows = |column: &[u64]| -> Vec<u8> {
            let bytes = encode(field, order, column);
            let row = |value: &[u8]| -> Vec<u8> {
                (0..columns)
                    .flat_map(|j| {
                        value
                            .iter()
                            .map(move |byte| byte * (j.count_ones() % 2) as u8)
                    })
                    .collect()
            };
            bytes.chunks(bytes.len() / size).flat_map(row).collect()
        };
        let (slices, mut bytes) = (field.byte_slices(order), rows(&coefficients));
        fft.forward_rows(&slices, &mut bytes, shift)?;
        compare("forward_rows", &[(bytes == rows(&values)).into()], &[1])?;
        fft.inverse_rows(&slices, &mut bytes, shift)?;
        compare(
            "inverse_rows",
            &[(bytes == rows(&coefficients)).into()],
            &[1],
        )
    }
}

fn check_container<F: Form>(
    fft: &AdditiveFft,
    shift: &Element,
    coefficients: &[u64],
    values: &[u64],
) -> Result<(), Mismatch> {
    let mut container = Bulk::<F>::from_words(fft.field(), coefficients)?;
    fft.forward(&mut container, shift)?;
    compare("forward", &container.to_words(), values)?;
    compare(
        "the unused lanes after forward",
        &[(container == Bulk::from_words(fft.field(), values)?).into()],
        &[1],
    )?;
    // A view that starts within a chunk.
    let mut longer = Bulk::<F>::splat(shift, 1)?;
    longer.extend_from(&container)?;
    fft.inverse(&mut longer.view_mut(1..)?, shift)?;
    compare(
        "inverse",
        &longer.to_words(),
        &[shift.as_words(), coefficients].concat(),
    )
}
