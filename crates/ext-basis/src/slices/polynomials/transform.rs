//! The additive FFT from ordinary coefficients, with no heap.
//!
//! Its points and its basis are those of [`AdditiveFft`](crate::AdditiveFft). The polynomial Wⱼ₊₁ is Wⱼ² + Wⱼ times a
//! constant. So, as in Gao and Mateer's transform, each level scales the variable and then expands at y² + y. That leaves
//! the coefficients in the FFT's basis, and the butterflies take those to values.

use super::coefficients::Coefficients;
use crate::algorithms::{Direction, take};
use gf2_core::plan;

/// The transform of one size in one field.
pub(super) struct Transform<'a> {
    field: &'a Coefficients<'a>,
    layers: usize,
    /// A row of `layers + 1` coefficients for each layer j. Its entry l > j is Wⱼ(ω(2ˡ)). Entry j is the value at ω(2ʲ)
    /// before Wⱼ is scaled, and the last one is the inverse of that.
    constants: &'a [u64],
}

impl<'a> Transform<'a> {
    /// Prepares transforms of `size` points, which the field has, and returns the rest of the scratch.
    ///
    /// `AdditiveFft` has the same constants, but on the heap and in the field's own basis, so they are derived anew here.
    #[cfg_attr(not(feature = "std"), inline)]
    pub(super) fn new(
        field: &'a Coefficients<'a>,
        size: usize,
        scratch: &'a mut [u64],
    ) -> (Self, &'a mut [u64]) {
        let (words, layers) = (field.words, size.ilog2() as usize);
        let (constants, scratch) = field.zeros(layers * (layers + 1), scratch);
        let (unscaled, _) = field.zeros(layers, scratch);
        (0..layers).for_each(|l| unscaled[l * words] = 1 << l);
        field.enter(unscaled);
        for (j, row) in constants.chunks_mut((layers + 1) * words).enumerate() {
            let (row, inverse) = row.split_at_mut(layers * words);
            row.copy_from_slice(unscaled);
            inverse.copy_from_slice(&unscaled[j * words..][..words]);
            field.invert_one(inverse);
            let (higher, next) = (
                &mut row[(j + 1) * words..],
                &mut unscaled[(j + 1) * words..],
            );
            field.scale(higher, inverse);
            field.square_each(next, higher);
            field.add(next, higher);
        }
        let transform = Self {
            field,
            layers,
            constants,
        };
        (transform, scratch)
    }

    #[inline]
    fn constant(&self, layer: usize, entry: usize) -> &[u64] {
        let words = self.field.words;
        &self.constants[(layer * (self.layers + 1) + entry) * words..][..words]
    }

    /// The layers of a transform of `values`, in the order in which a change of basis in `direction` takes them.
    #[inline]
    fn ascending(
        &self,
        values: &[u64],
        direction: Direction,
    ) -> impl Iterator<Item = usize> + use<> {
        let layers = self.field.count(values).ilog2() as usize;
        (0..layers).map(move |step| match direction {
            Direction::Forward => step,
            Direction::Inverse => layers - 1 - step,
        })
    }

    /// Changes ordinary coefficients to those in the FFT's basis, or back. Their number is a power of two up to the size.
    /// `scratch` needs one and a half times their length, and two coefficients.
    #[cfg_attr(not(feature = "std"), inline)]
    pub(super) fn change_basis(
        &self,
        values: &mut [u64],
        direction: Direction,
        scratch: &mut [u64],
    ) {
        let (field, is_inverse) = (self.field, direction == Direction::Inverse);
        for layer in self.ascending(values, direction) {
            if !is_inverse {
                self.scale_variable(values, layer, self.constant(layer, layer), scratch);
            }
            plan::expand_at_subspace(field.backend(), field.words << layer, is_inverse, values);
            if is_inverse {
                self.scale_variable(values, layer, self.constant(layer, self.layers), scratch);
            }
        }
    }

    /// Multiplies row i of `values` by `factor`ⁱ. A row has 2^`layer` coefficients.
    #[cfg_attr(not(feature = "std"), inline)]
    fn scale_variable(
        &self,
        values: &mut [u64],
        layer: usize,
        factor: &[u64],
        scratch: &mut [u64],
    ) {
        let (field, words) = (self.field, self.field.words);
        // The constants are public. In a polynomial basis the first is one.
        if factor == field.one {
            return;
        }
        let ([powers], scratch) = take(scratch, values.len() >> layer);
        powers[..words].copy_from_slice(field.one);
        for step in 0..field.count(powers).ilog2() {
            let (known, next) = powers[..(2 * words) << step].split_at_mut(words << step);
            let ([next_power], _) = take(scratch, words);
            next_power.copy_from_slice(&known[known.len() - words..]);
            field.scale(next_power, factor);
            next.copy_from_slice(known);
            field.scale(next, next_power);
        }
        let row = words << layer;
        if layer == 0 {
            field.multiply_each(values, powers);
        } else if row < LEAST_SCALED_ROW {
            let factors = &mut scratch[..values.len()];
            plan::repeat_each(words, powers, 1 << layer, factors);
            field.multiply_each(values, factors);
        } else {
            for (row, power) in values.chunks_mut(row).zip(powers.chunks(words)).skip(1) {
                field.scale(row, power);
            }
        }
    }

    /// Takes coefficients in the FFT's basis to values, or back. `scratch` needs one and a half times their length.
    #[cfg_attr(not(feature = "std"), inline)]
    fn butterflies(&self, values: &mut [u64], direction: Direction, scratch: &mut [u64]) {
        let (field, half) = (self.field, values.len() / 2);
        let ([mut to], scratch) = take(scratch, values.len());
        let (products, mut from) = (&mut scratch[..half], values);
        for step in self.ascending(from, direction) {
            let layer = self.layers - 1 - step;
            self.write_twiddles(layer, products);
            if direction == Direction::Forward {
                field.multiply_each(products, &from[half..]);
                plan::zip_butterflies(field.words, from, products, to);
            } else {
                plan::unzip_butterflies(field.words, from, to);
                field.multiply_each(products, &to[half..]);
                field.add(&mut to[..half], products);
            }
            core::mem::swap(&mut from, &mut to);
        }
        if self.layers % 2 == 1 {
            to.copy_from_slice(from);
        }
    }

    /// Writes the factor of each butterfly of `layer`. The interleaving of the layers above has moved the higher bits of
    /// a value's index to the lowest bits of its place, and the factor is linear in those.
    #[inline]
    fn write_twiddles(&self, layer: usize, twiddles: &mut [u64]) {
        let (field, words) = (self.field, self.field.words);
        twiddles[..words].fill(0);
        for bit in 0..self.layers - 1 {
            let (known, next) = twiddles[..(2 * words) << bit].split_at_mut(words << bit);
            if layer + 1 + bit < self.layers {
                plan::repeat_each(words, self.constant(layer, layer + 1 + bit), 1 << bit, next);
                field.add(next, known);
            } else {
                next.copy_from_slice(known);
            }
        }
    }
}

/// The words in a row from which a call for each row costs less than spreading out the factors.
const LEAST_SCALED_ROW: usize = 32;

impl Coefficients<'_> {
    /// `sum += a * b`, by transforms of `size` points, which hold the product. `scratch` needs 3.5 coefficients for each
    /// point, and those of the transform's constants.
    #[cfg_attr(not(feature = "std"), inline)]
    pub(super) fn add_transformed_product(
        &self,
        sum: &mut [u64],
        [a, b]: [&[u64]; 2],
        size: usize,
        scratch: &mut [u64],
    ) {
        let (transform, scratch) = Transform::new(self, size, scratch);
        let (both, scratch) = self.zeros(2 * size, scratch);
        let (product, other) = both.split_at_mut(size * self.words);
        for (values, factor) in [(&mut *product, a), (&mut *other, b)] {
            values[..factor.len()].copy_from_slice(factor);
            // The basis does not depend on the size, so the zeros at the end need no change.
            let used = self.count(factor).next_power_of_two() * self.words;
            transform.change_basis(&mut values[..used], Direction::Forward, scratch);
            transform.butterflies(values, Direction::Forward, scratch);
        }
        self.multiply_each(product, other);
        transform.butterflies(product, Direction::Inverse, scratch);
        transform.change_basis(product, Direction::Inverse, scratch);
        self.add(sum, &product[..a.len() + b.len() - self.words]);
    }
}
