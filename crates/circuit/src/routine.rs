//! From a circuit to its code for one target, and from recipes to the Rust items that hold their code for a family.

use crate::allocate::{Counts, allocate};
use crate::print::{self, PLANE};
use crate::{Circuit, Family, Packing, Recipe, Target, fuse::fuse, schedule::schedule};

/// A routine for one target.
#[derive(Clone, Debug)]
pub struct Code {
    /// Its assembly, or the body of its Rust function.
    pub text: String,
    /// The blocks of 64 bytes that it needs for spills.
    pub spills: usize,
}

impl Circuit {
    /// The routine that computes this circuit on `target`.
    pub fn compile(&self, target: Target, packing: Packing) -> Code {
        let graph = fuse(self, target);
        let actions = schedule(&graph);
        if target == Target::Rust {
            return Code {
                text: print::rust::print(&graph, &actions, packing),
                spills: 0,
            };
        }
        let (instructions, slots) = allocate(&graph, &actions, target);
        let (text, slots) = match target {
            Target::Neon | Target::NeonSha3 => print::neon::print(&instructions, slots, packing),
            _ => (print::x86::print(&instructions, target, packing), slots),
        };
        Code {
            text,
            spills: (slots * target.register_bytes()).div_ceil(PLANE),
        }
    }

    /// What that routine asks of the CPU, leaving out its entry and its exit.
    pub fn counts(&self, target: Target) -> Counts {
        let graph = fuse(self, target);
        Counts::of(&allocate(&graph, &schedule(&graph), target).0)
    }
}

/// Routines with their code for every target of a family, as Rust items. They see the module `routine` of `gf2-core`
/// as `p`.
#[derive(Clone, Debug)]
pub struct Source {
    family: Family,
    /// Sets these routines' symbols apart from those of others.
    prefix: String,
    count: usize,
    /// The items so far.
    pub text: String,
}

impl Source {
    /// No routines yet. `prefix` must be able to end a constant's name.
    pub fn new(family: Family, prefix: String) -> Self {
        Self {
            family,
            prefix,
            count: 0,
            text: String::new(),
        }
    }

    /// Compiles `recipe` to a constant of type `p::Routine`, and gives the blocks that it needs for spills. A profile shows
    /// its functions by that name in lower case.
    pub fn add(&mut self, name: &str, recipe: &Recipe, packing: Packing) -> usize {
        let (targets, mut symbols, mut spills) = (self.family.targets(), Vec::new(), 0);
        let mut circuit = recipe.circuit(targets[0]);
        for (index, &target) in targets.iter().enumerate() {
            if index > 0 && recipe.multiplies() {
                circuit = recipe.circuit(target);
            }
            // The compiler lays functions out in the order of their paths. These keep a target's routines together, so that
            // they do not compete for places in the CPU's cache of decoded instructions.
            let symbol = format!("{target:?}_{}_{:03}", self.prefix, self.count).to_uppercase();
            let (code, inner) = (circuit.compile(target, packing), name.to_lowercase());
            self.text += &format!(
                "const {symbol}: p::Code = {{ {} {inner} }};\n",
                function(&inner, &code.text, self.family)
            );
            symbols.push(symbol);
            spills = spills.max(code.spills);
        }
        // The printers make code that touches only these planes, which is what `Routine::new` must be promised.
        let (symbols, outputs, inputs) =
            (symbols.join(","), circuit.outputs.len(), circuit.inputs());
        let routine =
            format!("p::Routine::new({name:?}, [{symbols}], {outputs}, {inputs:?}, {spills})");
        self.count += 1;
        self.text += &format!("pub const {name}: p::Routine = unsafe {{ {routine} }};\n");
        spills
    }
}

fn function(symbol: &str, text: &str, family: Family) -> String {
    // An `allow` for those that a routine leaves unused would clash with a `forbid` in the user's crate.
    let parameters = "_result: p::Output, _a: p::Input, _b: p::Input, _spills: p::Output, _c: p::Input, _d: p::Input";
    let (attribute, convention, body) = match family {
        // Being `inline`, it is compiled only in a crate that uses it.
        Family::Portable => ("inline", "C", format!("unsafe {{\n{text}}}")),
        Family::X86 => (
            "unsafe(naked)",
            "sysv64",
            format!("p::naked_asm!(r\"{text}\")"),
        ),
        Family::Arm => ("unsafe(naked)", "C", format!("p::naked_asm!(r\"{text}\")")),
    };
    format!("#[{attribute}] unsafe extern {convention:?} fn {symbol}({parameters}) {{ {body} }}\n")
}
