//! What watches the program: valgrind, or the tracer in `crates/checks/tracer`.

use crate::valgrind;
use std::hint::black_box;
use std::process::ExitCode;
use std::sync::OnceLock;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

struct Tracer {
    /// Which of the tracer's processes this is.
    process: usize,
    start: unsafe extern "C" fn(),
    stop: unsafe extern "C" fn() -> bool,
}

static TRACER: OnceLock<Option<Tracer>> = OnceLock::new();
static HAS_LEAKED: AtomicBool = AtomicBool::new(false);

/// The tracer, if it is preloaded. The first call forks.
fn tracer() -> Option<&'static Tracer> {
    #[cfg(target_os = "linux")]
    // SAFETY: these are the tracer's names and types, and the programs have one thread.
    let find = || unsafe {
        let symbol = |name: &std::ffi::CStr| {
            Some(libc::dlsym(libc::RTLD_DEFAULT, name.as_ptr())).filter(|found| !found.is_null())
        };
        let fork = std::mem::transmute::<*mut libc::c_void, unsafe extern "C" fn() -> usize>(
            symbol(c"trace_fork")?,
        );
        Some(Tracer {
            start: std::mem::transmute::<*mut libc::c_void, unsafe extern "C" fn()>(symbol(
                c"trace_start",
            )?),
            stop: std::mem::transmute::<*mut libc::c_void, unsafe extern "C" fn() -> bool>(symbol(
                c"trace_stop",
            )?),
            process: fork(),
        })
    };
    #[cfg(not(target_os = "linux"))]
    let find = || None;
    TRACER.get_or_init(find).as_ref()
}

/// Whether anything watches. A program asks this first.
pub fn is_watching() -> bool {
    #[cfg(all(target_arch = "aarch64", target_os = "linux", target_env = "gnu"))]
    if valgrind::is_running() {
        static DETOURS: std::sync::Once = std::sync::Once::new();
        // SAFETY: valgrind runs the program, which has one thread.
        DETOURS.call_once(|| unsafe { crate::detours::install() });
    }
    tracer().is_some() || valgrind::is_running()
}

/// The number of this process, if the tracer watches.
pub fn traced_process() -> Option<usize> {
    tracer().map(|tracer| tracer.process)
}

/// Whether the watcher objects to anything that `operation` does.
pub fn leaks<T>(operation: impl FnOnce() -> T) -> bool {
    let mut operation = Some(operation);
    watch(&mut || drop(black_box(operation.take().map(|operation| operation()))))
}

#[inline(never)]
fn watch(operation: &mut dyn FnMut()) -> bool {
    let has_leaked = match tracer() {
        // SAFETY: the process has forked, and these calls are a pair.
        Some(tracer) => unsafe {
            (tracer.start)();
            operation();
            (tracer.stop)()
        },
        None => valgrind::leaks(operation),
    };
    HAS_LEAKED.fetch_or(has_leaked, Relaxed);
    has_leaked
}

/// 9 if anything has leaked.
pub fn status() -> ExitCode {
    (9 * u8::from(HAS_LEAKED.load(Relaxed))).into()
}
