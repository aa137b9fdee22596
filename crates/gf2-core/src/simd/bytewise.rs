//! The operations on registers of bytes.

use super::Simd;
use crate::simd::repeat::each;

/// An 8 × 8 bit matrix, in the form that a back end's [`Bytewise::map_each`] takes: GFNI's word, two tables of the
/// images of nibbles, or eight columns.
pub type PreparedMatrix = [u64; 4];

/// Shuffles, linear maps and products of bytes. Tables are indexed only within a register, so every method
/// takes the same time for any bytes and any matrices.
pub trait Bytewise: Simd {
    /// Whether [`map_each`](Self::map_each) takes at most a few instructions.
    const MAPS_QUICKLY: bool = true;

    /// The bytes of `a` and `b`, alternating.
    fn zip_bytes(self, a: Self::Reg, b: Self::Reg) -> [Self::Reg; 2];
    /// The even bytes of `a` and then `b`, and the odd ones.
    fn unzip_bytes(self, a: Self::Reg, b: Self::Reg) -> [Self::Reg; 2];
    /// The lanes of `a` and `b`, alternating.
    fn zip_words(self, a: Self::Reg, b: Self::Reg) -> [Self::Reg; 2];
    /// The even lanes of `a` and then `b`, and the odd ones.
    fn unzip_words(self, a: Self::Reg, b: Self::Reg) -> [Self::Reg; 2];
    /// All ones in each byte whose top bit is set.
    fn sign_bytes(self, a: Self::Reg) -> Self::Reg;

    /// Like [`zip_bytes`](Self::zip_bytes), but on each 128 bits of the registers separately. That is faster on x86,
    /// where moving bytes further takes another shuffle or a slower one.
    #[cfg_attr(optimised, inline(always))]
    fn zip_nearby(self, a: Self::Reg, b: Self::Reg) -> [Self::Reg; 2] {
        self.zip_bytes(a, b)
    }

    /// The inverse of [`zip_nearby`](Self::zip_nearby).
    #[cfg_attr(optimised, inline(always))]
    fn unzip_nearby(self, a: Self::Reg, b: Self::Reg) -> [Self::Reg; 2] {
        self.unzip_bytes(a, b)
    }

    /// Converts a matrix in GFNI's layout, which has row i in byte 7 - i, for [`map_each`](Self::map_each). A back end
    /// with GFNI only copies it to word 0 of the result.
    fn prepare_matrix(self, matrix: u64) -> PreparedMatrix;
    /// Multiplies each byte, as a vector of eight bits, by the matrix.
    fn map_each(self, bytes: Self::Reg, matrix: &PreparedMatrix) -> Self::Reg;

    /// Multiplies each byte of `a` by the same byte of `b`, in the field of AES.
    #[cfg_attr(optimised, inline(always))]
    fn mul_bytes(self, a: Self::Reg, b: Self::Reg) -> Self::Reg {
        mul_by_bits(self, a, b)
    }

    /// All ones in each byte that is not zero.
    #[cfg_attr(optimised, inline(always))]
    fn nonzero_bytes(self, mut a: Self::Reg) -> Self::Reg {
        each!(step < 3, at most 3, a = self.or(a, self.shl(a, 4 >> step)));
        self.sign_bytes(a)
    }

    /// All ones in each byte of `a` whose bit number `bit` is set.
    #[cfg_attr(optimised, inline(always))]
    fn bit_masks(self, a: Self::Reg, bit: usize) -> Self::Reg {
        self.sign_bytes(self.shl(a, 7 - bit as u32))
    }

    /// Loads a register from the start of `bytes`, which must be long enough. The bytes are not reordered, so their
    /// places in the lanes assume a little-endian target.
    #[cfg_attr(optimised, inline(always))]
    fn load_bytes(self, bytes: &[u8]) -> Self::Reg {
        // SAFETY: a register is `8 * LANES` bytes of plain bits, and the slice was just cut to so many.
        unsafe {
            bytes[..8 * Self::LANES]
                .as_ptr()
                .cast::<Self::Reg>()
                .read_unaligned()
        }
    }

    #[cfg_attr(optimised, inline(always))]
    fn store_bytes(self, bytes: &mut [u8], value: Self::Reg) {
        // SAFETY: as in `load_bytes`.
        unsafe {
            bytes[..8 * Self::LANES]
                .as_mut_ptr()
                .cast::<Self::Reg>()
                .write_unaligned(value)
        }
    }
}

/// `byte` in each byte of a word.
#[cfg_attr(optimised, inline(always))]
pub(crate) const fn repeated(byte: u8) -> u64 {
    u64::from_ne_bytes([byte; 8])
}

/// [`Bytewise::mul_bytes`] without GFNI: for each bit i that is set in `b`, adds `a` times xⁱ. The multiples depend
/// only on `a` and the masks only on `b`, so once this is inlined, products with a common factor share that work.
#[cfg_attr(optimised, inline(always))]
pub(super) fn mul_by_bits<S: Bytewise>(s: S, mut a: S::Reg, b: S::Reg) -> S::Reg {
    let mut product = s.zero();
    each!(bit < 8, at most 8, {
        product = s.xor_and(product, a, s.bit_masks(b, bit));
        a = s.xor_and(s.and(s.shl(a, 1), s.splat(repeated(0xfe))), s.sign_bytes(a), s.splat(repeated(0x1b)));
    });
    product
}

/// Transposes a matrix in GFNI's layout: byte j of the result is its column j, which is the image of bit j.
#[cfg_attr(optimised, inline(always))]
pub(super) fn columns(matrix: u64) -> u64 {
    let mut bits = matrix.swap_bytes();
    for (shift, mask) in [
        (7, 0x00aa_00aa_00aa_00aa),
        (14, 0x0000_cccc_0000_cccc),
        (28, 0x0000_0000_f0f0_f0f0),
    ] {
        let moved = (bits ^ bits >> shift) & mask;
        bits ^= moved ^ moved << shift;
    }
    bits
}

/// Two lookup tables of sixteen bytes for `matrix`: the images of a byte's low nibble, and then of its high one.
#[cfg_attr(optimised, inline(always))]
#[allow(dead_code, reason = "only NEON makes them this way")]
pub(super) fn nibble_tables(matrix: u64) -> PreparedMatrix {
    let (columns, mut tables) = (columns(matrix), [0; 4]);
    for half in 0..2 {
        let column = |bit: usize| columns >> (8 * (4 * half + bit)) & 0xff;
        // Each bit of the nibble doubles the table: the new entries are the old ones plus that bit's column.
        let mut table = column(0) << 8;
        table |= (table ^ column(1).wrapping_mul(0x0101)) << 16;
        table |= (table ^ column(2).wrapping_mul(0x0101_0101)) << 32;
        tables[2 * half] = table;
        tables[2 * half + 1] = table ^ column(3).wrapping_mul(repeated(1));
    }
    tables
}
