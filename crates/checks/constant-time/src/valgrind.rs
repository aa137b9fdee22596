//! Valgrind's client requests, and secrets made with them.

use rand_core::{Rng, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;
use std::hint::black_box;

const RUNNING_ON_VALGRIND: usize = 0x1001;
const COUNT_ERRORS: usize = 0x1201;
const MAKE_MEM_UNDEFINED: usize = 0x4d43_0001;

/// Valgrind's answer, or zero without it.
#[cfg_attr(
    not(any(target_arch = "x86_64", target_arch = "aarch64")),
    allow(unused)
)]
fn request(code: usize, address: usize, len: usize) -> usize {
    let (arguments, mut answer) = ([code, address, len, 0, 0, 0], 0);
    #[cfg(target_arch = "x86_64")]
    // SAFETY: the rotations add up to whole turns, so on a real CPU only the flags change.
    unsafe {
        std::arch::asm!(
            "rol rdi, 3", "rol rdi, 13", "rol rdi, 61", "rol rdi, 51", "xchg rbx, rbx",
            in("rax") arguments.as_ptr(), inout("rdx") answer, options(nostack),
        );
    }
    #[cfg(target_arch = "aarch64")]
    // SAFETY: the rotations add up to whole turns, so on a real CPU nothing changes.
    unsafe {
        std::arch::asm!(
            "ror x12, x12, #3", "ror x12, x12, #13", "ror x12, x12, #51", "ror x12, x12, #61",
            "orr x10, x10, x10",
            in("x4") arguments.as_ptr(), inout("x3") answer, options(nostack),
        );
    }
    answer
}

/// Whether the program runs under valgrind.
pub fn is_running() -> bool {
    request(RUNNING_ON_VALGRIND, 0, 0) != 0
}

/// Whether valgrind objects to anything that `operation` does.
pub fn leaks<T>(operation: impl FnOnce() -> T) -> bool {
    let before = request(COUNT_ERRORS, 0, 0);
    black_box(operation());
    request(COUNT_ERRORS, 0, 0) != before
}

/// Random bits that valgrind takes for undefined, so that it reports any branch or address on them.
pub struct Secrets(Xoshiro256PlusPlus);

impl Secrets {
    /// The same secrets in every run.
    #[allow(clippy::new_without_default)]
    pub fn new() -> Self {
        Self(Xoshiro256PlusPlus::seed_from_u64(1))
    }

    /// `count` values of `bits` bits, in whole words. The bits above them are public zeros.
    pub fn words(&mut self, bits: usize, count: usize) -> Vec<u64> {
        let size = bits.div_ceil(64);
        let mut words: Vec<u64> = (0..size * count).map(|_| self.0.next_u64()).collect();
        request(
            MAKE_MEM_UNDEFINED,
            words.as_mut_ptr() as usize,
            8 * words.len(),
        );
        for value in words.chunks_mut(size) {
            value[size - 1] &= !0 >> (bits.wrapping_neg() % 64);
        }
        black_box(words)
    }

    /// One secret bit.
    pub fn choice(&mut self) -> ext_basis::subtle::Choice {
        (self.words(1, 1)[0] as u8).into()
    }
}
