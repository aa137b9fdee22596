//! The operations on registers of bytes.

use super::Simd;
use crate::{Block, simd::repeat::each};

/// An 8 × 8 bit matrix, in the form that a back end's `map_each` takes: GFNI's word, two tables of the
/// images of nibbles, or eight columns.
pub type ByteMap = [u64; 4];

/// Whether the narrower back ends hide the results of their comparisons from the optimiser. Where the compiler's
/// flags allow AVX-512, it would turn `load & comparison` into a masked load, so a secret would choose which bytes
/// are read.
pub(super) const HIDES_COMPARISONS: bool = cfg!(target_feature = "avx512f");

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

    /// Converts a matrix in GFNI's layout, which has row i in byte 7 - i, for [`map_each`](Self::map_each).
    #[cfg_attr(optimised, inline(always))]
    fn prepare_matrix(self, matrix: u64) -> ByteMap {
        if const { Self::HAS_GFNI } {
            return [matrix, 0, 0, 0];
        }
        self.prepare_columns(transposed(matrix))
    }

    /// [`prepare_matrix`](Self::prepare_matrix) on a back end without GFNI, for a matrix that has column j in byte 7 - j.
    fn prepare_columns(self, _columns: u64) -> ByteMap {
        unreachable!("callers test `HAS_GFNI`")
    }

    /// Multiplies each byte, as a vector of eight bits, by the matrix.
    fn map_each(self, bytes: Self::Reg, matrix: &ByteMap) -> Self::Reg;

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

    /// All ones in each byte that is the same in `a` and `b`.
    #[cfg_attr(optimised, inline(always))]
    fn equal_bytes(self, a: Self::Reg, b: Self::Reg) -> Self::Reg {
        self.xor(self.nonzero_bytes(self.xor(a, b)), self.splat(!0))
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

/// The rounds that turn a matrix with row i in byte 7 - i into one with column j in byte 7 - j. Each swaps the bits of its
/// mask with those that lie its shift further up.
const TRANSPOSITION: [(u32, u64); 3] = [
    (9, 0x0055_0055_0055_0055),
    (18, 0x0000_3333_0000_3333),
    (36, 0x0000_0000_0f0f_0f0f),
];

/// A matrix in GFNI's layout as one with column j in byte 7 - j, or the reverse.
#[cfg_attr(optimised, inline(always))]
pub(crate) fn transposed(matrix: u64) -> u64 {
    TRANSPOSITION
        .into_iter()
        .fold(matrix, |bits, (shift, mask)| {
            let moved = (bits ^ bits >> shift) & mask;
            bits ^ moved ^ moved << shift
        })
}

/// Transposes the matrix in each lane, for [`Bytewise::prepare_columns`].
#[cfg_attr(optimised, inline(always))]
fn columns_of_each<S: Simd>(s: S, mut matrices: S::Reg) -> S::Reg {
    for (shift, mask) in TRANSPOSITION {
        let moved = s.and(s.xor(matrices, s.shr(matrices, shift)), s.splat(mask));
        matrices = s.xor3(matrices, moved, s.shl(moved, shift));
    }
    matrices
}

/// [`Bytewise::prepare_matrix`] for each of `matrices`. It transposes a register of them at a time.
#[cfg_attr(optimised, inline(always))]
pub(crate) fn prepare_all<S: Bytewise>(s: S, matrices: &[u64], maps: &mut [ByteMap]) {
    if const { S::HAS_GFNI } {
        for (map, &matrix) in maps.iter_mut().zip(matrices) {
            *map = s.prepare_matrix(matrix);
        }
        return;
    }
    for (maps, matrices) in maps.chunks_mut(S::LANES).zip(matrices.chunks(S::LANES)) {
        let mut columns = Block::ZERO;
        s.parts_mut(&mut columns)[0] = columns_of_each(s, s.load_words(matrices));
        for (map, &columns) in maps.iter_mut().zip(&columns.0) {
            *map = s.prepare_columns(columns);
        }
    }
}

/// Two lookup tables of sixteen bytes for a matrix's `columns`: the images of a byte's low nibble, and then of its high one.
#[cfg_attr(optimised, inline(always))]
#[allow(dead_code, reason = "only NEON makes them this way")]
pub(super) fn nibble_tables(columns: u64) -> ByteMap {
    let mut tables = [0; 4];
    for half in 0..2 {
        let column = |bit: usize| columns >> (8 * (7 - 4 * half - bit)) & 0xff;
        // Each bit of the nibble doubles the table: the new entries are the old ones plus that bit's column.
        let mut table = column(0) << 8;
        table |= (table ^ column(1).wrapping_mul(0x0101)) << 16;
        table |= (table ^ column(2).wrapping_mul(0x0101_0101)) << 32;
        tables[2 * half] = table;
        tables[2 * half + 1] = table ^ column(3).wrapping_mul(repeated(1));
    }
    tables
}
