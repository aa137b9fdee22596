//! Matrices over GF(2), laid out for constant-time products with vectors.
//!
//! Both layouts give each output bit a byte of its own, sum terms into it with one logic operation
//! for 64 bits, and take its parity last. Output bit `8j + i` of a word has byte `7 - i` of lane
//! `j`, which makes each lane of a dense table a matrix for GFNI.

pub(crate) mod dense;
pub(crate) mod sparse;

/// The largest number of rows or columns of a table.
const MAX_SIDE: usize = 8192;

/// Checks the slices of a product of a table and a packed vector.
fn check_lengths(
    inputs: usize,
    vector: &[u64],
    outputs: usize,
    out: &[u64],
) -> Result<(), crate::Error> {
    crate::Error::check_length(inputs.div_ceil(64), vector.len())?;
    crate::Error::check_length(outputs.div_ceil(64), out.len())
}

/// Checks that a table has 1 to [`MAX_SIDE`] rows and columns.
fn check_sides(outputs: usize, inputs: usize) -> Result<(), crate::Error> {
    let fits = |side| (1..=MAX_SIDE).contains(&side);
    if fits(outputs) && fits(inputs) {
        Ok(())
    } else {
        Err(crate::Error::OutOfRange)
    }
}
