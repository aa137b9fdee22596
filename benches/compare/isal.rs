//! The erasure code of Intel's ISA-L, which is loaded at run time so that nothing needs it to build.

use crate::common::slices::MATRIX;
use crate::common::timer::Job;
use crate::common::{Bytes, random_elements};
use ext_basis::{Backend, BinaryField, Order, Slices};
use libloading::Library;
use std::ffi::c_int;
use std::hint::black_box;

/// Why there may be no job.
pub const MISSING: &str = "ISA-L was not found (Debian: libisal2)";

type MakeTables = unsafe extern "C" fn(c_int, c_int, *const u8, *mut u8);
type Encode =
    unsafe extern "C" fn(c_int, c_int, c_int, *const u8, *const *const u8, *const *mut u8);

/// Parity for rows of `len` bytes in ISA-L's field `F`, timed for each byte that goes in. Its results must be ours.
pub fn job<F: BinaryField>(len: usize) -> Option<Job> {
    let [rows, outputs, _] = MATRIX;
    // SAFETY: loading ISA-L runs no initialiser that could harm this process.
    let library = ["libisal.so.2", "libisal.2.dylib"]
        .into_iter()
        .find_map(|name| unsafe { Library::new(name) }.ok())?;
    // Beside our AVX2 code it is held to its own.
    let [make_tables, encode] = match Backend::active().name() {
        "avx2" if library_has(&library, "ec_init_tables_base") => {
            ["ec_init_tables_base", "ec_encode_data_avx2"]
        }
        "avx2" => ["ec_init_tables", "ec_encode_data_avx2"],
        _ => ["ec_init_tables", "ec_encode_data"],
    };
    // SAFETY: these are the functions' signatures in `erasure_code.h`.
    let (make_tables, encode) = unsafe {
        (
            *library.get::<MakeTables>(make_tables).ok()?,
            *library.get::<Encode>(encode).ok()?,
        )
    };

    let entries = random_elements::<F>(rows * outputs, 1);
    let matrix: Vec<u8> = entries
        .iter()
        .map(|entry| entry.as_words()[0] as u8)
        .collect();
    let (mut tables, source, mut out) = (
        Bytes::random(32 * matrix.len(), 0),
        Bytes::random(rows * len, 2),
        Bytes::random(outputs * len, 3),
    );
    // SAFETY: the matrix has `rows * outputs` entries, and the tables 32 bytes for each.
    unsafe {
        make_tables(
            rows as c_int,
            outputs as c_int,
            matrix.as_ptr(),
            tables.as_mut_ptr(),
        )
    };
    let mut expected = vec![vec![0; len]; outputs];
    let slices = Slices::<F, u8>::of_bytes(Order::Native);
    slices
        .assign_matrix_product(&mut expected, &entries, &Vec::from_iter(source.chunks(len)))
        .unwrap();

    let run = move |out: &mut [u8]| {
        let (_loaded, mut from, mut to) = (
            &library,
            black_box(&source).chunks(len),
            out.chunks_mut(len),
        );
        let from = [(); MATRIX[0]].map(|()| from.next().unwrap().as_ptr());
        let to = [(); MATRIX[1]].map(|()| to.next().unwrap().as_mut_ptr());
        // SAFETY: the library is still loaded, and each list has that many rows of `len` bytes.
        unsafe {
            encode(
                len as c_int,
                rows as c_int,
                outputs as c_int,
                tables.as_ptr(),
                from.as_ptr(),
                to.as_ptr(),
            )
        };
    };
    run(&mut out);
    assert_eq!(*out, expected.concat(), "ISA-L's parity differs");
    Some(Job::new(rows * len, move || run(black_box(&mut out))))
}

fn library_has(library: &Library, name: &str) -> bool {
    // SAFETY: the symbol is only looked up.
    unsafe { library.get::<*const u8>(name) }.is_ok()
}
