//! Makes and keeps the copies of the program's blocks, each when the dispatcher first misses it. A *block* is
//! instructions up to the first that may jump.

use crate::translate::{MOST_BYTES, Translator};
use std::collections::BTreeMap;
use std::sync::Mutex;

const CODE_BYTES: usize = 1 << 28;

#[repr(align(4096))]
struct Code([u8; CODE_BYTES]);

/// The copies. As a static, they can reach the slots by relative addresses.
static mut CODE: Code = Code([0; CODE_BYTES]);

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
/// Only the trap in [`dispatch`](crate::dispatcher::dispatch) may lead here.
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
