//! How sparse a basis is, and what its product costs. All data here is public.

use crate::Field;
use crate::search::{Cause, Error};
use ext_basis_model::algebra::Matrix;
use ext_basis_model::{cost, measures};
use std::fmt;

/// The measures of T. Ezome and M. Sall, *On finite field arithmetic in characteristic 2*.
///
/// For the basis b, entry (i, j) of the table Tₖ is coordinate k of bᵢ·bⱼ. Each call computes its
/// answer anew. Over a dense normal base of degree in the thousands, some take seconds.
impl Field {
    /// The defining relations for people to read, one for each level, base first.
    ///
    /// ```
    /// let field: ext_basis::Field = "poly:2,1,0/kummer".parse()?;
    /// assert_eq!(field.relations(), ["x^2 + x + 1 = 0", "y^3 = x"]);
    /// # Ok::<(), ext_basis::NameError>(())
    /// ```
    pub fn relations(&self) -> Vec<String> {
        self.tower().relations()
    }

    /// The number of ones in all tables Tₖ, by the paper's formulas.
    ///
    /// ```
    /// let field: ext_basis::Field = "gnb:14:2/kummer".parse()?;
    /// assert_eq!((field.base_weight(), field.base_cross_sum()), (Some(27), Some(677)));
    /// assert_eq!(field.density(), 6 * 14 * 27 + 3 * 677);
    /// # Ok::<(), ext_basis::NameError>(())
    /// ```
    pub fn density(&self) -> u64 {
        measures::density(self.tower())
    }

    /// The number of ones in each table Tₖ, by the paper's formulas.
    pub fn table_counts(&self) -> Vec<u64> {
        measures::table_counts(self.tower())
    }

    /// The same counts as [`table_counts`](Self::table_counts), found by writing out each table instead of by the
    /// formulas. Their sum is the density.
    ///
    /// ```
    /// let field: ext_basis::Field = "gnb:2:1/kummer".parse()?;
    /// assert_eq!(field.table_counts_by_counting()?, field.table_counts());
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// Above degree 1024, because the time grows as m⁴.
    pub fn table_counts_by_counting(&self) -> Result<Vec<u64>, Error> {
        measures::table_counts_by_counting(self.tower().top())
            .map_err(|error| Cause::TooLargeToCount(error).into())
    }

    /// The tables T₀, T₁, …, each made when it is asked for. Skipping one costs nothing.
    ///
    /// ```
    /// let field: ext_basis::Field = "poly:2,1,0".parse()?;
    /// let table = field.tables().nth(1).unwrap();
    /// assert_eq!(table.rows().collect::<Vec<_>>(), [[0b10], [0b11]]);
    /// # Ok::<(), ext_basis::NameError>(())
    /// ```
    pub fn tables(&self) -> impl ExactSizeIterator<Item = Table> + use<'_> {
        LazyTables(measures::tables(self.tower().top()))
    }

    /// The multiplication table of the base, if that is normal: row i is α·α^(2ⁱ).
    pub fn base_table(&self) -> Option<Table> {
        measures::multiplication_table(self.tower()).map(Table::new)
    }

    /// The number of ones in the [`base_table`](Self::base_table), if the base is normal.
    pub fn base_weight(&self) -> Option<u64> {
        measures::weight(self.tower())
    }

    /// Σ wt(α·α^(2ⁱ)·α^(2ʲ)) over all i and j, if the base is normal.
    pub fn base_cross_sum(&self) -> Option<u64> {
        measures::cross_sum(self.tower())
    }

    /// The operation count of a bit-sliced product, by which a bare degree picks its basis.
    ///
    /// The cost counts logic operations, and loads and stores in proportion. It is the same on every CPU,
    /// and assumes that each step's constant is a short polynomial in the generators.
    pub fn product_cost(&self) -> u64 {
        self.sliced_cost()
    }

    /// The number of products in the base that one product takes: a factor of 3 for each quadratic level, and of 6 for
    /// each cubic one. After an `ext` or a `basis` step, the field that the step made counts as the base.
    ///
    /// ```
    /// let field: ext_basis::Field = "gnb:2:1/as/kummer".parse()?;
    /// assert_eq!(field.base_products(), 18);
    /// # Ok::<(), ext_basis::NameError>(())
    /// ```
    pub fn base_products(&self) -> usize {
        let steps = self.tower().levels.iter().flat_map(|level| &level.step);
        steps.map(|step| cost::products(step.kind)).product()
    }
}

/// A square table of bits: see [`Field::tables`] and [`Field::base_table`].
#[derive(Clone, PartialEq, Eq)]
pub struct Table {
    size: usize,
    words: Vec<u64>,
}

impl Table {
    fn new(matrix: Matrix) -> Self {
        let size = matrix.inputs();
        let rows = matrix.images().iter();
        let words = rows
            .flat_map(|row| row.to_words(size.div_ceil(64)))
            .collect();
        Self { size, words }
    }

    /// The number of rows, and of columns.
    pub fn size(&self) -> usize {
        self.size
    }

    /// The rows. Column j is bit j of a row's little-endian words.
    pub fn rows(&self) -> impl ExactSizeIterator<Item = &[u64]> {
        self.words.chunks(self.size.div_ceil(64))
    }

    /// The number of ones.
    pub fn weight(&self) -> u64 {
        self.words
            .iter()
            .map(|word| u64::from(word.count_ones()))
            .sum()
    }
}

impl fmt::Debug for Table {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self.rows()).finish()
    }
}

/// The iterator of [`Field::tables`]. Unlike `Iterator::map`, it does not compute the tables that `nth` skips.
struct LazyTables<'a>(measures::ProductTables<'a>);

impl Iterator for LazyTables<'_> {
    type Item = Table;

    fn next(&mut self) -> Option<Table> {
        self.nth(0)
    }

    fn nth(&mut self, skipped: usize) -> Option<Table> {
        self.0.nth(skipped).map(Table::new)
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        self.0.size_hint()
    }
}

impl ExactSizeIterator for LazyTables<'_> {}
