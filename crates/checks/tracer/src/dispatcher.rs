//! The dispatcher, through which each copy of a block jumps to the next, and the state that it shares with the copies.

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

/// Goes on at the copy of the block whose address is in `rax`, with every register and flag as the program had it.
#[unsafe(naked)]
pub(crate) unsafe extern "C" fn dispatch() {
    std::arch::naked_asm!(
        "mov [rip + {slots} + 32], rcx", "mov [rip + {slots} + 40], rdx", "mov rdx, rax",
        "lahf", "seto al", "mov [rip + {slots} + 48], rax",
        "mov rcx, [rip + {slots} + 16]", "crc32 rcx, rdx", "crc32 rcx, rsp", "mov [rip + {slots} + 16], rcx",
        "inc qword ptr [rip + {slots} + 24]",
        "mov ecx, edx", "and ecx, {mask}", "shl ecx, 4", "lea rax, [rip + {table}]", "add rcx, rax",
        // `machine::on_miss` fills the entry. The kernel saves and restores all the registers around it.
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
