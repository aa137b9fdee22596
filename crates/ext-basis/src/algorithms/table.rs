//! The table of the operations of one operand that cannot fail. Each form of values defines its methods from this table,
//! so a row gives a new operation to elements, scalars, batches, containers and views at once.

/// Calls the macro `$define` with these rows.
///
/// A row has the method's documentation and its signature. Then come the name of its in-place form on containers, the
/// [`Unary`](super::Unary) that many values run, and the method of [`Elements`](super::elements::Elements) that one value
/// runs. An attribute before that method goes on the public method of one value.
macro_rules! with_unary_operations {
    ($define:path) => {
        $define! {
            /// Each value to the power 2ᵏ, which is `k` squarings. The count `k` is public.
            frobenius(k: usize), frobenius_assign, Frobenius, #[inline] frobenius_power;

            /// Each value to the power `exponent`, an integer in little-endian words. The exponent's bits may be secret:
            /// only its number of words is public. 0⁰ is 1.
            ///
            /// Each word costs 128 operations. For a public exponent, see [`pow_vartime`](Self::pow_vartime).
            #[doc(alias("exp", "power"))]
            pow(exponent: &[u64]), pow_assign, Pow, pow;

            /// The inverse of each value, with zero for zero. A `Vector` inverts its values together, for about three
            /// products each.
            invert_or_zero(), invert_or_zero_assign, Invert, #[inline] invert_or_zero;

            /// Like [`solve`](Self::solve), but with zero for each value of trace 1.
            solve_or_zero(), solve_or_zero_assign, Solve, #[inline] solve_or_zero;
        }
    };
}
pub(crate) use with_unary_operations;
