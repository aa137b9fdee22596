//! Products of polynomials beside those of `poly-ring`, and the decoding of a sketch beside minisketch's. Times are for a whole
//! operation.

use crate::common::timer::{Job, race};
use crate::common::{Bytes, random_words};
use butterfly_fft::kernel::ButterflyKernels;
use ext_basis::{BinaryField, Order, Slices, polynomial_scratch_words};
use poly_ring::{
    ConvolutionScratch, Polynomial, PolynomialField, PolynomialProductScratch, ProductStrategy,
    multiply_batch_truncated_into, multiply_rows_into,
};
use std::hint::black_box;

fn factors(bytes: usize) -> [Bytes; 2] {
    [1, 2].map(|seed| Bytes::random(bytes, seed))
}

/// Two factors of `len` coefficients, as bytes.
pub fn product<F: BinaryField>(len: usize) -> Job {
    let (slices, size) = (Slices::<F, u8>::of_bytes(Order::Native), F::DEGREE / 8);
    let ([a, b], mut out) = (factors(len * size), vec![0; (2 * len - 1) * size]);
    let mut scratch = vec![0; polynomial_scratch_words(F::DEGREE, len)];
    slices
        .polynomial_mul(&mut out, &a, &b, &mut scratch)
        .unwrap();
    let at_generator = |polynomial: &[u8]| {
        let terms = polynomial
            .rchunks(size)
            .map(|bytes| F::from_bytes(bytes, Order::Native).unwrap());
        terms.fold(F::ZERO, |sum, term| sum * F::GENERATOR + term)
    };
    assert!(
        at_generator(&out) == at_generator(&a) * at_generator(&b),
        "the product is wrong"
    );
    Job::new(1, move || {
        slices
            .polynomial_mul(&mut out, black_box(&a), &b, &mut scratch)
            .unwrap()
    })
}

/// The fastest of the peer's three calls for a product. Its field has another basis.
pub fn poly_ring<F: PolynomialField + ButterflyKernels>(len: usize) -> Job {
    let polynomials = || {
        factors(len * F::BYTES).map(|bytes| Polynomial::<F>::from_packed(bytes.to_vec()).unwrap())
    };
    let plain = || {
        let ([a, b], mut out) = (polynomials(), Polynomial::zero());
        Job::new(1, move || {
            black_box(&a).multiply_into(&b, &mut out).unwrap()
        })
    };
    let of_rows = || {
        let ([a, b], mut out) = (factors(len * F::BYTES), vec![0; (2 * len - 1) * F::BYTES]);
        let mut scratch = ConvolutionScratch::<F>::new(len, len, 1).unwrap();
        Job::new(1, move || {
            multiply_rows_into(
                &mut out,
                black_box(&a),
                len,
                &b,
                len,
                1,
                2 * len - 1,
                &mut scratch,
            )
            .unwrap()
        })
    };
    let by_fft = || {
        let ([a, b], mut out, mut scratch) =
            (polynomials(), Vec::new(), PolynomialProductScratch::new());
        Job::new(1, move || {
            multiply_batch_truncated_into(
                &mut out,
                &[(black_box(&a), &b)],
                2 * len - 1,
                ProductStrategy::Afft,
                &mut scratch,
            )
            .unwrap()
        })
    };
    let calls: [&dyn Fn() -> Job; 3] = [&plain, &of_rows, &by_fft];
    let times = race(calls.map(|call| call()));
    calls[(0..3)
        .min_by(|&i, &j| times[i].total_cmp(&times[j]))
        .unwrap()]()
}

ext_basis::field!(pub Sketched = "poly:32,7,3,2,0");

/// The differences that a sketch holds, and has room for.
const DIFFERENCES: usize = 128;

/// A set in ascending order, and its sketch: the sums of its odd powers.
fn sketch() -> (Vec<u64>, Vec<Sketched>) {
    let mut set = random_words(32, DIFFERENCES, 3);
    set.sort_unstable();
    let sum = |exponent| {
        set.iter()
            .map(|&value| Sketched::from(value as u32).pow(&[exponent]))
            .sum()
    };
    let sums = (1..).step_by(2).take(DIFFERENCES).map(sum).collect();
    (set, sums)
}

pub fn decoding() -> Job {
    let ((set, odd_sums), slices) = (sketch(), Slices::<Sketched>::of_elements());
    let mut scratch = vec![0; polynomial_scratch_words(32, 2 * DIFFERENCES)];
    let mut decode = move || {
        let mut sums = [Sketched::ZERO; 2 * DIFFERENCES];
        for (i, &sum) in black_box(&odd_sums).iter().enumerate() {
            sums[2 * i] = sum;
            sums[2 * i + 1] = sums[i].square();
        }
        let (mut locator, mut roots) = (
            [Sketched::ZERO; 2 * DIFFERENCES + 1],
            [Sketched::ZERO; DIFFERENCES],
        );
        let length = slices
            .polynomial_shortest_recurrence(&mut locator, &sums, sums.len(), &mut scratch)
            .unwrap();
        locator[..=length].reverse();
        assert_eq!(
            slices.polynomial_roots_vartime(&mut roots, &locator[..=length], &mut scratch),
            Ok(length)
        );
        roots
    };
    assert_eq!(decode().map(|root| root.as_words()[0])[..], set);
    Job::new(1, move || {
        black_box(decode());
    })
}

#[cfg(not(all(feature = "minisketch", target_arch = "x86_64")))]
pub fn minisketch() -> Result<Job, &'static str> {
    Err("it needs `--features minisketch` on x86-64")
}

#[cfg(all(feature = "minisketch", target_arch = "x86_64"))]
pub fn minisketch() -> Result<Job, &'static str> {
    use std::ffi::c_void;

    unsafe extern "C" {
        fn minisketch_create(bits: u32, implementation: u32, capacity: usize) -> *mut c_void;
        fn minisketch_deserialize(sketch: *mut c_void, bytes: *const u8);
        fn minisketch_decode(sketch: *const c_void, most: usize, out: *mut u64) -> isize;
    }
    const CARRYLESS: u32 = 1;
    if !is_x86_feature_detected!("pclmulqdq") {
        return Err("it needs PCLMULQDQ");
    }
    let (set, sums) = sketch();
    let bytes = Vec::from_iter(
        sums.iter()
            .flat_map(|sum| (sum.as_words()[0] as u32).to_le_bytes()),
    );
    // SAFETY: the CPU has the instruction, and the bytes are those of a sketch of this shape. The sketch is never freed.
    let sketch = unsafe {
        let sketch = minisketch_create(32, CARRYLESS, DIFFERENCES);
        assert!(!sketch.is_null(), "minisketch lacks its carry-less code");
        minisketch_deserialize(sketch, bytes.as_ptr());
        sketch
    };
    let decode = move || {
        let mut found = [0; DIFFERENCES];
        // SAFETY: the sketch is live, and the output has that room.
        assert_eq!(
            unsafe { minisketch_decode(sketch, DIFFERENCES, found.as_mut_ptr()) },
            DIFFERENCES as isize
        );
        found
    };
    let mut found = decode();
    found.sort_unstable();
    assert_eq!(found[..], set, "minisketch's result differs");
    Ok(Job::new(1, move || {
        black_box(decode());
    }))
}
