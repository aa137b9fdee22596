//! Runs the copies of the program's blocks. A *block* is instructions up to the first that may jump.

use crate::translate::{MOST_BYTES, Translator};
use std::collections::BTreeMap;
use std::sync::Mutex;

/// What the copies and the dispatcher keep between instructions.
#[repr(C)]
pub(crate) struct Slots {
    /// The program's `rax`, while that holds where it jumps to.
    pub(crate) rax: u64,
    /// A register that is borrowed for a moment.
    pub(crate) borrowed: u64,
    pub(crate) hash: u64,
    blocks: u64,
    rcx: u64,
    rdx: u64,
    flags: u64,
    next: u64,
    pub(crate) vector: [u64; 8],
}

// SAFETY: these are all integers.
pub(crate) static mut SLOTS: Slots = unsafe { std::mem::zeroed() };

const ENTRIES: usize = 1 << 24;
/// By the low bits of its address, a block's address and that of its copy.
static mut TABLE: [[u64; 2]; ENTRIES] = [[0; 2]; ENTRIES];

const CODE_BYTES: usize = 1 << 28;

#[repr(align(4096))]
struct Code([u8; CODE_BYTES]);

/// The copies. As a static, they can reach the slots by relative addresses.
static mut CODE: Code = Code([0; CODE_BYTES]);

/// Goes on at the copy of the block whose address is in `rax`, with every register and flag as the program had it.
#[unsafe(naked)]
pub(crate) unsafe extern "C" fn dispatch() {
    std::arch::naked_asm!(
        "mov [rip + {slots} + 32], rcx", "mov [rip + {slots} + 40], rdx", "mov rdx, rax",
        "lahf", "seto al", "mov [rip + {slots} + 48], rax",
        "mov rcx, [rip + {slots} + 16]", "crc32 rcx, rdx", "crc32 rcx, rsp", "mov [rip + {slots} + 16], rcx",
        "inc qword ptr [rip + {slots} + 24]",
        "mov ecx, edx", "and ecx, {mask}", "shl ecx, 4", "lea rax, [rip + {table}]", "add rcx, rax",
        // `on_miss` fills the entry. The kernel saves and restores all the registers around it.
        "cmp [rcx], rdx", "je 2f", "int3",
        "2: mov rcx, [rcx + 8]", "mov [rip + {slots} + 56], rcx",
        "mov rax, [rip + {slots} + 48]", "add al, 127", "sahf",
        "mov rax, [rip + {slots}]", "mov rcx, [rip + {slots} + 32]", "mov rdx, [rip + {slots} + 40]",
        "jmp [rip + {slots} + 56]",
        slots = sym SLOTS, table = sym TABLE, mask = const ENTRIES - 1,
    )
}

/// Returns to a copy of its caller, and stays among the copies until `trace_stop` is called.
///
/// # Safety
/// `trace_fork` must have returned.
#[unsafe(naked)]
#[unsafe(no_mangle)]
pub unsafe extern "C" fn trace_start() {
    std::arch::naked_asm!("pop rax", "jmp {dispatch}", dispatch = sym dispatch)
}

/// The number of blocks since the last call, and their hash.
pub(crate) fn take_trace() -> u64 {
    // SAFETY: the process has one thread, which is not among the copies now.
    let (blocks, hash) = unsafe {
        (
            (&raw mut SLOTS.blocks).replace(0),
            (&raw mut SLOTS.hash).replace(0),
        )
    };
    assert!(blocks > 0, "nothing was traced");
    blocks << 32 | hash
}

/// # Safety
/// The program must not use `SIGTRAP`.
pub(crate) unsafe fn install() {
    // SAFETY: `CODE` is whole pages of our own, and the handler has the signature that the flag asks for.
    unsafe {
        let mut action: libc::sigaction = std::mem::zeroed();
        (action.sa_sigaction, action.sa_flags) = (on_miss as *const () as usize, libc::SA_SIGINFO);
        assert_eq!(
            libc::sigaction(libc::SIGTRAP, &action, std::ptr::null_mut()),
            0
        );
        let protection = libc::PROT_READ | libc::PROT_WRITE | libc::PROT_EXEC;
        assert_eq!(
            libc::mprotect((&raw mut CODE).cast(), CODE_BYTES, protection),
            0
        );
    }
}

struct Copies {
    by_address: BTreeMap<u64, u64>,
    used: usize,
    translator: Option<Translator>,
}

static COPIES: Mutex<Copies> = Mutex::new(Copies {
    by_address: BTreeMap::new(),
    used: 0,
    translator: None,
});

/// # Safety
/// Only the trap in [`dispatch`] may lead here.
unsafe extern "C" fn on_miss(
    _: libc::c_int,
    _: *mut libc::siginfo_t,
    context: &mut libc::ucontext_t,
) {
    let [entry, address] = [libc::REG_RCX, libc::REG_RDX]
        .map(|register| context.uc_mcontext.gregs[register as usize] as u64);
    let Copies {
        by_address,
        used,
        translator,
    } = &mut *COPIES.lock().expect("a panic here ends the process");
    let copy = *by_address.entry(address).or_insert_with(|| {
        if address == crate::trace_stop as *const () as u64 {
            return address;
        }
        assert!(*used + MOST_BYTES <= CODE_BYTES, "no room for more copies");
        // SAFETY: there is room, as just checked, and the program was about to run the code at that address.
        unsafe {
            let start = (&raw mut CODE.0).cast::<u8>().add(*used);
            let code = translator
                .get_or_insert_with(Translator::new)
                .block(address, start as u64);
            start.copy_from_nonoverlapping(code.as_ptr(), code.len());
            *used += code.len();
            start as u64
        }
    });
    // SAFETY: the dispatcher has the address of an entry of the table in that register.
    unsafe { (entry as *mut [u64; 2]).write([address, copy]) };
}
