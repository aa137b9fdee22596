//! Our operations modulo x^r − 1, timed for a whole operation.

use super::{random_words, timer::Job};
use ext_basis::{Backend, Block, cyclic};
use std::hint::black_box;

/// The amount of every rotation.
pub const AMOUNT: usize = 777;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Work {
    Mul,
    PreparedMul,
    /// A product with so many positions.
    Sparse(usize),
    Rotate,
    Square,
    /// A run of a thousand squarings.
    Frobenius,
    Invert,
    /// The whole product, with no reduction and no scratch.
    PolyMul,
}

/// `words`, on a cache line and followed by zeros up to `len` words. It is never freed.
pub fn aligned(words: &[u64], len: usize) -> &'static mut [u64] {
    let all = &mut Block::as_words_mut(vec![Block::ZERO; len.div_ceil(8)].leak())[..len];
    all[..words.len()].copy_from_slice(words);
    all
}

/// Two values, of which the first has an inverse.
pub fn operands(r: usize) -> [Vec<u64>; 2] {
    let [mut a, b] = [1, 2].map(|seed| random_words(r, 1, seed));
    a[0] ^= u64::from(
        a.iter()
            .map(|word| word.count_ones())
            .sum::<u32>()
            .is_multiple_of(2),
    );
    [a, b]
}

/// A closure that does `work` on the [`operands`], and the length of the result that it writes.
fn runner(work: Work, r: usize, backend: Backend) -> (impl FnMut(&mut [u64]) + use<>, usize) {
    let [a, b] = operands(r).map(|value| &*aligned(&value, value.len()));
    let scratch = aligned(&[], cyclic::scratch_words(r));
    let prepared = cyclic::Prepared::new(
        backend,
        r,
        b,
        aligned(&[], cyclic::prepared_words(r)),
        scratch,
    )
    .unwrap();
    let positions = Vec::from_iter(
        random_words(32, 1000, 3)
            .iter()
            .map(|word| (word % r as u64) as u32),
    );
    let run = move |out: &mut [u64]| {
        let a = black_box(a);
        match work {
            Work::Mul => cyclic::mul(backend, r, a, b, out, scratch).unwrap(),
            Work::PreparedMul => prepared.mul(a, out, scratch).unwrap(),
            Work::Sparse(count) => {
                cyclic::mul_sparse(backend, r, a, &positions[..count], out, scratch).unwrap()
            }
            Work::Rotate => cyclic::rotate(backend, r, a, black_box(AMOUNT), out, scratch).unwrap(),
            Work::Square => cyclic::square(backend, r, a, out, scratch).unwrap(),
            Work::Frobenius => cyclic::frobenius(backend, r, a, 1000, out, scratch).unwrap(),
            Work::Invert => _ = black_box(cyclic::invert(backend, r, a, out, scratch).unwrap()),
            Work::PolyMul => gf2_core::poly_mul(backend, a, b, out),
        }
    };
    (run, a.len() << u8::from(work == Work::PolyMul))
}

pub fn job(work: Work, r: usize, backend: Backend) -> Job {
    let (mut run, len) = runner(work, r, backend);
    let out = aligned(&[], len);
    Job::new(1, move || run(black_box(out)))
}

/// What the job computes on the active back end, for a peer to be checked against.
pub fn result(work: Work, r: usize) -> Vec<u64> {
    let (mut run, len) = runner(work, r, Backend::active());
    let mut out = vec![0; len];
    run(&mut out);
    out
}
