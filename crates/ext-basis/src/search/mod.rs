//! Finds sparse bases. All data here is public, and the time taken depends on it.
//!
//! The measure is the [density](crate::Field::density), which counts the terms of a product
//! written out bit by bit. For speed in software, parse a bare degree instead.
//!
//! ```
//! use ext_basis::search::{Search, Shape};
//!
//! let found = Search::new(42).shape(Shape::Kummer).exhaustive(true).run()?;
//! assert_eq!((found[0].name(), found[0].density()), ("gnb:14:2/kummer", 4299));
//! # Ok::<(), ext_basis::search::Error>(())
//! ```

mod error;
#[doc(hidden)]
pub mod exhaustive;
pub mod paper;
mod sparsest;

pub(crate) use error::Cause;
pub use error::Error;

use crate::Field;
use ext_basis_model::measures::Objective;
use ext_basis_model::name::MAX_DEGREE;
use std::fmt;
use std::time::Duration;

/// The shape of a basis to search for: a normal base alone, or with one step and its default constant.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Shape {
    /// No step.
    Normal,
    /// An Artin-Schreier step, `/as`, of degree 2.
    ArtinSchreier,
    /// A Kummer step, `/kummer`, of degree 3.
    Kummer,
    /// A Witt step, `/witt`, of degree 4.
    Witt,
}

impl Shape {
    const ALL: [Self; 4] = [Self::Normal, Self::ArtinSchreier, Self::Kummer, Self::Witt];

    /// The same shape in the model's terms. It is public only for the command.
    #[doc(hidden)]
    pub fn objective(self) -> Objective {
        match self {
            Self::Normal => Objective::Normal,
            Self::ArtinSchreier => Objective::ArtinSchreier,
            Self::Kummer => Objective::Kummer,
            Self::Witt => Objective::Witt,
        }
    }

    fn degree(self) -> usize {
        self.objective().step_degree()
    }

    /// The degree of the base under this shape's step in a field of degree `m`, or why there can be none.
    fn base_degree(self, m: usize) -> Result<usize, Error> {
        let n = m / self.degree();
        if !m.is_multiple_of(self.degree()) {
            Err(Cause::Indivisible(m, self).into())
        } else if self == Self::Kummer && n % 2 == 1 {
            Err(Cause::AllCubes(n).into())
        } else {
            Ok(n)
        }
    }
}

/// `normal`, `as`, `kummer` or `witt`.
impl fmt::Display for Shape {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(
            self.objective()
                .suffix()
                .strip_prefix('/')
                .unwrap_or("normal"),
        )
    }
}

/// A search for the sparsest bases of one degree. Its result is the same on every machine.
///
/// By default it ranks the light normal bases that the library knows, and towers of any height
/// over them with short constants. That is quick, but proves no minimum.
#[derive(Clone, Debug, PartialEq, Eq)]
#[must_use]
pub struct Search {
    degree: usize,
    shape: Option<Shape>,
    exhaustive: bool,
    limit: usize,
}

impl Search {
    const MAX_LIMIT: usize = 1000;

    /// A search for ten bases of GF(2^`degree`).
    pub fn new(degree: usize) -> Self {
        Self {
            degree,
            shape: None,
            exhaustive: false,
            limit: 10,
        }
    }

    /// Keeps only the bases of this shape.
    pub fn shape(self, shape: Shape) -> Self {
        Self {
            shape: Some(shape),
            ..self
        }
    }

    /// Sets whether to try every normal basis of the base field, whose degree may be up to 40. Doing so proves the
    /// minimum for a shape. Without a shape, the search is exhaustive for each of the four.
    ///
    /// With the `rayon` feature, an exhaustive search runs on all cores.
    pub fn exhaustive(self, exhaustive: bool) -> Self {
        Self { exhaustive, ..self }
    }

    /// Lists at most this many bases, from 1 to 1000.
    pub fn limit(self, limit: usize) -> Self {
        Self { limit, ..self }
    }

    /// Estimates the work of the exhaustive part, without doing it. The work is zero unless the search is exhaustive.
    ///
    /// ```
    /// use ext_basis::search::{Search, Shape};
    ///
    /// let search = Search::new(78).exhaustive(true);
    /// assert!(search.work().is_err());
    /// assert_eq!(search.shape(Shape::Kummer).work()?.bases(), 1_290_240);
    /// # Ok::<(), ext_basis::search::Error>(())
    /// ```
    ///
    /// # Errors
    /// As for [`run`](Self::run).
    pub fn work(&self) -> Result<Work, Error> {
        let (mut bases, mut seconds) = (0, 0.0);
        for (n, objective) in self.scans()? {
            bases += exhaustive::normal_basis_count(n).unwrap_or_default() as u64;
            seconds += exhaustive::estimated_seconds(n, objective);
        }
        Ok(Work {
            bases,
            time: Duration::from_secs_f64(seconds),
        })
    }

    /// Runs the search, and returns the bases found, sparsest first. There is at least one.
    ///
    /// # Errors
    /// If the degree or the limit is out of range, no basis of the degree has the shape, or an
    /// exhaustive search could not finish.
    pub fn run(&self) -> Result<Vec<Found>, Error> {
        self.run_with_progress(|_| ())
    }

    /// Like [`run`](Self::run), but calls `progress`, from any thread, with the number of bases in
    /// each finished part of an exhaustive search. Those numbers add up to [`Work::bases`].
    ///
    /// # Errors
    /// As for [`run`](Self::run).
    pub fn run_with_progress(&self, progress: impl Fn(u64) + Sync) -> Result<Vec<Found>, Error> {
        let mut scanned = Vec::new();
        for (n, objective) in self.scans()? {
            scanned.extend(scan(n, objective, self.limit, &progress));
        }
        let shape = self.shape.map(Shape::objective);
        let bases = sparsest::sparsest(self.degree, shape, &scanned, self.limit);
        let found = |basis: sparsest::Basis| Found {
            name: basis.name.to_string(),
            density: basis.density,
            product_cost: basis.cost(),
        };
        Ok(bases.into_iter().map(found).collect())
    }

    /// Checks the request, and lists the base degrees to go through.
    fn scans(&self) -> Result<Vec<(usize, Objective)>, Error> {
        let m = self.degree;
        if !(1..=MAX_DEGREE).contains(&m) {
            return Err(Cause::Degree(m).into());
        } else if !(1..=Self::MAX_LIMIT).contains(&self.limit) {
            return Err(Cause::Limit(self.limit).into());
        }
        let over_base = |shape: Shape| shape.base_degree(m).map(|n| (n, shape.objective()));
        let scans: Vec<_> = match self.shape {
            Some(shape) => vec![over_base(shape)?],
            None => Shape::ALL.into_iter().flat_map(over_base).collect(),
        };
        match scans.iter().find(|&&(n, _)| n > exhaustive::MAX_DEGREE) {
            _ if !self.exhaustive => Ok(Vec::new()),
            Some(&(n, _)) => Err(Cause::Endless(m, n).into()),
            None => Ok(scans),
        }
    }
}

/// The `keep` best of all normal bases of degree `n`. The caller has checked that `n` suits the objective.
fn scan(
    n: usize,
    objective: Objective,
    keep: usize,
    progress: &(dyn Fn(u64) + Sync),
) -> Vec<exhaustive::Found> {
    let search = exhaustive::Search::new(n, objective, keep).expect("the degree was checked");
    let chunks = 1 << n.saturating_sub(18).min(14);
    let scan_chunk = |chunk| progress(search.scan(chunk, chunks));
    #[cfg(feature = "rayon")]
    rayon::iter::ParallelIterator::for_each(
        rayon::iter::IntoParallelIterator::into_par_iter(0..chunks),
        scan_chunk,
    );
    #[cfg(not(feature = "rayon"))]
    (0..chunks).for_each(scan_chunk);
    search.best()
}

/// The size of an exhaustive search.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Work {
    bases: u64,
    time: Duration,
}

impl Work {
    /// The number of normal bases to try.
    pub fn bases(&self) -> u64 {
        self.bases
    }

    /// A rough upper estimate of the time on one core of a current x86-64 CPU.
    pub fn time_on_one_core(&self) -> Duration {
        self.time
    }
}

/// A basis that a search found.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Found {
    name: String,
    density: u64,
    product_cost: u64,
}

impl Found {
    /// The resolved name.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The basis's [`Field::density`].
    pub fn density(&self) -> u64 {
        self.density
    }

    /// The basis's [`Field::product_cost`].
    pub fn product_cost(&self) -> u64 {
        self.product_cost
    }

    /// Builds the field.
    pub fn field(&self) -> Field {
        Field::new(&self.name).expect("a search lists only fields")
    }
}
