//! What a routine computes, as data that can be compared and named before any gate is made.

use crate::{Base, Circuit, Family, Matrix, Port, Step, Target, Wire};

/// The most gates in a product that is one routine. Beyond about 2000 instructions, a routine outgrows the CPU's cache
/// of decoded ones, and several shorter routines that are called repeatedly win.
const MOST_PRODUCT_GATES: usize = 1500;

/// The most gates in a linear routine. Its code runs once, straight from the second-level cache, and a longer one
/// would gain too little on a table for its size.
const MOST_LINEAR_GATES: usize = 2400;

/// The most planes that a routine reads or writes through one pointer, which are those of a product at degree 256. At 233
/// a field's own routines are only a tenth faster than the shared ones.
const MOST_PLANES: usize = 512;

/// A routine's job. `a`, `b`, `c` and `d` are its ports. With `adds`, it also adds `c` to its result, and `c` may be
/// the result itself.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[allow(missing_docs)]
pub enum Recipe {
    /// `a · b`, as polynomials of `len` coefficients.
    Product { len: usize },
    /// The polynomials of the elements `a` and `b` of the base, and then their product.
    FactorsAndProduct { base: Base },
    /// The product of two sums. Each of so many ports holds a term of the first and then one of the second, of
    /// `len` coefficients each.
    ProductOfSums { len: usize, terms: usize },
    /// The last stage of Karatsuba's product of `len` coefficients, whose lower halves have h. The low product and the
    /// high one lie 2h planes apart. This updates the planes between their outer quarters, `b` and `c`, in place: they
    /// are `a` and the result. `d` is the middle product.
    Recombination { len: usize },
    /// `a · b` in a tower. Either may be the result itself.
    FieldProduct {
        base: Base,
        steps: Vec<Step>,
        adds: bool,
    },
    /// The polynomials of the `count` elements of the base in `a`, each padded with zeros to `len` planes.
    ToPolynomials {
        base: Base,
        count: usize,
        len: usize,
    },
    /// The element of a tower whose products in the base lie in `a`, each in `len` planes from one of `starts`. With
    /// no step that is one polynomial, which may be a sum of shifted products.
    Reduction {
        base: Base,
        steps: Vec<Step>,
        starts: Vec<usize>,
        len: usize,
        adds: bool,
    },
    /// The rounds of an optimal basis of type 2 that stay within the `len` planes of `a`, which may be the result
    /// itself. The first plane's index must be a multiple of a power of two that is at least `len`.
    Rounds { len: usize, ascending: bool },
    /// A matrix times `a`.
    Linear { matrix: Matrix, adds: bool },
}

impl Recipe {
    /// Whether the circuit has ANDs, and so differs between targets.
    pub(crate) fn multiplies(&self) -> bool {
        matches!(
            self,
            Self::Product { .. }
                | Self::FactorsAndProduct { .. }
                | Self::ProductOfSums { .. }
                | Self::FieldProduct { .. }
        )
    }

    /// A word for its kind, as part of a constant's name.
    pub fn label(&self) -> &'static str {
        match self {
            Self::Product { .. } => "PRODUCT",
            Self::FactorsAndProduct { .. } => "FACTORS_AND_PRODUCT",
            Self::Recombination { .. } => "RECOMBINATION",
            Self::ProductOfSums { .. } => "PRODUCT_OF_SUMS",
            Self::FieldProduct { .. } => "FIELD_PRODUCT",
            Self::ToPolynomials { .. } => "TO_POLYNOMIALS",
            Self::Reduction { .. } => "REDUCTION",
            Self::Rounds { .. } => "ROUNDS",
            Self::Linear { .. } => "LINEAR",
        }
    }

    /// The most planes that it reads or writes through one pointer.
    pub fn planes(&self) -> usize {
        match self {
            Self::Product { len } | Self::ProductOfSums { len, .. } => 2 * len,
            Self::FactorsAndProduct { base } => 4 * base.degree(),
            Self::Recombination { len } => len + 1,
            Self::FieldProduct { base, steps, .. } => base.degree() * coefficients(steps),
            Self::ToPolynomials { count, len, .. } => count * len,
            Self::Reduction { starts, len, .. } => starts.iter().max().unwrap_or(&0) + len,
            Self::Rounds { len, .. } => *len,
            Self::Linear { matrix, .. } => matrix.inputs.max(matrix.rows.len()),
        }
    }

    /// A lower bound on its gates, which spares making a circuit that is far too large. Karatsuba's method takes at
    /// least three times the ANDs for twice the length.
    fn least_gates(&self) -> usize {
        let ands = |len: usize| 3usize.pow(len.ilog2());
        match self {
            Self::Product { len } | Self::ProductOfSums { len, .. } => ands(*len),
            Self::FactorsAndProduct { base } => ands(base.degree()),
            Self::FieldProduct { base, steps, .. } => products(steps) * ands(base.degree()),
            _ => 0,
        }
    }

    /// Whether it is short enough for `field!` to print: to run fast, and to compile quickly.
    pub fn is_short(&self, family: Family) -> bool {
        let most_gates = if self.multiplies() {
            MOST_PRODUCT_GATES
        } else {
            MOST_LINEAR_GATES
        };
        // Rust takes hundreds of times as long to compile as assembly.
        let most_gates = if family == Family::Portable {
            most_gates / 2
        } else {
            most_gates
        };
        self.planes() <= MOST_PLANES
            && self.least_gates() <= most_gates
            && self.circuit(Target::Avx2).size() <= most_gates
    }

    /// The circuit that runs fastest on `target`.
    pub fn circuit(&self, target: Target) -> Circuit {
        let (mut circuit, leaf) = (Circuit::default(), longest_leaf(target));
        let c = &mut circuit;
        let outputs = match self {
            &Self::Product { len } => {
                let [a, b] = [Port::A, Port::B].map(|port| c.input(port, len));
                c.multiply(&a, &b, leaf)
            }
            Self::FactorsAndProduct { base } => {
                let [a, b] =
                    [Port::A, Port::B].map(|port| to_polynomials(c, base, port, 1).concat());
                let product = c.multiply(&a, &b, leaf);
                [a, b, product].concat()
            }
            &Self::ProductOfSums { len, terms } => {
                let sums = Port::ALL[..terms].iter().fold(Vec::new(), |sums, &port| {
                    let both = c.input(port, 2 * len);
                    c.add(&sums, &both)
                });
                c.multiply(&sums[..len], &sums[len..], leaf)
            }
            &Self::Recombination { len } => {
                c.in_place.push(Port::A);
                c.recombination(len)
            }
            Self::FieldProduct { base, steps, .. } => {
                c.in_place.extend([Port::A, Port::B]);
                field_product(c, base, steps, leaf)
            }
            Self::ToPolynomials { base, count, len } => {
                let mut polynomials = to_polynomials(c, base, Port::A, *count);
                polynomials
                    .iter_mut()
                    .for_each(|polynomial| polynomial.resize(*len, Wire::ZERO));
                polynomials.concat()
            }
            Self::Reduction {
                base,
                steps,
                starts,
                len,
                ..
            } => {
                let planes = c.input(Port::A, self.planes());
                let products =
                    Vec::from_iter(starts.iter().map(|&start| planes[start..][..*len].to_vec()));
                c.reduction(base, steps, &products)
            }
            &Self::Rounds { len, ascending } => {
                c.in_place.push(Port::A);
                let mut values = c.input(Port::A, len);
                c.rounds(&mut values, ascending);
                values
            }
            Self::Linear { matrix, .. } => {
                let inputs = c.input(Port::A, matrix.inputs);
                c.map(matrix, &inputs)
            }
        };
        circuit.outputs = outputs;
        if let Self::FieldProduct { adds: true, .. }
        | Self::Reduction { adds: true, .. }
        | Self::Linear { adds: true, .. } = self
        {
            let addend = circuit.input(Port::C, circuit.outputs.len());
            circuit.outputs = circuit.add(&circuit.outputs.clone(), &addend);
            circuit.in_place.push(Port::C);
        }
        circuit
    }
}

/// The most coefficients of a schoolbook product. A longer one has more gates than Karatsuba's three halves, but fewer
/// loads and stores. With three-input logic each pair of coefficients takes only one instruction.
fn longest_leaf(target: Target) -> usize {
    match target {
        Target::Avx512 => 11,
        Target::NeonSha3 => 14,
        _ => 7,
    }
}

fn coefficients(steps: &[Step]) -> usize {
    steps.iter().map(|step| step.degree).product()
}

fn products(steps: &[Step]) -> usize {
    steps.iter().map(Step::products).product()
}

fn to_polynomials(circuit: &mut Circuit, base: &Base, port: Port, count: usize) -> Vec<Vec<Wire>> {
    let polynomial = |_| {
        let element = circuit.input(port, base.degree());
        base.to_polynomial(circuit, &element)
    };
    (0..count).map(polynomial).collect()
}

fn field_product(circuit: &mut Circuit, base: &Base, steps: &[Step], leaf: usize) -> Vec<Wire> {
    let [a, b] =
        [Port::A, Port::B].map(|port| circuit.input(port, base.degree() * coefficients(steps)));
    let shorten = |circuit: &mut Circuit, polynomial: Vec<Wire>| match base.modulus() {
        Some(modulus) if steps.is_empty() => circuit.remainder(&polynomial, modulus),
        _ => polynomial,
    };
    circuit.tower_product(base, steps, [&a, &b], &mut |circuit, a, b| {
        circuit.multiply_shortening(a, b, leaf, &shorten)
    })
}
