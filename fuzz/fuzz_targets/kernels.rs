//! The core kernels at any length, shift and alignment, against arithmetic on single bits.
#![no_main]

use arbitrary::{Result, Unstructured};
use ext_basis_fuzz::{Placed, Words, bit, naive_product, pack, run, words};
use gf2_core::{Backend, Block, Dense, Sparse, sliced};
use libfuzzer_sys::{Corpus, fuzz_target};

fuzz_target!(|data: &[u8]| -> Corpus {
    run(data, |input| {
        input.choose(&[rotation, product, tables, transposes, sliced_product])?(input)
    })
});

fn expect_planes(expected: &[Block], mut kernel: impl FnMut(Backend, &mut [Block])) {
    for backend in Backend::variants() {
        let mut out = vec![Block::ONES; expected.len()];
        kernel(backend, &mut out);
        assert!(
            Block::as_words(&out) == Block::as_words(expected),
            "{backend:?}"
        );
    }
}

fn planes(input: &mut Unstructured, count: usize) -> Result<Vec<Block>> {
    let mut planes = vec![Block::ZERO; count];
    Block::as_words_mut(&mut planes).copy_from_slice(&words(input, count * Block::BITS)?);
    Ok(planes)
}

fn add_plane(sum: &mut Block, term: impl Fn(usize) -> u64) {
    (0..8).for_each(|i| sum.0[i] ^= term(i));
}

/// From `least` to `most`, and mostly in the lowest eighth.
fn size(input: &mut Unstructured, least: usize, most: usize) -> Result<usize> {
    let is_large = input.arbitrary::<u8>()? >= 224;
    input.int_in_range(least..=if is_large { most } else { most / 8 })
}

fn rotation(input: &mut Unstructured) -> Result<()> {
    let (bits, amount) = (size(input, 0, 9000)?, input.arbitrary::<usize>()?);
    // The bits beyond `bits` must be ignored.
    let vector = words(input, bits.next_multiple_of(64))?;
    let vector = Placed::new(input, &vector)?;
    let expected = pack(bits, |i| bit(&vector, (i + bits - amount % bits) % bits));
    Placed::expect(input, &expected, |backend, out| {
        gf2_core::rotate_left(backend, bits, &vector, amount, out).unwrap();
    })
}

fn product(input: &mut Unstructured) -> Result<()> {
    let mut factor = || {
        let len = size(input, 0, 480)?;
        let factor = words(input, 64 * len)?;
        Placed::new(input, &factor)
    };
    let (a, b) = (factor()?, factor()?);
    let mut expected = naive_product(&a, &b);
    expected.extend([0, 0]);
    expected.truncate(expected.len() - input.int_in_range(0..=expected.len())?);
    Placed::expect(input, &expected, |backend, out| {
        gf2_core::poly_mul(backend, &a, &b, out)
    })
}

fn tables(input: &mut Unstructured) -> Result<()> {
    let (outputs, inputs) = (size(input, 1, 1100)?, size(input, 1, 1100)?);
    let count = size(input, 0, 4000)?;
    let entry = |word: &u64| (*word as usize % outputs, (word >> 32) as usize % inputs);
    let entries: Vec<_> = words(input, 64 * count)?.iter().map(entry).collect();
    let vector = words(input, inputs.next_multiple_of(64))?;
    let (vector, planes) = (Placed::new(input, &vector)?, planes(input, inputs)?);
    let mut columns: Vec<Words> = vec![vec![0; outputs.div_ceil(64)]; inputs];
    let (mut expected, mut expected_planes) = (columns[0].clone(), vec![Block::ZERO; outputs]);
    for &(row, column) in &entries {
        columns[column][row / 64] ^= 1 << (row % 64);
        expected[row / 64] ^= u64::from(bit(&vector, column)) << (row % 64);
        add_plane(&mut expected_planes[row], |word| planes[column].0[word]);
    }
    let dense = Dense::from_columns(outputs, &columns).unwrap();
    let sparse = Sparse::from_entries(outputs, inputs, entries).unwrap();
    expect_planes(&expected_planes, |backend, out| {
        dense.apply_sliced(backend, &planes, out).unwrap()
    });
    expect_planes(&expected_planes, |backend, out| {
        sparse.apply_sliced(backend, &planes, out).unwrap()
    });
    Placed::expect(input, &expected, |backend, out| {
        dense.apply(backend, &vector, out).unwrap()
    })?;
    Placed::expect(input, &expected, |backend, out| {
        sparse.apply(backend, &vector, out).unwrap()
    })
}

fn transposes(input: &mut Unstructured) -> Result<()> {
    let (bits, count) = (size(input, 1, 600)?, input.int_in_range(0..=Block::BITS)?);
    let (size, amount) = (bits.div_ceil(64), input.arbitrary::<usize>()?);
    let mut vectors = words(input, 64 * size * count)?;
    for vector in vectors.chunks_mut(size) {
        vector[size - 1] &= !0 >> (bits.wrapping_neg() % 64);
    }
    let vectors = Placed::new(input, &vectors)?;
    let plane = |j| pack(Block::BITS, |i| i < count && bit(&vectors[i * size..], j));
    let mut planes: Vec<Block> = (0..bits)
        .map(|j| Block(plane(j).try_into().unwrap()))
        .collect();
    expect_planes(&planes, |backend, out| {
        sliced::to_planes(backend, &vectors, out).unwrap()
    });
    Placed::expect(input, &vectors, |backend, out| {
        sliced::from_planes(backend, &planes, out).unwrap()
    })?;
    let original = planes.clone();
    planes.rotate_right(amount % bits);
    expect_planes(&planes, |_, out| {
        sliced::rotate_left(&original, amount, out).unwrap()
    });
    Ok(())
}

fn sliced_product(input: &mut Unstructured) -> Result<()> {
    let len = size(input, 1, 240)?;
    let (a, b) = (planes(input, len)?, planes(input, len)?);
    let mut expected = vec![Block::ZERO; 2 * len - 1];
    for (i, j) in (0..len).flat_map(|i| (0..len).map(move |j| (i, j))) {
        add_plane(&mut expected[i + j], |word| a[i].0[word] & b[j].0[word]);
    }
    expect_planes(&expected, |backend, out| {
        let mut scratch = vec![Block::ONES; sliced::poly_mul_scratch(len)];
        sliced::poly_mul(backend, &a, &b, out, &mut scratch).unwrap();
    });
    Ok(())
}
