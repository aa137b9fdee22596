//! Products of a subfield's values with a large field's.

use super::{Embedding, LinearImage};
use crate::bulk::{Form, Values, ValuesMut, add_by_basis, scratch};
use crate::field::element::SingleProducts;
use crate::layouts::{Format, MOST_WORDS, Packing};
use crate::slices::{Kernels, map_slices};
use crate::{Block, Error, FieldElement, Order, Slices, Unit};
use gf2_core::plan::{self, CHUNK};

impl<A: FieldElement, B: FieldElement> Embedding<A, B> {
    /// The product of `value` and the image of `factor`.
    pub fn mul(&self, value: &B, factor: &A) -> Result<B, Error> {
        value.check_in(self.target())?;
        let mut product = self.zeros.1.clone();
        value.write_product(
            value.words(),
            self.apply(factor)?.words(),
            product.words_mut(),
        );
        Ok(product)
    }

    /// Multiplies `values` by the images of `factors`, in place.
    pub fn mul_assign<F: Form>(
        &self,
        values: &mut impl ValuesMut<F, B>,
        factors: &impl Values<F, A>,
    ) -> Result<(), Error> {
        self.target()
            .check_same(values.span().field)
            .and(self.source().check_same(factors.span().field))?;
        factors
            .span()
            .multiply_into(values.span_mut(), Some(&self.map))
    }

    /// The sum of the products of `values` and the images of `factors`. Up to degree 8, the factors are never
    /// embedded, and it is faster than an inner product in the large field.
    pub fn inner_product<F: Form>(
        &self,
        values: &impl Values<F, B>,
        factors: &impl Values<F, A>,
    ) -> Result<B, Error> {
        self.target()
            .check_same(values.span().field)
            .and(self.source().check_same(factors.span().field))?;
        let mut sum = self.zeros.1.clone();
        factors
            .span()
            .inner_product_with(
                values.span(),
                Some(&self.map),
                &self.zeros.1.single_products(),
                sum.words_mut(),
            )
            .map(|()| sum)
    }

    /// [`inner_product`](Self::inner_product) for `values` in a slice of the kind `large`, and `factors` in one
    /// of the kind `small`.
    pub fn inner_product_slices<U: Unit, V: Unit>(
        &self,
        large: &Slices<B, V>,
        values: &[V],
        small: &Slices<A, U>,
        factors: &[U],
    ) -> Result<B, Error> {
        large
            .zero()
            .check_in(self.target())
            .and(small.zero().check_in(self.source()))?;
        let count = large.count(values.len())?;
        let (values, factors) = (
            large.input(values, values.len())?,
            small.input(factors, small.len_of(count)?)?,
        );
        let (mut sum, factors) = (self.zeros.1.clone(), (small.format(), factors));
        if self.source().degree() <= 8 {
            let products = self.zeros.1.single_products();
            add_by_bits(
                &self.map,
                &products,
                (large.format(), values),
                factors,
                sum.words_mut(),
            );
        } else {
            let map = (&self.map, large.update_kernel());
            add_by_images(map, (large.kernels(), values), factors, sum.words_mut());
        }
        Ok(sum)
    }
}

/// Elements that are converted at once.
const TILE: usize = 512;

/// Adds the inner product to `sum`, embedding the factors a tile at a time.
fn add_by_images(
    (map, kernel): (&LinearImage, Option<plan::UpdateKernel>),
    (large, values): (Kernels, &[u8]),
    (small, factors): (Format, &[u8]),
    sum: &mut [u64],
) {
    let step = large.format.bytes(TILE);
    scratch::with(step / 64, |scratch| {
        for (values, factors) in values.chunks(step).zip(factors.chunks(small.bytes(TILE))) {
            let (images, part) = (
                &mut plan::as_bytes_mut(Block::as_words_mut(scratch))[..values.len()],
                &mut [0; MOST_WORDS][..sum.len()],
            );
            map_slices(
                (&[&map.table], kernel),
                (small, Some(factors)),
                (large.format, images),
            );
            large.inner_product(values, images, part);
            gf2_core::xor_assign(sum, part);
        }
    });
}

/// Adds the inner product to `sum`, for factors of at most 8 bits. Each value goes into one partial sum for each bit that
/// its factor has, and only those sums are multiplied.
fn add_by_bits(
    map: &LinearImage,
    products: &dyn SingleProducts,
    (large, values): (Format, &[u8]),
    (small, factors): (Format, &[u8]),
    sum: &mut [u64],
) {
    let words = sum.len();
    let (mut bytes, mut unpacked, mut sums) = ([0; TILE / 8], [0; TILE], [0; 8 * MOST_WORDS]);
    scratch::with(2 * TILE / CHUNK * words, |scratch| {
        let (spare, limbs) = scratch.split_at_mut(TILE / CHUNK * words);
        for (values, factors) in values
            .chunks(large.bytes(TILE))
            .zip(factors.chunks(small.bytes(TILE)))
        {
            let count = small.count(factors.len());
            let bytes = &mut bytes[..count.div_ceil(CHUNK)];
            match small.packing {
                Packing::Bytes(Order::Native | Order::Polyval) => {
                    plan::as_bytes_mut(bytes)[..count].copy_from_slice(factors)
                }
                _ => plan::as_bytes_mut(bytes)
                    .iter_mut()
                    .zip(small.read(factors, &mut unpacked))
                    .for_each(|(byte, &word)| *byte = word as u8),
            }
            bytes
                .iter_mut()
                .for_each(|word| *word = u64::from_le(*word));
            plan::to_limbs(
                large.backend,
                large.read(values, Block::as_words_mut(spare)),
                words,
                limbs,
            );
            plan::sum_by_bits(large.backend, bytes, limbs, words, &mut sums);
        }
    });
    add_by_basis(
        products,
        Some(map),
        sums.chunks_exact(words).take(map.from.degree()),
        |sum, out| out.copy_from_slice(sum),
        sum,
    );
}
