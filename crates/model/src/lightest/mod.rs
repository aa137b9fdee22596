//! The light normal bases that the library knows, and its pick for `normal:N`. All data is public.
//!
//! The candidates of degree n are
//! - the winners of the searches in [`table`], which are exhaustive up to degree 32;
//! - the Gaussian bases whose type is at most [`FURTHER_TYPES`] above the least;
//! - for each split of n into coprime factors, the product of their picks;
//! - for a power of two from 128 on, where nothing light is known, [`fallback_modulus`].
//!
//! The pick has the least weight, then the least cross sum. Ties go to a Gaussian basis, of the
//! least type, and then to the least modulus. Users store coordinates in the picks, so **no change
//! here may alter one**, not even for a lighter basis.

mod modulus;
pub mod table;

use std::collections::BTreeMap;

pub use modulus::fallback_modulus;

use crate::algebra::Bits;
use crate::algebra::integers::gcd;
use crate::measures;
use crate::name::{Base, MAX_DEGREE};
use crate::tower::{Tower, gaussian_exists, gaussian_table, least_gaussian_type};

/// Weight grows with the type, but unevenly: an odd type weighs about as much as the next even one,
/// and in a small field terms cancel.
pub const FURTHER_TYPES: usize = 8;

/// A normal basis that is known but not built.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Candidate {
    weight: u64,
    /// Bases of coprime degrees, sorted. The product of their normal elements is normal.
    factors: Vec<Factor>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Factor {
    Gaussian { n: usize, t: usize },
    Listed { modulus: u128, cross_sum: u64 },
    Fallback { n: usize },
}

/// The basis that `normal:n` names, unless n is outside 1..=[`MAX_DEGREE`].
///
/// ```
/// let basis = ext_basis_model::lightest::pick(233).unwrap();
/// assert_eq!((basis.base().to_string().as_str(), basis.weight()), ("gnb:233:2", 465));
/// ```
pub fn pick(n: usize) -> Option<Candidate> {
    candidates(n).into_iter().next()
}

/// The known normal bases of degree n by weight, with the [`pick`] first. None is listed twice
/// where n ≤ 32. Empty if n is outside 1..=[`MAX_DEGREE`].
pub fn candidates(n: usize) -> Vec<Candidate> {
    if !(1..=MAX_DEGREE).contains(&n) {
        return Vec::new();
    }
    let mut picks = BTreeMap::new();
    for part in (2..n).filter(|&part| splits(n, part)) {
        let pick = ranked(part, &picks).swap_remove(0);
        picks.insert(part, pick);
    }
    let mut all = ranked(n, &picks);
    if n <= table::EXHAUSTIVE_DEGREE {
        let mut seen = std::collections::BTreeSet::new();
        all.retain(|candidate| seen.insert(candidate.modulus()));
    }
    all
}

fn splits(n: usize, part: usize) -> bool {
    n.is_multiple_of(part) && gcd(part, n / part) == 1
}

/// The candidates of degree n, given the picks for its coprime parts.
fn ranked(n: usize, picks: &BTreeMap<usize, Candidate>) -> Vec<Candidate> {
    let mut all: Vec<Candidate> = unsplit(n).collect();
    for part in (2..=n.isqrt()).filter(|&part| splits(n, part)) {
        let product = picks[&part].times(&picks[&(n / part)]);
        if !all.contains(&product) {
            all.push(product);
        }
    }
    all.sort_by_key(Candidate::weight);

    // Each further key costs more, so only the candidates that still tie pay for it.
    let mut tied = all.partition_point(|candidate| candidate.weight == all[0].weight);
    if n > table::EXHAUSTIVE_DEGREE {
        // Of two such Gaussian bases the lesser type has the lesser cross sum, as a test shows.
        let least = all[..tied].iter().find_map(Candidate::gaussian_type);
        tied = bring_least_forward(&mut all[..tied], |c| c.gaussian_type() > least);
    }
    tied = bring_least_forward(&mut all[..tied], Candidate::known_cross_sum);
    tied = bring_least_forward(&mut all[..tied], |candidate| {
        candidate.gaussian_type().unwrap_or(usize::MAX)
    });
    bring_least_forward(&mut all[..tied], Candidate::modulus);
    all
}

/// Sorts by `key`, and counts the candidates that share the least.
fn bring_least_forward<K: Ord>(tied: &mut [Candidate], key: impl Fn(&Candidate) -> K) -> usize {
    if tied.len() == 1 {
        return 1;
    }
    let mut keyed: Vec<(K, Candidate)> = tied.iter().map(|c| (key(c), c.clone())).collect();
    keyed.sort_by(|a, b| a.0.cmp(&b.0));
    for (place, (_, candidate)) in tied.iter_mut().zip(&keyed) {
        place.clone_from(candidate);
    }
    keyed.partition_point(|(key, _)| *key == keyed[0].0)
}

/// The candidates that are not formed as products.
fn unsplit(n: usize) -> impl Iterator<Item = Candidate> {
    let types = least_gaussian_type(n).map(|least| least..=least + FURTHER_TYPES);
    let gaussian = (types.into_iter().flatten())
        .filter(move |&t| gaussian_exists(n, t))
        .map(move |t| {
            (
                gaussian_table(n, t).weight() as u64,
                Factor::Gaussian { n, t },
            )
        });
    let listed = (table::SEARCHED.iter())
        .filter(move |(_, modulus, ..)| modulus.ilog2() as usize == n)
        .map(|&(_, modulus, weight, cross_sum)| (weight, Factor::Listed { modulus, cross_sum }));
    let fallback = (table::FALLBACK_WEIGHTS.iter())
        .filter(move |&&(degree, _)| degree == n)
        .map(move |&(_, weight)| (weight, Factor::Fallback { n }));
    let all = gaussian.chain(listed).chain(fallback);
    all.map(|(weight, factor)| Candidate {
        weight,
        factors: vec![factor],
    })
}

impl Candidate {
    /// The degree over GF(2).
    pub fn degree(&self) -> usize {
        self.factors.iter().map(Factor::degree).product()
    }

    /// The number of ones in the multiplication table.
    pub fn weight(&self) -> u64 {
        self.weight
    }

    /// The cross sum, unless 128 divides the degree. This builds each Gaussian factor.
    pub fn cross_sum(&self) -> Option<u64> {
        self.factors.iter().map(Factor::cross_sum).product()
    }

    /// The type, if this is listed as a Gaussian basis.
    pub fn gaussian_type(&self) -> Option<usize> {
        match self.factors[..] {
            [Factor::Gaussian { t, .. }] => Some(t),
            _ => None,
        }
    }

    /// The resolved name: `gnb:N:T` or `normal:MODULUS`.
    pub fn base(&self) -> Base {
        match self.gaussian_type() {
            t @ Some(_) => Base::Gaussian {
                n: self.degree(),
                t,
            },
            None => Base::Normal {
                modulus: self.modulus(),
                element: None,
            },
        }
    }

    /// The minimal polynomial of the normal element.
    pub fn modulus(&self) -> Bits {
        // A linear form on each factor gives one on the product, which is its tensor product.
        let terms = 2 * self.degree();
        let mut sequence = vec![true; terms];
        for factor in &self.factors {
            let values = factor.sequence(terms);
            sequence.iter_mut().zip(values).for_each(|(s, v)| *s &= v);
        }
        modulus::of_sequence(&sequence)
    }

    /// The cross sum, but for a fallback factor, which all candidates of a degree share.
    fn known_cross_sum(&self) -> u64 {
        self.factors.iter().filter_map(Factor::cross_sum).product()
    }

    fn times(&self, other: &Self) -> Self {
        let mut factors = [&self.factors[..], &other.factors[..]].concat();
        factors.sort();
        Self {
            weight: self.weight * other.weight,
            factors,
        }
    }
}

impl Factor {
    fn degree(&self) -> usize {
        match *self {
            Self::Gaussian { n, .. } | Self::Fallback { n } => n,
            Self::Listed { modulus, .. } => modulus.ilog2() as usize,
        }
    }

    fn cross_sum(&self) -> Option<u64> {
        match *self {
            Self::Gaussian { n, t } => {
                let name = Base::Gaussian { n, t: Some(t) }.into();
                measures::cross_sum(&Tower::from_name(&name).ok()?)
            }
            Self::Listed { cross_sum, .. } => Some(cross_sum),
            Self::Fallback { .. } => None,
        }
    }

    /// The values at 1, α, α², … of some linear form that is not zero at 1.
    fn sequence(&self, terms: usize) -> Vec<bool> {
        match *self {
            Self::Gaussian { n, t } => modulus::table_sequence(&gaussian_table(n, t), terms),
            Self::Listed { modulus, .. } => {
                let words = [modulus as u64, (modulus >> 64) as u64];
                modulus::sequence(Bits::from_words(&words), terms)
            }
            Self::Fallback { n } => modulus::sequence(fallback_modulus(n), terms),
        }
    }
}
