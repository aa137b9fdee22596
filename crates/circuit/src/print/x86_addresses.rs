//! How x86-64 code spells its addresses.
//!
//! Below AVX-512, an offset takes one byte if it is within 128 of its register, and otherwise four. Shorter code fits the
//! CPU's cache of decoded instructions better, so spare registers point into the busiest *windows* of 256 bytes.

use super::{line, locate};
use crate::allocate::{Address, Instruction};
use crate::{Packing, Target};
use std::fmt;

/// The six arguments.
const POINTERS: [&str; 6] = ["rdi", "rsi", "rdx", "rcx", "r8", "r9"];

/// The other registers that a function need not preserve.
const SPARE: [&str; 3] = ["rax", "r10", "r11"];

/// The fewest accesses that pay for the instruction that sets up a window.
const LEAST_ACCESSES: usize = 8;

pub(super) struct Addresses {
    target: Target,
    packing: Packing,
    /// For each pointer, the register of each of its windows that has one. Window i is centred on offset 256i.
    windows: [Vec<Option<&'static str>>; 6],
}

fn window(offset: usize) -> usize {
    (offset + 128) / 256
}

impl Addresses {
    /// Chooses the windows, and appends to `text` the instructions that set their registers.
    pub(super) fn new(
        instructions: &[Instruction],
        target: Target,
        packing: Packing,
        text: &mut String,
    ) -> Self {
        let mut accesses: [Vec<usize>; 6] = Default::default();
        for address in instructions.iter().filter_map(Instruction::address) {
            let (pointer, offset) = locate(address, target, packing);
            let counts = &mut accesses[pointer];
            counts.resize(counts.len().max(window(offset) + 1), 0);
            counts[window(offset)] += 1;
        }
        let unused = (0..POINTERS.len())
            .filter(|&pointer| accesses[pointer].is_empty())
            .map(|pointer| POINTERS[pointer]);
        let mut busiest = Vec::new();
        for (pointer, counts) in accesses
            .iter()
            .enumerate()
            .filter(|_| target != Target::Avx512)
        {
            let is_busy = |&index: &usize| counts[index] >= LEAST_ACCESSES;
            busiest.extend(
                (1..counts.len())
                    .filter(is_busy)
                    .map(|index| (pointer, index)),
            );
        }
        busiest.sort_by_key(|&(pointer, index)| usize::MAX - accesses[pointer][index]);
        let mut windows = accesses.each_ref().map(|counts| vec![None; counts.len()]);
        for ((pointer, index), register) in busiest.into_iter().zip(SPARE.into_iter().chain(unused))
        {
            line!(
                text,
                "lea {register},[{}+{}]",
                POINTERS[pointer],
                256 * index
            );
            windows[pointer][index] = Some(register);
        }
        Self {
            target,
            packing,
            windows,
        }
    }

    pub(super) fn write(&self, f: &mut fmt::Formatter<'_>, address: Address) -> fmt::Result {
        let (pointer, offset) = locate(address, self.target, self.packing);
        match self.windows[pointer][window(offset)] {
            Some(register) => write!(
                f,
                "[{register}{:+}]",
                offset as isize - 256 * window(offset) as isize
            ),
            None => write!(f, "[{}+{offset}]", POINTERS[pointer]),
        }
    }
}
