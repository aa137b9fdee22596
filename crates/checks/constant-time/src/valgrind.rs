//! Valgrind's client requests.

use std::hint::black_box;

const RUNNING_ON_VALGRIND: usize = 0x1001;
const COUNT_ERRORS: usize = 0x1201;
const MAKE_MEM_UNDEFINED: usize = 0x4d43_0001;

/// Valgrind's answer, or zero without it.
#[cfg_attr(
    not(any(target_arch = "x86_64", target_arch = "aarch64")),
    allow(unused)
)]
pub(crate) fn request(code: usize, address: usize, len: usize) -> usize {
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
pub(crate) fn is_running() -> bool {
    request(RUNNING_ON_VALGRIND, 0, 0) != 0
}

/// Whether valgrind objects to anything that `operation` does.
pub(crate) fn leaks<T>(operation: impl FnOnce() -> T) -> bool {
    let before = request(COUNT_ERRORS, 0, 0);
    black_box(operation());
    request(COUNT_ERRORS, 0, 0) != before
}

/// Makes valgrind report any branch or address that depends on these words.
pub(crate) fn mark_secret(words: &mut [u64]) {
    request(
        MAKE_MEM_UNDEFINED,
        words.as_mut_ptr() as usize,
        size_of_val(words),
    );
}
