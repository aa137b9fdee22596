//! Gives each value a register, by Belady's rule: when none is free, the value whose next use is furthest gives up
//! its own. A value that is in memory nowhere is first *spilled* to a slot.
//!
//! ```text
//! for each operation:
//!     load its operands, except one that the instruction can read from memory
//!     free the registers and slots of operands that are now dead
//!     take a register for the result, and copy an operand there if the instruction overwrites one
//! ```

use crate::fuse::{Function, Graph, Node};
use crate::schedule::Action;
use crate::{Port, Target};

/// One register's worth of memory.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Address {
    Input(Port, usize),
    Output(usize),
    Slot(usize),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Source {
    Register(usize),
    Memory(Address),
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum Instruction {
    /// With [`Function::Copy`] it is a load or a move. At most one source is in memory.
    Compute {
        function: Function,
        to: usize,
        sources: [Source; 3],
    },
    Store {
        from: usize,
        to: Address,
    },
}

impl Instruction {
    /// The memory that it reads or writes, if any.
    pub(crate) fn address(&self) -> Option<Address> {
        match *self {
            Self::Store { to: address, .. }
            | Self::Compute {
                sources:
                    [Source::Memory(address), _, _]
                    | [_, Source::Memory(address), _]
                    | [_, _, Source::Memory(address)],
                ..
            } => Some(address),
            Self::Compute { .. } => None,
        }
    }
}

/// The instructions of a routine, by what they ask of the CPU.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Counts {
    /// All instructions.
    pub instructions: usize,
    /// Those that compute.
    pub logic: usize,
    /// Those that read memory, whether or not they also compute.
    pub loads: usize,
    /// Those that write memory.
    pub stores: usize,
}

impl Counts {
    pub(crate) fn of(instructions: &[Instruction]) -> Self {
        let mut counts = Self {
            instructions: instructions.len(),
            ..Self::default()
        };
        for instruction in instructions {
            match instruction {
                Instruction::Store { .. } => counts.stores += 1,
                Instruction::Compute { function, .. } => {
                    counts.logic += usize::from(*function != Function::Copy);
                    counts.loads += usize::from(instruction.address().is_some());
                }
            }
        }
        counts
    }
}

/// The time of a use that never comes.
const NEVER: usize = usize::MAX;

/// The instructions, and the number of slots that they use.
pub(crate) fn allocate(
    graph: &Graph,
    actions: &[Action],
    target: Target,
) -> (Vec<Instruction>, usize) {
    let mut allocator = Allocator::new(graph, actions, target);
    for (time, &action) in actions.iter().enumerate() {
        allocator.now = time;
        match action {
            Action::Compute(node) => allocator.compute(node, &graph.nodes[node]),
            Action::Store { node, plane } => allocator.store(node, plane),
        }
    }
    (allocator.instructions, allocator.slots)
}

#[derive(Clone)]
struct Value {
    /// The times at which it is read after `next_use`: first [`NEVER`], and then the latest.
    uses: Vec<usize>,
    next_use: usize,
    register: Option<usize>,
    memory: Option<Address>,
}

struct Allocator {
    target: Target,
    now: usize,
    values: Vec<Value>,
    /// The value in each register that is not free.
    holders: Vec<usize>,
    /// The next to be taken is last.
    free_registers: Vec<usize>,
    free_slots: Vec<usize>,
    slots: usize,
    instructions: Vec<Instruction>,
}

impl Allocator {
    fn new(graph: &Graph, actions: &[Action], target: Target) -> Self {
        let value = |node: &Node| Value {
            uses: Vec::new(),
            next_use: NEVER,
            register: None,
            memory: match *node {
                Node::Input(port, plane) => Some(Address::Input(port, plane)),
                _ => None,
            },
        };
        let mut values: Vec<Value> = graph.nodes.iter().map(value).collect();
        for (time, action) in actions.iter().enumerate().rev() {
            let operands = match action {
                Action::Compute(node) => graph.nodes[*node].operands(),
                Action::Store { node, .. } => std::slice::from_ref(node),
            };
            for &operand in operands {
                let value = &mut values[operand];
                value.uses.push(value.next_use);
                value.next_use = time;
            }
        }
        Self {
            target,
            now: 0,
            values,
            holders: vec![0; target.registers()],
            free_registers: (0..target.registers()).rev().collect(),
            free_slots: Vec::new(),
            slots: 0,
            instructions: Vec::with_capacity(2 * actions.len()),
        }
    }

    /// Moves on to the value's next use.
    fn pass_use(&mut self, value: usize) {
        let value = &mut self.values[value];
        value.next_use = value.uses.pop().expect("every use was counted");
    }

    /// Frees the register and the slot of a value that is not read again.
    fn release_if_dead(&mut self, value: usize) {
        let value = &mut self.values[value];
        if value.next_use == NEVER {
            if let Some(register) = value.register.take() {
                self.free_registers.push(register);
            }
            if let Some(Address::Slot(slot)) = value.memory.take() {
                self.free_slots.push(slot);
            }
        }
    }

    /// How gladly a value gives up its register. One that needs no store to do so counts as further off.
    fn idleness(&self, value: &Value) -> usize {
        (value.next_use - self.now).saturating_mul(if value.memory.is_some() { 2 } else { 1 })
    }

    /// The register that is best given up, other than those of `kept`, with the idleness of its value. None is free.
    fn victim(&self, kept: &[usize]) -> (usize, usize) {
        let (mut best, mut register) = ((0, 0), 0);
        while register < self.holders.len() {
            let holder = self.holders[register];
            let idleness = self.idleness(&self.values[holder]);
            if idleness >= best.1 && !kept.contains(&holder) {
                best = (register, idleness);
            }
            register += 1;
        }
        best
    }

    /// A register that holds nothing of worth. It is none of those of `kept`.
    fn take_register(&mut self, kept: &[usize]) -> usize {
        if let Some(register) = self.free_registers.pop() {
            return register;
        }
        let (register, _) = self.victim(kept);
        let value = &mut self.values[self.holders[register]];
        value.register = None;
        if value.memory.is_none() {
            let slot = self.free_slots.pop().unwrap_or(self.slots);
            self.slots = self.slots.max(slot + 1);
            value.memory = Some(Address::Slot(slot));
            self.instructions.push(Instruction::Store {
                from: register,
                to: Address::Slot(slot),
            });
        }
        register
    }

    fn assign(&mut self, value: usize, register: usize) {
        (self.values[value].register, self.holders[register]) = (Some(register), value);
    }

    fn source(&self, value: usize) -> Source {
        match self.values[value] {
            Value {
                register: Some(register),
                ..
            } => Source::Register(register),
            Value { memory, .. } => Source::Memory(memory.expect("a live value is somewhere")),
        }
    }

    fn copy(&mut self, to: usize, from: Source) {
        self.instructions.push(Instruction::Compute {
            function: Function::Copy,
            to,
            sources: [from; 3],
        });
    }

    /// The register of `value`, into which it is loaded if need be.
    fn load(&mut self, value: usize, kept: &[usize]) -> usize {
        if let Some(register) = self.values[value].register {
            return register;
        }
        let (from, register) = (self.source(value), self.take_register(kept));
        self.copy(register, from);
        self.assign(value, register);
        register
    }

    fn store(&mut self, value: usize, plane: usize) {
        let (from, to) = (self.load(value, &[]), Address::Output(plane));
        self.instructions.push(Instruction::Store { from, to });
        self.pass_use(value);
        // From now on the output can stand in for a slot.
        self.values[value].memory.get_or_insert(to);
        self.release_if_dead(value);
    }

    /// Whether an operand that could be read from memory will soon be wanted often enough to pay for a load.
    fn is_worth_loading(&self, value: usize, operands: &[usize]) -> bool {
        // The use after the next one, if there are two more.
        let Some(&second_use) = self.values[value]
            .uses
            .last()
            .filter(|&&time| time != NEVER)
        else {
            return false;
        };
        !self.free_registers.is_empty() || 2 * (second_use - self.now) < self.victim(operands).1
    }

    /// The operand that the instruction should read from memory: of those that are there, the one wanted last.
    fn memory_operand(&self, function: Function, operands: &[usize]) -> Option<usize> {
        if !self.target.has_memory_operands() && function != Function::Copy {
            return None;
        }
        let mut best: Option<usize> = None;
        for &operand in operands {
            let value = &self.values[operand];
            if value.register.is_none()
                && operands.iter().filter(|&&other| other == operand).count() == 1
                && best.is_none_or(|best| value.next_use > self.values[best].next_use)
            {
                best = Some(operand);
            }
        }
        best.filter(|&operand| !self.is_worth_loading(operand, operands))
    }

    fn compute(&mut self, result: usize, node: &Node) {
        let Node::Operation(function, _) = *node else {
            unreachable!("only operations are scheduled")
        };
        let operands = node.operands();
        for &operand in operands {
            self.pass_use(operand);
        }
        let in_memory = self.memory_operand(function, operands);
        let mut sources = [Source::Register(usize::MAX); 3];
        for (index, &operand) in operands.iter().enumerate() {
            sources[index] = match in_memory {
                Some(value) if value == operand => self.source(operand),
                _ => Source::Register(self.load(operand, operands)),
            };
        }
        // The instruction reads its operands before it writes, so the result may take a register of theirs. But a
        // spill comes before the instruction, and so must not take the slot of an operand that dies in it.
        for &operand in operands {
            if in_memory != Some(operand) {
                self.release_if_dead(operand);
            }
        }
        let to = self.take_register(&[]);
        if let Some(operand) = in_memory {
            self.release_if_dead(operand);
        }
        if self.target.overwrites_operand(operands.len())
            && !sources.contains(&Source::Register(to))
        {
            let copied = sources
                .iter()
                .position(|source| matches!(source, Source::Memory(_)))
                .unwrap_or(0);
            self.copy(to, sources[copied]);
            sources[copied] = Source::Register(to);
        }
        self.instructions.push(Instruction::Compute {
            function,
            to,
            sources,
        });
        self.assign(result, to);
    }
}
