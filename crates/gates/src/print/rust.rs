//! A file of Rust for any edition from 2021 on, which needs only `core`.

use super::{File, Function, Work, calls, operands, parts};
use std::io::{self, Write};

pub(super) const USAGE: &str = "\
The functions are bit-sliced. A value is $m words, its planes: word i holds coordinate i of one element in
each of its bits. No branch or index depends on an element.

A word is any unsigned integer, or a type of your own for which you implement `Word`.

To check the known answers, call `$p_selftest`, or run:
    rustc --edition 2021 --test THIS_FILE.rs -o selftest && ./selftest";

/// The file may be a module of which only a part is used, and its prefix may have capitals.
const LINTS: &str = "#[allow(dead_code, non_snake_case)]";

const WORDS: &str = "
/// A word of bits, each of which is a lane.
#[allow(dead_code)]
pub trait Word: Copy + core::ops::BitAnd<Output = Self> + core::ops::BitXor<Output = Self> {
    /// The number of lanes, which is at least $k.
    const LANES: usize;
    /// The word with no bit set.
    const ZERO: Self;

    /// The word that has `bit`, which is 0 or 1, in `lane`, and zeros elsewhere.
    fn from_lane(bit: u8, lane: usize) -> Self;
    /// The bit in `lane`.
    fn lane(self, lane: usize) -> u8;
}

macro_rules! words {
    ($($word:ty)*) => {$(
        impl Word for $word {
            const LANES: usize = Self::BITS as usize;
            const ZERO: Self = 0;

            fn from_lane(bit: u8, lane: usize) -> Self {
                Self::from(bit) << lane
            }

            fn lane(self, lane: usize) -> u8 {
                (self >> lane).to_le_bytes()[0] & 1
            }
        }
    )*};
}
words!(u8 u16 u32 u64 u128 usize);

/// The planes of `elements`, with zeros in the other lanes, unless there are more elements than lanes.
///
/// Coordinate i of an element is bit i % 8 of its byte i / 8, and any higher bits are ignored.
#[allow(dead_code, non_snake_case)]
pub fn $p_load<W: Word>(elements: &[[u8; $n]]) -> Option<[W; $m]> {
    let plane = |i: usize| {
        let bits = elements.iter().map(|element| (element[i / 8] >> (i % 8)) & 1);
        bits.enumerate().fold(W::ZERO, |plane, (lane, bit)| plane ^ W::from_lane(bit, lane))
    };
    (elements.len() <= W::LANES).then(|| core::array::from_fn(plane))
}

/// The element in each lane, as `$p_load` takes them.
#[allow(dead_code, non_snake_case)]
pub fn $p_store<W: Word>(planes: &[W; $m]) -> impl Iterator<Item = [u8; $n]> + '_ {
    (0..W::LANES).map(|lane| {
        let mut element = [0; $n];
        for (i, plane) in planes.iter().enumerate() {
            element[i / 8] |= plane.lane(lane) << (i % 8);
        }
        element
    })
}
";

const CHECK: &str = "
/// Whether every function gives its known answers.
#[allow(dead_code, non_snake_case)]
pub fn $p_selftest<W: Word>() -> bool {
    let is = |planes: [W; $m], expected: [[u8; $n]; $k]| $p_store(&planes).take($k).eq(expected);
    let mut is_right = true;
";

const TEST: &str = "    is_right
}

#[test]
#[allow(non_snake_case)]
fn $p_gives_its_known_answers() {
    assert!($p_selftest::<u64>());
}
";

pub(super) fn write(file: &File, out: &mut dyn Write) -> io::Result<()> {
    write!(out, "{}", file.filled(WORDS))?;
    for function in &file.functions {
        write_function(file, function, out)?;
    }
    write!(out, "{}", file.filled(CHECK))?;
    let prefix = &file.prefix;
    let has_binary = file
        .answers
        .iter()
        .any(|(operation, _)| operation.is_binary());
    for (name, values) in operands(has_binary).iter().zip(&file.operands) {
        let values = file.bytes(values, ["[", "]"]);
        writeln!(
            out,
            "    let Some({name}) = {prefix}_load(&[{values}]) else {{ return false }};"
        )?;
    }
    for (operation, values) in &file.answers {
        let (name, operands) = (
            operation.name(),
            operands(operation.is_binary()).join(", &"),
        );
        writeln!(
            out,
            "    is_right &= is({prefix}_{name}(&{operands}), [{}]);",
            file.bytes(values, ["[", "]"])
        )?;
    }
    write!(out, "{}", file.filled(TEST))
}

fn write_function(file: &File, function: &Function, out: &mut dyn Write) -> io::Result<()> {
    let (prefix, name, degree) = (&file.prefix, &function.name, file.degree);
    let operands = operands(function.is_binary);
    let parameters = Vec::from_iter(
        operands
            .iter()
            .map(|operand| format!("{operand}: &[W; {degree}]")),
    )
    .join(", ");
    let heading = function.purpose.map_or(format!("{LINTS}\n"), |purpose| {
        format!("/// {purpose}\n{LINTS}\npub ")
    });
    let signature =
        format!("\n{heading}fn {prefix}_{name}<W: Word>({parameters}) -> [W; {degree}] {{");
    let circuit = match &function.work {
        Work::Gates(circuit) => circuit,
        Work::Calls(links) => {
            writeln!(out, "{signature}")?;
            let calls = calls(links);
            for call in &calls {
                let expression =
                    format!("{prefix}_{}({})", call.function, call.arguments.join(", "));
                if call.result + 1 == calls.len() {
                    writeln!(out, "    {expression}")?;
                } else {
                    writeln!(out, "    let v{} = &{expression};", call.result)?;
                }
            }
            return writeln!(out, "}}");
        }
    };
    let parts = parts::cut(circuit);
    let write_variables = |out: &mut dyn Write, variables: &[[String; 2]]| {
        (variables.iter()).try_for_each(|[variable, expression]| {
            writeln!(out, "    let {variable}: W = {expression};")
        })
    };
    for (number, part) in parts.called.iter().enumerate() {
        writeln!(
            out,
            "\n#[allow(dead_code, non_snake_case, unused_variables)]\n#[inline(never)]"
        )?;
        writeln!(
            out,
            "fn {prefix}_{name}_part{number}<W: Word>(t: &mut [W; {}], {parameters}) {{",
            parts.slots
        )?;
        write_variables(out, &part.variables)?;
        for (slot, variable) in &part.stores {
            writeln!(out, "    t[{slot}] = {variable};")?;
        }
        writeln!(out, "}}")?;
    }
    writeln!(out, "{signature}")?;
    if parts.slots > 0 {
        writeln!(out, "    let t = &mut [W::ZERO; {}];", parts.slots)?;
    }
    for number in 0..parts.called.len() {
        writeln!(
            out,
            "    {prefix}_{name}_part{number}(t, {});",
            operands.join(", ")
        )?;
    }
    write_variables(out, &parts.last)?;
    writeln!(out, "    [")?;
    for outputs in parts.outputs.chunks(8) {
        writeln!(out, "        {},", outputs.join(", "))?;
    }
    writeln!(out, "    ]\n}}")
}
