//! The product of polynomials for an unoptimised build on x86-64, with its inner loop in assembly.
//!
//! `field!` runs unoptimised. There every register operation is a call, and products would be a third of the macro's time
//! for a long field. Polynomials are packed into little-endian words.
//!
//! ```text
//! for each word i of the shorter factor:  out[i..] += the longer factor * that word
//! ```

use crate::Backend;

/// Does [`poly_mul`](crate::poly_mul) and returns true, if the back end has PCLMULQDQ and `out` holds the whole product.
pub(super) fn try_poly_mul(backend: Backend, a: &[u64], b: &[u64], out: &mut [u64]) -> bool {
    let (long, short) = if a.len() < b.len() { (b, a) } else { (a, b) };
    if backend.carryless_width() == 0 || out.len() < long.len() + short.len() {
        return false;
    }
    out.fill(0);
    for (index, &word) in short.iter().enumerate() {
        let row = &mut out[index..=index + long.len()];
        // SAFETY: every x86-64 back end with a multiplier has PCLMULQDQ. `long` is not empty, as it is no shorter than
        // `short`. The loop reads each of its words, and changes each word of `row`, which has one more.
        unsafe {
            core::arch::asm!(
                "pxor {carry}, {carry}",
                "2:",
                "movq {product}, [{from}]",
                "pclmulqdq {product}, {word}, 0",
                "pxor {carry}, {product}",
                "movq {low}, {carry}",
                "xor [{to}], {low}",
                "psrldq {carry}, 8",
                "add {from}, 8",
                "add {to}, 8",
                "dec {left}",
                "jnz 2b",
                "movq {low}, {carry}",
                "xor [{to}], {low}",
                word = in(xmm_reg) word,
                from = inout(reg) long.as_ptr() => _,
                to = inout(reg) row.as_mut_ptr() => _,
                left = inout(reg) long.len() => _,
                low = out(reg) _,
                product = out(xmm_reg) _,
                carry = out(xmm_reg) _,
                options(nostack),
            );
        }
    }
    true
}
