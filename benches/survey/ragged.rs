//! Slices of every length from 1 to 300 elements, each beside the next length that is whole blocks of 64 bytes.

use crate::common::slices::MATRIX;
use crate::common::timer::{Job, race, rounded};
use crate::common::{field, random_words};
use crate::header;
use ext_basis::{Element, Field, Order, Slices};
use std::hint::black_box;

const LONGEST: usize = 300;
const SUSPECTS: usize = 20;
const PAGE: usize = 4096;

/// Slices of one field, with `size` bytes for each element.
struct Kind {
    field: Field,
    slices: Slices<Element, u8>,
    size: usize,
}

/// Bytes that begin a page of memory. A register that crosses the end of a page costs as much as a short call, so
/// every length must meet those ends at the same places.
struct Placed {
    room: Vec<u8>,
    start: usize,
}

impl Placed {
    /// `bytes`, moved `lines` lines of the cache into the page, so that the operands of one call share few sets of it.
    fn new(bytes: &[u8], lines: usize) -> Self {
        let mut room = Vec::<u8>::with_capacity(bytes.len() + 2 * PAGE);
        let start = room.as_ptr().align_offset(PAGE) + 64 * lines % PAGE;
        room.resize(start, 0);
        room.extend_from_slice(bytes);
        Self { room, start }
    }
}

impl AsRef<[u8]> for Placed {
    fn as_ref(&self) -> &[u8] {
        &self.room[self.start..]
    }
}

impl AsMut<[u8]> for Placed {
    fn as_mut(&mut self) -> &mut [u8] {
        &mut self.room[self.start..]
    }
}

impl Kind {
    /// Valid elements. Their values change no time.
    fn values(&self, len: usize) -> Vec<u8> {
        let value = self
            .field
            .from_words(&random_words(self.field.degree(), 1, 1))
            .unwrap();
        value.to_bytes(Order::Native)[..self.size].repeat(len)
    }

    fn job(&self, operation: &str, len: usize) -> Job {
        let (slices, factor) = (self.slices.clone(), self.field.generator());
        let values = self.values(len);
        let [mut out, a, b] = [0, 20, 40].map(|lines| Placed::new(&values, lines));
        match operation {
            "add_assign" => Job::new(1, move || {
                slices
                    .add_assign(black_box(out.as_mut()), a.as_ref())
                    .unwrap()
            }),
            "add_scaled" => Job::new(1, move || {
                slices
                    .add_scaled(black_box(out.as_mut()), &factor, a.as_ref())
                    .unwrap()
            }),
            "assign_product" => Job::new(1, move || {
                slices
                    .assign_product(black_box(out.as_mut()), a.as_ref(), b.as_ref())
                    .unwrap()
            }),
            "inner_product" => Job::new(1, move || {
                _ = black_box(slices.inner_product(black_box(a.as_ref()), b.as_ref()))
            }),
            _ => {
                let [rows, outputs, _] = MATRIX;
                let matrix = slices
                    .prepare_matrix(&vec![factor; rows * outputs], outputs, rows)
                    .unwrap();
                let row = |index: usize| Placed::new(&values, 4 * index);
                let mut out = Vec::from_iter((rows..rows + outputs).map(row));
                let rows = Vec::from_iter((0..rows).map(row));
                Job::new(1, move || {
                    matrix.assign_product(black_box(&mut out), &rows).unwrap()
                })
            }
        }
    }
}

/// For each kernel, the length that costs most beside its next whole blocks. Times are for a whole call.
pub fn table() {
    header(&[
        "field",
        "kernel",
        "1 element",
        "300",
        "worst length",
        "its time",
        "whole blocks",
        "ratio",
    ]);
    for name in [
        "poly:0x11d",
        "poly:12,3,0",
        "poly:32,7,3,2,0",
        "gnb:14:2/kummer",
        "poly:64,4,3,1,0",
        "ghash",
    ] {
        let field = field(name);
        let kind = Kind {
            slices: field.byte_slices(Order::Native),
            size: field.degree().div_ceil(8),
            field,
        };
        let step = 64 >> kind.size.trailing_zeros();
        for operation in [
            "add_assign",
            "add_scaled",
            "prepared matrix",
            "assign_product",
            "inner_product",
        ] {
            let jobs = (0..=LONGEST.next_multiple_of(step)).map(|len| kind.job(operation, len));
            let times = race(Vec::from_iter(jobs));
            // So many jobs get too few runs each to rank them surely, so the worst few race again.
            let whole = |len: usize| len.next_multiple_of(step);
            let mut suspects = Vec::from_iter(1..=LONGEST);
            suspects.sort_by(|&a, &b| {
                (times[b] / times[whole(b)]).total_cmp(&(times[a] / times[whole(a)]))
            });
            suspects.truncate(SUSPECTS);
            let lengths = suspects
                .iter()
                .flat_map(|&len| [len, whole(len)])
                .chain([1, LONGEST]);
            let times = race(Vec::from_iter(lengths.map(|len| kind.job(operation, len))));
            let pairs = times.as_chunks::<2>().0;
            let (worst, &[own, whole]) = (suspects.iter().zip(pairs))
                .max_by(|(_, a), (_, b)| (a[0] / a[1]).total_cmp(&(b[0] / b[1])))
                .unwrap();
            let ([first, last], ratio) = (pairs[SUSPECTS].map(rounded), own / whole);
            let [own, whole] = [own, whole].map(rounded);
            println!(
                "| `{name}` | {operation} | {first} | {last} | {worst} | {own} | {whole} | {ratio:.2} |"
            );
        }
    }
}
