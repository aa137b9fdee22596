//! Products of chunks of byte planes, as polynomials in y over the field of AES.
//!
//! A value of degree 8k has k coefficients of one byte. Block i of a chunk holds coefficient i of 64 values.
//!
//! ```text
//! for each register of values:
//!     wide = a * b, from GFNI's products of bytes, with one step of Karatsuba's method where k is even
//!     for each coefficient from 2k - 2 down to k:  fold it into the lower ones, by the relation for yᵏ
//! ```

use crate::backend::select::kernel_for;
use crate::lanes::{Layer, Task};
use crate::memory::view::{In, Operand, Out, Run};
use crate::simd::repeat::each;
use crate::simd::{Bytewise, Simd, Tier, bytewise::repeated};
use crate::{Backend, Block, backend::dispatch, memory::stack::align_frame};

/// For each number of planes k, the powers yⁱ that sum with a constant to yᵏ, and that constant. Each relation has
/// the fewest and the least terms for which y generates the whole field.
const MODULI: [(u8, u8); 9] = [
    (0, 0),
    (0, 2),
    (0b10, 0x20),
    (0, 2),
    (0b1010, 7),
    (0, 3),
    (0b1000, 0x20),
    (0b10, 3),
    (0b1010, 0xe),
];

/// A field of degree 8k, for k from 1 to 8.
#[derive(Clone, Copy, Debug)]
pub struct ByteModulus {
    /// The planes in a chunk: k.
    pub planes: usize,
}

impl ByteModulus {
    /// The terms of yᵏ: a byte whose bit i is set if yⁱ is a term, and the constant term.
    pub fn tail(self) -> (u8, u8) {
        MODULI[self.planes]
    }
}

/// Multiplies chunks of byte planes in one field.
#[derive(Clone, Copy)]
pub struct ByteProducts {
    planes: usize,
    run: fn(Backend, &Task, Out),
}

impl ByteProducts {
    /// Picks the kernel for `modulus`.
    #[inline]
    pub const fn new(ByteModulus { planes }: ByteModulus) -> Self {
        let run: fn(Backend, &Task, Out) = kernel_for!(
            PLANES = planes,
            among [1 2 3 4 5 6 7 8],
            fn(backend: Backend, task: &Task, out: Out) {
                debug_assert!(out.0.len().is_multiple_of(PLANES));
                dispatch!(backend, bytes enabled::<PLANES>(task, out))
            }
        );
        Self { planes, run }
    }

    /// `out = a * b + addend`.
    #[inline]
    pub fn multiply(
        self,
        backend: Backend,
        factors: [Operand; 2],
        addend: Option<Operand>,
        out: &mut [Block],
    ) {
        let out = Out::new(out);
        (self.run)(
            backend,
            &Task::product(factors, addend, out, self.planes),
            out,
        );
    }

    /// `out = a^(2^times)`, for `times >= 1`.
    #[inline]
    pub fn square(self, backend: Backend, a: Operand, times: usize, out: &mut [Block]) {
        let out = Out::new(out);
        (self.run)(
            backend,
            &Task::Squares(a.resolve(out, self.planes), times),
            out,
        );
    }

    /// Adds the products of the chunks of `a` and `b` to the one chunk `sum`, and reduces once.
    #[inline]
    pub fn add_inner_product(self, backend: Backend, a: &[Block], b: &[Block], sum: &mut [Block]) {
        (self.run)(
            backend,
            &Task::InnerProduct(In::new(a), In::new(b)),
            Out::new(sum),
        );
    }
}

/// Does layers of an additive FFT on the byte planes of one field, on the back ends that have GFNI.
#[derive(Clone, Copy)]
pub struct ByteLayerKernel(fn(Backend, &mut Layer));

impl ByteLayerKernel {
    /// Picks the kernel for `modulus`.
    #[inline]
    pub const fn new(modulus: ByteModulus) -> Self {
        #[inline(always)]
        fn with_gfni<S: Bytewise + Tier, const K: usize>(s: S, layer: &mut Layer) {
            if const { S::HAS_GFNI } {
                s.enable(
                    #[inline(always)]
                    move || butterflies::<S, K>(s, layer),
                )
            }
        }
        Self(kernel_for!(
            PLANES = modulus.planes,
            among [1 2 3 4 5 6 7 8],
            fn(backend: Backend, layer: &mut Layer) {
                dispatch!(backend, bytes with_gfni::<PLANES>(layer))
            }
        ))
    }

    /// Does the layer in one pass and returns true, unless `backend` has no GFNI.
    #[inline]
    pub fn try_run(self, backend: Backend, layer: &mut Layer) -> bool {
        backend.has_gfni().then(|| self.0(backend, layer)).is_some()
    }
}

#[inline(always)]
fn enabled<S: Bytewise + Tier, const PLANES: usize>(s: S, task: &Task, out: Out) {
    /// Without GFNI only a vector from another back end has more than two planes, so those share one loop.
    fn looped<S: Bytewise + Tier>(s: S, planes: usize, task: &Task, out: Out) {
        s.enable(
            #[inline(always)]
            move || perform::<S, 0>(s, planes, task, out),
        )
    }
    if const { S::HAS_GFNI || PLANES <= 2 } {
        s.enable(
            #[inline(always)]
            move || perform::<S, PLANES>(s, PLANES, task, out),
        )
    } else {
        looped(s, PLANES, task, out)
    }
}

/// The coefficients of a factor. In the functions below, `K` is their number `k`, or zero if that is not a constant.
type Factor<S> = [<S as Simd>::Reg; 8];
/// The coefficients of an unreduced product.
type Wide<S> = [<S as Simd>::Reg; 16];

#[inline(always)]
fn load<S: Bytewise, const K: usize>(s: S, chunk: In, part: usize) -> Factor<S> {
    let mut planes = [s.zero(); 8];
    each!(i < chunk.len(), at most K, planes[i] = chunk.get(s, i, part));
    planes
}

/// Adds the product of `a` and `b`, of which `len` coefficients count, to `wide`.
#[inline(always)]
fn schoolbook<S: Bytewise, const K: usize>(
    s: S,
    a: &[S::Reg],
    b: &[S::Reg],
    len: usize,
    wide: &mut [S::Reg],
) {
    each!(i < len, at most K, {
        for j in 0..len {
            wide[i + j] = s.xor(wide[i + j], s.mul_bytes(a[i], b[j]));
        }
    });
}

#[inline(always)]
fn add_product<S: Bytewise, const K: usize>(
    s: S,
    k: usize,
    a: Factor<S>,
    b: Factor<S>,
    wide: &mut Wide<S>,
) {
    // A product of bytes costs only two sums, so Karatsuba's formula does not always pay.
    if const { !matches!(K, 2 | 4 | 6 | 8) } {
        return schoolbook::<S, K>(s, &a, &b, k, wide);
    }
    let (half, mut sums, mut diagonal) = (K / 2, [a, b], [s.zero(); 16]);
    each!(i < half, at most 4, (sums[0][i], sums[1][i]) = (s.xor(a[i], a[half + i]), s.xor(b[i], b[half + i])));
    schoolbook::<S, K>(s, &a, &b, half, &mut diagonal);
    schoolbook::<S, K>(s, &a[half..], &b[half..], half, &mut diagonal[half..]);
    each!(i < (3 * half).saturating_sub(1), at most 11, {
        wide[i] = s.xor(wide[i], diagonal[i]);
        wide[half + i] = s.xor(wide[half + i], diagonal[i]);
    });
    schoolbook::<S, K>(s, &sums[0], &sums[1], half, &mut wide[half..]);
}

/// Reduces `wide`, and leaves the remainder in its first `k` coefficients.
#[inline(always)]
fn reduce<S: Bytewise, const K: usize>(s: S, k: usize, wide: &mut Wide<S>) {
    let (terms, constant) = MODULI[k];
    each!(step < k - 1, at most K, {
        let (low, top) = (k - 2 - step, wide[2 * k - 2 - step]);
        wide[low] = s.xor(wide[low], s.mul_bytes(top, s.splat(repeated(constant))));
        for i in 1..k {
            if terms >> i & 1 == 1 {
                wide[low + i] = s.xor(wide[low + i], top);
            }
        }
    });
}

#[inline(always)]
fn butterflies<S: Bytewise, const K: usize>(s: S, layer: &mut Layer) {
    align_frame();
    layer.run::<S, K, 8>(
        s,
        layer.kind(),
        #[inline(always)]
        |mut a, b| {
            let (mut factors, mut wide) = ([[s.zero(); 8]; 2], [s.zero(); 16]);
            each!(i < K, at most K, (factors[0][i], factors[1][i]) = (a[i], b[i]));
            add_product::<S, K>(s, K, factors[0], factors[1], &mut wide);
            reduce::<S, K>(s, K, &mut wide);
            each!(i < K, at most K, a[i] = wide[i]);
            a
        },
    );
}

/// Reduces `wide`, and stores it with the addend.
#[inline(always)]
fn finish<S: Bytewise, const K: usize>(
    s: S,
    k: usize,
    mut wide: Wide<S>,
    addend: Option<In>,
    out: Out,
    part: usize,
) {
    reduce::<S, K>(s, k, &mut wide);
    if let Some(addend) = addend {
        each!(i < k, at most K, wide[i] = s.xor(wide[i], addend.get(s, i, part)));
    }
    each!(i < k, at most K, out.set(s, i, part, wide[i]));
}

#[inline(always)]
fn perform<'a, S: Bytewise, const K: usize>(s: S, k: usize, task: &Task<'a>, out: Out) {
    align_frame();
    match *task {
        Task::Product(a, b, addend) => {
            let chunks = out.0.len() / k;
            let runs = |(blocks, step): Run<'a>| blocks.runs(chunks, k, step);
            let (a, b, addend, out) = (runs(a), runs(b), addend.map(runs), out.runs(chunks, k, k));
            for chunk in 0..chunks {
                for part in 0..S::PARTS {
                    let mut wide = [s.zero(); 16];
                    add_product::<S, K>(
                        s,
                        k,
                        load::<S, K>(s, a.at(chunk), part),
                        load::<S, K>(s, b.at(chunk), part),
                        &mut wide,
                    );
                    finish::<S, K>(
                        s,
                        k,
                        wide,
                        addend.map(|addend| addend.at(chunk)),
                        out.at(chunk),
                        part,
                    );
                }
            }
        }
        Task::Squares(a, times) => out.iterate(
            a,
            k,
            times,
            #[inline(always)]
            |from, to| {
                for part in 0..S::PARTS {
                    let (planes, mut wide) = (load::<S, K>(s, from, part), [s.zero(); 16]);
                    each!(i < k, at most K, wide[2 * i] = s.mul_bytes(planes[i], planes[i]));
                    finish::<S, K>(s, k, wide, None, to, part);
                }
            },
        ),
        Task::InnerProduct(a, b) => {
            let (chunks, sum) = (a.len() / k, out.range(0, k));
            let (a, b) = (a.runs(chunks, k, k), b.runs(chunks, k, k));
            for part in 0..S::PARTS {
                let mut wide = [s.zero(); 16];
                for chunk in 0..chunks {
                    add_product::<S, K>(
                        s,
                        k,
                        load::<S, K>(s, a.at(chunk), part),
                        load::<S, K>(s, b.at(chunk), part),
                        &mut wide,
                    );
                }
                finish::<S, K>(s, k, wide, Some(sum.0), sum, part);
            }
        }
    }
}
