//! The instruction sets that routines are compiled for.

/// One instruction set.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Target {
    /// x86-64 with no optional instruction.
    Sse2,
    /// x86-64 with AVX2.
    Avx2,
    /// x86-64 with AVX-512F, which has any function of three inputs.
    Avx512,
    /// AArch64 with no optional instruction.
    Neon,
    /// AArch64 with `EOR3` and `BCAX`.
    NeonSha3,
    /// Rust source, for any other CPU. Its compiler allocates the registers.
    Rust,
}

impl Target {
    /// Those that are printed as assembly.
    pub const ASSEMBLED: [Self; 5] = [
        Self::Sse2,
        Self::Avx2,
        Self::Avx512,
        Self::Neon,
        Self::NeonSha3,
    ];

    /// The bytes in a register.
    pub fn register_bytes(self) -> usize {
        match self {
            Self::Avx512 => 64,
            Self::Avx2 => 32,
            _ => 16,
        }
    }

    /// The number of vector registers.
    pub fn registers(self) -> usize {
        match self {
            Self::Sse2 | Self::Avx2 | Self::Rust => 16,
            Self::Avx512 | Self::Neon | Self::NeonSha3 => 32,
        }
    }

    /// Whether one operand of a logic instruction may be in memory.
    pub(crate) fn has_memory_operands(self) -> bool {
        matches!(self, Self::Sse2 | Self::Avx2 | Self::Avx512)
    }

    /// Whether an instruction with so many operands puts its result in place of one of them.
    pub(crate) fn overwrites_operand(self, operands: usize) -> bool {
        matches!((self, operands), (Self::Sse2, 2) | (Self::Avx512, 3))
    }
}

/// The targets that one program holds code for, and chooses between at run time.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Family {
    /// x86-64, where vector registers may be used.
    X86,
    /// Little-endian AArch64, where vector registers may be used.
    Arm,
    /// Anything else.
    Portable,
}

impl Family {
    /// Its targets, in the order in which a routine of `gf2-core` holds their code.
    pub fn targets(self) -> &'static [Target] {
        match self {
            Self::X86 => &[Target::Sse2, Target::Avx2, Target::Avx512],
            Self::Arm => &[Target::Neon, Target::NeonSha3],
            Self::Portable => &[Target::Rust],
        }
    }

    /// The word by which `gf2-core` tells `field!` its family.
    pub fn name(self) -> &'static str {
        match self {
            Self::X86 => "x86",
            Self::Arm => "arm",
            Self::Portable => "portable",
        }
    }

    /// The family with this [`name`](Self::name).
    pub fn from_name(name: &str) -> Option<Self> {
        [Self::X86, Self::Arm, Self::Portable]
            .into_iter()
            .find(|family| family.name() == name)
    }
}
