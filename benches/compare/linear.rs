//! Linear algebra beside the AVX2 code of UOV, from liboqs. Times are for a whole operation, and the results must agree.

use crate::common::{Bytes, timer::Job};
use ext_basis::{BinaryField, Slices, matrix_scratch_words};
use std::hint::black_box;

#[derive(Clone, Copy)]
pub enum Work {
    /// So many equations, with one right-hand side.
    Solve(usize),
    /// A matrix of so many rows and columns times a vector. UOV keeps it column by column, so for us that is a vector
    /// times a matrix.
    Apply([usize; 2]),
}

impl Work {
    fn shape(self) -> [usize; 2] {
        match self {
            Self::Solve(order) => [order, order],
            Self::Apply(shape) => shape,
        }
    }

    /// A matrix that is not singular, a vector, and room for the result.
    fn operands<F: BinaryField>(self) -> [Bytes; 3] {
        let [rows, columns] = self.shape();
        [(rows * columns, 1), (columns, 2), (rows, 3)]
            .map(|(count, seed)| Bytes::random(count * F::DEGREE / 8, seed))
    }

    fn runner<F: BinaryField>(
        self,
        slices: Slices<F, u8>,
    ) -> impl FnMut(&[u8], &[u8], &mut [u8]) + use<F> {
        let [rows, columns] = self.shape();
        let mut scratch = vec![0; matrix_scratch_words(F::DEGREE, columns, columns)];
        move |matrix, vector, out| match self {
            Self::Solve(order) => assert!(bool::from(
                slices
                    .matrix_solve(out, matrix, vector, [order, 1], &mut scratch)
                    .unwrap()
            )),
            Self::Apply(_) => slices
                .matrix_mul(out, vector, matrix, [1, columns, rows], &mut scratch)
                .unwrap(),
        }
    }
}

pub fn ours<F: BinaryField>(work: Work, slices: Slices<F, u8>) -> Job {
    let ([matrix, vector, mut out], mut run) = (work.operands::<F>(), work.runner(slices));
    Job::new(1, move || {
        run(black_box(&matrix), &vector, black_box(&mut out))
    })
}

#[cfg(not(all(feature = "oqs", target_arch = "x86_64")))]
pub fn uov<F: BinaryField>(_: Work, _: Slices<F, u8>) -> Result<Job, &'static str> {
    Err("it needs `--features oqs` on x86-64")
}

/// UOV solves in place. Its time therefore includes a copy of the operands, as ours does.
#[cfg(all(feature = "oqs", target_arch = "x86_64"))]
pub fn uov<F: BinaryField>(work: Work, slices: Slices<F, u8>) -> Result<Job, &'static str> {
    use oqs_sys as _;

    type Eliminate = unsafe extern "C" fn(*mut u8, *mut u8, u32) -> u32;
    type Substitute = unsafe extern "C" fn(*mut u8, *const u8, u32);
    unsafe extern "C" {
        fn pqov_uov_Ip_avx2_gf256mat_prod(
            out: *mut u8,
            matrix: *const u8,
            rows: u32,
            columns: u32,
            vector: *const u8,
        );
        fn pqov_uov_Ip_avx2_gf256mat_gaussian_elim(
            matrix: *mut u8,
            vector: *mut u8,
            order: u32,
        ) -> u32;
        fn pqov_uov_Ip_avx2_gf256mat_back_substitute(
            vector: *mut u8,
            matrix: *const u8,
            order: u32,
        );
        fn pqov_uov_V_avx2_gf256mat_gaussian_elim(
            matrix: *mut u8,
            vector: *mut u8,
            order: u32,
        ) -> u32;
        fn pqov_uov_V_avx2_gf256mat_back_substitute(vector: *mut u8, matrix: *const u8, order: u32);
        fn pqov_uov_Is_avx2_gf16mat_gaussian_elim(
            matrix: *mut u8,
            vector: *mut u8,
            order: u32,
        ) -> u32;
        fn pqov_uov_Is_avx2_gf16mat_back_substitute(vector: *mut u8, matrix: *const u8, order: u32);
    }
    if !is_x86_feature_detected!("avx2") {
        return Err("it needs AVX2");
    }
    let ([matrix, vector, mut out], [rows, columns]) = (work.operands::<F>(), work.shape());
    let mut expected = out.to_vec();
    work.runner(slices)(&matrix, &vector, &mut expected);

    // The peer's registers may pass the end of a column.
    let padded = || Bytes::random(matrix.len() + 64, 1);
    let (mut by_columns, mut copy) = (padded(), padded());
    match work {
        Work::Solve(_) => slices
            .matrix_transpose(&mut by_columns[..matrix.len()], &matrix, [rows, columns])
            .unwrap(),
        Work::Apply(_) => by_columns[..matrix.len()].copy_from_slice(&matrix),
    }
    let (eliminate, substitute): (Eliminate, Substitute) = match (F::DEGREE, rows) {
        (4, _) => (
            pqov_uov_Is_avx2_gf16mat_gaussian_elim,
            pqov_uov_Is_avx2_gf16mat_back_substitute,
        ),
        (_, 96) => (
            pqov_uov_V_avx2_gf256mat_gaussian_elim,
            pqov_uov_V_avx2_gf256mat_back_substitute,
        ),
        _ => (
            pqov_uov_Ip_avx2_gf256mat_gaussian_elim,
            pqov_uov_Ip_avx2_gf256mat_back_substitute,
        ),
    };
    // SAFETY: the CPU has AVX2, and the buffers have the shapes of UOV's own parameters.
    let mut run = move |out: &mut [u8]| unsafe {
        if let Work::Apply(_) = work {
            return pqov_uov_Ip_avx2_gf256mat_prod(
                out.as_mut_ptr(),
                by_columns.as_ptr(),
                rows as u32,
                columns as u32,
                vector.as_ptr(),
            );
        }
        copy.copy_from_slice(&by_columns);
        out.copy_from_slice(&vector);
        black_box(eliminate(copy.as_mut_ptr(), out.as_mut_ptr(), rows as u32));
        substitute(out.as_mut_ptr(), copy.as_ptr(), rows as u32);
    };
    run(&mut out);
    assert_eq!(*out, expected, "UOV's result differs");
    Ok(Job::new(1, move || run(black_box(&mut out))))
}
