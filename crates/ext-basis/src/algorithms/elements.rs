//! Single values, in packed words: each operation by its own kernel, or put together from others.

use super::kernels::{Facts, Kernels};
use super::steps::{self, Level};
use super::{FieldOps, mask, powers, take};
use gf2_core::plan::{self, Kind};
use subtle::{Choice, ConstantTimeEq};

/// A field's operations on single values.
#[derive(Clone, Copy)]
pub(crate) struct Elements<K>(pub(crate) K);

/// Whether a level's [`Facts`] match a pattern. If they are constants and do not, the guarded branch is never compiled.
macro_rules! is {
    ($kernels:expr, $($pattern:tt)*) => {
        const { matches!(K::KNOWN, None | Some(Facts { $($pattern)*, .. })) }
            && matches!($kernels.facts(), Facts { $($pattern)*, .. })
    };
}

const SIZED: &str = "a plan's tables fit its elements";

impl<K: Kernels> FieldOps for Elements<K> {
    type Word = u64;

    #[inline]
    fn mul(self, a: &[u64], b: &[u64], out: &mut [u64], scratch: &mut [u64]) {
        self.0
            .product(a, b, out, |out| steps::mul(self, a, b, out, scratch));
    }

    #[inline]
    fn frobenius(self, a: &[u64], k: usize, out: &mut [u64], scratch: &mut [u64]) {
        match k {
            0 => out.copy_from_slice(a),
            1 => self.square_once(a, out),
            _ => self.square_repeatedly(a, k, out, scratch),
        }
    }

    #[inline]
    fn select(self, target: &mut [u64], other: &[u64], mask: u64) {
        plan::select_assign(target, other, mask);
    }
}

impl<K: Kernels> Level for Elements<K> {
    type Below = Elements<K::Below>;

    #[inline]
    fn degree(self) -> usize {
        self.0.facts().degree
    }

    #[inline]
    fn len(self) -> usize {
        self.degree().div_ceil(64)
    }

    #[inline]
    fn below(self) -> Self::Below {
        Elements(self.0.below())
    }

    #[inline]
    fn add(self, sum: &mut [u64], addend: &[u64]) {
        gf2_core::xor_assign(sum, addend);
    }

    #[inline]
    fn invert(self, a: &[u64], out: &mut [u64], scratch: &mut [u64]) {
        self.0.inverse(a, out, |out| {
            // Only `avx512:gfni` makes four carry-less products at once.
            if is!(self.0, inverts_by_rotations: true) && self.0.backend().carryless_width() == 4 {
                powers::itoh_tsujii(self, self.degree(), a, out, scratch);
            } else if is!(self.0, goes_through_scalars: true) {
                self.through_scalars(a, out, scratch, Level::invert);
            } else if is!(self.0, goes_through_scalars: false, kind: Kind::Quadratic) {
                steps::invert_quadratic(self, a, out, scratch);
            } else if is!(self.0, goes_through_scalars: false, kind: Kind::Cubic) {
                steps::invert_cubic(self, a, out, scratch);
            } else if is!(self.0, goes_through_scalars: false, kind: Kind::Normal | Kind::Polynomial | Kind::Foreign) {
                powers::itoh_tsujii(self, self.degree(), a, out, scratch);
            }
        });
    }

    #[inline]
    fn scale(self, a: &[u64], out: &mut [u64], scratch: &mut [u64]) {
        self.0.scale(a, out, |out| {
            let (constant, below) = (self.0.facts().constant, self.below());
            if constant == below.0.facts().one {
                out.copy_from_slice(a)
            } else {
                below.mul(a, constant, out, scratch)
            }
        });
    }

    #[inline]
    fn coefficient<'w>(self, whole: &'w [u64], index: usize, spare: &'w mut [u64]) -> &'w [u64] {
        plan::extract(whole, index * self.degree(), self.degree(), spare);
        spare
    }

    #[inline]
    fn set_coefficient(self, whole: &mut [u64], index: usize, coefficient: &[u64]) {
        plan::append(whole, index * self.degree(), coefficient);
    }
}

impl<K: Kernels> Elements<K> {
    /// `out = a * b`. Unlike [`FieldOps::mul`], it gets scratch itself, and only if the level has no kernel.
    #[inline(always)]
    pub(crate) fn product(self, a: &[u64], b: &[u64], out: &mut [u64]) {
        self.0.product(a, b, out, |out| {
            self.0
                .with_scratch(|scratch| steps::mul(self, a, b, out, scratch))
        });
    }

    /// `out = a²`, inlined into its caller. A level with no kernel for it has a normal basis, and rotates.
    #[inline(always)]
    pub(crate) fn square(self, a: &[u64], out: &mut [u64]) {
        self.0.square(
            a,
            out,
            #[inline(always)]
            |out| plan::rotate_left_once(self.degree(), a, out),
        );
    }

    /// [`square`](Self::square) without forced inlining, so that its callers can share one copy of the kernel.
    #[inline]
    fn square_once(self, a: &[u64], out: &mut [u64]) {
        self.square(a, out);
    }

    /// `out = a^(2^count)`, for `count >= 2`: by a rotation, through scalars, or by tables and single squarings.
    fn square_repeatedly(self, a: &[u64], count: usize, out: &mut [u64], scratch: &mut [u64]) {
        if is!(self.0, kind: Kind::Normal) {
            return gf2_core::rotate_left(self.0.backend(), self.degree(), a, count, out)
                .expect(SIZED);
        }
        // Converting to scalars and back costs as much as two squarings in this basis.
        if is!(self.0, goes_through_scalars: true, kind: Kind::Quadratic | Kind::Cubic | Kind::Foreign)
            && count > 4
        {
            return self.through_scalars(a, out, scratch, |scalars, a, out, scratch| {
                scalars.frobenius(a, count, out, scratch)
            });
        }
        powers::by_steps(a, count, out, &mut scratch[..a.len()], |from, most, to| {
            if is!(self.0, kind: Kind::Polynomial)
                && let Some(run) = self.0.facts().runs.iter().find(|run| run.count <= most)
            {
                run.table.apply(self.0.backend(), from, to).expect(SIZED);
                return run.count;
            }
            self.square_once(from, to);
            1
        });
    }

    /// `out = a * x`, in a polynomial basis.
    #[inline(always)]
    pub(crate) fn mul_by_x(self, a: &[u64], out: &mut [u64]) {
        debug_assert!(self.0.facts().kind == Kind::Polynomial);
        plan::shift_left_modulo(self.degree(), self.0.facts().tail, a, out);
    }

    /// `out = a^(2^k)`, for any k.
    #[inline(always)]
    pub(crate) fn frobenius_power(self, a: &[u64], k: usize, out: &mut [u64]) {
        let k = k % self.degree();
        if k + 1 == self.degree() {
            self.sqrt(a, out);
        } else {
            self.0
                .with_scratch(|scratch| self.frobenius(a, k, out, scratch));
        }
    }

    /// `out = √a`: by a table if the plan has one, and by a rotation in a normal basis.
    ///
    /// In a polynomial basis a = even(x)² + x·odd(x)², for the polynomials of its even and its odd
    /// coefficients. So its root is even + √x·odd.
    #[inline]
    fn sqrt(self, a: &[u64], out: &mut [u64]) {
        self.0.sqrt(a, out, |out| {
            if is!(self.0, kind: Kind::Polynomial) {
                self.0.with_scratch(|scratch| {
                    let ([even, odd], scratch) = take(scratch, self.len());
                    plan::unzip(a, even, odd);
                    self.mul(odd, self.0.facts().constant, out, scratch);
                    self.add(out, even);
                });
            } else {
                plan::rotate_right_once(self.degree(), a, out);
            }
        });
    }

    #[inline]
    pub(crate) fn invert_or_zero(self, a: &[u64], out: &mut [u64]) {
        self.0.inverse(a, out, |out| {
            self.0.with_scratch(|scratch| self.invert(a, out, scratch))
        });
    }

    /// `out = a^exponent`, in a time that depends only on the number of the exponent's words.
    pub(crate) fn pow(self, a: &[u64], exponent: &[u64], out: &mut [u64]) {
        self.0.with_scratch(|scratch| {
            if is!(self.0, goes_through_scalars: true) {
                self.through_scalars(a, out, scratch, |scalars, a, out, _| {
                    scalars.pow(a, exponent, out)
                });
            } else if is!(self.0, goes_through_scalars: false) {
                out.copy_from_slice(self.0.facts().one);
                powers::pow(self, a, exponent, out, scratch);
            }
        });
    }

    #[inline]
    pub(crate) fn pow_vartime(self, a: &[u64], exponent: &[u64], out: &mut [u64]) {
        self.0.with_scratch(|scratch| {
            // Converting to scalars and back pays only from a few products on.
            let is_long = || {
                exponent
                    .iter()
                    .enumerate()
                    .any(|(i, &word)| word > if i == 0 { 15 } else { 0 })
            };
            if is!(self.0, goes_through_scalars: true) && is_long() {
                self.through_scalars(a, out, scratch, |scalars, a, out, _| {
                    scalars.pow_vartime(a, exponent, out)
                });
            } else {
                out.copy_from_slice(self.0.facts().one);
                powers::pow_vartime(self, a, exponent, out, scratch);
            }
        });
    }

    /// Converts `a` to the scalar form, runs `work(scalars, operand, result, scratch)` there, and converts back.
    #[inline]
    fn through_scalars(
        self,
        a: &[u64],
        out: &mut [u64],
        scratch: &mut [u64],
        work: impl FnOnce(Elements<K::Scalars>, &[u64], &mut [u64], &mut [u64]),
    ) {
        let ([operand, result], scratch) = take(scratch, self.len());
        self.map_into_scalars(a, operand);
        work(Elements(self.0.scalars()), operand, result, scratch);
        self.map_from_scalars(result, out);
    }

    #[inline]
    pub(crate) fn map_into_scalars(self, a: &[u64], out: &mut [u64]) {
        self.0
            .map_into_scalars(a, out, |out| out.copy_from_slice(a));
    }

    #[inline]
    pub(crate) fn map_from_scalars(self, a: &[u64], out: &mut [u64]) {
        self.0
            .map_from_scalars(a, out, |out| out.copy_from_slice(a));
    }

    /// `out = a * factor`, where `factor` is a value of `subfield`, a level of this tower.
    #[inline]
    pub(crate) fn mul_subfield(
        self,
        a: &[u64],
        subfield: Elements<impl Kernels>,
        factor: &[u64],
        out: &mut [u64],
    ) {
        let count = self.degree() / subfield.degree();
        if self.0.facts().multiplies_coefficients(subfield.degree()) {
            subfield.0.with_scratch(|scratch| {
                steps::mul_coefficients(subfield, count, [a, factor], out, scratch)
            });
        } else {
            self.0.with_scratch(|scratch| {
                let ([embedded], scratch) = take(scratch, self.len());
                embedded.fill(0);
                embedded[..factor.len()].copy_from_slice(factor);
                self.mul(a, embedded, out, scratch);
            });
        }
    }

    #[inline]
    pub(crate) fn trace(self, a: &[u64]) -> Choice {
        plan::inner_product(a, self.0.facts().trace).into()
    }

    /// Solves z² + z = a, giving zero where there is no solution.
    #[inline]
    pub(crate) fn solve_or_zero(self, a: &[u64], out: &mut [u64]) {
        self.0.solve(a, out, |_| {
            unreachable!("the top of every tower has the map")
        });
        let keep = mask(!self.trace(a));
        out.iter_mut().for_each(|word| *word &= keep);
    }
}

/// Whether all `words` are zero, in constant time.
#[inline]
pub(crate) fn is_zero(words: &[u64]) -> Choice {
    words.iter().fold(0, |any, word| any | word).ct_eq(&0)
}

/// Whether two equally long slices are equal, in constant time.
#[inline]
pub(crate) fn equal(a: &[u64], b: &[u64]) -> Choice {
    a.iter()
        .zip(b)
        .fold(0, |any, (a, b)| any | (a ^ b))
        .ct_eq(&0)
}
