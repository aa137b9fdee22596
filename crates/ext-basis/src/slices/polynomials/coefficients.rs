//! Arithmetic on runs of coefficients, which all the algorithms on polynomials are written over.
//!
//! A coefficient is whole words in the *working basis*. That is the sparse polynomial basis of the field's limbs, if it has
//! them and the CPU has a carry-less multiplier, and otherwise the field's own. So an operation changes the basis once on
//! the way in and once on the way out. The algorithms are compiled once, for every field and every kind of slice.

use crate::algorithms::take;
use crate::field::tiles::TileLayouts;
use crate::layouts::{Format, Limbs, MOST_WORDS, Packing};
use crate::slices::convert::map_slices;
use crate::slices::kernels::{Factors, Kernels};
use crate::slices::scaling::Scaling;
use gf2_core::plan::{self, PackedKernel, PackedTask};
use gf2_core::{Backend, Dense};

/// What a field provides, in its own basis and for the caller's format.
pub(super) struct Sources<'a> {
    pub(super) kernels: Kernels<'a>,
    pub(super) scaling: Scaling<'a>,
    pub(super) limbs: Option<(Limbs, Option<PackedKernel>)>,
    pub(super) write_one: &'a dyn Fn(&mut [u64]),
    pub(super) invert: &'a dyn Fn(&[u64], &mut [u64]),
}

impl Sources<'_> {
    /// Picks the working basis, and calls `task` with its kernels and the rest of the scratch.
    #[cfg_attr(not(feature = "std"), inline)]
    pub(super) fn with_coefficients(
        &self,
        scratch: &mut [u64],
        task: &mut dyn FnMut(&Coefficients, &mut [u64]),
    ) {
        let mut kernels = self.kernels;
        kernels.format.shape.packing = Packing::Words;
        let words = kernels.format.words();
        let ([one, overflow], scratch) = take(scratch, words);
        let mut field = Coefficients {
            words,
            one: &[],
            overflow: None,
            packed: None,
            kernels,
            scaling: self.scaling.on_words(),
            maps: None,
            invert: self.invert,
        };
        match &self.limbs {
            Some((limbs, packed)) if field.backend().carryless_width() > 0 => {
                one.fill(0);
                one[0] = 1;
                overflow.fill(0);
                overflow[0] = limbs.modulus().tail();
                field.maps = kernels.layouts.limbs.and_then(|limbs| limbs.maps());
                field.kernels.layouts = TileLayouts::only(limbs, *packed);
                field.scaling = Scaling::Multiplied(field.kernels);
                (field.overflow, field.packed) = (Some(&*overflow), *packed);
            }
            _ => (self.write_one)(one),
        }
        field.one = one;
        task(&field, scratch);
    }
}

/// One field's kernels in the working basis.
pub(super) struct Coefficients<'a> {
    /// The words in a coefficient.
    pub(super) words: usize,
    /// One, in the working basis.
    pub(super) one: &'a [u64],
    /// x^m, if the working basis is the polynomial basis of the limbs.
    pub(super) overflow: Option<&'a [u64]>,
    /// The kernel of `kernels` for short coefficients. Calling it directly saves time on short runs.
    packed: Option<PackedKernel>,
    /// Kernels on words in the working basis.
    kernels: Kernels<'a>,
    scaling: Scaling<'a>,
    /// The maps into the working basis and back, unless it is the field's own.
    maps: Option<&'a [Dense; 2]>,
    /// Inverts one element in the field's own basis, with zero for zero.
    invert: &'a dyn Fn(&[u64], &mut [u64]),
}

impl Coefficients<'_> {
    #[inline]
    pub(super) fn backend(&self) -> Backend {
        self.kernels.format.backend
    }

    /// The degree of the field.
    #[inline]
    pub(super) fn bits(&self) -> usize {
        self.kernels.format.codec.degree
    }

    /// The number of coefficients in `values`.
    #[inline]
    pub(super) fn count(&self, values: &[u64]) -> usize {
        // This runs in the innermost loops, where a division would show.
        match self.words {
            1 => values.len(),
            words => values.len() / words,
        }
    }

    /// Cuts `count` zeros off the scratch, and returns the rest too.
    #[cfg_attr(not(feature = "std"), inline)]
    #[cfg_attr(feature = "std", inline(never))]
    pub(super) fn zeros<'s>(
        &self,
        count: usize,
        scratch: &'s mut [u64],
    ) -> (&'s mut [u64], &'s mut [u64]) {
        let (taken, rest) = scratch.split_at_mut(count * self.words);
        taken.fill(0);
        (taken, rest)
    }

    /// Cuts room for `count` coefficients off the scratch, with the first `count` of the caller's `values` in it and zeros
    /// after their end.
    #[cfg_attr(not(feature = "std"), inline)]
    pub(super) fn load<'s>(
        &self,
        (format, values): (Format, &[u8]),
        count: usize,
        scratch: &'s mut [u64],
    ) -> (&'s mut [u64], &'s mut [u64]) {
        let whole = count.next_multiple_of(format.elements_per_size());
        let (room, rest) = self.zeros(whole, scratch);
        let values = &values[..values.len().min(format.bytes(whole))];
        self.enter(format.unpack(values, room));
        (&mut room[..count * self.words], rest)
    }

    /// Writes `coefficients` to the caller's `out`, and zeros after them. It overwrites `coefficients` on the way.
    #[cfg_attr(not(feature = "std"), inline)]
    pub(super) fn store(&self, coefficients: &mut [u64], out: (Format, &mut [u8])) {
        self.leave(coefficients);
        self.store_coordinates(coefficients, out);
    }

    /// [`store`](Self::store) for coefficients that have already left the working basis.
    #[cfg_attr(not(feature = "std"), inline)]
    pub(super) fn store_coordinates(
        &self,
        coefficients: &mut [u64],
        (format, out): (Format, &mut [u8]),
    ) {
        let count = self.count(coefficients);
        let whole = count - count % format.elements_per_size();
        let (coefficients, odd_nibble) = coefficients.split_at_mut(whole * self.words);
        let (out, rest) = out.split_at_mut(format.bytes(whole));
        format.pack(coefficients, out);
        rest.fill(0);
        if let [nibble] = odd_nibble {
            rest[0] = *nibble as u8;
        }
    }

    /// Converts from the field's coordinates to the working basis.
    #[inline]
    pub(super) fn enter(&self, values: &mut [u64]) {
        self.map(0, values);
    }

    /// The inverse of [`enter`](Self::enter).
    #[inline]
    pub(super) fn leave(&self, values: &mut [u64]) {
        self.map(1, values);
    }

    #[cfg_attr(not(feature = "std"), inline)]
    #[cfg_attr(feature = "std", inline(never))]
    fn map(&self, index: usize, values: &mut [u64]) {
        if let Some(maps) = self.maps {
            let (format, values) = (self.kernels.format, plan::as_bytes_mut(values));
            map_slices((&[&maps[index]], None), (format, None), (format, values));
        }
    }

    /// `sums[i] += addends[i]`, as far as both reach.
    #[inline]
    pub(super) fn add(&self, sums: &mut [u64], addends: &[u64]) {
        let (sums, addends) = (plan::as_bytes_mut(sums), plan::as_bytes(addends));
        plan::add_bytes(self.backend(), sums, addends);
    }

    /// `values[i] *= factors[i]`. There may be more factors than values.
    #[cfg_attr(not(feature = "std"), inline)]
    #[cfg_attr(feature = "std", inline(never))]
    pub(super) fn multiply_each(&self, values: &mut [u64], factors: &[u64]) {
        let factors = &factors[..values.len()];
        match self.packed {
            Some(kernel) => kernel.run(self.backend(), PackedTask::Product(values, None, factors)),
            None => self.kernels.multiply(
                plan::as_bytes_mut(values),
                Factors::Each(None, plan::as_bytes(factors)),
            ),
        }
    }

    /// `out[i] = values[i]²`.
    #[inline]
    pub(super) fn square_each(&self, out: &mut [u64], values: &[u64]) {
        out.copy_from_slice(values);
        self.multiply_each(out, values);
    }

    /// `values[i] *= factor`, where the factor is the first coefficient of its slice.
    #[cfg_attr(not(feature = "std"), inline)]
    #[cfg_attr(feature = "std", inline(never))]
    pub(super) fn scale(&self, values: &mut [u64], factor: &[u64]) {
        match self.packed {
            Some(kernel) => kernel.run(self.backend(), PackedTask::Scale(values, factor)),
            None => self.scaling.apply_coordinates(values, factor, None),
        }
    }

    /// `sums[i] += factor * values[i]`, where the factor is the first coefficient of its slice. There may be more sums than
    /// values.
    #[cfg_attr(not(feature = "std"), inline)]
    #[cfg_attr(feature = "std", inline(never))]
    pub(super) fn add_scaled(&self, sums: &mut [u64], factor: &[u64], values: &[u64]) {
        let sums = &mut sums[..values.len()];
        match self.packed {
            Some(kernel) => kernel.run(self.backend(), PackedTask::AddScaled(sums, values, factor)),
            None => self.scaling.apply_coordinates(sums, factor, Some(values)),
        }
    }

    /// Sets the one coefficient `sum` to the sum of the products `a[i] * b[i]`.
    #[inline]
    pub(super) fn inner_product(&self, sum: &mut [u64], a: &[u64], b: &[u64]) {
        sum.fill(0);
        self.kernels
            .inner_product(plan::as_bytes(a), plan::as_bytes(b), sum);
    }

    /// Inverts one coefficient. Zero stays zero.
    #[cfg_attr(not(feature = "std"), inline)]
    #[cfg_attr(feature = "std", inline(never))]
    pub(super) fn invert_one(&self, value: &mut [u64]) {
        let (own, backend) = (&mut [0; MOST_WORDS][..self.words], self.backend());
        let Some([into, back]) = self.maps else {
            own.copy_from_slice(value);
            return (self.invert)(own, value);
        };
        const SIZED: &str = "the maps have the field's degree";
        let inverse = &mut [0; MOST_WORDS][..self.words];
        back.apply(backend, value, own).expect(SIZED);
        (self.invert)(own, inverse);
        into.apply(backend, inverse, value).expect(SIZED);
    }

    /// Inverts all `values`, of which there is at least one. If any is zero, all become zero. `scratch` needs twice their
    /// length, and a coefficient for each bit of their number.
    #[cfg_attr(not(feature = "std"), inline)]
    pub(super) fn invert_all(&self, values: &mut [u64], scratch: &mut [u64]) {
        if values.len() == self.words {
            return self.invert_one(values);
        }
        // The inverse of a is b / ab, so pairing the values halves the inversions. An odd one is paired with one.
        let (low, high) = values.split_at_mut(self.count(values).div_ceil(2) * self.words);
        let ([products], scratch) = take(scratch, low.len());
        products.copy_from_slice(low);
        self.multiply_each(&mut products[..high.len()], high);
        self.invert_all(products, scratch);
        let (paired, odd) = low.split_at_mut(high.len());
        paired.swap_with_slice(high);
        self.multiply_each(paired, products);
        self.multiply_each(high, products);
        odd.copy_from_slice(&products[high.len()..]);
    }
}
