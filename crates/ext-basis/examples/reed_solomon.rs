//! A Reed-Solomon erasure code on byte buffers: any 10 of 14 shards give back the data.
//!
//! Shard i holds the values at the point i of the polynomials that pass through the data, so encoding and
//! repair are the same interpolation.

use ext_basis::{Error, Order, Slices, field, polynomial_scratch_words};

field!(Gf256 = "poly:0x11d");

const DATA: u8 = 10;
const ALL: u8 = 14;

/// The shards at the points `wanted`, from those at the points `known`.
fn interpolate(known: &[u8], shards: &[&[u8]], wanted: &[u8]) -> Result<Vec<Vec<u8>>, Error> {
    let (bytes, count) = (Slices::<Gf256, u8>::of_bytes(Order::Native), known.len());
    let scratch = &mut [0; polynomial_scratch_words(8, ALL as usize)];
    // Column j of the matrix holds the wanted values of the polynomial that is 1 at known point j, and 0 at the others.
    let (mut columns, mut polynomial) = (vec![0; count * wanted.len()], vec![0; count]);
    for (j, column) in columns.chunks_mut(wanted.len()).enumerate() {
        let values = Vec::from_iter((0..count).map(|i| u8::from(i == j)));
        let are_distinct =
            bytes.polynomial_interpolate(&mut polynomial, known, &values, count, scratch)?;
        assert!(bool::from(are_distinct), "a shard was given twice");
        bytes.polynomial_evaluate(column, &polynomial, wanted, scratch)?;
    }
    let mut matrix = vec![0; columns.len()];
    bytes.matrix_transpose(&mut matrix, &columns, [count, wanted.len()])?;
    let matrix = Vec::from_iter(matrix.into_iter().map(Gf256::from));

    let mut out = vec![vec![0; shards[0].len()]; wanted.len()];
    bytes.assign_matrix_product(&mut out, &matrix, shards)?;
    Ok(out)
}

fn main() -> Result<(), Error> {
    let message: Vec<u8> = (0..40_000u32).map(|i| (i * i % 251) as u8).collect();
    let mut shards: Vec<&[u8]> = message.chunks(message.len() / usize::from(DATA)).collect();
    let parity = interpolate(
        &Vec::from_iter(0..DATA),
        &shards,
        &Vec::from_iter(DATA..ALL),
    )?;
    shards.extend(parity.iter().map(Vec::as_slice));

    let lost = [0, 4, 9, 12];
    let left: Vec<u8> = (0..ALL).filter(|index| !lost.contains(index)).collect();
    let pick =
        |indices: &[u8]| Vec::from_iter(indices.iter().map(|&index| shards[usize::from(index)]));
    assert_eq!(interpolate(&left, &pick(&left), &lost)?, pick(&lost));
    println!("repaired shards {lost:?} of {ALL}");
    Ok(())
}
