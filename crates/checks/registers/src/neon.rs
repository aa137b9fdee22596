//! AArch64, as Arm's manual defines it, under its standard for procedure calls.

use crate::machine::{Machine, for_each_line, number};
use crate::{Fault, noise};
use ext_basis_circuit::Target;

pub(crate) fn run(machine: &mut Machine, text: &str) -> Result<(), Fault> {
    // A function must preserve the low 64 bits of these, which is all that the model holds.
    let preserved = Vec::from_iter((8..16).zip(noise(!0)));
    preserved
        .iter()
        .try_for_each(|&(register, value)| machine.set(register, value))?;
    for_each_line(text, ["hint #34\n", "ret\n"], |mnemonic, operands| {
        step(machine, mnemonic, operands)
    })?;
    match preserved
        .iter()
        .find(|&&(register, value)| machine.get(register) != Ok(value))
    {
        Some((register, _)) => Err(format!("d{register} is not preserved")),
        None => Ok(()),
    }
}

fn step(machine: &mut Machine, mnemonic: &str, operands: &str) -> Result<(), Fault> {
    let vector = |text: &str| number(text, "v", ".16b");
    let read = |machine: &Machine, text: &str| machine.get(vector(text)?);
    let (to, value) = match (mnemonic, &Vec::from_iter(operands.split(','))[..]) {
        ("ldr" | "str", &[register, pointer, offset]) => {
            let (pointer, offset) = (number(pointer, "[x", "")?, number(offset, "#", "]")?);
            // An offset has twelve bits, which count the register's size.
            let (register, size) = match number(register, "d", "") {
                Ok(register @ 8..16) => (register, 8),
                _ => (number(register, "q", "")?, 16),
            };
            if offset / size >= 1 << 12 {
                return Err("the offset cannot be encoded".into());
            }
            if mnemonic == "str" {
                return machine.store((pointer, offset), machine.get(register)?);
            }
            (register, machine.load((pointer, offset))?)
        }
        ("movi", &[to, "#0"]) => (vector(to)?, 0),
        ("mov", &[to, a]) => (vector(to)?, read(machine, a)?),
        ("mvn", &[to, a]) => (vector(to)?, !read(machine, a)?),
        ("and", &[to, a, b]) => (vector(to)?, read(machine, a)? & read(machine, b)?),
        ("eor", &[to, a, b]) => (vector(to)?, read(machine, a)? ^ read(machine, b)?),
        ("bic", &[to, a, b]) => (vector(to)?, read(machine, a)? & !read(machine, b)?),
        (".inst", &[word]) if machine.target == Target::NeonSha3 => {
            let word = word
                .strip_prefix("0x")
                .and_then(|hex| usize::from_str_radix(hex, 16).ok())
                .ok_or("that is no word")?;
            let [d, n, a, m] = [0, 5, 10, 16].map(|shift| word >> shift & 31);
            match word & 0xffe0_8000 {
                // EOR3 and BCAX.
                0xce00_0000 => (d, machine.get(n)? ^ machine.get(m)? ^ machine.get(a)?),
                0xce20_0000 => (d, machine.get(n)? ^ (machine.get(m)? & !machine.get(a)?)),
                _ => return Err("that is neither EOR3 nor BCAX".into()),
            }
        }
        _ => return Err("the target has no such instruction".into()),
    };
    machine.set(to, value)
}
