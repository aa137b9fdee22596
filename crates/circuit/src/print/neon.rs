//! AArch64, in the calling convention that Linux, Windows and Apple's systems share.
//!
//! A function must preserve the low halves of v8 to v15. A routine takes those last, and saves them after its spill
//! slots. It thus leaves the stack alone, and needs no unwinding tables.

use super::{line, locate};
use crate::allocate::{Address, Instruction, Source};
use crate::fuse::Function;
use crate::{Packing, Target};

/// The registers that may be used without saving them.
const UNSAVED: usize = 24;

/// The largest offset that a load or a store of a register can hold.
const MOST_OFFSET: usize = 4095 * 16;

/// The machine's number for one of the allocator's registers.
fn number(register: usize) -> usize {
    match register {
        0..8 => register,
        8..UNSAVED => register + 8,
        _ => register - 16,
    }
}

fn memory(address: Address, packing: Packing) -> String {
    let (pointer, offset) = locate(address, Target::Neon, packing);
    assert!(
        offset <= MOST_OFFSET,
        "a routine reaches at most 1024 planes through one pointer"
    );
    format!("[x{pointer},#{offset}]")
}

/// The text, and the slots that it needs: `slots`, and those of the saved registers.
pub(crate) fn print(
    instructions: &[Instruction],
    slots: usize,
    packing: Packing,
) -> (String, usize) {
    let memory = |address| memory(address, packing);
    let written = instructions.iter().map(|instruction| match instruction {
        Instruction::Compute { to, .. } => to + 1,
        Instruction::Store { .. } => 0,
    });
    let saved = UNSAVED..written.max().unwrap_or(0);
    let home = |register: usize| memory(Address::Slot(slots + register - UNSAVED));
    // `BTI C`, as every assembler knows it. Branch protection allows a call through a pointer only at this mark.
    let mut text = String::from("hint #34\n");
    for register in saved.clone() {
        line!(text, "str d{},{}", number(register), home(register));
    }
    for &instruction in instructions {
        match instruction {
            Instruction::Store { from, to } => line!(text, "str q{},{}", number(from), memory(to)),
            Instruction::Compute {
                to,
                sources: [Source::Memory(from), ..],
                ..
            } => {
                line!(text, "ldr q{},{}", number(to), memory(from));
            }
            Instruction::Compute {
                function,
                to,
                sources,
            } => logic(&mut text, function, number(to), sources),
        }
    }
    for register in saved.clone() {
        line!(text, "ldr d{},{}", number(register), home(register));
    }
    (text + "ret\n", slots + saved.len())
}

fn logic(text: &mut String, function: Function, to: usize, sources: [Source; 3]) {
    let operand = |index: usize| match sources[index] {
        Source::Register(register) => number(register),
        Source::Memory(_) => unreachable!("only a load reads memory"),
    };
    // By name, EOR3 and BCAX would need a directive that changes what the assembler accepts in the user's code too.
    let encoded =
        |opcode: usize| opcode | to | operand(0) << 5 | operand(1) << 16 | operand(2) << 10;
    match function {
        Function::Zero => line!(text, "movi v{to}.16b,#0"),
        Function::Copy => line!(text, "mov v{to}.16b,v{}.16b", operand(0)),
        Function::Not => line!(text, "mvn v{to}.16b,v{}.16b", operand(0)),
        Function::And => line!(
            text,
            "and v{to}.16b,v{}.16b,v{}.16b",
            operand(0),
            operand(1)
        ),
        Function::Xor => line!(
            text,
            "eor v{to}.16b,v{}.16b,v{}.16b",
            operand(0),
            operand(1)
        ),
        Function::AndNot => line!(
            text,
            "bic v{to}.16b,v{}.16b,v{}.16b",
            operand(0),
            operand(1)
        ),
        Function::Xor3 => line!(text, ".inst {:#x}", encoded(0xce00_0000)),
        Function::XorAndNot => line!(text, ".inst {:#x}", encoded(0xce20_0000)),
        Function::XorAnd => unreachable!("BCAX takes a complemented factor"),
    }
}
