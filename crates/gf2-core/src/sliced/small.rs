//! Whole products that fit the register file, for which a program's stores would cost more than
//! the arithmetic.
//!
//! A block of `N` planes holds the coefficients of γ¹ to γᴺ, where γ has prime order N + 1 and
//! 1 is the sum of all; or those of γᵏ + γ⁻ᵏ, where γ has order 2N + 1. Two blocks are the
//! coefficients of 1 and y with y² = y + C, and three those of 1, y and y² with y³ = C.

use super::rounds::network::{self, palindromic_order};
use crate::formula::Formula;
use crate::repeat::each;
use crate::simd::{Simd, Tier};
use crate::stack::align_frame;
use crate::view::{In, Out, Run, malformed};
use core::sync::atomic::{Ordering, compiler_fence};

/// The shape of a small product.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Small {
    /// Planes in a block.
    pub len: u32,
    /// Whether they belong to γᵏ + γ⁻ᵏ.
    pub palindromic: bool,
    /// One, two or three.
    pub blocks: u32,
    /// Whether C is one; otherwise it is the first basis element.
    pub constant_is_one: bool,
}

/// The longest block that is still faster here than in a program, with sixteen registers.
const LONGEST_NARROW: usize = 10;

macro_rules! shapes {
    ($($palindromic:literal $len:literal x $($blocks:literal)*;)*) => {
        impl Small {
            /// Whether there is a kernel for this shape.
            pub fn exists(self) -> bool {
                matches!((self.palindromic, self.len, self.blocks), $($(($palindromic, $len, $blocks))|*)|*)
            }

            /// Whether its kernel is only for CPUs that have wide leaves.
            pub fn needs_wide_leaves(self) -> bool {
                self.len as usize > LONGEST_NARROW
            }

            #[inline(always)]
            pub(super) fn run<S: Tier>(self, s: S, a: Run, b: Run, addend: Option<Run>, out: Out) {
                let by_one = self.constant_is_one;
                match (self.palindromic, self.len, self.blocks) {
                    $($(($palindromic, $len, $blocks) if const { S::HAS_WIDE_LEAVES || $len <= LONGEST_NARROW } => s.enable(#[inline(always)] move || {
                        InRegisters::<S, $len, $palindromic>(s).run::<$blocks, { $blocks * ($blocks + 1) / 2 }>(by_one, a, b, addend, out);
                    }),)*)*
                    _ => malformed(),
                }
            }
        }
    };
}

// Every field of up to 20 planes that has one of these shapes, with blocks of at most 10; and those with
// longer blocks that are faster here, given 32 registers.
shapes! {
    false 2 x 1 2 3;
    false 4 x 1 2;
    false 10 x 1 2;
    true 3 x 1 2;
    true 5 x 1 2;
    true 6 x 1 2 3;
    true 9 x 1 2;
    true 11 x 1 2;
    true 14 x 1 2;
}

const fn cyclic_order<const N: usize>() -> [usize; N] {
    let (mut order, mut exponent, mut coordinate) = ([0; N], 1, 0);
    while coordinate < N {
        order[exponent - 1] = coordinate;
        (exponent, coordinate) = (2 * exponent % (N + 1), coordinate + 1);
    }
    order
}

#[derive(Clone, Copy)]
struct InRegisters<S, const N: usize, const PALINDROMIC: bool>(S);

impl<S: Simd, const N: usize, const PALINDROMIC: bool> InRegisters<S, N, PALINDROMIC> {
    /// Entry k - 1 is the plane, within each block, of γᵏ.
    const ORDER: [usize; N] = if PALINDROMIC {
        palindromic_order()
    } else {
        cyclic_order()
    };

    #[inline(always)]
    fn add(self, mut sum: [S::Reg; N], addend: [S::Reg; N]) -> [S::Reg; N] {
        for k in 0..N {
            sum[k] = self.0.xor(sum[k], addend[k]);
        }
        sum
    }

    /// Index `k` stands for the exponent `k + 1`.
    #[inline(always)]
    fn mul(self, a: [S::Reg; N], b: [S::Reg; N]) -> [S::Reg; N] {
        let s = self.0;
        let mut product = [s.zero(); N];
        if const { N > LONGEST_NARROW } {
            return network::product(s, a, b);
        } else if PALINDROMIC {
            let fold = |exponent: usize| exponent.min(2 * N + 1 - exponent) - 1;
            for i in 0..N {
                product[fold(2 * i + 2)] = s.and(a[i], b[i]);
            }
            for i in 0..N {
                for j in 0..N {
                    if j < i {
                        let cross = s.xor_and(s.and(a[i], b[j]), a[j], b[i]);
                        product[fold(i + j + 2)] = s.xor(product[fold(i + j + 2)], cross);
                        product[i - j - 1] = s.xor(product[i - j - 1], cross);
                    }
                }
            }
        } else {
            let mut constant_term = s.and(a[0], b[N - 1]);
            for i in 1..N {
                constant_term = s.xor_and(constant_term, a[i], b[N - 1 - i]);
            }
            for k in 0..N {
                product[k] = constant_term;
                for i in 0..N {
                    if i != k {
                        product[k] = s.xor_and(product[k], a[i], b[(k + N - i) % (N + 1)]);
                    }
                }
            }
        }
        product
    }

    /// The product by the first basis element.
    #[inline(always)]
    fn shift(self, value: [S::Reg; N]) -> [S::Reg; N] {
        let mut shifted = value;
        for k in 0..N {
            let wrapped = value[if PALINDROMIC {
                (k + 1).min(N - 1)
            } else {
                N - 1
            }];
            shifted[k] = if k == 0 {
                wrapped
            } else {
                self.0.xor(value[k - 1], wrapped)
            };
        }
        shifted
    }

    #[inline(always)]
    fn load(self, planes: In, block: usize, part: usize) -> [S::Reg; N] {
        // Loading a plane again is cheaper than the spill that keeping it would cause.
        compiler_fence(Ordering::SeqCst);
        let mut regs = [self.0.zero(); N];
        for k in 0..N {
            regs[k] = planes.range(block * N, N).get(self.0, Self::ORDER[k], part);
        }
        regs
    }

    /// The sum of the blocks in `set`, which has one or two.
    #[inline(always)]
    fn load_sum(self, planes: In, set: u32, part: usize) -> [S::Reg; N] {
        let lowest = self.load(planes, set.trailing_zeros() as usize, part);
        if set.is_power_of_two() {
            return lowest;
        }
        self.add(lowest, self.load(planes, set.ilog2() as usize, part))
    }

    #[inline(always)]
    fn sum_of(self, products: &[[S::Reg; N]; 6], set: u32) -> [S::Reg; N] {
        let mut sum = [self.0.zero(); N];
        for j in 0..6 {
            if set >> j & 1 == 1 {
                sum = self.add(sum, products[j]);
            }
        }
        sum
    }

    #[inline(always)]
    fn run<const BLOCKS: usize, const PRODUCTS: usize>(
        self,
        by_one: bool,
        a: Run,
        b: Run,
        addend: Option<Run>,
        out: Out,
    ) {
        align_frame();
        let size = BLOCKS * N;
        let batches = out.0.len() / size;
        let (a, b, out) = (
            a.0.runs(batches, size, a.1),
            b.0.runs(batches, size, b.1),
            out.runs(batches, size, size),
        );
        let addend = addend.map(|(planes, step)| planes.runs(batches, size, step));
        for index in 0..batches * S::PARTS {
            let (batch, part) = (index / S::PARTS, index % S::PARTS);
            let (a, b, out) = (a.at(batch), b.at(batch), out.at(batch));
            let formula = const {
                match BLOCKS {
                    1 => Formula {
                        factors: &[1],
                        results: &[(1, 0)],
                    },
                    2 => Formula::QUADRATIC,
                    _ => Formula::CUBIC,
                }
            };
            let mut products = [[self.0.zero(); N]; 6];
            each!(j < formula.factors.len(), at most PRODUCTS, {
                let set = formula.factors[j];
                products[j] = self.mul(self.load_sum(a, set, part), self.load_sum(b, set, part));
            });
            let mut result = [[self.0.zero(); N]; BLOCKS];
            each!(block < BLOCKS, at most BLOCKS, {
                let (plain, scaled) = formula.results[block];
                let scaled = self.sum_of(&products, scaled);
                result[block] = self.add(self.sum_of(&products, plain), if by_one { scaled } else { self.shift(scaled) });
            });
            if let Some(addend) = addend {
                for block in 0..BLOCKS {
                    result[block] =
                        self.add(result[block], self.load(addend.at(batch), block, part));
                }
            }
            for block in 0..BLOCKS {
                for k in 0..N {
                    out.range(block * N, N)
                        .set(self.0, Self::ORDER[k], part, result[block][k]);
                }
            }
        }
    }
}
