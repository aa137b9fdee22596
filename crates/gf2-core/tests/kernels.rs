//! Every public kernel, on every back end, against arithmetic on single bits.

mod common;

use common::Noise;
use common::bits::{bit, naive_product, pack};
use gf2_core::{Backend, Block, Dense, Error, Sparse, poly_mul, rotate_left, sliced};
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

fn config(cases: u32) -> Config {
    Config {
        cases,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..Config::default()
    }
}

impl Noise {
    fn planes(&mut self, count: usize) -> Vec<Block> {
        (0..count)
            .map(|_| Block(std::array::from_fn(|_| self.word())))
            .collect()
    }
}

fn add_plane(sum: &mut Block, term: impl Fn(usize) -> u64) {
    (0..8).for_each(|i| sum.0[i] ^= term(i));
}

#[test]
fn back_ends_are_listed_parsed_and_forced() {
    let variants: Vec<Backend> = Backend::variants().collect();
    println!("back ends tested: {variants:?}");
    for name in ["avx512", "avx2", "neon"]
        .into_iter()
        .filter(|n| n.parse::<Backend>().is_err())
    {
        assert_eq!(name.parse::<Backend>(), Err(Error::UnusableBackend));
        println!("back end skipped, as this CPU lacks it: {name}");
    }
    // Under an emulator, the caller knows exactly what the CPU should get.
    if let Ok(expected) = std::env::var("EXT_BASIS_EXPECT_BACKENDS") {
        let found: Vec<String> = variants
            .iter()
            .map(|backend| format!("{backend:?}"))
            .collect();
        assert_eq!(found.join(" "), expected);
    }
    assert_eq!(Backend::active(), variants[0]);
    for &backend in &variants {
        assert_eq!(backend.to_string().to_uppercase().parse(), Ok(backend));
        assert_eq!(format!("{backend:?}").parse(), Ok(backend));
        backend.force();
        assert_eq!(Backend::active(), backend);
    }
    assert!(Backend::available().all(|backend| backend.to_string() == backend.name()));
    for name in ["", "sse", "avx2:", "portable:gfni"] {
        assert_eq!(name.parse::<Backend>(), Err(Error::UnknownBackend));
    }
}

#[test]
fn rotations_at_word_and_register_boundaries() {
    let mut noise = Noise(1);
    for bits in [
        1, 8, 16, 32, 63, 64, 65, 127, 128, 129, 255, 256, 257, 511, 512, 513, 1025, 9000,
    ] {
        // Excess bits must be ignored.
        let vector = noise.vector(usize::next_multiple_of(bits, 64));
        for amount in [
            0,
            1,
            63,
            64,
            65,
            128,
            256,
            512,
            bits / 2,
            bits - 1,
            bits,
            bits + 1,
            usize::MAX,
        ] {
            let expected = pack(bits, |i| bit(&vector, (i + bits - amount % bits) % bits));
            for backend in Backend::variants() {
                let mut out = vec![!0; vector.len()];
                rotate_left(backend, bits, &vector, amount, &mut out).unwrap();
                assert_eq!(out, expected, "{backend:?}: {bits} bits by {amount}");
            }
        }
    }
}

#[test]
fn sliced_products_of_every_leaf_and_split() {
    let mut noise = Noise(2);
    for len in (1..=70).chain([131, 233]) {
        let (a, b) = (noise.planes(len), noise.planes(len));
        let mut expected = vec![Block::ZERO; 2 * len - 1];
        for (i, j) in (0..len).flat_map(|i| (0..len).map(move |j| (i, j))) {
            add_plane(&mut expected[i + j], |word| a[i].0[word] & b[j].0[word]);
        }
        for backend in Backend::variants() {
            let (mut out, mut scratch) = (
                noise.planes(2 * len - 1),
                noise.planes(sliced::poly_mul_scratch(len)),
            );
            sliced::poly_mul(backend, &a, &b, &mut out, &mut scratch).unwrap();
            assert!(
                Block::as_words(&out) == Block::as_words(&expected),
                "{backend:?}: {len}"
            );
        }
    }
}

#[test]
fn wrong_lengths_are_errors() {
    let backend = Backend::active();
    let is_length = |result: Result<(), Error>| matches!(result, Err(Error::Length { .. }));
    let planes = [Block::ZERO; 40];
    assert!(is_length(rotate_left(backend, 65, &[0], 1, &mut [0; 2])));
    assert!(is_length(rotate_left(backend, 65, &[0; 2], 1, &mut [0])));
    assert!(is_length(sliced::rotate_left(&planes, 1, &mut [])));
    assert!(is_length(sliced::poly_mul(
        backend,
        &[],
        &[],
        &mut [],
        &mut []
    )));
    assert!(is_length(sliced::poly_mul(
        backend,
        &planes,
        &planes,
        &mut [Block::ZERO; 79],
        &mut []
    )));
    assert!(is_length(sliced::to_planes(
        backend,
        &[0; 513],
        &mut [Block::ZERO]
    )));
    assert!(is_length(sliced::from_planes(backend, &[], &mut [0])));
    assert!(is_length(Dense::from_columns(1, [[1]]).unwrap().apply(
        backend,
        &[],
        &mut [0]
    )));
    assert!(is_length(
        Sparse::from_entries(1, 1, [])
            .unwrap()
            .apply_sliced(backend, &planes, &mut [])
    ));
    assert_eq!(
        Dense::from_columns(3, [[8]]).unwrap_err(),
        Error::ExcessBits
    );
    assert_eq!(
        Dense::from_columns(0, [[0]]).unwrap_err(),
        Error::OutOfRange
    );
    assert_eq!(
        Sparse::from_entries(2, 2, [(0, 2)]).unwrap_err(),
        Error::OutOfRange
    );
}

#[test]
fn the_scratch_of_any_length_is_below_twice_that_length() {
    for len in (1..2000).chain([usize::MAX / 2 - 1, usize::MAX / 2]) {
        assert!(sliced::poly_mul_scratch(len) < 2 * len, "{len}");
    }
    assert_eq!(
        [0, 20, 21, 40, 41].map(sliced::poly_mul_scratch),
        [0, 0, 21, 39, 62]
    );
    for len in [usize::MAX - 1, usize::MAX] {
        assert_eq!(sliced::poly_mul_scratch(len), usize::MAX);
    }
}

proptest! {
    #![proptest_config(config(40))]

    #[test]
    fn packed_products(a_len in prop_oneof![0..10usize, 60..140usize], b_len in 0..70usize, cut in 0..3usize, seed: u64) {
        let mut noise = Noise(seed);
        let (a, b) = (noise.vector(64 * a_len), noise.vector(64 * b_len));
        let mut expected = naive_product(&a, &b);
        expected.push(0);
        expected.truncate(expected.len() / (cut + 1));
        for backend in Backend::variants() {
            let mut out = vec![!0; expected.len()];
            poly_mul(backend, &a, &b, &mut out);
            prop_assert_eq!(&out, &expected, "{:?}", backend);
        }
    }

    #[test]
    fn tables(outputs in prop_oneof![1..140usize, 500..600usize], inputs in prop_oneof![1..140usize, 500..1200usize], weight in 0..9usize, seed: u64) {
        let mut noise = Noise(seed);
        let entries: Vec<_> = (0..outputs * weight).map(|_| (noise.word() as usize % outputs, noise.word() as usize % inputs)).collect();
        let (vector, planes) = (noise.vector(inputs.next_multiple_of(64)), noise.planes(inputs));
        let mut columns = vec![vec![0u64; outputs.div_ceil(64)]; inputs];
        let (mut expected, mut expected_planes) = (columns[0].clone(), vec![Block::ZERO; outputs]);
        for &(row, column) in &entries {
            columns[column][row / 64] ^= 1 << (row % 64);
            expected[row / 64] ^= u64::from(bit(&vector, column)) << (row % 64);
            add_plane(&mut expected_planes[row], |word| planes[column].0[word]);
        }
        let dense = Dense::from_columns(outputs, &columns).unwrap();
        let sparse = Sparse::from_entries(outputs, inputs, entries).unwrap();
        for backend in Backend::variants() {
            let (mut outs, mut out_planes) = ([(); 2].map(|()| noise.vector(outputs)), [(); 2].map(|()| noise.planes(outputs)));
            dense.apply(backend, &vector, &mut outs[0]).unwrap();
            sparse.apply(backend, &vector, &mut outs[1]).unwrap();
            dense.apply_sliced(backend, &planes, &mut out_planes[0]).unwrap();
            sparse.apply_sliced(backend, &planes, &mut out_planes[1]).unwrap();
            for kind in 0..2 {
                prop_assert_eq!(&outs[kind], &expected, "{:?} {}", backend, kind);
                prop_assert!(Block::as_words(&out_planes[kind]) == Block::as_words(&expected_planes), "{:?} {}", backend, kind);
            }
        }
    }

    #[test]
    fn transposes_and_sliced_rotations(bits in 1..200usize, count in prop_oneof![0..=512usize, Just(512)], amount: usize, seed: u64) {
        let mut noise = Noise(seed);
        let vectors: Vec<_> = (0..count).map(|_| noise.vector(bits)).collect();
        let rotate = |vector: &Vec<u64>| pack(bits, |i| bit(vector, (i + bits - amount % bits) % bits));
        for backend in Backend::variants() {
            let (mut planes, mut rotated) = (noise.planes(bits), noise.planes(bits));
            sliced::to_planes(backend, &vectors.concat(), &mut planes).unwrap();
            for (j, plane) in planes.iter().enumerate() {
                prop_assert_eq!(&plane.0[..], pack(512, |i| i < count && bit(&vectors[i], j)));
            }
            sliced::rotate_left(&planes, amount, &mut rotated).unwrap();
            let mut back = vec![!0; count * bits.div_ceil(64)];
            sliced::from_planes(backend, &rotated, &mut back).unwrap();
            prop_assert_eq!(back, vectors.iter().flat_map(rotate).collect::<Vec<_>>());
        }
    }
}

/// Such a directive holds for all that the assembler reads after it, which may be the user's code.
#[test]
fn inline_assembly_turns_off_each_extension_that_it_turns_on() {
    let source = include_str!("../src/simd/neon.rs");
    let extensions = source
        .split("\".arch_extension ")
        .skip(1)
        .map(|rest| rest.split('"').next().unwrap());
    let extensions = Vec::from_iter(extensions);
    assert!(!extensions.is_empty());
    for pair in extensions.chunks(2) {
        assert_eq!(pair.get(1), Some(&&*format!("no{}", pair[0])));
    }
}
