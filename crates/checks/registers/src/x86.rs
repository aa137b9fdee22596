//! SSE2, AVX2 and AVX-512, as Intel's manual defines them, under System V's calling convention.

use crate::Fault;
use crate::machine::{Machine, for_each_line, number};
use ext_basis_circuit::Target;
use std::collections::BTreeMap;

/// The integer registers that hold an address, each with the argument that it derives from and its offset from that.
type Pointers = BTreeMap<String, (usize, usize)>;

pub(crate) fn run(machine: &mut Machine, text: &str) -> Result<(), Fault> {
    let exit = if machine.target == Target::Sse2 {
        "ret\n"
    } else {
        "vzeroupper\nret\n"
    };
    let arguments = ["rdi", "rsi", "rdx", "rcx", "r8", "r9"]
        .into_iter()
        .zip(0..);
    let mut pointers =
        Pointers::from_iter(arguments.map(|(name, pointer)| (name.into(), (pointer, 0))));
    for_each_line(text, ["endbr64\n", exit], |mnemonic, operands| {
        match (mnemonic, &Vec::from_iter(operands.split(','))[..]) {
            ("lea", &[to, from])
                if pointers.contains_key(to) || ["rax", "r10", "r11"].contains(&to) =>
            {
                pointers.insert(to.into(), address(&pointers, from)?);
                Ok(())
            }
            ("lea", _) => Err("that register is not preserved".into()),
            (_, operands) => step(machine, &pointers, mnemonic, operands),
        }
    })
}

fn register(machine: &Machine, text: &str) -> Result<usize, Fault> {
    let prefix = match machine.target {
        Target::Sse2 => "xmm",
        Target::Avx2 => "ymm",
        _ => "zmm",
    };
    number(text, prefix, "")
}

fn address(pointers: &Pointers, text: &str) -> Result<(usize, usize), Fault> {
    let inner = text
        .strip_prefix('[')
        .and_then(|rest| rest.strip_suffix(']'))
        .ok_or("that is no address")?;
    let (name, offset) = inner.split_at(inner.find(['+', '-']).ok_or("an address has no offset")?);
    let &(pointer, start) = pointers
        .get(name)
        .ok_or("that register was never written")?;
    let offset = offset
        .parse()
        .ok()
        .and_then(|offset| start.checked_add_signed(offset));
    Ok((pointer, offset.ok_or("the offset is out of bounds")?))
}

fn in_register(machine: &Machine, text: &str) -> Result<u64, Fault> {
    machine.get(register(machine, text)?)
}

/// The value of an instruction's last source, which alone may be in memory.
fn last_source(machine: &mut Machine, pointers: &Pointers, text: &str) -> Result<u64, Fault> {
    if text.starts_with('[') {
        machine.load(address(pointers, text)?)
    } else {
        in_register(machine, text)
    }
}

fn step(
    machine: &mut Machine,
    pointers: &Pointers,
    mnemonic: &str,
    operands: &[&str],
) -> Result<(), Fault> {
    use Target::{Avx2, Avx512, Sse2};
    let value = match (machine.target, mnemonic, operands) {
        (Sse2, "movaps", &[to, from])
        | (Avx2, "vmovdqa", &[to, from])
        | (Avx512, "vmovdqa64", &[to, from]) => {
            if to.starts_with('[') {
                return machine.store(address(pointers, to)?, in_register(machine, from)?);
            }
            last_source(machine, pointers, from)?
        }
        (Sse2, "pxor", &[a, b]) | (Avx2, "vpxor", &[_, a, b]) | (Avx512, "vpxorq", &[_, a, b]) => {
            match a == b {
                true => 0,
                false => in_register(machine, a)? ^ last_source(machine, pointers, b)?,
            }
        }
        (Sse2, "pand", &[a, b]) | (Avx2, "vpand", &[_, a, b]) | (Avx512, "vpandq", &[_, a, b]) => {
            in_register(machine, a)? & last_source(machine, pointers, b)?
        }
        (Avx512, "vpternlogq", &[a, b, c, table]) => {
            let (a, b, c) = (
                in_register(machine, a)?,
                in_register(machine, b)?,
                last_source(machine, pointers, c)?,
            );
            let table = number(table, "", "")? as u64;
            // The three bits of a lane are an index into the table, with the first operand's highest.
            let index = |lane: u32| (a >> lane & 1) << 2 | (b >> lane & 1) << 1 | c >> lane & 1;
            (0..64).fold(0, |value, lane| value | (table >> index(lane) & 1) << lane)
        }
        _ => return Err("the target has no such instruction".into()),
    };
    machine.set(register(machine, operands[0])?, value)
}
