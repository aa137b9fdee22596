//! Runs a routine's assembly on a model of its target's registers, so that any host tests every target.
//!
//! The model reads the printed text, and shares no code with the allocator or the printers. A register holds 64 lanes.
//! It refuses a read of what was never written, an address out of bounds or misaligned, an instruction that the
//! target lacks, and a breach of the calling convention.

mod machine;
mod neon;
mod x86;

use ext_basis_circuit::{Circuit, Code, Packing, Port, Target, Wire};
use machine::Machine;

/// What is wrong with a routine.
pub type Fault = String;

/// Pseudo-random words, by Steele, Lea and Flood's SplitMix.
pub fn noise(mut state: u64) -> impl Iterator<Item = u64> {
    std::iter::repeat_with(move || {
        state = state.wrapping_add(0x9e37_79b9_7f4a_7c15);
        let word = (state ^ state >> 30).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        let word = (word ^ word >> 27).wrapping_mul(0x94d0_49bb_1331_11eb);
        word ^ word >> 31
    })
}

/// Random planes for each port of `circuit`.
pub fn random_inputs(circuit: &Circuit, seed: u64) -> [Vec<u64>; 4] {
    let mut noise = noise(seed);
    circuit
        .inputs()
        .map(|len| noise.by_ref().take(len).collect())
}

/// The packing that the lowest five bits describe.
pub fn packing_from_bits(bits: u64) -> Packing {
    Packing {
        output: bits & 1 == 1,
        inputs: std::array::from_fn(|port| bits >> (port + 1) & 1 == 1),
    }
}

/// Checks that `code` computes `circuit`, also with its result in place of each port that the circuit allows.
///
/// # Errors
/// The first fault, with its line.
pub fn check(
    circuit: &Circuit,
    code: &Code,
    target: Target,
    packing: Packing,
    seed: u64,
) -> Result<(), Fault> {
    let inputs = random_inputs(circuit, seed);
    let expected = circuit.evaluate(inputs.each_ref().map(Vec::as_slice));
    let is_spaced_alike = |port: &Port| packing.inputs[*port as usize] == packing.output;
    for in_place in circuit
        .in_place
        .iter()
        .copied()
        .filter(is_spaced_alike)
        .map(Some)
        .chain([None])
    {
        let mut machine = Machine::new(
            target,
            packing,
            &inputs,
            expected.len(),
            code.spills,
            in_place,
        );
        match target {
            Target::Neon | Target::NeonSha3 => neon::run(&mut machine, &code.text),
            _ => x86::run(&mut machine, &code.text),
        }
        .map_err(|fault| format!("{target:?}: {fault}"))?;
        if let Some(plane) =
            (0..expected.len()).find(|&plane| machine.output(plane) != Some(expected[plane]))
        {
            return Err(format!(
                "{target:?}: plane {plane} is wrong, in place of {in_place:?}"
            ));
        }
    }
    Ok(())
}

/// Compiles `circuit` for every target that has assembly, packed as `seed` says, and [`check`]s each.
///
/// # Errors
/// The first fault.
pub fn check_all_targets(circuit: &Circuit, seed: u64) -> Result<(), Fault> {
    let packing = packing_from_bits(seed);
    Target::ASSEMBLED.into_iter().try_for_each(|target| {
        check(
            circuit,
            &circuit.compile(target, packing),
            target,
            packing,
            seed,
        )
    })
}

/// The circuit that any bytes describe: four for the lengths of its ports, one for those that may be in place, and then
/// three for each gate.
pub fn circuit_from_bytes(bytes: &[u8]) -> Circuit {
    let (mut circuit, mut wires) = (Circuit::default(), vec![Wire::ZERO]);
    let (head, gates) = bytes.split_first_chunk::<5>().unwrap_or((&[0; 5], &[]));
    for (index, port) in Port::ALL.into_iter().enumerate() {
        wires.extend(circuit.input(port, usize::from(head[index] % 24)));
        if head[4] >> index & 1 == 1 {
            circuit.in_place.push(port);
        }
    }
    for &[kind, a, b] in gates.as_chunks().0 {
        // Recent wires make chains, which fuse. Old ones stay alive for long, which spills.
        let pick = |byte: u8, is_recent: bool| match is_recent {
            true => wires[wires.len() - 1 - usize::from(byte % 3) % wires.len()],
            false => wires[usize::from(byte) * wires.len() / 256],
        };
        let (a, b) = (pick(a, kind & 1 == 1), pick(b, kind & 6 == 6));
        let wire = if kind & 24 == 0 {
            circuit.and(a, b)
        } else {
            circuit.xor(a, b)
        };
        wires.push(wire);
        // An input or zero may be an output too, and one wire may be several.
        match kind >> 5 {
            0 | 1 => circuit.outputs.push(wire),
            2 if kind & 2 == 0 => circuit.outputs.push(a),
            _ => {}
        }
    }
    circuit.outputs.truncate(1000);
    circuit
}
