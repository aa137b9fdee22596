//! Vectors: elements kept in the fastest layout. Operations update their first argument.

use crate::boundary::{self, borrow, borrow_mut};
use crate::field::{Field, read_element, read_elements, size};
use crate::status::*;
use crate::tiles::Tile;
use std::borrow::Cow;
use zeroize::Zeroize;

/// Any number of elements of one field, in the layout that is fastest on this CPU.
pub struct Vector(pub(crate) ext_basis::Vector);

/// An operand beside `target`: a copy if it is the target, which is about to be written.
pub(crate) unsafe fn operand<'a>(
    target: *mut Vector,
    other: *const Vector,
) -> Result<Cow<'a, ext_basis::Vector>> {
    let values = &borrow(other)?.0;
    Ok(if std::ptr::eq(target, other) {
        Cow::Owned(values.clone())
    } else {
        Cow::Borrowed(values)
    })
}

/// A vector of `count` zeros.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ext_basis_vector_new(
    out: *mut *mut Vector,
    field: *const Field,
    count: usize,
) -> Status {
    guard(|| {
        boundary::create(out, || {
            Ok(Vector(ext_basis::Vector::splat(
                &borrow(field)?.inner.zero(),
                count,
            )?))
        })
    })
}

/// A new vector with the same elements.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ext_basis_vector_clone(out: *mut *mut Vector, v: *const Vector) -> Status {
    guard(|| boundary::create(out, || Ok(Vector(borrow(v)?.0.clone()))))
}

/// A new vector in the tower `field`, with the elements of `v` from a lower level.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ext_basis_vector_embed(
    out: *mut *mut Vector,
    field: *const Field,
    v: *const Vector,
) -> Status {
    guard(|| {
        boundary::create(out, || {
            Ok(Vector(ext_basis::Vector::embed(
                &borrow(field)?.inner,
                &borrow(v)?.0,
            )?))
        })
    })
}

/// Clears and frees a vector, and clears this thread's scratch memory. Null is allowed.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ext_basis_vector_free(v: *mut Vector) {
    boundary::free(v, |v| v.0.zeroize());
}

/// The number of elements; 0 for null.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ext_basis_vector_count(v: *const Vector) -> usize {
    borrow(v).map_or(0, |v| v.0.len())
}

/// Replaces all the elements by those of an array.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ext_basis_vector_load(
    v: *mut Vector,
    a: *const u64,
    len: usize,
) -> Status {
    guard(|| Ok(borrow_mut(v)?.0.load_words(boundary::slice(a, len)?)?))
}

/// Writes all the elements to an array.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ext_basis_vector_store(
    v: *const Vector,
    out: *mut u64,
    len: usize,
) -> Status {
    guard(|| {
        let v = &borrow(v)?.0;
        require(len == v.len() * size(v.field()), EXT_BASIS_WRONG_LENGTH)?;
        Ok(v.store_words(boundary::zeroed(out, len)?)?)
    })
}

/// Writes the element at a public `index`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ext_basis_vector_get(
    v: *const Vector,
    out: *mut u64,
    len: usize,
    index: usize,
) -> Status {
    guard(|| {
        let value = borrow(v)?
            .0
            .get(index)
            .ok_or(Refusal(EXT_BASIS_OUT_OF_RANGE))?;
        boundary::write(out, len, value.as_words())
    })
}

/// Sets every element to `value`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ext_basis_vector_splat(
    v: *mut Vector,
    value: *const u64,
    len: usize,
) -> Status {
    guard(|| {
        let v = &mut borrow_mut(v)?.0;
        Ok(v.fill(&read_element(v.field(), value, len)?)?)
    })
}

/// `v += a`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ext_basis_vector_add(v: *mut Vector, a: *const Vector) -> Status {
    guard(|| {
        let a = operand(v, a)?;
        Ok(borrow_mut(v)?.0.add_assign(&a)?)
    })
}

/// `v *= a`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ext_basis_vector_mul(v: *mut Vector, a: *const Vector) -> Status {
    guard(|| {
        let a = operand(v, a)?;
        Ok(borrow_mut(v)?.0.mul_assign(&a)?)
    })
}

/// `v = a * b`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ext_basis_vector_assign_product(
    v: *mut Vector,
    a: *const Vector,
    b: *const Vector,
) -> Status {
    guard(|| {
        let (a, b) = (operand(v, a)?, operand(v, b)?);
        Ok(borrow_mut(v)?.0.assign_product(&a, &b)?)
    })
}

/// `v = v * a + b`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ext_basis_vector_mul_add(
    v: *mut Vector,
    a: *const Vector,
    b: *const Vector,
) -> Status {
    guard(|| {
        let (a, b) = (operand(v, a)?, operand(v, b)?);
        Ok(borrow_mut(v)?.0.mul_add_assign(&a, &b)?)
    })
}

/// `v += a * b`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ext_basis_vector_add_product(
    v: *mut Vector,
    a: *const Vector,
    b: *const Vector,
) -> Status {
    guard(|| {
        let (a, b) = (operand(v, a)?, operand(v, b)?);
        Ok(borrow_mut(v)?.0.add_product_assign(&a, &b)?)
    })
}

/// `v *= a`, where `a` is in a lower level of the tower.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ext_basis_vector_mul_subfield(v: *mut Vector, a: *const Vector) -> Status {
    guard(|| {
        let a = operand(v, a)?;
        Ok(borrow_mut(v)?.0.mul_subfield_assign(&*a)?)
    })
}

/// Multiplies every element by one `factor`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ext_basis_vector_scale(
    v: *mut Vector,
    factor: *const u64,
    len: usize,
) -> Status {
    guard(|| {
        let v = &mut borrow_mut(v)?.0;
        Ok(v.scale_assign(&read_element(v.field(), factor, len)?)?)
    })
}

/// Squares every element.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ext_basis_vector_square(v: *mut Vector) -> Status {
    guard(|| borrow_mut(v).map(|v| v.0.square_assign()))
}

/// Takes every square root.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ext_basis_vector_sqrt(v: *mut Vector) -> Status {
    guard(|| borrow_mut(v).map(|v| v.0.sqrt_assign()))
}

/// Inverts every element, for about three products each. Zeros stay zero.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ext_basis_vector_invert_or_zero(v: *mut Vector) -> Status {
    guard(|| borrow_mut(v).map(|v| v.0.invert_or_zero_assign()))
}

/// As `ext_basis_solve_or_zero`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ext_basis_vector_solve_or_zero(v: *mut Vector) -> Status {
    guard(|| borrow_mut(v).map(|v| v.0.solve_or_zero_assign()))
}

/// As `ext_basis_frobenius`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ext_basis_vector_frobenius(v: *mut Vector, k: usize) -> Status {
    guard(|| borrow_mut(v).map(|v| v.0.frobenius_assign(k)))
}

/// As `ext_basis_pow`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ext_basis_vector_pow(
    v: *mut Vector,
    exponent: *const u64,
    exponent_len: usize,
) -> Status {
    guard(|| {
        let exponent = boundary::slice(exponent, exponent_len)?;
        borrow_mut(v).map(|v| v.0.pow_assign(exponent))
    })
}

/// Takes the elements of `a` where `mask` is set.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ext_basis_vector_select(
    v: *mut Vector,
    a: *const Vector,
    mask: *const u64,
    mask_len: usize,
) -> Status {
    guard(|| {
        let (a, mask) = (operand(v, a)?, boundary::slice(mask, mask_len)?);
        Ok(borrow_mut(v)?.0.select_assign(&a, mask)?)
    })
}

/// The mask of the elements with trace 1.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ext_basis_vector_trace(
    v: *const Vector,
    mask: *mut u64,
    mask_len: usize,
) -> Status {
    guard(|| boundary::write(mask, mask_len, &borrow(v)?.0.traces()))
}

/// The mask of the elements that are zero.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ext_basis_vector_is_zero(
    v: *const Vector,
    mask: *mut u64,
    mask_len: usize,
) -> Status {
    guard(|| boundary::write(mask, mask_len, &borrow(v)?.0.zeros()))
}

/// The sum of the elements.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ext_basis_vector_sum(
    v: *const Vector,
    out: *mut u64,
    len: usize,
) -> Status {
    guard(|| boundary::write(out, len, borrow(v)?.0.sum().as_words()))
}

/// The sum of the products of the elements of `v` and `a`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ext_basis_vector_inner_product(
    v: *const Vector,
    a: *const Vector,
    out: *mut u64,
    len: usize,
) -> Status {
    guard(|| {
        let sum = borrow(v)?.0.inner_product(&borrow(a)?.0)?;
        boundary::write(out, len, sum.as_words())
    })
}

/// The value at `point` of the polynomial whose coefficients are `v`, constant term first.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ext_basis_vector_horner(
    v: *const Vector,
    out: *mut u64,
    point: *const u64,
    len: usize,
) -> Status {
    guard(|| {
        let v = &borrow(v)?.0;
        let value = v.horner(&read_element(v.field(), point, len)?)?;
        boundary::write(out, len, value.as_words())
    })
}

/// Replaces each element by the value there of the polynomial with these `coefficients`, an array
/// with the constant term first.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ext_basis_vector_horner_each(
    v: *mut Vector,
    coefficients: *const u64,
    len: usize,
) -> Status {
    guard(|| {
        let v = &mut borrow_mut(v)?.0;
        let coefficients = read_elements(v.field(), coefficients, len)?;
        Ok(v.horner_each_assign(&coefficients)?)
    })
}
