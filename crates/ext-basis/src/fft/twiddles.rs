//! The factors of the butterflies.
//!
//! Layer j pairs the indices that differ in bit j, and its factor is Wⱼ at the point of the index's higher
//! bits. Wⱼ is linear, so that is Wⱼ(shift) plus Wⱼ(ω(2ˡ)) for each higher bit l that is set.

use crate::bulk::Buffer;
use crate::field::element::SingleProducts;
use crate::layouts::MOST_WORDS;
use crate::{Block, Field};

/// Field values of `words` words each: coordinates, or any linear image of those. They may be secret, so they lie in a
/// [`Buffer`], which can clear itself.
#[derive(Clone)]
pub(super) struct Table {
    words: usize,
    values: Buffer,
}

impl Table {
    fn zeros(words: usize, count: usize) -> Self {
        Self {
            words,
            values: Buffer::zeros((words * count).div_ceil(8)).expect("the table is small"),
        }
    }

    #[inline]
    pub(super) fn get(&self, index: usize) -> &[u64] {
        &Block::as_words(&self.values)[index * self.words..][..self.words]
    }

    fn get_mut(&mut self, index: usize) -> &mut [u64] {
        &mut Block::as_words_mut(&mut self.values)[index * self.words..][..self.words]
    }

    /// The first `count` values in another form, of `words` words.
    pub(super) fn converted(
        &self,
        count: usize,
        words: usize,
        convert: impl Fn(&[u64], &mut [u64]),
    ) -> Self {
        let mut table = Self::zeros(words, count);
        (0..count).for_each(|index| convert(self.get(index), table.get_mut(index)));
        table
    }
}

/// The index of Wⱼ(ω(2ˡ)) in a table of those values, for j < l.
pub(super) fn entry(j: usize, l: usize) -> usize {
    l * (l - 1) / 2 + j
}

/// The polynomials Wⱼ of a field.
#[derive(Clone)]
pub(super) struct Subspaces {
    pub(super) field: Field,
    pub(super) layers: usize,
    /// What Wⱼ is multiplied by, so that it is one at ω(2ʲ).
    scales: Table,
    /// The coordinates of each [`entry`].
    pub(super) at_basis: Table,
}

impl Subspaces {
    /// `invert(a, out)` and `products` compute in `field`.
    pub(super) fn new(
        field: &Field,
        layers: usize,
        products: &dyn SingleProducts,
        invert: &dyn Fn(&[u64], &mut [u64]),
    ) -> Self {
        let words = field.words();
        let mut subspaces = Self {
            field: field.clone(),
            layers,
            scales: Table::zeros(words, layers),
            at_basis: Table::zeros(words, layers * layers),
        };
        for l in 0..layers {
            let value = &mut [0; MOST_WORDS][..words];
            value[0] = 1 << l;
            for j in 0..l {
                let mut scaled = [0; MOST_WORDS];
                subspaces.step(products, j, value, &mut scaled[..words]);
                subspaces
                    .at_basis
                    .get_mut(entry(j, l))
                    .copy_from_slice(&scaled[..words]);
            }
            invert(value, subspaces.scales.get_mut(l));
        }
        subspaces
    }

    /// The number of entries.
    pub(super) fn entries(&self) -> usize {
        self.layers * self.layers.saturating_sub(1) / 2
    }

    /// Takes `unscaled`, the value of Wⱼ at some point before its scaling. Writes the value of Wⱼ to `scaled`, and
    /// replaces `unscaled` by Wⱼ² + Wⱼ, which is Wⱼ₊₁ before its scaling.
    fn step(&self, field: &dyn SingleProducts, j: usize, unscaled: &mut [u64], scaled: &mut [u64]) {
        field.product(unscaled, self.scales.get(j), scaled);
        field.square(scaled, unscaled);
        gf2_core::xor_assign(unscaled, scaled);
    }

    /// The coordinates of each Wⱼ at `point`.
    pub(super) fn at(&self, products: &dyn SingleProducts, point: &[u64]) -> Table {
        let (mut values, unscaled) = (
            Table::zeros(point.len(), self.layers),
            &mut [0; MOST_WORDS][..point.len()],
        );
        unscaled.copy_from_slice(point);
        (0..self.layers).for_each(|j| self.step(products, j, unscaled, values.get_mut(j)));
        values
    }
}

/// The factors of one transform, in the form that its butterflies take.
pub(super) struct Twiddles<'a> {
    pub(super) at_basis: &'a Table,
    pub(super) at_shift: Table,
}

impl Twiddles<'_> {
    /// The factor of `layer` for the indices that start at `first`, which has no bit up to that layer's.
    #[inline]
    pub(super) fn get<'r>(
        &self,
        layer: usize,
        first: usize,
        room: &'r mut [u64; MOST_WORDS],
    ) -> &'r [u64] {
        // With a constant length, the sum stays in a register.
        match self.at_shift.words {
            1 => self.short::<1>(layer, first, room),
            2 => self.short::<2>(layer, first, room),
            4 => self.short::<4>(layer, first, room),
            words => self.sum(layer, first, &mut room[..words]),
        }
        &room[..self.at_shift.words]
    }

    /// The factor of `layer` for the high half of a run of indices, from the `factor` for its low half.
    #[inline]
    pub(super) fn next<'r>(
        &self,
        layer: usize,
        factor: &[u64],
        room: &'r mut [u64; MOST_WORDS],
    ) -> &'r [u64] {
        let terms = factor
            .iter()
            .zip(self.at_basis.get(entry(layer, layer + 1)));
        room.iter_mut()
            .zip(terms)
            .for_each(|(sum, (a, b))| *sum = a ^ b);
        &room[..factor.len()]
    }

    #[inline(always)]
    fn short<const WORDS: usize>(&self, layer: usize, first: usize, room: &mut [u64]) {
        let mut factor = [0; WORDS];
        self.sum(layer, first, &mut factor);
        room[..WORDS].copy_from_slice(&factor);
    }

    #[inline(always)]
    fn sum(&self, layer: usize, mut bits: usize, factor: &mut [u64]) {
        let (words, at_basis) = (factor.len(), Block::as_words(&self.at_basis.values));
        factor.copy_from_slice(&self.at_shift.get(layer)[..words]);
        while bits != 0 {
            let term = &at_basis[entry(layer, bits.trailing_zeros() as usize) * words..][..words];
            factor
                .iter_mut()
                .zip(term)
                .for_each(|(sum, term)| *sum ^= term);
            bits &= bits - 1;
        }
    }
}
