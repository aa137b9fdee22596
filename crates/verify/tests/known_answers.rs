//! Known answers for slices, views, the FFT and embeddings, which take other paths on a 32-bit or a big-endian
//! CPU. They need no reference, and so are quick under emulation.
//!
//! Each answer is a digest of many results. It comes from x86-64, where the other tests compare the same
//! operations with the reference, and every back end must give it.

use ext_basis::{
    AdditiveFft, Backend, BinaryField, Bulk, Element, Embedding, Error, Field, Form, Isomorphism,
    Order, SlicedForm, Slices, Unit, VectorForm, field,
};
use rand_core::{Rng, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

type Result = std::result::Result<(), Error>;

const ORDERS: [Order; 4] = [Order::Native, Order::Fips, Order::Ghash, Order::Polyval];

/// The operands of one known answer, and the digest of its results so far.
struct Run {
    rng: Xoshiro256PlusPlus,
    digest: u64,
}

impl Run {
    fn words(&mut self, bits: usize, count: usize) -> Vec<u64> {
        let firsts = (0..count).flat_map(|_| (0..bits).step_by(64));
        firsts
            .map(|first| self.rng.next_u64() >> (first + 64).saturating_sub(bits))
            .collect()
    }

    fn element(&mut self, field: &Field) -> Element {
        field.from_words(&self.words(field.degree(), 1)).unwrap()
    }

    fn container<F: Form>(&mut self, field: &Field, len: usize) -> Bulk<F> {
        Bulk::from_words(field, &self.words(field.degree(), len)).unwrap()
    }

    fn bytes(&mut self, field: &Field, order: Order, count: usize) -> Vec<u8> {
        (0..count)
            .flat_map(|_| self.element(field).to_bytes(order))
            .collect()
    }

    /// Adds results to the digest by their values, never by their bytes in memory.
    fn record<T: Copy + Into<u64>>(&mut self, results: &[T]) {
        for &result in results {
            // An odd factor and a rotation lose no difference, and the rotation brings the high bits down.
            self.digest = (self.digest ^ result.into())
                .wrapping_mul(0x9e37_79b9_7f4a_7c15)
                .rotate_left(29);
        }
    }
}

fn digest(operations: impl FnOnce(&mut Run) -> Result) -> String {
    let mut run = Run {
        rng: Xoshiro256PlusPlus::seed_from_u64(1),
        digest: 1,
    };
    operations(&mut run).unwrap();
    format!("{:016x}", run.digest)
}

/// Each line of `known` has the names of fields, and then the digest of `operations` in them.
fn assert_known<const N: usize>(known: &str, operations: fn(&[Field; N], &mut Run) -> Result) {
    let mut wrong = Vec::new();
    for line in known.trim().lines() {
        let (names, expected) = line.trim().rsplit_once(' ').unwrap();
        let fields = Vec::from_iter(
            names
                .split_whitespace()
                .map(|name| Field::new(name).unwrap()),
        );
        for backend in Backend::variants() {
            let fields = std::array::from_fn(|index| fields[index].with_backend(backend));
            let found = digest(|run| operations(&fields, run));
            if found != expected {
                wrong.push(format!("{names} {found} on {backend}"));
            }
        }
    }
    assert!(wrong.is_empty(), "{wrong:#?}");
}

/// Elements in a slice: whole steps of every kernel, and a remainder.
fn slice_len(field: &Field) -> usize {
    if field.degree() <= 64 { 139 } else { 19 }
}

fn slice_kernels<U: Unit + Into<u64>>(
    field: &Field,
    slices: &Slices<Element, U>,
    [a, b]: [Vec<U>; 2],
    run: &mut Run,
) -> Result {
    let (matrix, mask) = (
        [(); 4].map(|()| run.element(field)),
        run.words(64, slice_len(field).div_ceil(64)),
    );
    let (factor, prepared) = (&matrix[0], slices.prepare(&matrix[1])?);
    type Update<'a, U> = &'a dyn Fn(&mut [U]) -> Result;
    let updates: [Update<U>; 8] = [
        &|out| slices.add_assign(out, &b),
        &|out| slices.mul_assign(out, &b),
        &|out| slices.assign_product(out, &b, &b),
        &|out| slices.scale_assign(out, factor),
        &|out| slices.add_scaled(out, factor, &b),
        &|out| slices.invert_or_zero_assign(out),
        &|out| prepared.scale_assign(out),
        &|out| prepared.add_scaled(out, &b),
    ];
    for update in updates {
        let mut out = a.clone();
        update(&mut out)?;
        run.record(&out);
    }
    let mut rows = [a.clone(), a.clone()];
    slices.assign_matrix_product(&mut rows, &matrix, &[&a, &b])?;
    run.record(&rows.concat());
    run.record(slices.inner_product(&a, &b)?.as_words());
    run.record(slices.inner_product_bits(&a, &mask)?.as_words());
    Ok(())
}

#[test]
fn slices() {
    let known = "
        gnb:5:2 f5bb73a7d16951c6
        poly:0x11b 9ab78d36a21ac083
        poly:16,12,3,1,0 9d89fe536b2022c1
        gnb:23:2 0b8f205ed650b0dc
        poly:32,7,3,2,0 e261c31b1c58136a
        gnb:14:2/kummer 778b93565cba1270
        poly:64,4,3,1,0 b7e743741c822986
        poly:128,7,2,1,0 0a366df67b3a240a
        gnb:131:2 8e1cdde0fb69d1e4";
    assert_known(known, |[field], run| {
        let len = slice_len(field);
        let words = [(); 2].map(|()| run.words(field.degree(), len));
        slice_kernels(field, &field.word_slices(), words, run)?;
        ORDERS.into_iter().try_for_each(|order| {
            let bytes = [(); 2].map(|()| run.bytes(field, order, len));
            slice_kernels(field, &field.byte_slices(order), bytes, run)
        })
    });
}

#[test]
fn slices_between_bases() {
    let known = "
        poly:0x11b gnb:2:1/witt 0c5f8a9b2c7a9e90
        poly:16,12,3,1,0 normal:16 6eeeceee9795b289
        gnb:14:2/kummer poly:42,7,0 79f300bd6df9a36d
        poly:130,3,0 gnb:65:2/as 2ff6d4d8cad76a71";
    assert_known(known, |[from, to], run| {
        let (map, len) = (<Isomorphism>::new(from, to)?, slice_len(from));
        let mut words = run.words(from.degree(), len);
        map.apply_slice_assign(&from.word_slices(), &mut words, &to.word_slices())?;
        run.record(&words);
        for order in ORDERS {
            let (kind, mut bytes) = (from.byte_slices(order), run.bytes(from, order, len));
            map.apply_slice(&kind, &bytes, &to.word_slices(), &mut words)?;
            map.apply_slice_assign(&kind, &mut bytes, &to.byte_slices(order))?;
            run.record(&words);
            run.record(&bytes);
        }
        Ok(())
    });
}

#[test]
fn slices_of_declared_types() {
    field!(Aes = "poly:0x11b");
    field!(Tower = "gnb:2:1/witt");
    field!(Poly70 = "poly:70,5,3,1,0");
    field!(Normal70 = "gnb:35:2/as");

    fn convert_and_multiply<A: BinaryField, B: BinaryField>(run: &mut Run) -> Result {
        let (from, elements) = (
            Slices::<A, u8>::of_bytes(Order::Fips),
            Slices::<B>::of_elements(),
        );
        let (mut bytes, mut values) = (run.bytes(&A::field(), Order::Fips, 75), [B::ZERO; 75]);
        elements.assign_converted(&mut values, &from, &bytes)?;
        let images = values;
        elements.mul_assign(&mut values, &images)?;
        elements.add_scaled(&mut values, &images[0], &images)?;
        values.iter().for_each(|value| run.record(value.as_words()));
        Slices::<B, u8>::of_bytes(Order::Ghash).convert_assign(&mut bytes, &from)?;
        run.record(&bytes);
        Ok(())
    }
    let found = [
        convert_and_multiply::<Aes, Tower>,
        convert_and_multiply::<Poly70, Normal70>,
    ]
    .map(digest);
    assert_eq!(found, ["cfe6aaa9df7a6332", "8a8640c8ad932a9f"]);
}

/// The bounds of these views lie within words of a plane, in different chunks.
fn view_operations<F: Form>(field: &Field, run: &mut Run) -> Result {
    let (mut values, factor, mask) = (
        run.container::<F>(field, 1100),
        run.element(field),
        run.words(64, 9),
    );
    let (mut low, mut high) = values.split_at_mut(555)?;
    let (mut low, mut high) = (low.view_mut(37..)?, high.view_mut(..518)?);
    low.add_scaled(&factor, &high)?;
    high.mul_assign(&low)?;
    low.select_assign(&high, &mask)?;
    high.set(33, &factor)?;
    for order in ORDERS {
        high.view_mut(3..70)?
            .load_bytes(&run.bytes(field, order, 67), order)?;
        run.record(&high.view(1..75)?.to_bytes(order));
    }
    for total in [
        low.sum(),
        low.inner_product(&high)?,
        low.inner_product_bits(&mask)?,
        low.horner(&factor)?,
    ] {
        run.record(total.as_words());
    }
    let (even, odd) = low.deinterleave()?;
    for moved in [low.interleave(&high)?, even, odd, low.fold(&factor)?] {
        run.record(&moved.to_words());
    }
    run.record(&low.trace());
    high.view_mut(40..50)?.fill(&field.zero())?;
    run.record(&high.is_zero());
    high.iter()
        .for_each(|element| run.record(element.as_words()));
    values.extend_from(&values.view(5..45)?.to_container())?;
    run.record(&values.to_words());
    Ok(())
}

#[test]
fn views() {
    let known = "
        poly:0x11b de29c6cd978d395c
        gnb:23:2 4038bf4ff51b329b
        poly:64,4,3,1,0 8d284b4a3c7e8e98
        gnb:26:2/kummer 6ee920713bab3ff6";
    assert_known(known, |[field], run| {
        view_operations::<SlicedForm>(field, run)?;
        view_operations::<VectorForm>(field, run)
    });
}

fn container_transforms<F: Form>(fft: &AdditiveFft, shift: &Element, run: &mut Run) -> Result {
    let mut values = run.container::<F>(fft.field(), fft.size() + 1);
    fft.forward(&mut values.view_mut(..fft.size())?, shift)?;
    run.record(&values.to_words());
    fft.inverse(&mut values.view_mut(1..)?, shift)?;
    run.record(&values.to_words());
    Ok(())
}

fn row_transforms<U: Unit + Into<u64>>(
    fft: &AdditiveFft,
    slices: &Slices<Element, U>,
    rows: Vec<U>,
    run: &mut Run,
) -> Result {
    let (shift, [mut forward, mut inverse]) = (run.element(fft.field()), [rows.clone(), rows]);
    fft.forward_rows(slices, &mut forward, &shift)?;
    fft.inverse_rows(slices, &mut inverse, &shift)?;
    run.record(&[forward, inverse].concat());
    Ok(())
}

#[test]
fn transforms() {
    let known = "
        poly:0x11b c86b27206cc818da
        poly:16,12,3,1,0 f9f4438ecef50b56
        gnb:23:2 4328467ed1ae4e59
        gnb:14:2/kummer 17c431b582272f6c
        poly:128,7,2,1,0 3fa50250cce043d3";
    assert_known(known, |[field], run| {
        // Part of one chunk of planes, and more layers than fit a tile.
        for layers in [
            5,
            field
                .degree()
                .min(if field.degree() <= 32 { 13 } else { 11 }),
        ] {
            let (fft, shift) = (AdditiveFft::new(field, 1 << layers)?, run.element(field));
            container_transforms::<SlicedForm>(&fft, &shift, run)?;
            container_transforms::<VectorForm>(&fft, &shift, run)?;
        }
        // Rows that are whole chunks of byte planes, and rows that are not.
        let fft = AdditiveFft::new(field, 8)?;
        for len in [8 * 64, 8 * 3] {
            row_transforms(
                &fft,
                &field.word_slices(),
                run.words(field.degree(), len),
                run,
            )?;
            for order in [Order::Native, Order::Fips] {
                row_transforms(
                    &fft,
                    &field.byte_slices(order),
                    run.bytes(field, order, len),
                    run,
                )?;
            }
        }
        Ok(())
    });
}

fn embedded_containers<F: Form>(map: &Embedding, run: &mut Run) -> Result {
    let (factors, mut values) = (
        run.container::<F>(map.source(), 523),
        run.container(map.target(), 523),
    );
    run.record(&map.apply_all(&factors)?.to_words());
    run.record(map.inner_product(&values, &factors)?.as_words());
    map.mul_assign(&mut values, &factors)?;
    run.record(&values.to_words());
    Ok(())
}

#[test]
fn embeddings() {
    let known = "
        gnb:2:1 poly:16,12,3,1,0 c50d6922996b0b7d
        poly:0x11b poly:128,7,2,1,0 e8764ce8f6202011
        gnb:14:2 gnb:14:2/kummer 3c42f754fcb81c88
        poly:16,12,3,1,0 poly:64,4,3,1,0 5e5c2332a15119f8
        gnb:65:2 poly:130,3,0 35ea08e9a985203b";
    assert_known(known, |[small, large], run| {
        let (map, value, factor) = (
            <Embedding>::new(small, large)?,
            run.element(large),
            run.element(small),
        );
        let image = map.apply(&factor)?;
        assert_eq!(map.restrict(&image)?.unwrap(), factor);
        let singles = [
            image,
            map.mul(&value, &factor)?,
            map.trace(&value)?,
            map.norm(&value)?,
        ];
        for element in singles
            .into_iter()
            .chain(map.coordinates(&value)?)
            .chain(map.basis())
        {
            run.record(element.as_words());
        }
        embedded_containers::<SlicedForm>(&map, run)?;
        embedded_containers::<VectorForm>(&map, run)?;

        let (factors, mut values) = (run.words(small.degree(), 75), run.words(large.degree(), 75));
        let (from, to) = (small.word_slices(), large.word_slices());
        run.record(
            map.inner_product_slices(&to, &values, &from, &factors)?
                .as_words(),
        );
        map.apply_slice(&from, &factors, &to, &mut values)?;
        run.record(&values);
        for order in ORDERS {
            let (factors, mut values) = (run.bytes(small, order, 75), run.bytes(large, order, 75));
            let (from, to) = (small.byte_slices(order), large.byte_slices(order));
            run.record(
                map.inner_product_slices(&to, &values, &from, &factors)?
                    .as_words(),
            );
            map.apply_slice(&from, &factors, &to, &mut values)?;
            run.record(&values);
        }
        Ok(())
    });
}
