//! The registers and the memory of one call of a routine.

use crate::Fault;
use ext_basis_circuit::{Packing, Port, Target};

/// The positions of the pointers to the result and to the spills, among a routine's six.
const RESULT: usize = 0;
const SPILLS: usize = 3;

/// `None` is what was never written.
type Cell = Option<u64>;

pub(crate) struct Machine {
    pub(crate) target: Target,
    registers: Vec<Cell>,
    /// What each pointer leads to: a cell for each plane, or for each spill slot.
    memory: [Vec<Cell>; 6],
    /// The memory that the result is in, and its planes.
    result: (usize, usize),
    /// The cells that each pointer may reach.
    bounds: [usize; 6],
    /// Whether they lie one register apart, and not one plane.
    is_packed: [bool; 6],
}

impl Machine {
    pub(crate) fn new(
        target: Target,
        packing: Packing,
        inputs: &[Vec<u64>; 4],
        outputs: usize,
        spills: usize,
        in_place: Option<Port>,
    ) -> Self {
        let [a, b, c, d] = inputs
            .each_ref()
            .map(|planes| planes.iter().copied().map(Some).collect());
        let mut memory: [Vec<Cell>; 6] = [
            vec![None; outputs],
            a,
            b,
            vec![None; spills * 64 / target.register_bytes()],
            c,
            d,
        ];
        let bounds = memory.each_ref().map(Vec::len);
        let home = in_place.map_or(RESULT, |port| [1, 2, 4, 5][port as usize]);
        memory[home].resize(bounds[home].max(outputs), None);
        Self {
            target,
            registers: vec![None; target.registers()],
            memory,
            result: (home, outputs),
            bounds,
            is_packed: [
                packing.output,
                packing.inputs[0],
                packing.inputs[1],
                true,
                packing.inputs[2],
                packing.inputs[3],
            ],
        }
    }

    pub(crate) fn output(&self, plane: usize) -> Cell {
        self.memory[self.result.0][..self.result.1][plane]
    }

    pub(crate) fn get(&self, register: usize) -> Result<u64, Fault> {
        let cell = self
            .registers
            .get(register)
            .ok_or("the target has no such register")?;
        cell.ok_or_else(|| format!("register {register} was never written"))
    }

    pub(crate) fn set(&mut self, register: usize, value: u64) -> Result<(), Fault> {
        *self
            .registers
            .get_mut(register)
            .ok_or("the target has no such register")? = Some(value);
        Ok(())
    }

    fn cell(&mut self, pointer: usize, offset: usize) -> Result<&mut Cell, Fault> {
        let stride = if self.is_packed.get(pointer) == Some(&true) {
            self.target.register_bytes()
        } else {
            64
        };
        if !offset.is_multiple_of(stride)
            || offset / stride >= *self.bounds.get(pointer).ok_or("there is no such pointer")?
        {
            return Err(format!(
                "offset {offset} from pointer {pointer} is misaligned or out of bounds"
            ));
        }
        Ok(&mut self.memory[if pointer == RESULT {
            self.result.0
        } else {
            pointer
        }][offset / stride])
    }

    pub(crate) fn load(&mut self, (pointer, offset): (usize, usize)) -> Result<u64, Fault> {
        self.cell(pointer, offset)?
            .ok_or_else(|| "that memory was never written".into())
    }

    pub(crate) fn store(
        &mut self,
        (pointer, offset): (usize, usize),
        value: u64,
    ) -> Result<(), Fault> {
        if pointer != RESULT && pointer != SPILLS {
            return Err("an input is written".into());
        }
        *self.cell(pointer, offset)? = Some(value);
        Ok(())
    }
}

/// Calls `step` with the mnemonic and the operands of each line between `entry` and `exit`, which the text must have.
pub(crate) fn for_each_line(
    text: &str,
    [entry, exit]: [&str; 2],
    mut step: impl FnMut(&str, &str) -> Result<(), Fault>,
) -> Result<(), Fault> {
    let body = text
        .strip_prefix(entry)
        .and_then(|rest| rest.strip_suffix(exit))
        .ok_or("its entry or its exit is wrong")?;
    body.lines().try_for_each(|line| {
        let (mnemonic, operands) = line.split_once(' ').unwrap_or((line, ""));
        step(mnemonic, operands).map_err(|fault| format!("`{line}`: {fault}"))
    })
}

/// The number in `text` between `prefix` and `suffix`.
pub(crate) fn number(text: &str, prefix: &str, suffix: &str) -> Result<usize, Fault> {
    let digits = text
        .strip_prefix(prefix)
        .and_then(|rest| rest.strip_suffix(suffix));
    digits
        .and_then(|digits| digits.parse().ok())
        .ok_or_else(|| format!("`{text}` is not {prefix}N{suffix}"))
}
