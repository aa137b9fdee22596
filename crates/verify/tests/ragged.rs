//! Slices of every short length and of every kind, beside single elements. Each lies between guards that must not change.

use ext_basis::{
    AdditiveFft, Backend, Element, Embedding, Error, Field, Isomorphism, Order, Slices, Unit, field,
};
use std::fmt::Debug;

fn field(name: &str) -> Field {
    name.parse().unwrap()
}

/// Elements that repeat only after a long time, the same in every run.
fn elements(field: &Field, seed: u64, count: usize) -> Vec<Element> {
    let element = |index: usize| {
        let mixed = (index as u64 + 1000 * seed)
            .wrapping_mul(0x9e37_79b9_7f4a_7c15)
            .rotate_left(21);
        let mut words = vec![mixed; field.degree().div_ceil(64)];
        *words.last_mut().unwrap() >>= field.degree().wrapping_neg() % 64;
        field.from_words(&words).unwrap()
    };
    (0..count).map(element).collect()
}

fn nibbles(values: &[Element]) -> Vec<u8> {
    values
        .chunks(2)
        .map(|pair| (pair[0].as_words()[0] | pair[1].as_words()[0] << 4) as u8)
        .collect()
}

fn integers<U: TryFrom<u64, Error: Debug>>(values: &[Element]) -> Vec<U> {
    values
        .iter()
        .map(|value| value.as_words()[0].try_into().unwrap())
        .collect()
}

/// Checks the kernels at each count of elements up to `longest` that is a multiple of `step`.
fn check_lengths<U: Unit + PartialEq + Debug>(
    field: &Field,
    slices: Slices<Element, U>,
    (longest, step): (usize, usize),
    encode: &dyn Fn(&[Element]) -> Vec<U>,
) -> Result<(), Error> {
    let (a, b, factors) = (
        elements(field, 1, longest),
        elements(field, 2, longest),
        elements(field, 3, 2 * 17),
    );
    let each = |operation: &dyn Fn(&Element, &Element) -> Result<Element, Error>| {
        a.iter()
            .zip(&b)
            .map(|(a, b)| operation(a, b))
            .collect::<Result<Vec<_>, _>>()
    };
    let (c, products) = (&factors[1], each(&|a, b| a * b)?);
    // Seventeen rows take two passes, of which the second adds. They are a and b in turn.
    let weights = |output: usize, first: usize| {
        factors[17 * output..][..17]
            .iter()
            .skip(first)
            .step_by(2)
            .try_fold(field.zero(), |sum, factor| sum + factor)
    };
    let parity = [0, 1].map(|output| {
        encode(&each(&|a, b| (a * weights(output, 0))? + b * weights(output, 1)).unwrap())
    });
    let [sums, scaled, added] = [
        each(&|a, b| a + b)?,
        each(&|_, b| c * b)?,
        each(&|a, b| c * a + b)?,
    ]
    .map(|values| encode(&values));
    let (matrix, encoded_products) = (slices.prepare_matrix(&factors, 2, 17)?, encode(&products));
    let (all_a, all_b) = (encode(&a), encode(&b));
    for count in (0..=longest).step_by(step) {
        let len = all_a.len() * count / longest;
        let (a, b, place) = (
            &all_a[..len],
            &all_b[..len],
            format!("{count} values of {field} on {}", field.backend()),
        );
        let check = |name: &str, expected: &[U], update: &dyn Fn(&mut [U]) -> Result<(), Error>| {
            let mut guarded = [&all_a[..1], &all_b].concat();
            update(&mut guarded[1..][..len]).unwrap();
            assert!(
                guarded == [&all_a[..1], &expected[..len], &all_b[len..]].concat(),
                "{name} of {place}"
            );
        };
        check("add_assign", &sums, &|out| slices.add_assign(out, a));
        check("scale_assign", &scaled, &|out| slices.scale_assign(out, c));
        check("add_scaled", &added, &|out| slices.add_scaled(out, c, a));
        check("mul_assign", &encoded_products, &|out| {
            slices.mul_assign(out, a)
        });
        let rows = &[a, b].repeat(9)[..17];
        check("the first output", &parity[0], &|out| {
            matrix.assign_product(&mut [out, &mut b.to_vec()], rows)
        });
        check("the last output", &parity[1], &|out| {
            matrix.assign_product(&mut [&mut b.to_vec(), out], rows)
        });
        let total = products[..count]
            .iter()
            .try_fold(field.zero(), |sum, term| sum + term)?;
        assert_eq!(
            slices.inner_product(a, b)?,
            total,
            "inner_product of {place}"
        );
    }
    Ok(())
}

#[test]
fn every_short_length_gives_the_results_of_single_elements() -> Result<(), Error> {
    for backend in Backend::variants() {
        let field = |name| field(name).with_backend(backend);
        let [gf16, gf256, gf4096, gf32] =
            ["poly:0x13", "poly:0x11d", "poly:12,3,0", "poly:32,7,3,2,0"].map(field);
        check_lengths(&gf16, gf16.nibble_slices()?, (70, 2), &nibbles)?;
        check_lengths(
            &gf256,
            gf256.byte_slices(Order::Native),
            (135, 1),
            &integers,
        )?;
        check_lengths(&gf4096, gf4096.u16_slices()?, (70, 1), &integers)?;
        check_lengths(&gf32, gf32.u32_slices()?, (70, 1), &integers)?;
        for long in ["poly:64,4,3,1,0", "poly:127,63,0", "ghash"].map(field) {
            let words =
                |values: &[Element]| values.iter().flat_map(Element::as_words).copied().collect();
            check_lengths(&long, long.word_slices(), (18, 1), &words)?;
        }
    }
    Ok(())
}

/// Checks transforms of eight rows of each width up to `widest` that is a multiple of `step`, beside one column at a time.
fn check_rows<U: Unit + PartialEq>(
    field: &Field,
    slices: Slices<Element, U>,
    (widest, step): (usize, usize),
    encode: &dyn Fn(&[Element]) -> Vec<U>,
) -> Result<(), Error> {
    let (fft, shift) = (AdditiveFft::new(field, 8)?, field.generator());
    let columns = elements(field, 4, 8 * widest);
    let mut transformed = Vec::new();
    for column in columns.chunks(8) {
        let mut values = ext_basis::Vector::new(field, column)?;
        fft.forward(&mut values, &shift)?;
        transformed.extend(values.to_elements());
    }
    for width in (step..=widest).step_by(step) {
        let rows = |columns: &[Element]| {
            encode(&Vec::from_iter(
                (0..8 * width).map(|at| columns[at % width * 8 + at / width].clone()),
            ))
        };
        let mut found = rows(&columns);
        fft.forward_rows(&slices, &mut found, &shift)?;
        assert!(
            found == rows(&transformed),
            "{width} columns of {field} on {}",
            field.backend()
        );
        fft.inverse_rows(&slices, &mut found, &shift)?;
        assert!(
            found == rows(&columns),
            "{width} columns of {field} back on {}",
            field.backend()
        );
    }
    Ok(())
}

#[test]
fn rows_of_every_short_width_transform_as_their_columns_do() -> Result<(), Error> {
    for backend in Backend::variants() {
        let [gf16, gf256, gf4096] = ["poly:0x13", "poly:0x11d", "poly:12,3,0"]
            .map(|name| field(name).with_backend(backend));
        check_rows(&gf16, gf16.nibble_slices()?, (20, 2), &nibbles)?;
        check_rows(&gf256, gf256.byte_slices(Order::Native), (70, 1), &integers)?;
        check_rows(&gf4096, gf4096.u16_slices()?, (70, 1), &integers)?;
        check_rows(&gf4096, gf4096.u32_slices()?, (35, 1), &integers)?;
    }
    Ok(())
}

#[test]
fn an_excess_bit_is_found_at_every_place() -> Result<(), Error> {
    fn check<U: Unit + Default>(slices: Slices<Element, U>, highest: U, excess: U) {
        for (len, place) in (1..70).flat_map(|len| (0..len).map(move |place| (len, place))) {
            let mut values = vec![highest; len];
            assert_eq!(
                slices.add_assign(&mut vec![U::default(); len], &values),
                Ok(())
            );
            values[place] = excess;
            let refusal = slices.add_assign(&mut vec![U::default(); len], &values);
            assert!(
                matches!(refusal, Err(Error::ExcessBits { .. })),
                "at {place} of {len}"
            );
        }
    }
    let (gf8, gf4096) = (field("poly:3,1,0"), field("poly:12,3,0"));
    check(gf8.nibble_slices()?, 0x77, 0x08);
    check(gf8.nibble_slices()?, 0x77, 0x80);
    check(gf8.byte_slices(Order::Ghash), 0xe0, 0x10);
    check(gf8.u16_slices()?, 7, 0x100);
    check(gf4096.u16_slices()?, 0xfff, 0x1000);
    check(gf4096.u32_slices()?, 0xfff, 0x1_0000);
    check(gf4096.word_slices(), 0xfff, 1 << 63);
    Ok(())
}

#[test]
fn shapes_that_do_not_fit_are_refused() -> Result<(), Error> {
    let message = |result: Result<(), Error>| result.unwrap_err().to_string();
    assert_eq!(
        message(field("poly:5,2,0").nibble_slices().map(drop)),
        "an element of degree 5 does not fit 4 bits"
    );
    assert_eq!(
        message(field("poly:17,3,0").u16_slices().map(drop)),
        "an element of degree 17 does not fit 16 bits"
    );
    assert_eq!(
        message(field("33").u32_slices().map(drop)),
        "an element of degree 33 does not fit 32 bits"
    );

    let gf16 = field("poly:0x13");
    let (pairs, bytes, same) = (
        gf16.nibble_slices()?,
        gf16.byte_slices(Order::Native),
        <Isomorphism>::new(&gf16, &gf16)?,
    );
    let mut out = [7; 3];
    assert_eq!(
        message(same.apply_slice(&pairs, &[1, 2], &bytes, &mut out)),
        "the length is 3 where a multiple of 2 is needed"
    );
    assert_eq!(
        message(same.apply_slice_assign(&pairs, &mut out, &bytes)),
        "the length is 3 where 6 is needed"
    );
    assert_eq!(
        message(same.apply_slice_assign(&bytes, &mut out[..2], &pairs)),
        "the length is 2 where 1 is needed"
    );

    let entries = vec![gf16.one(); 2];
    assert_eq!(
        message(bytes.prepare_matrix(&entries, 2, 2).map(drop)),
        "the length is 2 where 4 is needed"
    );
    assert!(bytes.prepare_matrix(&entries, usize::MAX, 2).is_err());
    assert_eq!(
        bytes.prepare_matrix(&[field("aes").one()], 1, 1).err(),
        Some(Error::FieldMismatch)
    );
    let matrix = bytes.prepare_matrix(&entries, 1, 2)?;
    assert_eq!(
        message(matrix.assign_product(&mut [&mut out], &[[1; 3]])),
        "the length is 1 where 2 is needed"
    );
    assert_eq!(
        message(matrix.assign_product(&mut [[0; 3]; 2], &[[1; 3]; 2])),
        "the length is 2 where 1 is needed"
    );
    assert_eq!(
        message(matrix.assign_product(&mut [&mut out], &[[1; 2]; 2])),
        "the length is 2 where 3 is needed"
    );
    assert!(matches!(
        matrix.assign_product(&mut [&mut out], &[[16; 3]; 2]),
        Err(Error::ExcessBits { .. })
    ));
    assert_eq!(out, [7; 3]);

    // A sum of no rows is zero.
    bytes
        .prepare_matrix(&[], 1, 0)?
        .assign_product(&mut [&mut out], &[[0; 3]; 0])?;
    assert_eq!(out, [0; 3]);
    Ok(())
}

#[test]
fn nibbles_and_integers_convert_and_embed() -> Result<(), Error> {
    let (gf16, gf65536) = (field("gnb:4:1"), field("poly:16,12,3,1,0"));
    let (embedding, small, large) = (
        <Embedding>::new(&gf16, &gf65536)?,
        elements(&gf16, 1, 1100),
        elements(&gf65536, 2, 1100),
    );
    let images = small
        .iter()
        .map(|value| embedding.apply(value))
        .collect::<Result<Vec<_>, _>>()?;
    let (from, to, mut out) = (gf16.nibble_slices()?, gf65536.u16_slices()?, vec![0; 1100]);
    embedding.apply_slice(&from, &nibbles(&small), &to, &mut out)?;
    assert_eq!(out, integers::<u16>(&images));
    let sum = embedding.inner_product_slices(&to, &integers(&large), &from, &nibbles(&small))?;
    assert_eq!(sum, to.inner_product(&integers(&large), &out)?);

    let (target, mut pairs) = (field("poly:0x13"), nibbles(&small));
    let map = <Isomorphism>::new(&gf16, &target)?;
    map.apply_slice_assign(&from, &mut pairs, &target.nibble_slices()?)?;
    assert_eq!(
        pairs,
        nibbles(
            &small
                .iter()
                .map(|value| map.apply(value))
                .collect::<Result<Vec<_>, _>>()?
        )
    );
    Ok(())
}

#[test]
fn declared_fields_have_the_same_kinds_of_slice() -> Result<(), Error> {
    field!(Gf16 = "poly:0x13");
    field!(Gf4096 = "poly:12,3,0");
    let mut pairs = [0x98; 40];
    Slices::of_nibbles().add_scaled(&mut pairs, &Gf16::GENERATOR, &[0x8f; 40])?;
    assert_eq!(pairs, [0x98 ^ 0x3d; 40]);
    let (mut short, mut long) = ([0x800; 40], [0x801; 40]);
    Slices::of_u16().scale_assign(&mut short, &Gf4096::GENERATOR)?;
    Slices::<Gf4096, u32>::of_u32().mul_assign(&mut long, &[2; 40])?;
    assert_eq!((short, long), ([0x009; 40], [0x00b; 40]));
    Ok(())
}
