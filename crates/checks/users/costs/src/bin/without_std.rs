//! Containers, views and the FFT with the feature `alloc` alone, compared with single elements on every back end.

use ext_basis::{AdditiveFft, Backend, BinaryField, Bulk, Error, Form, SlicedForm, VectorForm, field};

fn check<F: Form, T: BinaryField>() -> Result<(), Error> {
    let step = |power: &T| Some(*power * T::GENERATOR + T::ONE);
    let elements: Vec<T> = std::iter::successors(Some(T::ZERO), step).take(1100).collect();
    let each = |operation: fn(&T) -> T| Vec::from_iter(elements.iter().map(operation));
    let values = Bulk::<F, T>::from_elements(&elements)?;
    assert_eq!(values.mul_add(&values, &values)?.to_elements(), each(|&a| a * a + a));
    assert_eq!(values.invert_or_zero().to_elements(), each(T::invert_or_zero));
    assert_eq!(values.inner_product(&values)?, each(T::square).into_iter().sum());

    // X₁ is x divided by the point 1, so this polynomial is x.
    let (fft, mut line) = (AdditiveFft::new(&T::field(), 64)?, values.clone());
    let mut range = line.view_mut(3..67)?;
    range.fill(&T::ZERO)?;
    range.set(1, &fft.point(1)?)?;
    fft.forward(&mut range, &T::ZERO)?;
    assert_eq!((line.get(3 + 42), line.get(67)), (Some(fft.point(42)?), Some(elements[67])));
    Ok(())
}

fn main() -> Result<(), Error> {
    // Their vectors take the hub's planes or byte planes, short limbs, and limbs beyond the degree that `std` plans for.
    field!(Byte = "poly:0x11d");
    field!(Kummer = "gnb:14:2/kummer");
    field!(Long = "poly:283,12,7,5,0");
    for backend in Backend::variants() {
        backend.force();
        check::<VectorForm, Byte>()?;
        check::<VectorForm, Kummer>()?;
        check::<VectorForm, Long>()?;
        check::<SlicedForm, Kummer>()?;
    }
    Ok(())
}
