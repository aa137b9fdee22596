//! The few register operations that every algorithm is written over. A back end is one file here.
//!
//! A value of a type that implements [`Simd`] proves that the CPU has its instructions: only
//! [`Backend`](crate::Backend) makes one, after detection. That is why the methods are safe.

#[cfg(sse2)]
pub(crate) mod avx2;
#[cfg(sse2)]
pub(crate) mod avx512;
pub(crate) mod bit_string;
pub(crate) mod bytewise;
mod carryless;
#[cfg(gf2_model)]
pub(crate) mod model;
#[cfg(neon)]
pub(crate) mod neon;
pub(crate) mod portable;
pub(crate) mod repeat;
mod tier;

pub use bytewise::Bytewise;
pub use carryless::Carryless;
pub use tier::Tier;

// Code that uses AVX-512, GFNI or VPCLMULQDQ takes its intrinsics from `x86`, so that the model can replace them.
#[cfg(all(sse2, not(gf2_model)))]
pub(crate) use core::arch::x86_64 as x86;
#[cfg(gf2_model)]
pub(crate) use model as x86;

use crate::Block;

/// Proof that the CPU's features were detected. Every [`Simd`] type holds one, so safe code cannot make a value of
/// such a type without already having one.
#[derive(Clone, Copy)]
pub struct Detected(());

impl Detected {
    /// # Safety
    /// The CPU must have the instructions of the [`Simd`] type that will hold this value.
    #[cfg_attr(optimised, inline(always))]
    pub(crate) unsafe fn new() -> Self {
        Self(())
    }
}

/// Logic, shifts and byte shuffles on a register of 64-bit lanes.
///
/// # Safety
/// `Reg` must be exactly `LANES` words of plain bits, `LANES` must divide 8, and a value of the
/// type must exist only on a CPU that has the instructions that its methods use, those of
/// its `ROUTINE_TARGET`, and GFNI if `HAS_GFNI` is true.
pub unsafe trait Simd: Copy {
    type Reg: Copy;
    const LANES: usize;
    /// The number of registers that fill a [`Block`].
    const PARTS: usize = 8 / Self::LANES;
    /// Which version of each [`Routine`](crate::plan::Routine) this back end runs. On x86-64, 0 is SSE2's, 1 AVX2's and
    /// 2 AVX-512's. On AArch64, 0 is NEON's and 1 uses SHA3. Other targets have only 0.
    const ROUTINE_TARGET: usize;
    /// Whether the CPU has GFNI.
    const HAS_GFNI: bool = false;

    fn splat(self, word: u64) -> Self::Reg;
    fn xor(self, a: Self::Reg, b: Self::Reg) -> Self::Reg;
    fn and(self, a: Self::Reg, b: Self::Reg) -> Self::Reg;
    fn or(self, a: Self::Reg, b: Self::Reg) -> Self::Reg;
    /// Each lane shifted left by `count < 64`.
    fn shl(self, a: Self::Reg, count: u32) -> Self::Reg;
    /// Each lane shifted right by `count < 64`.
    fn shr(self, a: Self::Reg, count: u32) -> Self::Reg;
    /// Lanes `first..first + LANES` of `low` followed by `high`, for `first <= LANES`.
    fn window(self, low: Self::Reg, high: Self::Reg, first: usize) -> Self::Reg;
    /// The bytes of `table` at the positions in `indices`, which are public and below `bytes`.
    /// The table has one or two blocks.
    fn lookup(self, table: &[Block], bytes: usize, indices: Self::Reg) -> Self::Reg;
    /// The parity of every byte: bit `8 * lane + i` is that of byte `7 - i` of the lane. The bytes are reversed because
    /// GFNI keeps row i of a matrix in byte 7 - i.
    fn parities(self, a: Self::Reg) -> u64;

    /// Transposes each run of `LANES` registers as a matrix of words: lane i of register j changes places with lane j
    /// of register i.
    fn transpose_lanes(self, regs: &mut [Self::Reg; 8]);

    #[cfg_attr(optimised, inline(always))]
    fn zero(self) -> Self::Reg {
        self.splat(0)
    }

    #[cfg_attr(optimised, inline(always))]
    fn xor3(self, a: Self::Reg, b: Self::Reg, c: Self::Reg) -> Self::Reg {
        self.xor(self.xor(a, b), c)
    }

    /// `sum ^ (a & b)`.
    #[cfg_attr(optimised, inline(always))]
    fn xor_and(self, sum: Self::Reg, a: Self::Reg, b: Self::Reg) -> Self::Reg {
        self.xor(sum, self.and(a, b))
    }

    /// The bits of `set` where `mask` is set, and those of `clear` elsewhere.
    #[cfg_attr(optimised, inline(always))]
    fn select(self, mask: Self::Reg, set: Self::Reg, clear: Self::Reg) -> Self::Reg {
        self.xor(clear, self.and(mask, self.xor(set, clear)))
    }

    /// A funnel shift: each lane of `high` shifted left by `count < 64`, filled from the top of that lane of `low`.
    #[cfg_attr(optimised, inline(always))]
    fn funnel(self, high: Self::Reg, low: Self::Reg, count: u32) -> Self::Reg {
        self.or(
            self.shl(high, count),
            self.shr(self.shr(low, 1), 63 - count),
        )
    }

    /// [`funnel`](Self::funnel) by a secret count. It avoids the shifts that take one count for all lanes, since valgrind
    /// cannot follow a secret through those.
    #[cfg_attr(optimised, inline(always))]
    fn secret_funnel(self, high: Self::Reg, low: Self::Reg, count: u32) -> Self::Reg {
        let (mut highs, mut lows) = ([0; 8], [0; 8]);
        self.store(&mut highs, high);
        self.store(&mut lows, low);
        for lane in 0..Self::LANES {
            highs[lane] = crate::packed::words::secret_funnel(highs[lane], lows[lane], count);
        }
        self.load(&highs)
    }

    /// [`window`](Self::window) for a `first` that is constant once inlined, which allows a faster shuffle.
    #[cfg_attr(optimised, inline(always))]
    fn fixed_window(self, low: Self::Reg, high: Self::Reg, first: usize) -> Self::Reg {
        self.window(low, high, first)
    }

    /// Lanes `first..first + LANES` of `a`, where lanes outside the register are zero. `first` may be negative.
    #[cfg_attr(optimised, inline(always))]
    fn slide(self, a: Self::Reg, first: isize) -> Self::Reg {
        match first.unsigned_abs().min(Self::LANES) {
            lanes if first < 0 => self.window(self.zero(), a, Self::LANES - lanes),
            lanes => self.window(a, self.zero(), lanes),
        }
    }

    /// A register whose lowest `count` bits are set.
    #[cfg_attr(optimised, inline(always))]
    fn low_bits(self, count: usize) -> Self::Reg {
        let (ones, first) = (self.splat(!0), (Self::LANES - count / 64) as isize);
        self.funnel(
            self.slide(ones, first),
            self.slide(ones, first - 1),
            count as u32 % 64,
        )
    }

    /// Each lane of `a` shifted left by the same lane of `counts`, which is public and below 64.
    #[cfg_attr(optimised, inline(always))]
    fn shl_each(self, a: Self::Reg, counts: Self::Reg) -> Self::Reg {
        let (mut words, mut amounts) = ([0; 8], [0; 8]);
        self.store(&mut words, a);
        self.store(&mut amounts, counts);
        for lane in 0..Self::LANES {
            words[lane] <<= amounts[lane] % 64;
        }
        self.load(&words)
    }

    /// `sum`, plus the lanes of `a` for which the same lane of `signs` has its top bit set.
    #[cfg_attr(optimised, inline(always))]
    fn xor_if_sign(self, sum: Self::Reg, a: Self::Reg, signs: Self::Reg) -> Self::Reg {
        self.xor_and(sum, a, self.nonzero(self.shr(signs, 63)))
    }

    /// The XOR of all lanes.
    #[cfg_attr(optimised, inline(always))]
    fn sum_of_lanes(self, a: Self::Reg) -> u64 {
        let mut lanes = [0; 8];
        self.store(&mut lanes, a);
        lanes.iter().fold(0, |sum, lane| sum ^ lane)
    }

    /// All ones in each lane that is not zero.
    #[cfg_attr(optimised, inline(always))]
    fn nonzero(self, mut a: Self::Reg) -> Self::Reg {
        for count in [1, 2, 4, 8, 16, 32] {
            a = self.or(a, self.funnel(a, a, count));
        }
        a
    }

    /// Byte `index` of the little-endian integer `words`, in every byte.
    #[cfg_attr(optimised, inline(always))]
    fn splat_byte(self, words: &[u64], index: usize) -> Self::Reg {
        self.splat(u64::from_ne_bytes([byte(words, index); 8]))
    }

    /// Loads the first `LANES` of `words`. Panics if there are fewer.
    #[cfg_attr(optimised, inline(always))]
    fn load(self, words: &[u64]) -> Self::Reg {
        // SAFETY: a register is `LANES` words of plain bits, and the slice was just cut to so many.
        unsafe {
            words[..Self::LANES]
                .as_ptr()
                .cast::<Self::Reg>()
                .read_unaligned()
        }
    }

    /// Writes the first `LANES` of `words`. Panics if there are fewer.
    #[cfg_attr(optimised, inline(always))]
    fn store(self, words: &mut [u64], value: Self::Reg) {
        // SAFETY: as in `load`.
        unsafe {
            words[..Self::LANES]
                .as_mut_ptr()
                .cast::<Self::Reg>()
                .write_unaligned(value)
        }
    }

    /// Loads the first `LANES` of `words`, padded with zeros if there are fewer.
    #[cfg_attr(optimised, inline(always))]
    fn load_words(self, words: &[u64]) -> Self::Reg {
        let mut block = Block::ZERO;
        for lane in 0..Self::LANES {
            block.0[lane] = words.get(lane).copied().unwrap_or(0);
        }
        self.parts(&block)[0]
    }

    /// Returns `a`, but hides its origin from the optimiser. Kernels call it where knowing the origin would lead the
    /// optimiser to slower instructions, or to ones that reveal a secret.
    #[cfg_attr(optimised, inline(always))]
    fn opaque(self, a: Self::Reg) -> Self::Reg {
        a
    }

    /// Returns `a`, a partial sum, and stops the optimiser from regrouping the additions around it. The optimiser would
    /// turn a long chain of additions into a tree, whose partial sums do not fit in the registers.
    #[cfg_attr(optimised, inline(always))]
    fn chained(self, a: Self::Reg) -> Self::Reg {
        self.opaque(a)
    }

    /// Writes as many lanes as `words` has room for.
    #[cfg_attr(optimised, inline(always))]
    fn store_words(self, words: &mut [u64], value: Self::Reg) {
        let mut block = Block::ZERO;
        self.parts_mut(&mut block)[0] = value;
        for lane in 0..Self::LANES {
            if let Some(word) = words.get_mut(lane) {
                *word = block.0[lane];
            }
        }
    }

    /// A block whose word `w < count` holds the [`parities`](Self::parities) of `bytes(w)`.
    #[cfg_attr(optimised, inline(always))]
    fn pack_parities(self, count: usize, bytes: impl FnMut(usize) -> Block) -> Block {
        pack_parities_by_words(self, count, bytes)
    }

    #[cfg_attr(optimised, inline(always))]
    fn regs(self, blocks: &[Block]) -> &[Self::Reg] {
        // SAFETY: by the trait's contract `PARTS` registers of plain bits fill a block exactly.
        unsafe { core::slice::from_raw_parts(blocks.as_ptr().cast(), blocks.len() * Self::PARTS) }
    }

    #[cfg_attr(optimised, inline(always))]
    fn regs_mut(self, blocks: &mut [Block]) -> &mut [Self::Reg] {
        let len = blocks.len() * Self::PARTS;
        // SAFETY: as in `regs`.
        unsafe { core::slice::from_raw_parts_mut(blocks.as_mut_ptr().cast(), len) }
    }

    #[cfg_attr(optimised, inline(always))]
    fn parts(self, block: &Block) -> &[Self::Reg] {
        self.regs(core::slice::from_ref(block))
    }

    #[cfg_attr(optimised, inline(always))]
    fn parts_mut(self, block: &mut Block) -> &mut [Self::Reg] {
        self.regs_mut(core::slice::from_mut(block))
    }
}

/// Products of 8 × 8 bit matrices and bytes.
#[cfg(sse2)]
pub(crate) trait Gfni: Simd {
    /// Each byte times the matrix in the same lane of `matrices`.
    fn affine(self, bytes: Self::Reg, matrices: Self::Reg) -> Self::Reg;
    /// Transposes the block as an 8 × 8 matrix of bytes: byte `i` of word `j` becomes byte `j` of word `i`.
    fn transpose_bytes(self, block: Block) -> Block;

    /// Word `j` of [`transpose_bytes`](Self::transpose_bytes) of the block, in every lane.
    #[cfg_attr(optimised, inline(always))]
    fn splat_transposed(self, block: Block, j: usize) -> Self::Reg {
        self.splat(self.transpose_bytes(block).0[j])
    }
}

#[cfg_attr(optimised, inline(always))]
fn pack_parities_by_words<S: Simd>(
    s: S,
    count: usize,
    mut bytes: impl FnMut(usize) -> Block,
) -> Block {
    let mut packed = Block::ZERO;
    for (index, word) in packed.0[..count].iter_mut().enumerate() {
        for (part, &reg) in s.parts(&bytes(index)).iter().enumerate() {
            *word |= s.parities(reg) << (part * S::LANES * 8);
        }
    }
    packed
}

/// Returns `bits` unchanged, and makes the optimiser hold them in a vector register at this point. The type is `f64`
/// only because floats live in those registers: no arithmetic is done on it.
#[cfg_attr(optimised, inline(always))]
#[allow(unused_mut)]
pub(crate) fn in_vector_register(mut bits: f64) -> f64 {
    #[cfg(sse2)]
    // SAFETY: the assembly is empty.
    unsafe {
        core::arch::asm!("/* {0} */", inout(xmm_reg) bits, options(pure, nomem, nostack, preserves_flags));
    }
    #[cfg(neon)]
    // SAFETY: the assembly is empty.
    unsafe {
        core::arch::asm!("/* {0:d} */", inout(vreg) bits, options(pure, nomem, nostack, preserves_flags));
    }
    bits
}

/// Moves each byte's parity into its top bit.
#[cfg_attr(optimised, inline(always))]
fn fold_bytes<S: Simd>(s: S, mut a: S::Reg) -> S::Reg {
    for count in [4, 2, 1] {
        a = s.xor(a, s.shl(a, count));
    }
    a
}

/// Byte `index` of the little-endian integer `words`.
#[cfg_attr(optimised, inline(always))]
pub(crate) fn byte(words: &[u64], index: usize) -> u8 {
    crate::memory::casts::as_bytes(words)[if cfg!(target_endian = "big") {
        index ^ 7
    } else {
        index
    }]
}

/// Defines safe, inlined methods of a back end, and wraps each body in `unsafe` so that it can call intrinsics.
#[cfg(any(sse2, neon))]
macro_rules! intrinsics {
    ($(fn $name:ident($this:ident $(, $arg:ident: $type:ty)*) $(-> $result:ty)? $body:block)*) => {$(
        #[cfg_attr(optimised, inline(always))]
        fn $name($this $(, $arg: $type)*) $(-> $result)? {
            // SAFETY: `self` proves the features of its tier, and a body tests the tier before it
            // uses an instruction that lesser tiers lack. Memory is touched only within slices.
            #[allow(unused_unsafe)]
            unsafe { $body }
        }
    )*};
}
#[cfg(any(sse2, neon))]
use intrinsics;

#[cfg(test)]
mod tests {
    use super::Simd;
    use crate::{Backend, backend::with_tier};

    #[test]
    fn any_byte_of_a_long_vector_can_be_splatted() {
        fn splatted<S: Simd>(s: S, words: &[u64], index: usize) -> [u64; 2] {
            let mut lanes = [0; 8];
            s.store(&mut lanes, s.splat_byte(words, index));
            [lanes[0], lanes[S::LANES - 1]]
        }
        let byte = |index: usize| (index % 251 + 1) as u8;
        let words: [u64; 80] = core::array::from_fn(|word| {
            u64::from_le_bytes(core::array::from_fn(|i| byte(8 * word + i)))
        });
        for backend in Backend::variants() {
            for index in 0..8 * words.len() {
                let lanes = with_tier!(backend, |s| splatted(s, &words, index));
                assert_eq!(
                    lanes,
                    [u64::from_ne_bytes([byte(index); 8]); 2],
                    "byte {index} on {backend:?}"
                );
            }
        }
    }
}
