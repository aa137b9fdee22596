//! Operations modulo x^r − 1, by length and by back end. Times are microseconds for a whole operation.

use crate::common::ring::{Work, job};
use crate::common::timer::race;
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

pub fn table() {
    let heading = |first| {
        let sizes = SIZES.map(|r| format!("r = {r}"));
        header(&Vec::from_iter(
            [first].into_iter().chain(sizes.iter().map(String::as_str)),
        ));
    };
    let times = |work, backend| SIZES.map(|r| race([job(work, r, backend)])[0] / 1000.0);
    heading("µs");
    for (name, work) in OPERATIONS {
        row(name, times(work, Backend::active()));
    }
    println!();
    heading("µs for `mul`");
    for backend in Backend::variants() {
        row(&format!("{backend:?}"), times(Work::Mul, backend));
    }
}
