//! Lets valgrind check more of an AArch64 program, by sending single instructions on a detour.
//!
//! Valgrind does not know `EOR3`, `BCAX` or `XAR`, so each becomes older instructions with the same result. It does not
//! report a division, so each gains a branch on its quotient. All other code stays as it was compiled.

use crate::valgrind;
use libc::c_ulong;
use std::arch::aarch64::{
    uint64x2_t, vbcaxq_u64, vdupq_n_u64, veor3q_u64, vgetq_lane_u64, vxarq_u64,
};
use std::hint::black_box;

/// The largest page of any AArch64 system.
const PAGE: usize = 1 << 16;
const ROOM: usize = 1 << 20;
/// Makes valgrind read instructions again.
const DISCARD_TRANSLATIONS: usize = 0x1002;

/// A static is within a branch's reach of the code.
#[repr(align(65536))]
struct Detours([u32; ROOM]);
static mut DETOURS: Detours = Detours([0; ROOM]);

unsafe extern "C" {
    /// The linker puts these at the two ends of the program's code.
    static mut _init: u32;
    static mut etext: u32;
    fn __getauxval(kind: c_ulong) -> c_ulong;
}

/// Replaces the C library's function, to tell the standard library of the instructions that valgrind hides.
#[unsafe(no_mangle)]
extern "C" fn getauxval(kind: c_ulong) -> c_ulong {
    // SAFETY: it takes any number.
    let value = unsafe { __getauxval(kind) };
    if kind == libc::AT_HWCAP && valgrind::is_running() {
        // Rust's `sha3` needs all four.
        value | libc::HWCAP_SHA1 | libc::HWCAP_SHA2 | libc::HWCAP_SHA512 | libc::HWCAP_SHA3
    } else {
        value
    }
}

/// What to run in place of `instruction`, if anything.
fn detour(instruction: u32) -> Option<Vec<u32>> {
    const EOR: u32 = 0x6e20_1c00;
    const BIC: u32 = 0x4e60_1c00;
    const USHR: u32 = 0x6f00_0400;
    const SLI: u32 = 0x6f00_5400;
    const PUSH: u32 = 0x3c9f_0fe0;
    const POP: u32 = 0x3cc1_07e0;
    const SKIP_ONE_IF_ZERO: u32 = 0x3400_0040;
    const NOP: u32 = 0xd503_201f;

    let registers @ [d, n, a, m] = [0, 5, 10, 16].map(|shift| instruction >> shift & 31);
    if instruction & 0x7fe0_f800 == 0x1ac0_0800 {
        let width = instruction & 1 << 31;
        return Some(vec![instruction, SKIP_ONE_IF_ZERO | width | d, NOP]);
    }
    let spare = (0..5).find(|spare| !registers.contains(spare))?;
    let logic = |operation: u32, [to, x, y]: [u32; 3]| operation | y << 16 | x << 5 | to;
    let rotation = instruction >> 10 & 63;
    // A shift right by the rotation, and one left by the rest of 64, have the same field.
    let shift = |operation: u32| operation | (128 - rotation) << 16 | spare << 5 | d;
    let steps = match (instruction >> 21, rotation) {
        // EOR3: d = n ^ (m ^ a)
        (0x670, ..32) => vec![logic(EOR, [spare, m, a]), logic(EOR, [d, n, spare])],
        // BCAX: d = n ^ (m & !a)
        (0x671, ..32) => vec![logic(BIC, [spare, m, a]), logic(EOR, [d, n, spare])],
        // XAR: d = n ^ m, rotated right
        (0x674, 1..) => vec![logic(EOR, [spare, n, m]), shift(USHR), shift(SLI)],
        _ => return None,
    };
    Some([vec![PUSH | spare], steps, vec![POP | spare]].concat())
}

fn branch(from: *const u32, to: *const u32) -> u32 {
    let distance = (to as isize - from as isize) / 4;
    assert!(distance.abs() < 1 << 25, "a detour is out of reach");
    0x1400_0000 | distance as u32 & 0x03ff_ffff
}

fn allow_writing_and_running(start: *mut u32, end: *mut u32) {
    let first = start.map_addr(|address| address & !(PAGE - 1));
    let all = libc::PROT_READ | libc::PROT_WRITE | libc::PROT_EXEC;
    // SAFETY: this only adds permissions.
    let status = unsafe { libc::mprotect(first.cast(), end.addr() - first.addr(), all) };
    assert_eq!(status, 0, "{}", std::io::Error::last_os_error());
}

/// Rewrites the program.
///
/// # Safety
///
/// It must run under valgrind, with one thread, and call this once.
pub(crate) unsafe fn install() {
    let (start, end) = (&raw mut _init, &raw mut etext);
    // SAFETY: this takes an address and reads nothing.
    let room = unsafe { &raw mut DETOURS.0 }.cast::<u32>();
    allow_writing_and_running(start, end);
    allow_writing_and_running(room, room.wrapping_add(ROOM));
    let mut used = 0;
    for index in 0..(end.addr() - start.addr()) / 4 {
        let place = start.wrapping_add(index);
        // SAFETY: the place is within the code, which holds only instructions.
        let Some(mut steps) = detour(unsafe { place.read_volatile() }) else {
            continue;
        };
        let first = room.wrapping_add(used);
        steps.push(branch(
            first.wrapping_add(steps.len()),
            place.wrapping_add(1),
        ));
        used += steps.len();
        assert!(used <= ROOM, "the detours need more room");
        // SAFETY: both are writable and in bounds. The detour does what the instruction did, and is whole before
        // anything leads to it.
        unsafe {
            first.copy_from(steps.as_ptr(), steps.len());
            place.write_volatile(branch(place, first));
        }
    }
    valgrind::request(
        DISCARD_TRANSLATIONS,
        start.addr(),
        end.addr() - start.addr(),
    );
    // SAFETY: these instructions now have detours.
    unsafe { assert_same_results() };
}

/// A wrong detour could drop a secret operand, and so hide a leak.
#[inline(never)]
#[target_feature(enable = "sha3")]
fn assert_same_results() {
    let [n, m, a]: [uint64x2_t; 3] = black_box([0xf0, 0xcc, 0xaa].map(|bits| vdupq_n_u64(bits)));
    let results = [
        veor3q_u64(n, m, a),
        vbcaxq_u64(n, m, a),
        vxarq_u64::<4>(n, m),
    ];
    assert_eq!(
        results.map(|result| vgetq_lane_u64::<1>(result)),
        [0x96, 0xb4, 0xc << 60 | 3]
    );
}
