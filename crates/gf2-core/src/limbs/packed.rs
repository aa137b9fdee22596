//! Products of packed vectors of one or two words, in the caller's memory.
//!
//! ```text
//! for each register or two of vectors:
//!     shuffle their words into limbs, which changes the order of the vectors
//!     multiply and reduce the limbs
//!     shuffle them back, which restores the order, and store or add them
//! the vectors that are left do the same, in registers that are loaded and stored only in part
//! ```

use super::modulus::{LimbModulus, Tail};
use super::product::Work;
use super::shapes::{on_multiplier, return_kernel_for_shape};
use crate::Backend;
use crate::simd::{Carryless, Tier, bit_string, repeat::each};

/// Products of packed vectors. All slices but a single vector are equally long.
#[derive(Debug)]
pub enum PackedTask<'a> {
    /// `out = a * b`, where no `a` means `out`.
    Product(&'a mut [u64], Option<&'a [u64]>, &'a [u64]),
    /// `out *= factor`, a single vector.
    Scale(&'a mut [u64], &'a [u64]),
    /// `out += a * factor`, a single vector.
    AddScaled(&'a mut [u64], &'a [u64], &'a [u64]),
    /// Adds the products of `a` and `b` to `sum`, a single vector.
    InnerProduct(&'a mut [u64], &'a [u64], &'a [u64]),
}

type Kernel = fn(Backend, LimbModulus, PackedTask);

/// Multiplies packed vectors modulo one polynomial.
#[derive(Clone, Copy)]
pub struct PackedKernel(LimbModulus, Kernel);

impl PackedKernel {
    /// The kernel for `modulus`, unless that has more than two limbs.
    #[inline]
    pub const fn new(modulus: LimbModulus) -> Option<Self> {
        match select(modulus) {
            Some(kernel) => Some(Self(modulus, kernel)),
            None => None,
        }
    }

    /// Does the task. The back end must have a carry-less multiplier.
    #[inline(always)]
    pub fn run(self, backend: Backend, task: PackedTask) {
        self.1(backend, self.0, task);
    }
}

#[inline]
const fn select(modulus: LimbModulus) -> Option<Kernel> {
    return_kernel_for_shape!(modulus, longer [], (LIMBS, ALIGNED, TAIL), fn(backend: Backend, modulus: LimbModulus, task: PackedTask) {
        on_multiplier!(backend, enabled::<LIMBS, ALIGNED, TAIL>(modulus, task: PackedTask))
    });
    None
}

#[inline(always)]
fn enabled<M: Carryless + Tier, const LIMBS: usize, const ALIGNED: bool, const TAIL: Tail>(
    m: M,
    modulus: LimbModulus,
    task: PackedTask,
) {
    debug_assert_eq!(modulus.limbs(), LIMBS);
    m.enable(
        #[inline(always)]
        move || perform::<M, LIMBS, ALIGNED, TAIL>(m, modulus, task),
    )
}

/// Turns registers of packed vectors into limbs, or limbs back into packed vectors.
#[inline(always)]
fn shuffle<M: Carryless, const LIMBS: usize>(m: M, mut regs: [M::Reg; LIMBS]) -> [M::Reg; LIMBS] {
    if let [a, b] = &mut regs[..] {
        (*a, *b) = (m.zip_even(*a, *b), m.zip_odd(*a, *b));
    }
    regs
}

#[inline(always)]
fn load<M: Carryless, const LIMBS: usize>(m: M, words: &[u64]) -> [M::Reg; LIMBS] {
    let mut regs = [m.zero(); LIMBS];
    each!(i < LIMBS, at most LIMBS, regs[i] = m.load(&words[M::LANES * i..]));
    shuffle(m, regs)
}

/// [`load`] for fewer words than fill the registers. The other lanes are zero.
#[inline(always)]
fn load_rest<M: Carryless, const LIMBS: usize>(m: M, words: &[u64]) -> [M::Reg; LIMBS] {
    let mut regs = [m.zero(); LIMBS];
    bit_string::load(m, words, &mut regs);
    shuffle(m, regs)
}

/// The product by one factor c at degree 128, with no shuffle into limbs. With d = x⁶⁴c reduced beforehand, a
/// product is a₀c + a₁d, which has only one word to fold.
#[inline(always)]
fn scaling<M: Carryless>(m: M, modulus: LimbModulus, factor: &[u64]) -> impl Fn(M::Reg) -> M::Reg {
    let tail = m.splat(modulus.tail());
    let (c0, c1) = (m.splat(factor[0]), m.splat(factor[1]));
    let d = m.xor(m.zip_even(m.zero(), c0), m.mul_even(c1, tail));
    let (low, high) = (m.zip_even(c0, d), m.zip_odd(c1, d));
    #[inline(always)]
    move |a| {
        let upper = m.xor(m.mul_even(a, high), m.mul_odd(a, high));
        let lower = m.xor(m.mul_even(a, low), m.mul_odd(a, low));
        m.xor3(lower, m.zip_even(m.zero(), upper), m.mul_mixed(upper, tail))
    }
}

/// The columns of an inner product, each as a sum for every pair of lanes.
#[inline(always)]
fn unreduced_sums<M: Carryless, const LIMBS: usize>(m: M, a: &[u64], b: &[u64]) -> [M::Reg; 3] {
    /// Adds the products of the even lanes, of the odd ones, and of their sums. `a_next` and `b_next` hold the odd lanes
    /// of `a` and `b` in their even lanes.
    #[inline(always)]
    fn add<M: Carryless>(m: M, sums: &mut [M::Reg; 3], [a, b, a_next, b_next]: [M::Reg; 4]) {
        sums[0] = m.xor(sums[0], m.mul_even(a, b));
        sums[1] = m.xor(sums[1], m.mul_odd(a, b));
        sums[2] = m.xor(sums[2], m.mul_even(m.xor(a, a_next), m.xor(b, b_next)));
    }
    let (mut sums, b) = ([m.zero(); 3], &b[..a.len()]);
    // Karatsuba's sums take a second load, one word further on. A shuffle would compete with the multiplier.
    let last = a.len().saturating_sub(1) / M::LANES * M::LANES;
    let (words, next) = (
        a[..last]
            .chunks_exact(M::LANES)
            .zip(b[..last].chunks_exact(M::LANES)),
        a[last.min(1)..]
            .chunks_exact(M::LANES)
            .zip(b[last.min(1)..].chunks_exact(M::LANES)),
    );
    for ((a, b), (a_next, b_next)) in words.zip(next) {
        add(
            m,
            &mut sums,
            [m.load(a), m.load(b), m.load(a_next), m.load(b_next)],
        );
    }
    if !a.is_empty() {
        let (a, b) = (m.load_words(&a[last..]), m.load_words(&b[last..]));
        add(m, &mut sums, [a, b, m.zip_odd(a, a), m.zip_odd(b, b)]);
    }
    let [even, odd, middle] = sums;
    if LIMBS == 1 {
        return [m.xor(even, odd), m.zero(), m.zero()];
    }
    [even, m.xor3(even, odd, middle), odd]
}

#[inline(always)]
fn perform<M: Carryless, const LIMBS: usize, const ALIGNED: bool, const TAIL: Tail>(
    m: M,
    modulus: LimbModulus,
    task: PackedTask,
) {
    let (mut work, step) = (Work::<M, LIMBS>::new(m, modulus), M::LANES * LIMBS);
    let splat = |vector: &[u64]| {
        core::array::from_fn(
            #[inline(always)]
            |limb| m.splat(vector[limb]),
        )
    };
    macro_rules! product {
        ($out:ident, $a:expr, $b:expr, add = $add:literal) => {{
            let regs = shuffle(m, work.product::<ALIGNED, TAIL>($a, $b));
            each!(i < LIMBS, at most LIMBS, {
                let words = &mut $out[M::LANES * i..];
                m.store(words, if $add { m.xor(regs[i], m.load(words)) } else { regs[i] });
            });
        }};
    }
    // Each loop below leaves fewer vectors than a step takes. `a` and `b` are what is left of their factors.
    let (out, a, b, add): (&mut [u64], _, _, _) = match task {
        PackedTask::Product(out, a, b) => {
            let whole = out.len() - out.len() % step;
            for (index, (out, b)) in out
                .chunks_exact_mut(step)
                .zip(b.chunks_exact(step))
                .enumerate()
            {
                product!(
                    out,
                    load(m, a.map_or(out, |a| &a[index * step..][..step])),
                    load(m, b),
                    add = false
                );
            }
            if whole == out.len() {
                return;
            }
            (
                &mut out[whole..],
                a.map(|a| &a[whole..]),
                load_rest(m, &b[whole..]),
                false,
            )
        }
        PackedTask::Scale(out, factor) if const { LIMBS == 2 && ALIGNED } => {
            let (scale, mut runs) = (scaling(m, modulus, factor), out.chunks_exact_mut(M::LANES));
            for out in &mut runs {
                m.store(out, scale(m.load(out)));
            }
            if let out @ [_, ..] = runs.into_remainder() {
                m.store_words(out, scale(m.load_words(out)));
            }
            return;
        }
        PackedTask::AddScaled(out, a, factor) if const { LIMBS == 2 && ALIGNED } => {
            let (scale, whole) = (
                scaling(m, modulus, factor),
                out.len() - out.len() % M::LANES,
            );
            for (out, a) in out.chunks_exact_mut(M::LANES).zip(a.chunks_exact(M::LANES)) {
                m.store(out, m.xor(m.load(out), scale(m.load(a))));
            }
            if let out @ [_, ..] = &mut out[whole..] {
                m.store_words(
                    out,
                    m.xor(m.load_words(out), scale(m.load_words(&a[whole..]))),
                );
            }
            return;
        }
        PackedTask::Scale(out, factor) => {
            let (factor, mut runs) = (splat(factor), out.chunks_exact_mut(step));
            for out in &mut runs {
                product!(out, load(m, out), factor, add = false);
            }
            (runs.into_remainder(), None, factor, false)
        }
        PackedTask::AddScaled(out, a, factor) => {
            let (factor, whole) = (splat(factor), out.len() - out.len() % step);
            for (out, a) in out.chunks_exact_mut(step).zip(a.chunks_exact(step)) {
                product!(out, load(m, a), factor, add = true);
            }
            (&mut out[whole..], Some(&a[whole..]), factor, true)
        }
        PackedTask::InnerProduct(sum, a, b) => {
            let columns = unreduced_sums::<M, LIMBS>(m, a, b);
            each!(k < 2 * LIMBS - 1, at most 3, work.add_wide(k, [columns[k], m.zero()]));
            work.reduce::<ALIGNED, TAIL>();
            for (sum, &limb) in sum.iter_mut().zip(&work.a) {
                *sum ^= m.sum_of_lanes(limb);
            }
            return;
        }
    };
    if !out.is_empty() {
        let regs = shuffle(
            m,
            work.product::<ALIGNED, TAIL>(load_rest(m, a.unwrap_or(out)), b),
        );
        for (words, reg) in out.chunks_mut(M::LANES).zip(regs) {
            m.store_words(
                words,
                if add {
                    m.xor(reg, m.load_words(words))
                } else {
                    reg
                },
            );
        }
    }
}
