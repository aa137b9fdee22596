//! Products and squares in a tower over a polynomial basis.
//!
//! A value is a few polynomials, its *coefficients*, packed end to end with no padding. Sets are bit masks.
//!
//! ```text
//! for each Karatsuba product: add up its coefficients on both sides, and multiply the sums
//! for each coefficient of the result: add up products, some times a constant, and reduce once
//! ```

use super::kernel::{Kernel, Needs};
use super::polynomial::{Polynomial, Unreduced, add, shifted};
use super::{factor::Factor, modulus::Modulus};
use crate::simd::bit_string::{self, bits_from, start};
use crate::simd::repeat::each;
use crate::simd::{Carryless, Tier};
use crate::{Backend, Block, Store};

/// The plan of a product, or with `IS_SQUARE` a square, of values of at most [`MOST_COEFFICIENTS`] coefficients
/// of at most four words each.
///
/// A constant plan gives its lengths again as parameters, so that its loops unroll: the number of
/// coefficients, of products and of scaled sums. A run-time plan leaves them zero.
#[derive(Clone, Debug)]
pub struct PolynomialTower<
    const IS_SQUARE: bool,
    const COEFFICIENTS: usize = 0,
    const PRODUCTS: usize = 0,
    const SCALED: usize = 0,
> {
    /// The modulus of the coefficients.
    pub modulus: Modulus,
    /// For each product, the set of coefficients whose sum it takes from each operand.
    pub factors: Store<u32>,
    /// For each coefficient of the result, the set of products that it sums with no constant factor.
    pub plain: Store<u32>,
    /// The terms of the result that have a constant factor.
    pub scaled: Store<ScaledSum>,
}

/// The most coefficients that a [`PolynomialTower`] has.
pub const MOST_COEFFICIENTS: usize = 6;
/// The most products of coefficients: 3 × 6, for a quadratic and a cubic step.
const MOST_PRODUCTS: usize = 18;

/// A sum of products times a constant, as a term of one coefficient of the result.
#[derive(Clone, Debug)]
pub struct ScaledSum {
    /// The index of the result's coefficient that this term is added to.
    pub target: usize,
    /// The set of products to sum.
    pub products: u32,
    /// The constant by which to multiply the sum.
    pub constant: Factor,
    /// Whether the constant is so short that the unreduced sum, shifted by each of its terms, can
    /// still be reduced in one go. Otherwise the sum is reduced first.
    pub is_short: bool,
}

impl<const IS_SQUARE: bool, const COEFFICIENTS: usize, const PRODUCTS: usize, const SCALED: usize>
    PolynomialTower<IS_SQUARE, COEFFICIENTS, PRODUCTS, SCALED>
{
    /// Cuts a packed value into its coefficients.
    #[cfg_attr(optimised, inline(always))]
    fn split<M: Carryless + Tier, const WORDS: usize>(
        &self,
        m: M,
        value: &[u64],
    ) -> [Polynomial<M, WORDS>; MOST_COEFFICIENTS] {
        let (degree, regs) = (
            self.modulus.degree_within::<WORDS>(),
            WORDS.div_ceil(M::LANES),
        );
        let mut room = [Block::ZERO; 3];
        let whole = &mut m.regs_mut(&mut room)[..value.len().div_ceil(M::LANES)];
        bit_string::load(m, value, whole);
        let mut coefficients = [[m.zero(); WORDS]; MOST_COEFFICIENTS];
        each!(i < self.plain.len(), at most COEFFICIENTS, {
            coefficients[i] = shifted::<M, WORDS, false>(m, whole, (i * degree) as isize, regs);
            if i + 1 < self.plain.len() {
                let top = &mut coefficients[i][regs - 1];
                *top = m.and(*top, bit_string::ones_below(m, degree, regs - 1));
            }
        });
        coefficients
    }

    /// The sum of the `coefficients` in `set`: one factor of a Karatsuba product.
    #[cfg_attr(optimised, inline(always))]
    fn factor<M: Carryless + Tier, const WORDS: usize>(
        &self,
        m: M,
        coefficients: &[Polynomial<M, WORDS>; MOST_COEFFICIENTS],
        set: u32,
    ) -> Polynomial<M, WORDS> {
        let mut sum = [m.zero(); WORDS];
        each!(i < self.plain.len(), at most COEFFICIENTS, if set >> i & 1 == 1 {
            sum = add(m, sum, &coefficients[i]);
        });
        sum
    }

    /// The sum of the unreduced `products` in `set`.
    #[cfg_attr(optimised, inline(always))]
    fn sum<M: Carryless + Tier, const WORDS: usize>(
        &self,
        m: M,
        products: &[Unreduced<M, WORDS>; MOST_PRODUCTS],
        set: u32,
    ) -> Unreduced<M, WORDS> {
        let mut sum = Unreduced::new(m, [m.zero(); WORDS]);
        each!(j < self.factors.len(), at most PRODUCTS, if set >> j & 1 == 1 {
            sum = sum.plus(m, &products[j]);
        });
        sum
    }

    /// Reduces `sum`: in line for a constant plan, and by the shared copy for a run-time one.
    #[cfg_attr(optimised, inline(always))]
    fn reduce<M: Carryless + Tier, const WORDS: usize>(
        &self,
        m: M,
        sum: &Unreduced<M, WORDS>,
    ) -> Polynomial<M, WORDS> {
        if const { COEFFICIENTS > 0 } {
            self.modulus.reduce(m, sum)
        } else {
            self.reduce_joined(m, &sum.joined(m), 0)
        }
    }

    /// [`Modulus::reduce_joined`]. For a run-time modulus its code is long, so all uses call one shared copy.
    #[cfg_attr(optimised, inline(always))]
    fn reduce_joined<M: Carryless + Tier, const WORDS: usize>(
        &self,
        m: M,
        sum: &[M::Reg],
        excess: usize,
    ) -> Polynomial<M, WORDS> {
        fn shared<M: Carryless + Tier, const WORDS: usize>(
            modulus: &Modulus,
            m: M,
            sum: &[M::Reg],
            excess: usize,
        ) -> Polynomial<M, WORDS> {
            m.enable(
                #[inline(always)]
                move || modulus.reduce_joined(m, sum, excess),
            )
        }
        if const { COEFFICIENTS > 0 } {
            self.modulus.reduce_joined(m, sum, excess)
        } else {
            shared(&self.modulus, m, sum, excess)
        }
    }

    /// `out = a * b`, or `a²` with `IS_SQUARE`.
    #[cfg_attr(optimised, inline(always))]
    fn compute<M: Carryless + Tier, const WORDS: usize>(
        &self,
        m: M,
        a: &[u64],
        b: &[u64],
        out: &mut [u64],
    ) {
        let (a, b) = (self.split::<M, WORDS>(m, a), self.split::<M, WORDS>(m, b));
        let mut products = [Unreduced::new(m, [m.zero(); WORDS]); MOST_PRODUCTS];
        each!(j < self.factors.len(), at most PRODUCTS, {
            let left = self.factor(m, &a, self.factors[j]);
            products[j] = if const { IS_SQUARE } {
                Unreduced::square(m, &left)
            } else {
                Unreduced::product(m, &left, &self.factor(m, &b, self.factors[j]))
            };
        });

        // For each coefficient of the result, `extra` sums the scaled terms, and `excess` is the longest shift among
        // them. A shifted product may need one register more than a product does.
        let product_regs = Unreduced::<M, WORDS>::REGS;
        let mut extra = [[[m.zero(); WORDS]; 2]; MOST_COEFFICIENTS];
        let mut excess = [None; MOST_COEFFICIENTS];
        each!(k < self.scaled.len(), at most SCALED, {
            let ScaledSum { target, products: set, ref constant, is_short } = self.scaled[k];
            let (sum, extra) = (self.sum(m, &products, set), extra[target].as_flattened_mut());
            if is_short {
                let sum = sum.joined(m);
                for &term in constant.terms.iter() {
                    let term = term as usize;
                    excess[target] = excess[target].max(Some(term));
                    for i in 0..product_regs + 1 {
                        let shifted = bits_from(m, &sum[..product_regs], start::<M>(i) - term as isize);
                        extra[i] = m.xor(extra[i], shifted);
                    }
                }
            } else {
                let scaled = constant.times::<M, WORDS, true>(m, &self.reduce(m, &sum));
                excess[target] = excess[target].max(Some(0));
                for i in 0..product_regs {
                    extra[i] = m.xor(extra[i], scaled[i]);
                }
            }
        });

        let (degree, mut room) = (self.modulus.degree_within::<WORDS>(), [Block::ZERO; 4]);
        let (regs, whole) = (WORDS.div_ceil(M::LANES), m.regs_mut(&mut room));
        each!(i < self.plain.len(), at most COEFFICIENTS, {
            let sum = self.sum(m, &products, self.plain[i]);
            let coefficient = if let Some(excess) = excess[i] {
                extra[i][0] = add(m, extra[i][0], &sum.joined(m));
                self.reduce_joined(m, &extra[i].as_flattened()[..=product_regs], excess)
            } else {
                self.reduce(m, &sum)
            };
            let (first, offset) = (i * degree / (64 * M::LANES), (i * degree % (64 * M::LANES)) as isize);
            for j in 0..regs + 1 {
                let moved = bits_from(m, &coefficient[..regs], start::<M>(j) - offset);
                whole[first + j] = m.xor(whole[first + j], moved);
            }
        });
        bit_string::store(m, whole, out);
    }
}

/// `WORDS` is the number of words in a coefficient.
impl<const IS_SQUARE: bool, const COEFFICIENTS: usize, const PRODUCTS: usize, const SCALED: usize>
    Kernel for PolynomialTower<IS_SQUARE, COEFFICIENTS, PRODUCTS, SCALED>
{
    const NEEDS: Needs = Needs::Narrow;
    const INLINE_WORDS: usize = if COEFFICIENTS == 2 { 4 } else { 0 };

    #[cfg_attr(optimised, inline(always))]
    fn run<S: Tier, const WORDS: usize>(
        &self,
        s: S,
        _: Backend,
        a: &[u64],
        b: &[u64],
        out: &mut [u64],
    ) {
        debug_assert!(WORDS <= 4 && WORDS == self.modulus.degree.div_ceil(64));
        debug_assert!(self.plain.len() <= MOST_COEFFICIENTS && self.factors.len() <= MOST_PRODUCTS);
        debug_assert!(COEFFICIENTS == 0 || COEFFICIENTS == self.plain.len());
        debug_assert!(PRODUCTS == 0 || PRODUCTS == self.factors.len());
        debug_assert!(SCALED == 0 || SCALED >= self.scaled.len());
        self.compute::<_, WORDS>(s.narrow(), a, b, out);
    }
}
