//! SSE2, AVX2 and AVX-512, in Intel's syntax.
//!
//! Routines follow System V's calling convention on every system, Windows too, where Rust's `extern "sysv64"` makes
//! the caller save what Windows expects. They may then use all vector registers. They leave the stack alone, and so
//! need no unwinding tables.

use super::{line, x86_addresses::Addresses};
use crate::allocate::{Instruction, Source};
use crate::fuse::Function;
use crate::{Packing, Target};
use std::fmt::{self, Display};

struct Operand<'a>(Source, Target, &'a Addresses);

impl Display for Operand<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self(Source::Register(number), Target::Sse2, _) => write!(f, "xmm{number}"),
            Self(Source::Register(number), Target::Avx2, _) => write!(f, "ymm{number}"),
            Self(Source::Register(number), ..) => write!(f, "zmm{number}"),
            Self(Source::Memory(address), _, addresses) => addresses.write(f, address),
        }
    }
}

pub(crate) fn print(instructions: &[Instruction], target: Target, packing: Packing) -> String {
    let [mov, and, xor] = match target {
        // `movaps` is a byte shorter than `movdqa`.
        Target::Sse2 => ["movaps", "pand", "pxor"],
        Target::Avx2 => ["vmovdqa", "vpand", "vpxor"],
        _ => ["vmovdqa64", "vpandq", "vpxorq"],
    };
    // A routine is called through a pointer, which control-flow protection allows only at this mark.
    let mut text = String::from("endbr64\n");
    let addresses = Addresses::new(instructions, target, packing, &mut text);
    let operand = |source| Operand(source, target, &addresses);
    for &instruction in instructions {
        let (function, to, [x, y, z]) = match instruction {
            Instruction::Compute {
                function,
                to,
                sources,
            } => (function, Source::Register(to), sources),
            Instruction::Store { from, to } => (
                Function::Copy,
                Source::Memory(to),
                [Source::Register(from); 3],
            ),
        };
        let result = operand(to);
        let (mnemonic, x, y) = match function {
            Function::Copy => {
                line!(text, "{mov} {result},{}", operand(x));
                continue;
            }
            Function::Xor3 | Function::XorAnd => {
                let ([second, third], table) = ternary(function, to, [x, y, z]);
                line!(
                    text,
                    "vpternlogq {result},{},{},{table}",
                    operand(second),
                    operand(third)
                );
                continue;
            }
            Function::Zero => (xor, to, to),
            Function::And => (and, x, y),
            Function::Xor => (xor, x, y),
            Function::Not | Function::AndNot | Function::XorAndNot => {
                unreachable!("only NEON complements")
            }
        };
        // Both functions commute. Only the last operand may be in memory, and SSE2's first is the result.
        let (first, last) = if matches!(x, Source::Memory(_)) || y == to {
            (y, x)
        } else {
            (x, y)
        };
        if target == Target::Sse2 {
            line!(text, "{mnemonic} {result},{}", operand(last));
        } else {
            line!(
                text,
                "{mnemonic} {result},{},{}",
                operand(first),
                operand(last)
            );
        }
    }
    // Without this, SSE code in the caller would run slowly on some CPUs.
    text + if target == Target::Sse2 {
        "ret\n"
    } else {
        "vzeroupper\nret\n"
    }
}

/// The second and third operands of a `VPTERNLOG` whose first is `to`, and its truth table.
fn ternary(function: Function, to: Source, sources: [Source; 3]) -> ([Source; 2], u8) {
    let first = sources
        .iter()
        .position(|&source| source == to)
        .expect("the result replaces an operand");
    let (mut second, mut third) = ((first + 1) % 3, (first + 2) % 3);
    if let Source::Memory(_) = sources[second] {
        (second, third) = (third, second);
    }
    // The table of the function that just returns that operand.
    let mut tables = [0u8; 3];
    (tables[first], tables[second], tables[third]) = (0xf0, 0xcc, 0xaa);
    let [x, y, z] = tables;
    (
        [sources[second], sources[third]],
        if function == Function::Xor3 {
            x ^ y ^ z
        } else {
            x ^ (y & z)
        },
    )
}
