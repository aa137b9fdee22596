//! What the programs that run under valgrind or the tracer share.

#[cfg(all(target_arch = "aarch64", target_os = "linux", target_env = "gnu"))]
mod detours;
mod planted;
mod secrets;
mod valgrind;
pub mod watcher;

pub use planted::plant;
pub use secrets::Secrets;

use ext_basis::{Arithmetic, BinaryField, FieldElement, Slices, Unit};

/// Runs each expression, and names those that leak.
#[macro_export]
macro_rules! check {
    ($($operation:expr),* $(,)?) => {$(
        if $crate::watcher::leaks(|| $operation) {
            println!("LEAK in {}: {}", module_path!(), stringify!($operation));
        }
    )*};
}

/// A secret element.
pub fn element<F: BinaryField>(secrets: &mut Secrets) -> F {
    F::from_words(&secrets.words(F::DEGREE, 1)).expect("the excess bits are clear")
}

/// Each value of a field whose elements fit a byte, and none of a larger field. Added to a secret, these lead it to
/// every entry of the table of inverses, where the tracer's four secrets alone would meet only four.
pub fn table_offsets(degree: usize) -> std::ops::Range<u64> {
    0..if degree <= 8 { 1 << degree } else { 0 }
}

/// Runs all that the forms of a compile-time field have in common.
pub fn arithmetic<T: Arithmetic>(secrets: &mut Secrets) {
    let [a, b, mut out] = [(); 3].map(|()| T::from_fn(|_| element(secrets)));
    let (exponent, choice, value) = (secrets.words(64, 1), secrets.choice(), element(secrets));
    check!(
        T::splat(&value),
        a.get(0),
        a + b,
        a - b,
        -a,
        a * b,
        a / b,
        out += b,
        out *= b,
        [a, b].iter().sum::<T>(),
        [a, b].iter().product::<T>(),
        a.square(),
        a.mul_generator(),
        a.sqrt(),
        a.frobenius(3),
        a.frobenius(T::Element::DEGREE / 2),
        a.pow(&exponent),
        a.pow_vartime([5]),
        a.pow_vartime([0x123]),
        a.powers().nth(3),
        a.invert(),
        a.solve(),
        a.select(&b, a.trace()),
        a.select(&b, a.is_zero()),
        a.select(&b, T::mask_from_fn(|_| choice)),
        a.ct_eq(&b),
        a == b,
        T::conditional_select(&a, &b, choice),
        T::conditional_swap(&mut out, &mut { b }, choice),
    );
}

/// Runs every kernel on two equally long slices, with a bit of `mask` for each of their elements.
pub fn slices<E: FieldElement, U: Unit>(
    slices: &Slices<E, U>,
    [a, b]: [&[U]; 2],
    factor: &E,
    mask: &[u64],
) {
    // Valgrind cannot tell that a result has no excess bits, so each kernel starts from a copy of the secrets.
    let (copy, prepared) = (|| a.to_vec(), slices.prepare(factor).unwrap());
    let matrix = vec![factor.clone(); 4];
    let prepared_matrix = slices.prepare_matrix(&matrix, 2, 2).unwrap();
    check!(
        slices.add_assign(&mut copy(), b).unwrap(),
        slices.mul_assign(&mut copy(), b).unwrap(),
        slices.assign_product(&mut copy(), a, b).unwrap(),
        slices.scale_assign(&mut copy(), factor).unwrap(),
        slices.add_scaled(&mut copy(), factor, b).unwrap(),
        slices.prepare(factor).unwrap(),
        prepared.scale_assign(&mut copy()).unwrap(),
        prepared.add_scaled(&mut copy(), b).unwrap(),
        slices
            .assign_matrix_product(&mut [copy(), copy()], &matrix, &[a, b])
            .unwrap(),
        slices.prepare_matrix(&matrix, 2, 2).unwrap(),
        prepared_matrix
            .assign_product(&mut [copy(), copy()], &[a, b])
            .unwrap(),
        slices.inner_product(a, b).unwrap(),
        slices.inner_product_bits(a, mask).unwrap(),
        slices.invert_or_zero_assign(&mut copy()).unwrap(),
    );
}
