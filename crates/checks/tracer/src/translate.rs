//! Copies a block, with instructions that hash what an attacker could see of it. None of those changes a flag.

use crate::dispatcher::{SLOTS, dispatch};
use iced_x86::Register::{self, RAX, RBP, RCX, RDI, RSI, RSP};
use iced_x86::{
    Code, Decoder, DecoderOptions, Encoder, FlowControl, IcedError, Instruction, MemoryOperand,
    Mnemonic, OpKind,
};

/// A bound on the length of a copy. A longer block is cut in two.
pub(crate) const MOST_BYTES: usize = 1 << 14;

pub(crate) struct Translator {
    encoder: Encoder,
    code: Vec<u8>,
    /// Where the next instruction goes.
    position: u64,
}

/// The operand for one of the [`SLOTS`].
macro_rules! slot {
    ($field:ident $(+ $offset:expr)?) => {
        // SAFETY: only the address is taken.
        MemoryOperand::with_base_displ(Register::RIP, unsafe { &raw const SLOTS.$field } as i64 $(+ $offset)?)
    };
}

impl Translator {
    pub(crate) fn new() -> Self {
        Self {
            encoder: Encoder::new(64),
            code: Vec::new(),
            position: 0,
        }
    }

    /// The copy of the block at `address`, to run at `position`.
    ///
    /// # Safety
    /// Instructions must start at that address.
    pub(crate) unsafe fn block(&mut self, mut address: u64, position: u64) -> &[u8] {
        self.code.clear();
        self.encoder.set_buffer(std::mem::take(&mut self.code));
        self.position = position;
        loop {
            // SAFETY: no instruction is longer than 15 bytes, and data follows a program's last one.
            let bytes = unsafe { std::slice::from_raw_parts(address as *const u8, 15) };
            let instruction = Decoder::with_ip(64, bytes, address, DecoderOptions::NONE).decode();
            assert!(!instruction.is_invalid(), "unknown instruction: {bytes:x?}");
            address = instruction.next_ip();
            self.observe(&instruction);
            if instruction.flow_control() != FlowControl::Next
                && instruction.code() != Code::Syscall
            {
                self.end_with(instruction);
                break;
            }
            self.copy(instruction);
            if self.position - position > MOST_BYTES as u64 / 2 {
                self.jump_to(address);
                break;
            }
        }
        self.code = self.encoder.take_buffer();
        &self.code
    }

    fn emit(&mut self, instruction: Result<Instruction, IcedError>) {
        let len =
            instruction.and_then(|instruction| self.encoder.encode(&instruction, self.position));
        self.position += len.expect("the instruction exists") as u64;
    }

    fn save(&mut self, to: MemoryOperand, register: Register) {
        self.emit(Instruction::with2(Code::Mov_rm64_r64, to, register));
    }

    fn load(&mut self, register: Register, from: MemoryOperand) {
        self.emit(Instruction::with2(Code::Mov_r64_rm64, register, from));
    }

    fn set(&mut self, register: Register, value: u64) {
        self.emit(Instruction::with2(Code::Mov_r64_imm64, register, value));
    }

    fn hash(&mut self, register: Register) {
        if register.is_vector_register() {
            let store = match register.size() {
                64 => Code::EVEX_Vmovdqu64_zmmm512_k1z_zmm,
                32 if register.number() < 16 => Code::VEX_Vmovdqu_ymmm256_ymm,
                32 => Code::EVEX_Vmovdqu64_ymmm256_k1z_ymm,
                _ if register.number() < 16 => Code::Movdqu_xmmm128_xmm,
                _ => Code::EVEX_Vmovdqu64_xmmm128_k1z_xmm,
            };
            self.emit(Instruction::with2(store, slot!(vector), register));
            for offset in (0..register.size() as i64).step_by(8) {
                self.hash_result(Instruction::with2(
                    Code::Mov_r64_rm64,
                    RAX,
                    slot!(vector + offset),
                ));
            }
        // The dispatcher hashes the stack pointer.
        } else if register.is_gpr() && register != RSP {
            let hash = if register.full_register() == RCX {
                RAX
            } else {
                RCX
            };
            self.save(slot!(borrowed), hash);
            self.load(hash, slot!(hash));
            self.emit(Instruction::with2(
                Code::Crc32_r64_rm64,
                hash,
                register.full_register(),
            ));
            self.save(slot!(hash), hash);
            self.load(hash, slot!(borrowed));
        }
    }

    /// Hashes what an instruction leaves in `rax`.
    fn hash_result(&mut self, instruction: Result<Instruction, IcedError>) {
        self.save(slot!(rax), RAX);
        self.emit(instruction);
        self.hash(RAX);
        self.load(RAX, slot!(rax));
    }

    /// Hashes the bits of an AVX-512 mask that choose memory. Compilers leave anything in the others, secrets too.
    fn hash_mask(&mut self, instruction: &Instruction) {
        let memory = instruction.memory_size();
        let bytes = (0..instruction.op_count())
            .map(|index| instruction.op_register(index))
            .filter(|register| register.is_vector_register())
            .fold(memory.size(), |bytes, register| bytes.max(register.size()));
        let lanes = bytes / memory.element_size().max(1);
        self.save(slot!(rax), RAX);
        self.set(RAX, u64::MAX >> (64 - lanes));
        self.save(slot!(vector), RAX);
        self.emit(Instruction::with2(
            Code::VEX_Kmovq_r64_kr,
            RAX,
            instruction.op_mask(),
        ));
        self.emit(Instruction::with3(
            Code::VEX_Pext_r64_r64_rm64,
            RAX,
            RAX,
            slot!(vector),
        ));
        self.hash(RAX);
        self.load(RAX, slot!(rax));
    }

    fn observe(&mut self, instruction: &Instruction) {
        use Mnemonic::*;
        let mnemonic = instruction.mnemonic();
        for kind in instruction
            .op_kinds()
            .filter(|_| !matches!(mnemonic, Lea | Nop | Reservednop))
        {
            let repeats = if instruction.has_rep_prefix() || instruction.has_repne_prefix() {
                RCX
            } else {
                Register::None
            };
            let mask = match mnemonic {
                Vmaskmovps | Vmaskmovpd | Vpmaskmovd | Vpmaskmovq | Maskmovdqu | Vmaskmovdqu
                | Bt | Btc | Btr | Bts => instruction.op1_register(),
                _ if instruction.is_vsib() && instruction.op_count() == 3 => {
                    instruction.op2_register()
                }
                _ => Register::None,
            };
            if kind == OpKind::Memory && instruction.has_op_mask() {
                self.hash_mask(instruction);
            }
            let registers = match kind {
                OpKind::Memory => [instruction.memory_base(), instruction.memory_index(), mask],
                OpKind::MemorySegRSI => [RSI, repeats, Register::None],
                OpKind::MemorySegRDI => [RDI, instruction.op2_register(), Register::None],
                OpKind::MemoryESRDI => [RDI, repeats, Register::None],
                _ => continue,
            };
            registers
                .into_iter()
                .for_each(|register| self.hash(register));
        }
        // A divisor at a fixed address is a constant.
        if matches!(mnemonic, Div | Idiv) && !instruction.is_ip_rel_memory_operand() {
            let (load, target) = match instruction.code() {
                Code::Div_rm8 | Code::Idiv_rm8 => (Code::Movzx_r32_rm8, Register::EAX),
                Code::Div_rm16 | Code::Idiv_rm16 => (Code::Movzx_r32_rm16, Register::EAX),
                Code::Div_rm32 | Code::Idiv_rm32 => (Code::Mov_r32_rm32, Register::EAX),
                _ => (Code::Mov_r64_rm64, RAX),
            };
            self.hash_result(Ok(reading_operand(instruction, load, target)));
        }
        if matches!(mnemonic, Div | Idiv) {
            self.hash(RAX);
            self.hash(
                if matches!(instruction.code(), Code::Div_rm8 | Code::Idiv_rm8) {
                    Register::None
                } else {
                    Register::RDX
                },
            );
        }
    }

    /// An address relative to the instruction may be out of the copy's reach, so it goes into a register.
    fn copy(&mut self, mut instruction: Instruction) {
        if !instruction.is_ip_rel_memory_operand() {
            return self.emit(Ok(instruction));
        }
        let is_free = |&free: &Register| {
            (0..instruction.op_count())
                .all(|index| instruction.op_register(index).full_register() != free)
        };
        let base = [RSI, RDI, RBP]
            .into_iter()
            .find(is_free)
            .expect("it has at most two of them");
        self.save(slot!(borrowed), base);
        self.set(base, instruction.ip_rel_memory_address());
        instruction.set_memory_base(base);
        instruction.set_memory_displacement64(0);
        instruction.set_memory_displ_size(0);
        self.emit(Ok(instruction));
        self.load(base, slot!(borrowed));
    }

    fn jump_to(&mut self, address: u64) {
        self.save(slot!(rax), RAX);
        self.set(RAX, address);
        self.dispatch();
    }

    fn dispatch(&mut self) {
        self.emit(Instruction::with_branch(
            Code::Jmp_rel32_64,
            dispatch as *const () as u64,
        ));
    }

    fn end_with(&mut self, mut instruction: Instruction) {
        /// The bytes of a [`jump_to`](Translator::jump_to).
        const JUMP: u64 = 22;
        let (flow, target, next) = (
            instruction.flow_control(),
            instruction.near_branch_target(),
            instruction.next_ip(),
        );
        if flow == FlowControl::ConditionalBranch {
            instruction.as_short_branch();
            instruction.set_segment_prefix(Register::None);
            let taken = self.position + 2 + JUMP;
            instruction.set_near_branch64(taken);
            self.emit(Ok(instruction));
            self.jump_to(next);
            assert_eq!(self.position, taken);
            return self.jump_to(target);
        }
        self.save(slot!(rax), RAX);
        match flow {
            FlowControl::UnconditionalBranch | FlowControl::Call => self.set(RAX, target),
            FlowControl::IndirectBranch | FlowControl::IndirectCall => {
                self.copy(reading_operand(&instruction, Code::Mov_r64_rm64, RAX))
            }
            FlowControl::Return if instruction.op_count() == 0 => {
                self.emit(Instruction::with1(Code::Pop_r64, RAX))
            }
            _ => panic!(
                "the program reached a {:?} at {:#x}",
                instruction.mnemonic(),
                instruction.ip()
            ),
        }
        if matches!(flow, FlowControl::Call | FlowControl::IndirectCall) {
            self.save(slot!(borrowed), RAX);
            self.set(RAX, next);
            self.emit(Instruction::with1(Code::Push_r64, RAX));
            self.load(RAX, slot!(borrowed));
        }
        self.dispatch();
    }
}

/// The instruction `code` that reads the only operand of `instruction` into `target`.
fn reading_operand(instruction: &Instruction, code: Code, target: Register) -> Instruction {
    let mut read = *instruction;
    read.set_code(code);
    read.set_op1_kind(instruction.op0_kind());
    read.set_op1_register(instruction.op0_register());
    read.set_op0_kind(OpKind::Register);
    read.set_op0_register(target);
    read.set_has_repne_prefix(false);
    read
}
