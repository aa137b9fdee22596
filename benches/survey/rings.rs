//! Operations modulo x^r − 1, by length and by back end. Times are microseconds for a whole operation.

use crate::common::ring::{Work, job};
use crate::common::timer::races;
use crate::{header, row};
use ext_basis::Backend;

/// Primes modulo which 2 is primitive: BIKE's least, HQC's least and greatest, and the next from 10⁵ and 10⁶ on.
const SIZES: [usize; 5] = [12_323, 17_669, 57_637, 100_003, 1_000_003];

const OPERATIONS: [(&str, Work); 9] = [
    ("mul", Work::Mul),
    ("Prepared::mul", Work::PreparedMul),
    ("mul_sparse, 8 positions", Work::Sparse(8)),
    ("mul_sparse, 75 positions", Work::Sparse(75)),
    ("rotate", Work::Rotate),
    ("square", Work::Square),
    ("frobenius, 1000 times", Work::Frobenius),
    ("invert", Work::Invert),
    ("poly_mul", Work::PolyMul),
];

/// A row for each of `rows`, which is a label, the work and the back end. All the cells take turns.
fn print(first_column: &str, rows: &[(String, Work, Backend)]) {
    let sizes = SIZES.map(|r| format!("r = {r}"));
    header(&Vec::from_iter(
        [first_column]
            .into_iter()
            .chain(sizes.iter().map(String::as_str)),
    ));
    let cells = rows
        .iter()
        .flat_map(|&(_, work, backend)| SIZES.map(|r| vec![job(work, r, backend)]));
    let times = races(&mut Vec::from_iter(cells));
    for ((label, ..), times) in rows.iter().zip(times.chunks(SIZES.len())) {
        row(label, times.iter().map(|time| time[0] / 1000.0));
    }
}

pub fn table() {
    print(
        "µs",
        &OPERATIONS.map(|(name, work)| (name.into(), work, Backend::active())),
    );
    println!();
    let products = Backend::variants().map(|backend| (format!("{backend:?}"), Work::Mul, backend));
    print("µs for `mul`", &Vec::from_iter(products));
}
