//! Classic McEliece's bit-sliced arithmetic for AVX2, from PQClean: 256 lanes, with a plane every 32 bytes.

use crate::common::timer::Job;
use crate::common::work::BatchWork;
use ext_basis::BinaryField;

/// Why there may be no job.
pub const MISSING: &str = "it needs `--features mceliece`, and AVX2 on a system other than Windows";

#[cfg(not(all(feature = "mceliece", target_arch = "x86_64", not(windows))))]
#[allow(clippy::extra_unused_type_parameters)]
pub fn job<F: BinaryField>(_: BatchWork, _: usize) -> Option<Job> {
    None
}

/// `work` on `count` elements of one of McEliece's two fields. Its results must be ours.
#[cfg(all(feature = "mceliece", target_arch = "x86_64", not(windows)))]
pub fn job<F: BinaryField>(work: BatchWork, count: usize) -> Option<Job> {
    use crate::common::random_elements;
    use ext_basis::Batch;
    use pqcrypto_classicmceliece as _;
    use std::hint::black_box;

    /// Room for the 13 planes of the longer field.
    #[derive(Clone, Copy, Debug, Default, PartialEq)]
    #[repr(C, align(32))]
    struct Planes([[u64; 4]; 13]);

    unsafe extern "C" {
        fn PQCLEAN_MCELIECE348864_AVX2_vec256_mul_asm(out: &mut Planes, a: &Planes, b: &Planes);
        fn PQCLEAN_MCELIECE6960119_AVX2_vec256_mul_asm(out: &mut Planes, a: &Planes, b: &Planes);
        fn PQCLEAN_MCELIECE6960119_AVX2_vec256_sq(out: &mut Planes, a: &Planes);
        fn PQCLEAN_MCELIECE6960119_AVX2_vec256_inv(out: &mut Planes, a: &Planes);
    }

    if !is_x86_feature_detected!("avx2") {
        return None;
    }
    static WARNED: std::sync::Once = std::sync::Once::new();
    if !option_env!("CFLAGS").is_some_and(|flags| flags.contains("-march")) {
        WARNED.call_once(|| eprintln!("Without flags McEliece's squares are slow, which flatters us. Run with CFLAGS=-march=native."));
    }
    // Its product alone stands beside our operators.
    let work = if work == BatchWork::Operators {
        BatchWork::Mul
    } else {
        work
    };
    let halves = |batch: &Batch<F>| {
        [0, 4].map(|first| {
            let mut half = Planes::default();
            (half.0.iter_mut().zip(batch.planes()))
                .for_each(|(to, from)| to.copy_from_slice(&from.0[first..][..4]));
            half
        })
    };
    let [x, y, mut expected] =
        [1, 2, 3].map(|seed| Batch::new(&random_elements::<F>(512, seed)).unwrap());
    work.run(&x, &y, &mut expected);
    let [a, b, mut out] = [x, y, Batch::ZERO].map(|batch| halves(&batch).repeat(count / 512));
    let run = move |out: &mut [Planes]| {
        for ((out, a), b) in out.iter_mut().zip(black_box(&a)).zip(&b) {
            // SAFETY: the CPU has AVX2, and each function touches only as many planes as its field has.
            unsafe {
                match (F::DEGREE, work) {
                    (12, BatchWork::Mul) => PQCLEAN_MCELIECE348864_AVX2_vec256_mul_asm(out, a, b),
                    (13, BatchWork::Mul) => PQCLEAN_MCELIECE6960119_AVX2_vec256_mul_asm(out, a, b),
                    (13, BatchWork::Square) => PQCLEAN_MCELIECE6960119_AVX2_vec256_sq(out, a),
                    (13, BatchWork::Invert) => PQCLEAN_MCELIECE6960119_AVX2_vec256_inv(out, a),
                    _ => unimplemented!("no case has this work at this degree"),
                }
            }
        }
    };
    run(&mut out);
    assert_eq!(
        out[..2],
        halves(&expected),
        "McEliece's result differs in {}",
        F::NAME
    );
    Some(Job::new(count, move || run(black_box(&mut out))))
}
