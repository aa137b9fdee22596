//! Ranks every normal basis of a small field. All data here is public.
//!
//! A [`Search`] is cut into chunks that any number of threads may scan in any order. They share
//! the best bases so far, which bound the weight of any basis still worth measuring.

use std::collections::BTreeSet;
use std::fmt;
use std::sync::atomic::{AtomicU32, Ordering::Relaxed};
use std::sync::{Mutex, MutexGuard, PoisonError};

use ext_basis_model::measures::Objective;
pub use gf2_core::normal_scan::MAX_DEGREE;
use gf2_core::normal_scan::{NormalScan, NormalTable};

/// Chunks take blocks of this many elements in turn, which balances them although most bases lie at the low end.
const BLOCK: u64 = 1 << 12;

/// The number of normal bases of GF(2^`degree`), or `None` unless the degree is from 1 to 128.
pub fn normal_basis_count(degree: usize) -> Option<u128> {
    if !(1..=128).contains(&degree) {
        return None;
    }
    // Normal elements match the units modulo xⁿ + 1, which is a power of x^odd + 1. That polynomial has one irreducible
    // factor for each orbit of doubling modulo `odd`, whose degree is the orbit's size.
    let odd = degree >> degree.trailing_zeros();
    let mut units = 1_u128 << (degree - odd);
    for start in 0..odd {
        let next = |&i: &usize| Some(2 * i % odd).filter(|&j| j != start);
        let orbit: Vec<usize> = std::iter::successors(Some(start), next).collect();
        if orbit.iter().all(|&i| i >= start) {
            units *= (1 << orbit.len()) - 1;
        }
    }
    Some(units / degree as u128)
}

/// Roughly how many seconds one core of a current x86-64 CPU needs for a search, at most.
/// Infinite beyond degree 128.
pub fn estimated_seconds(degree: usize, objective: Objective) -> f64 {
    let n = degree as f64;
    // Unless the field has a very light basis, an extension needs the cross sum of most bases.
    let cross_sum = if objective == Objective::Normal {
        0.0
    } else {
        n * n * 1e-9
    };
    let per_basis = n * 1e-8 + cross_sum;
    normal_basis_count(degree).map_or(f64::INFINITY, |bases| bases as f64 * per_basis)
}

/// Why an exhaustive search is refused.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Refusal {
    /// The degree is not in 1..=[`MAX_DEGREE`].
    Degree(usize),
    /// The degree is odd, and the objective is [`Objective::Kummer`].
    AllCubes(usize),
}

impl fmt::Display for Refusal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Degree(n) => write!(
                f,
                "an exhaustive search can finish for a base of degree 1 to {MAX_DEGREE}, not {n}"
            ),
            Self::AllCubes(n) => write!(
                f,
                "no base of degree {n} has a Kummer extension: in odd degree everything is a cube"
            ),
        }
    }
}

impl std::error::Error for Refusal {}

/// A normal basis that a search found. Better bases compare as less.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Found {
    /// The density of the basis that the objective builds over this one.
    pub density: u64,
    /// The weight of the normal basis.
    pub weight: u64,
    /// The cross sum of the normal basis.
    pub cross_sum: u64,
    /// The minimal polynomial of its elements: bit i is the coefficient of xⁱ.
    pub modulus: u64,
}

impl Found {
    /// The name of the normal basis.
    pub fn name(&self) -> String {
        format!("normal:{:#x}", self.modulus)
    }
}

/// A search through all normal bases of one degree.
///
/// ```
/// use ext_basis::search::exhaustive::Search;
/// use ext_basis_model::measures::Objective;
///
/// let search = Search::new(16, Objective::ArtinSchreier, 1)?;
/// let bases: u64 = (0..8).map(|chunk| search.scan(chunk, 8)).sum();
/// assert_eq!((bases, search.best()[0].density), (2048, 7209));
/// # Ok::<(), ext_basis::search::exhaustive::Refusal>(())
/// ```
#[derive(Debug)]
pub struct Search {
    known: NormalTable,
    objective: Objective,
    keep: usize,
    best: Mutex<BTreeSet<Found>>,
    /// No denser basis can enter `best`. A stale value only prunes less.
    max_density: AtomicU32,
}

impl Search {
    /// Prepares a search for the `keep` best bases of GF(2^`degree`).
    pub fn new(degree: usize, objective: Objective, keep: usize) -> Result<Self, Refusal> {
        if !(1..=MAX_DEGREE).contains(&degree) {
            return Err(Refusal::Degree(degree));
        } else if objective == Objective::Kummer && degree % 2 == 1 {
            return Err(Refusal::AllCubes(degree));
        }
        // A normal element has trace 1, which is the modulus's second coefficient.
        let known = (3 << (degree - 1)..).find_map(NormalTable::from_modulus_vartime);
        Ok(Self {
            known: known.expect("every finite field has a normal basis"),
            objective,
            keep,
            best: Mutex::default(),
            max_density: AtomicU32::new(u32::MAX),
        })
    }

    /// Scans part `chunk` of `chunks`, and returns the number of bases in it.
    ///
    /// Over `0..chunks` the counts add up to [`normal_basis_count`]. A `chunk` beyond that range is empty.
    pub fn scan(&self, chunk: usize, chunks: usize) -> u64 {
        if chunk >= chunks {
            return 0;
        }
        let mut scan = NormalScan::new(&self.known);
        let blocks = (1_u64 << self.degree()).div_ceil(BLOCK);
        let scan_block = |block: u64| {
            let elements = block * BLOCK..(block + 1) * BLOCK;
            scan.scan_vartime(elements, self.max_weight(), |_, table| {
                self.consider(table);
                self.max_weight()
            })
        };
        (chunk as u64..blocks).step_by(chunks).map(scan_block).sum()
    }

    /// The best bases of the chunks scanned so far, best first. Neither the number of chunks nor
    /// their order affects the final result.
    pub fn best(&self) -> Vec<Found> {
        self.lock().iter().copied().collect()
    }

    fn degree(&self) -> usize {
        self.known.rows().len()
    }

    fn lock(&self) -> MutexGuard<'_, BTreeSet<Found>> {
        self.best.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// The greatest weight at which a basis could still enter `best`, whatever its cross sum.
    fn max_weight(&self) -> u32 {
        let n = self.degree();
        let density = |weight, cross_sum| self.objective.density(n, weight, cross_sum) as u32;
        // None of the n² terms of a cross sum is zero.
        let room = self.max_density.load(Relaxed) - density(0, (n * n) as u64);
        room / density(1, 0)
    }

    /// Measures the basis of `table`, and keeps it if it is among the best so far.
    fn consider(&self, table: &NormalTable) {
        let weight = table.weight_vartime().into();
        let cross_sum = table.cross_sum_vartime().into();
        let density = self.objective.density(self.degree(), weight, cross_sum);
        if density > self.max_density.load(Relaxed).into()
            || self.objective == Objective::Kummer && table.generator_is_cube_vartime()
        {
            return;
        }
        let found = Found {
            density,
            weight,
            cross_sum,
            modulus: table.modulus_vartime(),
        };
        let mut best = self.lock();
        best.insert(found);
        if best.len() > self.keep {
            best.pop_last();
        }
        if let Some(last) = best.last().filter(|_| best.len() == self.keep) {
            self.max_density.store(last.density as u32, Relaxed);
        }
    }
}
