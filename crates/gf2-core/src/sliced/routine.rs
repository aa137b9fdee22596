//! Routines: functions on bit planes that `ext-basis-circuit` has compiled, with no loop and no branch.
//!
//! A routine reads up to four runs of planes and writes one. It handles one register's width of each plane, so a
//! call from here covers the 512 lanes in one to four passes:
//!
//! ```text
//! check that each run is as long as the routine needs
//! for offset in 0, width, … below 64 bytes:
//!     code(result + offset, a + offset, b + offset, spills, c + offset, d + offset)
//! ```
//!
//! Generated source sees this module as `p`.

use crate::Backend;
use crate::memory::view::{In, Out, malformed};

/// Where a routine reads.
pub type Input = *const u8;
/// Where a routine writes.
pub type Output = *mut u8;

core::cfg_select! {
    routines = "x86" => {
        pub use core::arch::naked_asm;
        /// A routine's function. It uses System V's convention on Windows too: that system's own has only four
        /// arguments in registers, and would have a routine save ten vector registers.
        pub type Code = unsafe extern "sysv64" fn(Output, Input, Input, Output, Input, Input);
        /// The bytes in a register of SSE2, AVX2 and AVX-512.
        const WIDTHS: [usize; 3] = [16, 32, 64];
    }
    routines = "arm" => {
        pub use core::arch::naked_asm;
        /// A routine's function.
        pub type Code = unsafe extern "C" fn(Output, Input, Input, Output, Input, Input);
        /// The bytes in a register of NEON, without and with SHA3.
        const WIDTHS: [usize; 2] = [16, 16];
    }
    _ => {
        /// A routine's function.
        pub type Code = unsafe extern "C" fn(Output, Input, Input, Output, Input, Input);
        const WIDTHS: [usize; 1] = [WIDTH];

        /// The bytes in a word.
        pub const WIDTH: usize = size_of::<Word>();

        /// What a routine in Rust computes on.
        #[cfg(target_feature = "simd128")]
        pub type Word = wide::u64x2;
        /// What a routine in Rust computes on.
        #[cfg(all(target_family = "wasm", not(target_feature = "simd128")))]
        pub type Word = u64;
        /// What a routine in Rust computes on. A word that is wider than a register would only lengthen the code.
        #[cfg(not(target_family = "wasm"))]
        pub type Word = usize;

        /// All bits clear.
        // SAFETY: any bits make a word.
        pub const ZERO: Word = unsafe { core::mem::zeroed() };

        /// Loads the word `offset` bytes after `planes`.
        ///
        /// # Safety
        /// The word `offset` bytes into `planes` must be readable, and aligned.
        #[inline(always)]
        pub unsafe fn load(planes: Input, offset: usize) -> Word {
            // SAFETY: the caller's promise.
            unsafe { *planes.wrapping_add(offset).cast() }
        }

        /// Stores the word `offset` bytes after `planes`.
        ///
        /// # Safety
        /// The word `offset` bytes into `planes` must be writable, and aligned.
        #[inline(always)]
        pub unsafe fn store(planes: Output, offset: usize, word: Word) {
            // SAFETY: the caller's promise.
            unsafe { *planes.wrapping_add(offset).cast() = word }
        }
    }
}

/// The name of this target's family of routines.
pub const FAMILY: &str = core::cfg_select! {
    routines = "x86" => { "x86" }
    routines = "arm" => { "arm" }
    _ => { "portable" }
};

/// Calls a macro with [`FAMILY`] before its arguments. A procedural macro cannot see the target otherwise.
#[cfg(routines = "x86")]
#[doc(hidden)]
#[macro_export]
macro_rules! __with_family {
    (($($callee:tt)*) $($arguments:tt)*) => { $($callee)*! { (x86) $($arguments)* } };
}

#[cfg(routines = "arm")]
#[doc(hidden)]
#[macro_export]
macro_rules! __with_family {
    (($($callee:tt)*) $($arguments:tt)*) => { $($callee)*! { (arm) $($arguments)* } };
}

#[cfg(routines = "portable")]
#[doc(hidden)]
#[macro_export]
macro_rules! __with_family {
    (($($callee:tt)*) $($arguments:tt)*) => { $($callee)*! { (portable) $($arguments)* } };
}

/// Which of a routine's compiled functions a back end runs, and the bytes in that function's registers. Only a back end
/// makes a `Width`, so having one proves that the CPU has the function's instructions.
#[derive(Clone, Copy)]
pub(super) struct Width {
    target: usize,
    pub(super) bytes: usize,
}

impl Width {
    #[inline(always)]
    pub(super) fn of(backend: Backend) -> Self {
        let target = if const { WIDTHS.len() == 1 } {
            0
        } else {
            backend.routine_target()
        };
        Self {
            target,
            bytes: WIDTHS[target],
        }
    }
}

/// One circuit, compiled for each instruction set of the target.
#[derive(Debug)]
pub struct Routine {
    name: &'static str,
    /// A function for each instruction set. `None` only in a [stand-in](Self::stand_in).
    code: [Option<Code>; WIDTHS.len()],
    /// The planes that the routine writes.
    outputs: usize,
    /// The planes that the routine reads of a, b, c and d.
    inputs: [usize; 4],
    spills: usize,
}

impl Routine {
    /// A routine from its compiled functions. Only generated source calls this.
    ///
    /// # Safety
    /// Each function must use only the instruction set of its position in `code`, and keep to the calling convention.
    /// It may touch only aligned registers, up to the one at the start of the last plane of each run: `outputs` planes
    /// of the result, and `inputs` planes of a, b, c and d, which it must not write. It may also use `spills` whole
    /// blocks, and must write any part of those before reading it.
    pub const unsafe fn new(
        name: &'static str,
        code: [Code; WIDTHS.len()],
        outputs: usize,
        inputs: [usize; 4],
        spills: usize,
    ) -> Self {
        let (mut present, mut index) = ([None; WIDTHS.len()], 0);
        while index < code.len() {
            present[index] = Some(code[index]);
            index += 1;
        }
        Self {
            name,
            code: present,
            outputs,
            inputs,
            spills,
        }
    }

    /// A placeholder with no code, which `field!` plans with until it has printed the real routine. Calling it panics.
    pub const fn stand_in(name: &'static str, spills: usize) -> Self {
        Self {
            name,
            code: [None; WIDTHS.len()],
            outputs: 0,
            inputs: [0; 4],
            spills,
        }
    }

    /// The name of the constant that holds this routine in generated source.
    pub const fn name(&self) -> &'static str {
        self.name
    }

    /// The blocks of scratch that the routine needs for spilled registers.
    pub const fn spills(&self) -> usize {
        self.spills
    }

    /// Whether runs of these lengths, in blocks, suffice for the routine's result, inputs and spills.
    #[inline(always)]
    pub(super) const fn fits(
        &self,
        result: usize,
        [a, b, c, d]: [usize; 4],
        spills: usize,
    ) -> bool {
        let [own_a, own_b, own_c, own_d] = self.inputs;
        self.outputs <= result
            && own_a <= a
            && own_b <= b
            && own_c <= c
            && own_d <= d
            && self.spills <= spills
    }

    /// Runs the routine on whole planes. Panics if a view is too short.
    #[inline(always)]
    pub(super) fn call(&self, width: Width, result: Out, [a, b, c, d]: [In; 4], spills: Out) {
        if !self.fits(
            result.0.len(),
            [a.len(), b.len(), c.len(), d.len()],
            spills.0.len(),
        ) {
            malformed();
        }
        let inputs = [
            a.start().cast(),
            b.start().cast(),
            c.start().cast(),
            d.start().cast(),
        ];
        // SAFETY: the views are long enough, as just checked, and views may overlap.
        unsafe { self.call_unchecked(width, result.start().cast(), inputs, spills.start().cast()) }
    }

    /// Runs the routine on whole planes, with no check of bounds.
    ///
    /// # Safety
    /// The pointers must lead to blocks that the routine [`fits`](Self::fits), which may be read, or for the result
    /// and the spills written, with no reference to them in use.
    #[inline(always)]
    pub(super) unsafe fn call_unchecked(
        &self,
        width: Width,
        result: Output,
        [a, b, c, d]: [Input; 4],
        spills: Output,
    ) {
        let (code, mut offset) = (self.code(&width), 0);
        while offset < size_of::<crate::Block>() {
            // SAFETY: `width` proves the instructions, and the code stays within the caller's blocks.
            unsafe {
                let (a, b) = (a.wrapping_add(offset), b.wrapping_add(offset));
                code(
                    result.wrapping_add(offset),
                    a,
                    b,
                    spills,
                    c.wrapping_add(offset),
                    d.wrapping_add(offset),
                );
            }
            offset += width.bytes;
        }
    }

    /// The function for `width`, which handles one register of each plane. Panics for a stand-in.
    #[inline(always)]
    pub(super) fn code(&self, width: &Width) -> Code {
        let Some(code) = self.code[width.target] else {
            malformed()
        };
        code
    }
}
