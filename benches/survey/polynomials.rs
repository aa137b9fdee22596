//! Operations on polynomials, by field and by length. Times are microseconds for a whole operation.

use crate::common::field;
use crate::common::polynomials::{Work, job};
use crate::common::timer::races;
use crate::{header, row};

/// A row for each of `rows`, which is a label, a field and the work. All the cells take turns.
fn print(first_column: &str, lengths: &[usize], rows: &[(&str, &str, Work)]) {
    let labels = Vec::from_iter(lengths.iter().map(|len| format!("n = {len}")));
    header(&Vec::from_iter(
        [first_column]
            .into_iter()
            .chain(labels.iter().map(String::as_str)),
    ));
    let cells = rows.iter().flat_map(|&(_, name, work)| {
        lengths
            .iter()
            .map(move |&len| vec![job(&field(name), work, len)])
    });
    let times = races(&mut Vec::from_iter(cells));
    for ((label, ..), times) in rows.iter().zip(times.chunks(lengths.len())) {
        row(label, times.iter().map(|time| time[0] / 1000.0));
    }
    println!();
}

pub fn table() {
    let fields = [
        "aes",
        "poly:13,4,3,1,0",
        "32",
        "gnb:14:2/kummer",
        "64",
        "ghash",
        "gnb:233:2",
    ];
    print(
        "µs for `mul`",
        &[10, 100, 1000, 10_000, 100_000],
        &fields.map(|name| (name, name, Work::Mul)),
    );
    let in_32 = |(label, work)| (label, "32", work);
    let quasi_linear = [
        ("div_rem", Work::Divide),
        ("from_roots", Work::FromRoots),
        ("evaluate", Work::Evaluate),
        ("interpolate", Work::Interpolate),
        ("to_fft_basis", Work::ToFftBasis),
    ];
    print(
        "µs in `32`",
        &[10, 100, 1000, 10_000, 100_000],
        &quasi_linear.map(in_32),
    );
    let quadratic = [
        ("shortest_recurrence", Work::Recurrence),
        ("gcd_vartime", Work::Gcd),
        ("roots_vartime", Work::Roots),
    ];
    print(
        "µs in `32`",
        &[10, 100, 1000, 10_000],
        &quadratic.map(in_32),
    );
}
