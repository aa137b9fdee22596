//! The additive FFT at sizes and shapes that the reference's samples do not reach.

use ext_basis::{AdditiveFft, Backend, Element, Error, Field, Order, Sliced, Vector, field};

field!(Aes = "poly:0x11b");

/// Stored codewords depend on these.
#[test]
fn the_transform_never_changes() -> Result<(), Error> {
    let mut values = Vector::new(&Aes::field(), &[1, 2, 3, 4, 5, 6, 7, 8].map(Aes::from))?;
    AdditiveFft::new(&Aes::field(), 8)?.forward(&mut values, &Aes::from(0x50))?;
    assert_eq!(
        values.to_bytes(Order::Native),
        [146, 127, 30, 117, 128, 240, 130, 124]
    );
    Ok(())
}

/// Distinct values with no linear pattern.
fn values(field: &Field, count: usize) -> Result<Vec<Element>, Error> {
    let start = (field.generator().pow(&[77]) + field.generator())?;
    let points = <AdditiveFft>::new(field, 1)?;
    let (mut values, mut value) = (Vec::new(), start.clone());
    for index in 0..count {
        value = ((value * &start)? + points.point(index as u64 % 251)?)?;
        values.push(value.clone());
    }
    Ok(values)
}

/// The sum of cᵢ·Xᵢ(x), by the basis's definition.
fn evaluate(fft: &AdditiveFft, mut terms: Vec<Element>, x: Element) -> Result<Element, Error> {
    // At x, and at ω(2ˡ) for each l, the product over the first 2ʲ points.
    let layers = terms.len().ilog2();
    let mut products = (0..layers)
        .map(|l| fft.point(1 << l))
        .chain([Ok(x)])
        .collect::<Result<Vec<_>, _>>()?;
    for j in 0..layers as usize {
        let at_basis = products[j].clone();
        let w = (&products[layers as usize] * &at_basis.invert_or_zero())?;
        terms = terms
            .chunks(2)
            .map(|pair| (&pair[1] * &w)? + &pair[0])
            .collect::<Result<_, _>>()?;
        for product in &mut products {
            *product = ((&*product + &at_basis)? * &*product)?;
        }
    }
    Ok(terms.remove(0))
}

fn check_long(name: &str, size: usize) -> Result<(), Error> {
    let field = Field::new(name).unwrap();
    let (fft, coefficients, shift) = (
        AdditiveFft::new(&field, size)?,
        values(&field, size)?,
        field.generator(),
    );
    let mut expected = Sliced::new(&field, &coefficients)?;
    let words = expected.to_words();
    fft.forward(&mut expected, &shift)?;
    for index in [size / 3, size - 2] {
        let x = (fft.point(index as u64)? + &shift)?;
        assert_eq!(
            expected.get(index),
            Some(evaluate(&fft, coefficients.clone(), x)?),
            "{name}"
        );
    }
    for backend in Backend::variants() {
        let field = field.with_backend(backend);
        let (fft, mut vector) = (
            AdditiveFft::new(&field, size)?,
            Vector::from_words(&field, &words)?,
        );
        fft.forward(&mut vector, &shift)?;
        assert!(
            vector.to_words() == expected.to_words(),
            "{name} on {backend:?}"
        );
        fft.inverse(&mut vector, &shift)?;
        assert!(vector.to_words() == words, "{name} on {backend:?}");
    }
    Ok(())
}

/// Each has its own kernel, and two or three layers above a tile.
#[test]
fn layers_above_a_tile() -> Result<(), Error> {
    for (name, layers) in [
        ("16", 14),
        ("24", 13),
        ("32", 14),
        ("40", 12),
        ("48", 12),
        ("56", 13),
        ("64", 12),
        ("gnb:14:2/kummer", 13),
        ("poly:63,1,0", 12),
        ("poly:62,29,0", 12),
        ("poly:127,63,0", 11),
        ("poly:127,1,0", 11),
        ("128", 12),
        ("gnb:131:2", 11),
    ] {
        check_long(name, 1 << layers)?;
    }
    Ok(())
}

/// With the feature `rayon`, both the layers and the parts of these are shared.
#[test]
fn rows_that_threads_share() -> Result<(), Error> {
    check_rows("16", 16, 1 << 16, Backend::active())?;
    check_rows("16", 8, (1 << 16) + 3, Backend::active())
}

fn check_rows(name: &str, rows: usize, columns: usize, backend: Backend) -> Result<(), Error> {
    /// Columns repeat after so many, which divides no chunk.
    const DISTINCT: usize = 5;
    let field = Field::new(name).unwrap().with_backend(backend);
    let (fft, shift) = (AdditiveFft::new(&field, rows)?, field.generator());
    let coefficients = values(&field, DISTINCT * rows)?;
    let mut transformed = Vec::new();
    for column in coefficients.chunks(rows) {
        let mut column = Sliced::new(&field, column)?;
        fft.forward(&mut column, &shift)?;
        transformed.extend(column.iter());
    }
    for order in [Order::Native, Order::Fips] {
        let matrix = |values: &[Element]| {
            let values = Vec::from_iter(values.iter().map(|value| value.to_bytes(order)));
            Vec::from_iter(
                (0..rows * columns)
                    .flat_map(|i| &values[i % columns % DISTINCT * rows + i / columns])
                    .copied(),
            )
        };
        let (slices, mut bytes) = (field.byte_slices(order), matrix(&coefficients));
        fft.forward_rows(&slices, &mut bytes, &shift)?;
        assert!(
            bytes == matrix(&transformed),
            "{name}, {rows} x {columns}, on {backend:?}"
        );
        fft.inverse_rows(&slices, &mut bytes, &shift)?;
        assert!(
            bytes == matrix(&coefficients),
            "{name}, {rows} x {columns}, on {backend:?}"
        );
    }
    Ok(())
}

/// Rows of whole chunks stay in byte planes between passes, and others do not.
#[test]
fn each_column_of_rows_is_transformed_alone() -> Result<(), Error> {
    for name in ["poly:0x11d", "gnb:10:1", "16", "24", "32"] {
        for backend in Backend::variants() {
            for (rows, columns) in [(4, 128), (8, 64), (16, 96), (32, 128), (64, 64), (64, 33)] {
                check_rows(name, rows, columns, backend)?;
            }
        }
    }
    Ok(())
}
