//! A step of a tower in terms of the level below: its product and its inverse.
//!
//! A value is two or three *coefficients* from the level below, those of 1, y and y².

use super::{FieldOps, take};
use gf2_core::plan::{Formula, members};

/// One level of a tower, for one form of values.
pub(crate) trait Level: FieldOps {
    type Below: Level<Word = Self::Word>;

    fn degree(self) -> usize;
    /// The words in a value.
    fn len(self) -> usize;
    fn below(self) -> Self::Below;
    fn add(self, sum: &mut [Self::Word], addend: &[Self::Word]);
    /// The inverse, or zero for zero, with the same work either way.
    fn invert(self, a: &[Self::Word], out: &mut [Self::Word], scratch: &mut [Self::Word]);
    /// Multiplies a value of the level below by the step's constant C.
    fn scale(self, a: &[Self::Word], out: &mut [Self::Word], scratch: &mut [Self::Word]);
    /// Coefficient `index` of `whole`, a value of a higher level, as a value of this level. The coefficient is copied
    /// to `spare` unless it can be borrowed as whole words.
    fn coefficient<'w>(
        self,
        whole: &'w [Self::Word],
        index: usize,
        spare: &'w mut [Self::Word],
    ) -> &'w [Self::Word];
    /// Writes coefficient `index` of `whole`, a value of a higher level. Coefficients must be set in ascending order.
    fn set_coefficient(self, whole: &mut [Self::Word], index: usize, coefficient: &[Self::Word]);

    /// Adds `a * b` to `sum`. `spare` is room for a value.
    #[inline]
    fn add_product(
        self,
        sum: &mut [Self::Word],
        [a, b]: [&[Self::Word]; 2],
        spare: &mut [Self::Word],
        scratch: &mut [Self::Word],
    ) {
        self.mul(a, b, spare, scratch);
        self.add(sum, spare);
    }

    /// Sets coefficient `index` of `whole` to `a * b`, in ascending order of `index`. `spare` is room for a value.
    #[inline]
    fn mul_into_coefficient(
        self,
        [a, b]: [&[Self::Word]; 2],
        whole: &mut [Self::Word],
        index: usize,
        spare: &mut [Self::Word],
        scratch: &mut [Self::Word],
    ) {
        self.mul(a, b, spare, scratch);
        self.set_coefficient(whole, index, spare);
    }
}

/// The `N` coefficients of `whole` over the level `below`, and the scratch that is left after holding them.
#[inline]
fn split<'s, L: Level, const N: usize>(
    below: L,
    whole: &'s [L::Word],
    scratch: &'s mut [L::Word],
) -> ([&'s [L::Word]; N], &'s mut [L::Word]) {
    let (spares, scratch) = take::<_, N>(scratch, below.len());
    let mut coefficients = [whole; N];
    for (index, spare) in spares.into_iter().enumerate() {
        coefficients[index] = below.coefficient(whole, index, spare);
    }
    (coefficients, scratch)
}

/// Adds to `sum` the values in `set`.
#[inline]
fn add_members<L: Level>(below: L, values: &[&[L::Word]], set: u32, sum: &mut [L::Word]) {
    members(set).for_each(|index| below.add(sum, values[index]));
}

/// Sets `sum` to the sum of the values in `set`, which must not be empty.
#[inline]
fn sum_members<L: Level>(below: L, values: &[&[L::Word]], set: u32, sum: &mut [L::Word]) {
    sum.copy_from_slice(values[set.trailing_zeros() as usize]);
    add_members(below, values, set & (set - 1), sum);
}

/// The product by Karatsuba's formula for the step.
pub(super) fn mul<L: Level>(
    level: L,
    a: &[L::Word],
    b: &[L::Word],
    out: &mut [L::Word],
    scratch: &mut [L::Word],
) {
    if level.degree() == 2 * level.below().degree() {
        by_formula::<L, 2, 3>(level, Formula::QUADRATIC, [a, b], out, scratch);
    } else {
        by_formula::<L, 3, 6>(level, Formula::CUBIC, [a, b], out, scratch);
    }
}

/// `out = a * b` by `formula`, whose numbers of coefficients and products are repeated as constants.
#[inline]
fn by_formula<L: Level, const COEFFICIENTS: usize, const PRODUCTS: usize>(
    level: L,
    formula: Formula,
    [a, b]: [&[L::Word]; 2],
    out: &mut [L::Word],
    scratch: &mut [L::Word],
) {
    let below = level.below();
    let (a, scratch) = split::<_, COEFFICIENTS>(below, a, scratch);
    let (b, scratch) = split::<_, COEFFICIENTS>(below, b, scratch);
    let (mut products, scratch) = take::<_, PRODUCTS>(scratch, below.len());
    let ([t, u], scratch) = take(scratch, below.len());
    for (product, &set) in products.iter_mut().zip(formula.factors) {
        if set.is_power_of_two() {
            let index = set.ilog2() as usize;
            below.mul(a[index], b[index], product, scratch);
        } else {
            sum_members(below, &a, set, t);
            sum_members(below, &b, set, u);
            below.mul(t, u, product, scratch);
        }
    }
    let products = products.map(|product| &*product);
    for (index, &(plain, scaled)) in formula.results.iter().enumerate() {
        if scaled == 0 {
            sum_members(below, &products, plain, t);
        } else {
            sum_members(below, &products, scaled, u);
            level.scale(u, t, scratch);
            add_members(below, &products, plain, t);
        }
        below.set_coefficient(out, index, t);
    }
}

/// `out = 1 / a` for a quadratic step: the conjugate a₀ + a₁ + a₁y, divided by the norm a₀(a₀ + a₁) + Ca₁².
#[inline]
pub(super) fn invert_quadratic<L: Level>(
    level: L,
    a: &[L::Word],
    out: &mut [L::Word],
    scratch: &mut [L::Word],
) {
    let below = level.below();
    let ([a0, a1], scratch) = split(below, a, scratch);
    let ([sum, t, norm], scratch) = take(scratch, a0.len());
    sum.copy_from_slice(a0);
    below.add(sum, a1);
    below.frobenius(a1, 1, t, scratch);
    level.scale(t, norm, scratch);
    below.add_product(norm, [a0, sum], t, scratch);
    divide_by_norm(below, [sum, a1], norm, t, out, scratch);
}

/// `out = 1 / a` for a cubic step: the product of the other two conjugates, c = (a₀² + Ca₁a₂, Ca₂² + a₀a₁, a₁² + a₀a₂),
/// divided by the norm a₀c₀ + C(a₂c₁ + a₁c₂).
#[inline]
pub(super) fn invert_cubic<L: Level>(
    level: L,
    a: &[L::Word],
    out: &mut [L::Word],
    scratch: &mut [L::Word],
) {
    let below = level.below();
    let ([a0, a1, a2], scratch) = split(below, a, scratch);
    let ([c0, c1, c2, t, norm], scratch) = take(scratch, a0.len());
    below.mul(a1, a2, t, scratch);
    level.scale(t, c0, scratch);
    below.frobenius(a0, 1, t, scratch);
    below.add(c0, t);

    below.frobenius(a2, 1, t, scratch);
    level.scale(t, c1, scratch);
    below.add_product(c1, [a0, a1], t, scratch);

    below.frobenius(a1, 1, c2, scratch);
    below.add_product(c2, [a0, a2], t, scratch);

    below.mul(a2, c1, t, scratch);
    below.add_product(t, [a1, c2], norm, scratch);
    level.scale(t, norm, scratch);
    below.add_product(norm, [a0, c0], t, scratch);
    divide_by_norm(below, [c0, c1, c2], norm, t, out, scratch);
}

/// Sets the coefficients of `out` to `coefficients` divided by `norm`. It overwrites `norm` and `inverse`.
#[inline]
fn divide_by_norm<L: Level, const N: usize>(
    below: L,
    coefficients: [&[L::Word]; N],
    norm: &mut [L::Word],
    inverse: &mut [L::Word],
    out: &mut [L::Word],
    scratch: &mut [L::Word],
) {
    below.invert(norm, inverse, scratch);
    for (index, coefficient) in coefficients.into_iter().enumerate() {
        below.mul_into_coefficient([coefficient, inverse], out, index, norm, scratch);
    }
}

/// Multiplies each of the `count` coefficients of `a` by `factor`, a value of `subfield`.
#[inline]
pub(super) fn mul_coefficients<L: Level>(
    subfield: L,
    count: usize,
    [a, factor]: [&[L::Word]; 2],
    out: &mut [L::Word],
    scratch: &mut [L::Word],
) {
    let ([spare, product], scratch) = take(scratch, subfield.len());
    for index in 0..count {
        let coefficient = subfield.coefficient(a, index, spare);
        subfield.mul_into_coefficient([coefficient, factor], out, index, product, scratch);
    }
}
