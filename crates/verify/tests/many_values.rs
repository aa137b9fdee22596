//! What slices, views and transforms refuse, and what the reference's samples do not reach.

use ext_basis::{
    AdditiveFft, Backend, Element, Error, Field, Isomorphism, Order, Sliced, Slices, Vector, field,
};

field!(Aes = "poly:0x11b");

fn field(name: &str) -> Field {
    name.parse().unwrap()
}

#[test]
fn refused_slices_are_left_alone() {
    let field = field("gnb:10:1");
    let (factor, fft) = (field.generator(), AdditiveFft::new(&field, 2).unwrap());
    let identity = <Isomorphism>::new(&field, &field).unwrap();
    for (order, excess) in [
        (Order::Native, [0, 4]),
        (Order::Fips, [4, 0]),
        (Order::Ghash, [0, 0x20]),
    ] {
        let (slices, good) = (field.byte_slices(order), factor.to_bytes(order).repeat(300));
        let prepared = slices.prepare(&factor).unwrap();
        let refusals = |target: &[u8], other: &[u8]| {
            let mut out = target.to_vec();
            let results = [
                slices.add_assign(&mut out, other),
                slices.mul_assign(&mut out, other),
                slices.assign_product(&mut out, target, other),
                slices.add_scaled(&mut out, &factor, other),
                prepared.add_scaled(&mut out, other),
                slices.assign_matrix_product(
                    &mut [&mut out],
                    &[factor.clone(), factor.clone()],
                    &[target, other],
                ),
                slices.inner_product(target, other).map(drop),
            ];
            assert_eq!(out, target);
            results.map(|result| result.unwrap_err().to_string())
        };
        let late_excess = [&good[2..], &excess].concat();
        assert_eq!(
            refusals(&good, &late_excess),
            ["the value has bits at or above the field's degree, 10"; 7]
        );
        assert_eq!(
            refusals(&late_excess, &good),
            ["the value has bits at or above the field's degree, 10"; 7]
        );
        assert_eq!(
            refusals(&good, &good[2..]),
            ["the length is 598 where 600 is needed"; 7]
        );
        assert_eq!(
            refusals(&good[..3], &good[..3]),
            ["the length is 3 where a multiple of 2 is needed"; 7]
        );
        for bad in [&late_excess, &good[..599]] {
            let mut out = bad.to_vec();
            let results = [
                slices.scale_assign(&mut out, &factor),
                prepared.scale_assign(&mut out),
                slices.invert_or_zero_assign(&mut out),
                slices.inner_product_bits(&out, &[0; 5]).map(drop),
                fft.forward_rows(&slices, &mut out, &factor),
                identity.apply_slice_assign(&slices, &mut out, &slices),
                identity.apply_slice(&slices, bad, &slices, &mut out),
            ];
            assert!(results.iter().all(Result::is_err) && out == bad);
        }
        let foreign = Aes::field().one();
        assert_eq!(
            slices.scale_assign(&mut good.clone(), &foreign),
            Err(Error::FieldMismatch)
        );
        assert_eq!(
            slices.assign_matrix_product(&mut [good.clone()], &[foreign], &[&good]),
            Err(Error::FieldMismatch)
        );
    }
}

#[test]
fn slices_convert_as_their_elements_do() -> Result<(), Error> {
    for names in [
        ["poly:0x11b", "poly:0x11d"],
        ["gnb:10:1", "poly:10,3,0"],
        ["24", "gnb:6:2/witt"],
        ["32", "poly:32,7,3,2,0"],
        ["gnb:65:2", "poly:65,18,0"],
        ["gnb:233:2", "poly:233,74,0"],
    ] {
        for (backend, order) in Backend::variants()
            .flat_map(|backend| [Order::Native, Order::Fips].map(|order| (backend, order)))
        {
            let [from, to] = names.map(|name| field(name).with_backend(backend));
            let map = <Isomorphism>::new(&from, &to)?;
            let values: Vec<Element> = (from.generator() + from.one())?
                .powers()
                .take(601)
                .collect();
            let images = values
                .iter()
                .map(|value| map.apply(value))
                .collect::<Result<Vec<_>, _>>()?;
            let (mut bytes, images) = (
                Vector::new(&from, &values)?.to_bytes(order),
                Vector::new(&to, &images)?,
            );
            let mut words = vec![!0; images.to_words().len()];
            map.apply_slice(
                &from.byte_slices(order),
                &bytes,
                &to.word_slices(),
                &mut words,
            )?;
            map.apply_slice_assign(&from.byte_slices(order), &mut bytes, &to.byte_slices(order))?;
            assert!(
                words == images.to_words() && bytes == images.to_bytes(order),
                "{names:?} on {backend}"
            );
        }
    }
    field!(Tower = "gnb:2:1/witt");
    let (mut bytes, map) = (
        Vec::from_iter(0..=255),
        Isomorphism::<Aes, Tower>::between(),
    );
    Slices::<Tower, u8>::of_bytes(Order::Native)
        .convert_assign(&mut bytes, &Slices::<Aes, u8>::of_bytes(Order::Native))?;
    assert!(
        (0..=255u8)
            .zip(bytes)
            .all(|(value, image)| map.apply(&value.into()) == Ok(image.into()))
    );
    Ok(())
}

#[test]
fn bounds_are_checked() {
    let mut values = Vector::splat(&Aes::ONE, 5).unwrap();
    let message = |error: Option<Error>| error.unwrap().to_string();
    assert_eq!(
        message(values.view(..6).err()),
        "the index 6 is out of range: it must be less than 6"
    );
    assert_eq!(
        message(values.set(5, &Aes::ONE).err()),
        "the index 5 is out of range: it must be less than 5"
    );
    assert_eq!(
        message(values.fold(&Aes::ONE).err()),
        "the length is 5 where a multiple of 2 is needed"
    );
    assert!(values.view(values.len() - 1..3).is_err() && values.view(..=usize::MAX).is_err());
    assert!(values.split_at_mut(6).is_err() && values.deinterleave().is_err());
    assert!(values.view(5..).unwrap().is_empty());

    let refusal = |size| message(AdditiveFft::<Aes>::new(&Aes::field(), size).err());
    assert_eq!(
        refusal(0),
        "the size of a transform must be a power of two, not 0"
    );
    assert_eq!(
        refusal(12),
        "the size of a transform must be a power of two, not 12"
    );
    assert_eq!(
        refusal(512),
        "a transform of size 512 needs more points than GF(2^8) has"
    );
    let fft = AdditiveFft::<Aes>::new(&Aes::field(), 4).unwrap();
    assert_eq!(
        message(fft.forward(&mut values, &Aes::ZERO).err()),
        "the length is 5 where 4 is needed"
    );
    assert!(fft.point(256).is_err());
}

/// The halves share a chunk in every layout.
#[test]
fn halves_go_to_different_threads() {
    let mut values = Sliced::splat(&Aes::ONE, 77).unwrap();
    let (low, high) = values.split_at_mut(37).unwrap();
    std::thread::scope(|scope| {
        for (mut half, factor) in [(low, 2), (high, 3)] {
            scope.spawn(move || (0..1000).for_each(|_| half *= Aes::from(factor)));
        }
    });
    let expected = (0..77).map(|i| Aes::from(if i < 37 { 2 } else { 3 }).pow(&[1000]));
    assert!(values.iter().eq(expected));
}

#[test]
fn operators_reuse_an_owned_operand() -> Result<(), Error> {
    let (a, two) = (Sliced::splat(&Aes::from(3), 600)?, Aes::from(2));
    let owned = a.clone();
    let address = owned.planes().as_ptr();
    let mut result = &a * ((owned + &a) + a.view(..)?);
    result += &a;
    let mut result = (result? * two)?;
    result += Aes::ONE;
    assert_eq!(
        (result.planes().as_ptr(), result.get(599)),
        (address, Some(Aes::from(13)))
    );
    let mut failed = Ok(result);
    failed *= &Sliced::splat(&two, 1)?;
    assert!(matches!(failed, Err(Error::LengthMismatch { .. })));
    Ok(())
}

/// The kernel takes sixteen rows at a time, in long pieces, short ones and an end.
#[test]
fn a_matrix_product_of_many_rows_is_the_sum_of_its_scaled_rows() {
    for name in ["poly:0x11d", "16", "32"] {
        for backend in Backend::variants() {
            let field = field(name).with_backend(backend);
            let (slices, len) = (field.byte_slices(Order::Native), 451 * field.degree() / 8);
            let rows = Vec::from_iter(
                (1..=33).map(|row| Vec::from_iter((0..len).map(|i| (row * i % 251) as u8))),
            );
            let matrix =
                Vec::from_iter((1..=2 * 33).map(|entry| field.from_words(&[entry]).unwrap()));
            let mut out = [vec![1; len], vec![1; len]];
            slices
                .assign_matrix_product(&mut out, &matrix, &rows)
                .unwrap();
            for (found, entries) in out.iter().zip(matrix.chunks(33)) {
                let mut expected = vec![0; len];
                for (entry, row) in entries.iter().zip(&rows) {
                    slices.add_scaled(&mut expected, entry, row).unwrap();
                }
                assert_eq!(*found, expected, "{name} on {backend:?}");
            }
        }
    }
}
