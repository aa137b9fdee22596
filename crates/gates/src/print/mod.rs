//! One file that needs nothing else: a head, the functions, and a self-test.

mod c;
mod parts;
mod rust;
mod verilog;

use crate::design::{Body, Design, Operation, Unproven};
use crate::inverse::Link;
use ext_basis_circuit::Circuit;
use ext_basis_model::algebra::Bits;
use std::io::{self, Write};
use std::rc::Rc;

/// The pairs of operands in a self-test. Every word has so many lanes.
const KNOWN_ANSWERS: usize = 4;

/// What a file is written in.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[allow(missing_docs)]
pub enum Language {
    C,
    Rust,
    Verilog,
}

/// One function or module. Its name lacks the prefix.
struct Function {
    name: String,
    /// What it computes, unless it is only a helper.
    purpose: Option<&'static str>,
    /// Whether it has the second operand `b`.
    is_binary: bool,
    work: Work,
}

enum Work {
    Gates(Rc<Circuit>),
    /// Calls of the functions `mul` and `frobK`, where K is a number of squarings.
    Calls(Vec<Link>),
}

/// The names of the operands of a function, which may be binary.
fn operands(is_binary: bool) -> &'static [&'static str] {
    if is_binary { &["a", "b"] } else { &["a"] }
}

/// The proven circuits of some operations, ready to print.
pub struct File {
    prefix: String,
    degree: usize,
    /// The lines of the head that all languages share.
    head: Vec<String>,
    /// Each comes after those that it calls.
    functions: Vec<Function>,
    /// The first operands of the self-test, and the second.
    operands: [Vec<Bits>; 2],
    answers: Vec<(Operation, Vec<Bits>)>,
}

impl File {
    /// `about` are the first lines of the head, and `prefix` is an identifier. `operations` are distinct and in order.
    pub fn new(
        design: &mut Design,
        operations: &[Operation],
        prefix: &str,
        about: Vec<String>,
    ) -> Result<Self, Unproven> {
        let degree = design.level().degree;
        let samples = Vec::from_iter(Bits::samples(degree).take(2 * KNOWN_ANSWERS - 1));
        let (first, second) = samples.split_at(KNOWN_ANSWERS - 1);
        let mut file = Self {
            prefix: prefix.into(),
            degree,
            head: about,
            functions: Vec::new(),
            operands: [[first, &[Bits::default()]].concat(), second.to_vec()],
            answers: Vec::new(),
        };
        let width = prefix.len() + "_convert".len();
        file.head.extend([
            String::new(),
            format!("{:width$} {:>9} {:>9} {:>6}", "", "ANDs", "XORs", "depth"),
        ]);
        for &operation in operations {
            let (body, name) = (
                design.body(operation)?,
                format!("{prefix}_{}", operation.name()),
            );
            let counts = body.counts(degree);
            file.head.push(format!(
                "{name:width$} {:>9} {:>9} {:>6}",
                counts.ands, counts.xors, counts.depth
            ));
            file.add(operation, body);
            file.answers
                .push((operation, design.answers(operation, &file.operands)));
        }
        Ok(file)
    }

    fn add(&mut self, operation: Operation, body: Body) {
        let helper = |name: String, is_binary, circuit| Function {
            name,
            purpose: None,
            is_binary,
            work: Work::Gates(circuit),
        };
        let work = match body {
            Body::Gates(circuit) => Work::Gates(circuit),
            Body::Chain(chain) => {
                if self.functions.iter().all(|function| function.name != "mul") {
                    self.functions
                        .push(helper("mul".into(), true, chain.product));
                }
                self.functions.extend(
                    chain
                        .powers
                        .into_iter()
                        .map(|(k, circuit)| helper(format!("frob{k}"), false, circuit)),
                );
                Work::Calls(chain.links)
            }
        };
        let purpose = match operation {
            Operation::Mul => "The product of a and b.",
            Operation::Sqr => "The square of a.",
            Operation::Sqrt => "The square root of a.",
            Operation::Inv => "The inverse of a, or zero for zero.",
            Operation::Convert => "The image of a in the other field.",
        };
        self.functions.push(Function {
            name: operation.name().into(),
            purpose: Some(purpose),
            is_binary: operation.is_binary(),
            work,
        });
    }

    /// Prints the file.
    pub fn write(&self, language: Language, out: &mut dyn Write) -> io::Result<()> {
        let usage = match language {
            Language::C => c::USAGE,
            Language::Rust => rust::USAGE,
            Language::Verilog => verilog::USAGE,
        };
        let usage = self.filled(usage);
        for line in self
            .head
            .iter()
            .map(String::as_str)
            .chain([""])
            .chain(usage.lines())
        {
            writeln!(out, "{}", format!("// {line}").trim_end())?;
        }
        match language {
            Language::C => c::write(self, out),
            Language::Rust => rust::write(self, out),
            Language::Verilog => verilog::write(self, out),
        }
    }

    /// A template, with the prefix for `$p`, the same in upper case for `$P`, the degree for `$m`, the bytes of an element for
    /// `$n`, and the number of known answers for `$k`.
    fn filled(&self, template: &str) -> String {
        let numbers = [
            ("$m", self.degree),
            ("$n", self.degree.div_ceil(8)),
            ("$k", KNOWN_ANSWERS),
        ];
        let text = template
            .replace("$p", &self.prefix)
            .replace("$P", &self.prefix.to_uppercase());
        numbers.into_iter().fold(text, |text, (name, number)| {
            text.replace(name, &number.to_string())
        })
    }

    /// The little-endian bytes of each value, with commas between them, and each value between `brackets`.
    fn bytes(&self, values: &[Bits], [open, close]: [&str; 2]) -> String {
        let value = |value: &Bits| {
            let byte = |first| format!("{:#04x}", value.slice(first, 8).to_words(1)[0]);
            format!(
                "{open}{}{close}",
                Vec::from_iter((0..self.degree).step_by(8).map(byte)).join(", ")
            )
        };
        Vec::from_iter(values.iter().map(value)).join(", ")
    }
}

/// One call in an inverse's chain. It sets the value `v{result}`.
struct Call {
    function: String,
    arguments: Vec<String>,
    result: usize,
}

/// The calls of a chain, whose operand is `a`. The last one's result is the inverse.
fn calls(links: &[Link]) -> Vec<Call> {
    let call = |calls: &mut Vec<Call>, function: String, arguments: &[&String]| {
        let (result, arguments) = (calls.len(), arguments.iter().copied().cloned().collect());
        calls.push(Call {
            function,
            arguments,
            result,
        });
        format!("v{result}")
    };
    let mut calls = Vec::new();
    crate::inverse::follow(
        links,
        (&mut calls, "a".to_owned()),
        |calls, value, k| call(calls, format!("frob{k}"), &[value]),
        |calls, a, b| call(calls, "mul".into(), &[a, b]),
    );
    calls
}
