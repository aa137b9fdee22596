//! Orders, primitive elements and minimal polynomials. All of these take time that depends on the element.

use super::Element;
use crate::{Error, Field};
use ext_basis_model::algebra::Bits;

/// The multiplicative group of a field.
struct Group<'a> {
    order: u128,
    /// The primes that divide the order.
    primes: &'a [u128],
}

impl<'a> Group<'a> {
    /// Refuses a degree whose group order, 2ᵐ − 1, does not fit a `u128`.
    fn of(field: &'a Field) -> Result<Self, Error> {
        let degree = field.degree();
        if degree > 128 {
            return Err(Error::OrderLimit { degree, limit: 128 });
        }
        let primes = field
            .named()
            .group_primes
            .get_or_init(|| Self::find_primes(degree));
        Ok(Self {
            order: group_order(degree),
            primes,
        })
    }

    /// The primes that divide 2^`degree` − 1.
    fn find_primes(degree: usize) -> Vec<u128> {
        // The orders of the subfields' groups divide this one. Taking their primes out first leaves the search
        // only small factors to find.
        let mut primes: Vec<u128> = Vec::new();
        for k in divisors(degree) {
            let mut rest = group_order(k);
            for &prime in &primes {
                while rest.is_multiple_of(prime) {
                    rest /= prime;
                }
            }
            if rest > 1 {
                let found = machine_factor::factorize_128(rest);
                primes.extend(&found.factors[..found.len]);
            }
        }
        primes
    }

    /// The multiplicative order of `value`, which is not zero.
    fn order_of(&self, value: &Element) -> u128 {
        let one = value.field().one();
        self.primes.iter().fold(self.order, |mut order, &prime| {
            while order.is_multiple_of(prime) && value.pow_vartime(words(order / prime)) == one {
                order /= prime;
            }
            order
        })
    }

    /// The coordinates of the least primitive element, by trying integers in ascending order.
    ///
    /// In a tower the first 2⁶⁴ values may all lie in a subfield S, or in one multiple c·S of it. If c does not
    /// generate the group modulo S, none of c·S does, and all those values are skipped at once.
    fn find_least_primitive(&self, field: &Field) -> u128 {
        let (degree, mut candidate) = (field.degree(), 1);
        loop {
            let value = element(field, candidate);
            let index = self.order / self.order_of(&value);
            if index == 1 {
                return candidate;
            }
            let inverse = value.invert_or_zero();
            // Whether `value` fails to generate the group modulo the subfield of degree k.
            let is_lacking = |&k: &usize| {
                self.primes.iter().any(|&prime| {
                    index.is_multiple_of(prime)
                        && (self.order / group_order(k)).is_multiple_of(prime)
                })
            };
            // How many of the first basis vectors lie in `value` times the subfield of degree k.
            let bits_within = |k: usize| {
                let ratios = (0..degree).flat_map(|bit| element(field, 1 << bit) * &inverse);
                ratios
                    .take_while(|ratio| ratio.frobenius(k) == *ratio)
                    .count()
            };
            let skipped = divisors(degree)
                .filter(is_lacking)
                .map(bits_within)
                .max()
                .unwrap_or(0);
            candidate = (candidate | ((1 << skipped) - 1)) + 1;
        }
    }
}

fn divisors(degree: usize) -> impl Iterator<Item = usize> {
    (1..=degree).filter(move |&k| degree.is_multiple_of(k))
}

fn group_order(degree: usize) -> u128 {
    u128::MAX >> (128 - degree)
}

fn words(integer: u128) -> [u64; 2] {
    [integer as u64, (integer >> 64) as u64]
}

fn element(field: &Field, coordinates: u128) -> Element {
    Element::padded(field, &words(coordinates)[..field.words()])
}

impl Field {
    /// The primitive element, of order 2ᵐ − 1, whose coordinates are the least as an integer. The choice never changes.
    ///
    /// ```
    /// let aes: ext_basis::Field = "aes".parse()?;
    /// assert_eq!(aes.primitive_vartime()?.as_words(), [3]);
    /// assert_eq!(aes.generator().order_vartime()?, [51]);
    /// assert_eq!(aes.generator().minimal_polynomial_vartime(), [0x11b]);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// Above degree 128, since it needs the factors of 2ᵐ − 1.
    pub fn primitive_vartime(&self) -> Result<Element, Error> {
        let (group, least) = (Group::of(self)?, &self.named().least_primitive);
        Ok(element(
            self,
            *least.get_or_init(|| group.find_least_primitive(self)),
        ))
    }
}

impl Element {
    /// The multiplicative order: the least k > 0 with `self`ᵏ = 1, as ⌈m/64⌉ little-endian words.
    ///
    /// # Errors
    /// For zero, and above degree 128.
    pub fn order_vartime(&self) -> Result<Vec<u64>, Error> {
        let group = Group::of(self.field())?;
        if self.is_zero().into() {
            return Err(Error::ZeroHasNoOrder);
        }
        Ok(words(group.order_of(self))[..self.field().words()].to_vec())
    }

    /// The polynomial over GF(2) of least degree that has `self` as a root. Bit i of its little-endian words is the
    /// coefficient of xⁱ, and the last word is not zero.
    pub fn minimal_polynomial_vartime(&self) -> Vec<u64> {
        let top = self.field().tower().top();
        top.quotient
            .minimal_polynomial(&top.to_power.apply(&Bits::from_words(self.as_words())))
            .words()
            .to_vec()
    }
}
