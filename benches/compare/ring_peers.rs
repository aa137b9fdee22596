//! The AVX2 code of HQC, from PQClean, and of BIKE, from liboqs. Their results must be ours.

use crate::common::ring::Work;
use crate::common::timer::Job;

/// HQC's product, for one of its three r.
#[cfg(all(feature = "hqc", target_arch = "x86_64"))]
pub fn hqc(_: Work, r: usize) -> Result<Job, &'static str> {
    use crate::common::ring::{aligned, operands};

    type Product = unsafe extern "C" fn(*mut u64, *const u64, *const u64);
    #[link(name = "hqc_avx2", kind = "static")]
    unsafe extern "C" {
        fn PQCLEAN_HQCRMRS128_AVX2_vect_mul(out: *mut u64, a: *const u64, b: *const u64);
        fn PQCLEAN_HQCRMRS192_AVX2_vect_mul(out: *mut u64, a: *const u64, b: *const u64);
        fn PQCLEAN_HQCRMRS256_AVX2_vect_mul(out: *mut u64, a: *const u64, b: *const u64);
    }
    let product: Product = match r {
        17_669 => PQCLEAN_HQCRMRS128_AVX2_vect_mul,
        35_851 => PQCLEAN_HQCRMRS192_AVX2_vect_mul,
        57_637 => PQCLEAN_HQCRMRS256_AVX2_vect_mul,
        _ => return Err("HQC has no such r"),
    };
    let [a, b] = operands(r).map(|value| aligned(&value, 2 * value.len()));
    // SAFETY: `checked` tests for AVX2. All three buffers are aligned, and longer than HQC's padding.
    checked(Work::Mul, r, move |out| unsafe {
        product(out.as_mut_ptr(), a.as_ptr(), b.as_ptr())
    })
}

#[cfg(not(all(feature = "hqc", target_arch = "x86_64")))]
pub fn hqc(_: Work, _: usize) -> Result<Job, &'static str> {
    Err("it needs `--features hqc` on x86-64")
}

/// BIKE's inverse or rotation, for r = 12323. Its rotation starts from three copies of the value, which are not timed.
#[cfg(all(feature = "oqs", target_arch = "x86_64"))]
pub fn bike(work: Work, r: usize) -> Result<Job, &'static str> {
    use crate::common::ring::{AMOUNT, aligned, operands};
    use oqs_sys as _;

    unsafe extern "C" {
        fn OQS_KEM_bike_l1_gf2x_mod_inv(out: *mut u64, a: *const u64);
        fn OQS_KEM_bike_l1_rotate_right_avx2(out: *mut u64, copies: *const u64, amount: u32);
    }
    assert_eq!(r, 12_323);
    let [value, _] = operands(r);
    let a = aligned(&value, 4 * value.len());
    if work == Work::Invert {
        // SAFETY: both buffers are aligned, and longer than BIKE's padding.
        return checked(work, r, move |out| unsafe {
            OQS_KEM_bike_l1_gf2x_mod_inv(out.as_mut_ptr(), a.as_ptr())
        });
    }
    for i in r..3 * r {
        a[i / 64] |= (value[i % r / 64] >> (i % r % 64) & 1) << (i % 64);
    }
    // SAFETY: `checked` tests for AVX2. Both buffers are aligned, and longer than three values.
    checked(work, r, move |out| unsafe {
        OQS_KEM_bike_l1_rotate_right_avx2(out.as_mut_ptr(), a.as_ptr(), (r - AMOUNT) as u32)
    })
}

#[cfg(not(all(feature = "oqs", target_arch = "x86_64")))]
pub fn bike(_: Work, _: usize) -> Result<Job, &'static str> {
    Err("it needs `--features oqs` on x86-64")
}

/// The job of `peer`, which gets aligned room for four values, once its first r bits are found to be our result.
#[cfg(all(any(feature = "hqc", feature = "oqs"), target_arch = "x86_64"))]
fn checked(work: Work, r: usize, peer: impl Fn(&mut [u64]) + 'static) -> Result<Job, &'static str> {
    use crate::common::ring::{aligned, result};

    if !is_x86_feature_detected!("avx2") {
        return Err("it needs AVX2");
    }
    let (ours, out) = (result(work, r), aligned(&[], 4 * r.div_ceil(64)));
    peer(out);
    out[ours.len() - 1] &= !0 >> (r.wrapping_neg() % 64);
    assert!(
        out[..ours.len()] == ours,
        "the peer's result of {work:?} differs at r = {r}"
    );
    Ok(Job::new(1, move || peer(std::hint::black_box(out))))
}
