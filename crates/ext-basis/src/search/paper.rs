//! The three tables of T. Ezome and M. Sall, *On finite field arithmetic in characteristic 2*,
//! computed afresh. The printed figures are here only to be compared.
//!
//! ```
//! let row = ext_basis::search::paper::densities().next().unwrap();
//! assert_eq!((row.degree, row.kummer.printed, row.kummer.density), (6, Some(51), 51));
//! ```

use super::{Search, Shape};
use crate::{Field, NameError};

/// The greatest base degree in the paper. Up to it, every normal basis is tried.
const EXHAUSTIVE_DEGREE: usize = 26;

/// The first two tables as printed: degree, exponents of the modulus and of the element, cross sum.
const PRINTED_ELEMENTS: [(usize, &str, &str, u64); 13] = [
    (2, "0,1,2", "x", 5),
    (4, "0,1,4", "x^3", 25),
    (6, "0,1,6", "3,4,5", 101),
    (8, "0,1,3,4,8", "6,7", 233),
    (10, "0,3,10", "3,5,7,9", 181),
    (12, "0,3,12", "2,3,4,5,6,7,8,9", 265),
    (14, "0,5,14", "5,6,7,9,12,13", 677),
    (16, "0,3,16,16", "6,8,9,11,12,13,14,15", 1921),
    (18, "0,3,18", "4,5,7,8,9,11,15,16,17", 613),
    (20, "0,3,20", "3,8,11,15,16,17,18,19", 1625),
    (22, "0,1,22", "8,11,12,19,20,21", 2005),
    (24, "0,1,3,4,24", "5,6,10,16,17,18,19,23", 3961),
    (26, "0,1,3,4,26", "5,10,12,15,16,19,20,21,22,23,25", 2501),
];

/// The third table as printed: degree, then normal, Artin-Schreier and Kummer density.
const PRINTED_DENSITIES: [(usize, u64, Option<u64>, Option<u64>); 13] = [
    (6, 66, Some(77), Some(51)),
    (12, 276, Some(365), None),
    (18, 630, Some(869), Some(699)),
    (24, 2520, Some(1369), Some(1707)),
    (30, 1770, Some(3805), None),
    (36, 2556, Some(3133), None),
    (42, 5670, Some(10921), Some(4299)),
    (48, 20400, Some(14041), Some(13923)),
    (54, 11286, Some(23245), None),
    (60, 7140, Some(10445), None),
    (66, 8646, Some(12677), None),
    (72, 25704, None, None),
    (78, 18018, None, Some(15459)),
];

/// A row of the tables of normal elements.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct CrossSumRow {
    /// The degree n.
    pub degree: usize,
    /// The printed cross sum.
    pub printed: u64,
    /// The basis of the printed modulus and element, or why they give none.
    pub printed_basis: Result<Field, NameError>,
    /// The lightest of all normal bases of the degree, which the row stands for.
    pub lightest: Field,
}

/// The rows of the first two tables, for even n up to 26. Each takes an exhaustive search.
pub fn cross_sums() -> impl ExactSizeIterator<Item = CrossSumRow> {
    PRINTED_ELEMENTS
        .into_iter()
        .map(|(degree, modulus, element, printed)| CrossSumRow {
            degree,
            printed,
            printed_basis: Field::new(&format!("normal:{modulus}:{element}")),
            lightest: best(degree, Shape::Normal),
        })
}

/// A row of the table of densities.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct DensityRow {
    /// The degree m.
    pub degree: usize,
    /// A normal basis.
    pub normal: Entry,
    /// A normal base with `/as`.
    pub artin_schreier: Entry,
    /// A normal base with `/kummer`.
    pub kummer: Entry,
    /// A normal base with `/as:1`, if m/2 is odd. The paper has no such column.
    pub artin_schreier_one: Option<Entry>,
    /// Any tower. The paper has no such column.
    pub any: Entry,
}

/// The sparsest basis found for one place in the table of densities.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Entry {
    /// The printed density, unless the paper has a gap.
    pub printed: Option<u64>,
    /// The basis.
    pub field: Field,
    /// Its density, counted in its tables.
    pub density: u64,
}

/// The rows of the third table, for multiples of 6 up to 78.
///
/// A base of degree up to 26 comes from an exhaustive search, and a greater one from a plain search.
pub fn densities() -> impl ExactSizeIterator<Item = DensityRow> {
    let entry = |printed, field: Field| Entry {
        printed,
        density: field.tables().map(|table| table.weight()).sum(),
        field,
    };
    PRINTED_DENSITIES
        .into_iter()
        .map(move |(m, normal, artin_schreier, kummer)| {
            let with_one = (m % 4 == 2).then(|| format!("{}/as:1", best(m / 2, Shape::Normal)));
            let with_one =
                with_one.map(|name| Field::new(&name).expect("1 has trace 1 in odd degree"));
            DensityRow {
                degree: m,
                normal: entry(Some(normal), best(m, Shape::Normal)),
                artin_schreier: entry(artin_schreier, best(m, Shape::ArtinSchreier)),
                kummer: entry(kummer, best(m, Shape::Kummer)),
                artin_schreier_one: with_one.map(|field| entry(None, field)),
                any: entry(None, first(Search::new(m))),
            }
        })
}

/// The sparsest basis found of degree `m` and this shape, by an exhaustive search if the base is small enough.
fn best(m: usize, shape: Shape) -> Field {
    first(
        Search::new(m)
            .shape(shape)
            .exhaustive(m / shape.degree() <= EXHAUSTIVE_DEGREE),
    )
}

/// The field of the best basis that `search` finds.
fn first(search: Search) -> Field {
    search
        .limit(1)
        .run()
        .expect("the paper's degrees have these shapes")[0]
        .field()
}
