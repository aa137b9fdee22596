//! The product in a field, by the shortest of several constructions.
//!
//! | construction | suits |
//! |---|---|
//! | polynomials in the base's generator, with Karatsuba's formulas for the steps before one reduction | short constants |
//! | one polynomial in the last root, if each step is a cube root of the generator before | Kummer towers |
//! | Karatsuba's formula for the last step, over whole products in the level below | any constant |
//! | dense maps to the hub and back | bases with no structure |

use crate::linear::{balanced_sum, rows};
use crate::polynomials::{Products, binary};
use ext_basis_circuit::{Base, Circuit, Port, Step, Wire};
use ext_basis_model::algebra::Bits;
use ext_basis_model::iso::Hub;
use ext_basis_model::tower::{BaseKind, Level, StepKind, Tower};
use gf2_core::plan::members;

/// The most bits in a constant's coefficients for which shifting unreduced products is tried.
const LONGEST_CONSTANT: usize = 6;

/// The shortest construction for `tower`, before any walk.
pub(crate) fn construct(products: &mut Products, tower: &Tower) -> Circuit {
    in_level(products, tower, tower.levels.len() - 1)
}

fn in_level(products: &mut Products, tower: &Tower, height: usize) -> Circuit {
    let levels = &tower.levels[..=height];
    let (top, bottom) = (&levels[height], &levels[0]);
    // Each step's constant may lengthen the unreduced sums.
    let longest = 2 * bottom.degree + LONGEST_CONSTANT * height;
    let base = own_base(tower, longest);
    let is_structured = !matches!(base, Base::Mapped { .. });
    let mut candidates = Vec::new();
    if let Some(steps) = levels
        .windows(2)
        .map(|pair| short_step(bottom, pair))
        .collect::<Option<Vec<_>>>()
    {
        candidates.push(over_base(products, top.degree, &base, &steps));
    }
    if height > 0 && levels.windows(2).all(is_cube_root_of_generator) {
        candidates.push(binary(top.degree, |circuit, a, b| {
            let [a, b] = [a, b].map(|element| interleaved(circuit, &base, element));
            let product = products.multiply(circuit, &a, &b);
            parted(circuit, &base, height, &product)
        }));
    }
    if height > 0 {
        candidates.push(over_level_below(
            &in_level(products, tower, height - 1),
            &levels[height - 1..],
        ));
    }
    let is_dense =
        |circuit: &Circuit| circuit.size() > products.of_length(top.degree).size() * 3 / 2;
    if top.degree > 2 && (!is_structured || height > 0) && candidates.iter().all(is_dense) {
        let hub = Hub::new(top);
        let base = Base::Mapped {
            into: rows(&hub.to_hub),
            modulus: Some(hub.modulus.exponents()),
            back: rows(&hub.from_hub),
        };
        candidates.push(over_base(products, top.degree, &base, &[]));
    }
    candidates
        .into_iter()
        .min_by_key(Circuit::size)
        .expect("a base has its own product, and a step Karatsuba's")
}

/// The equations that the density counts: an AND for each pair of coordinates, and a tree of its own for each output.
pub(crate) fn flat(level: &Level) -> Circuit {
    let mut circuit = Circuit::default();
    let [a, b] = [Port::A, Port::B].map(|port| circuit.input(port, level.degree));
    let mut terms = vec![Vec::new(); level.degree];
    for (i, &a) in a.iter().enumerate() {
        for (&b, product) in b.iter().zip(level.mul_matrix(&Bits::unit(i)).images()) {
            let term = circuit.and(a, b);
            product.ones().for_each(|output| terms[output].push(term));
        }
    }
    circuit.outputs = Vec::from_iter(terms.iter().map(|terms| balanced_sum(&mut circuit, terms)));
    circuit
}

/// The base of `tower` as polynomials in its generator, for unreduced sums of up to `longest` coefficients.
fn own_base(tower: &Tower, longest: usize) -> Base {
    let level = &tower.levels[0];
    let (n, modulus) = (level.degree, level.quotient.modulus());
    match tower.base {
        BaseKind::Polynomial if modulus.weight() <= 5.max(n / 8) => {
            Base::Polynomial(modulus.exponents())
        }
        _ if let Some(t) = tower.optimal_type() => Base::Optimal { n, t },
        _ => Base::Mapped {
            into: rows(&level.to_power),
            modulus: None,
            back: rows(&level.unreduced_to_coordinates(0, longest)),
        },
    }
}

fn over_base(products: &mut Products, degree: usize, base: &Base, steps: &[Step]) -> Circuit {
    binary(degree, |circuit, a, b| {
        circuit.tower_product(base, steps, [a, b], &mut |circuit, a, b| {
            products.multiply(circuit, a, b)
        })
    })
}

/// The step from the first of two levels to the second, if its constant is a matrix of short polynomials over `bottom`.
fn short_step(bottom: &Level, pair: &[Level]) -> Option<Step> {
    let (below, step, n) = (&pair[0], pair[1].step.as_ref()?, bottom.degree);
    let row = |first: usize| {
        let image = below.mul(&step.constant, &bottom.one.shl(first));
        let entries = (0..below.degree)
            .step_by(n)
            .map(|first| bottom.to_power.apply(&image.slice(first, n)));
        entries
            .map(|entry| (entry.bit_len() <= LONGEST_CONSTANT).then(|| entry.to_words(1)[0] as u32))
            .collect()
    };
    Some(Step {
        degree: step.kind.degree(),
        constant: (0..below.degree)
            .step_by(n)
            .map(row)
            .collect::<Option<_>>()?,
    })
}

/// Whether the second of two levels adjoins a cube root of what the first one's polynomials are in.
fn is_cube_root_of_generator(pair: &[Level]) -> bool {
    let variable = match pair[0].step {
        Some(_) => pair[0].generator.clone(),
        None => pair[0].from_power.apply(&pair[0].quotient.x()),
    };
    pair[1]
        .step
        .as_ref()
        .is_some_and(|step| step.kind == StepKind::Cubic && step.constant == variable)
}

/// An element as one polynomial in the last cube root. Its three coefficients are polynomials in that root's cube.
fn interleaved(circuit: &mut Circuit, base: &Base, element: &[Wire]) -> Vec<Wire> {
    if element.len() == base.degree() {
        return base.to_polynomial(circuit, element);
    }
    let parts = Vec::from_iter(
        element
            .chunks(element.len() / 3)
            .map(|part| interleaved(circuit, base, part)),
    );
    (0..element.len())
        .map(|exponent| parts[exponent % 3][exponent / 3])
        .collect()
}

/// The coordinates of a product of two [`interleaved`] polynomials, in a tower of `height` steps.
fn parted(circuit: &mut Circuit, base: &Base, height: usize, product: &[Wire]) -> Vec<Wire> {
    if height == 0 {
        return base.reduce(circuit, product);
    }
    let part = |first: usize| Vec::from_iter(product.iter().skip(first).step_by(3).copied());
    (0..3)
        .flat_map(|first| parted(circuit, base, height - 1, &part(first)))
        .collect()
}

/// The product in the second of two levels, from `below`, the product in the first.
fn over_level_below(below: &Circuit, pair: &[Level]) -> Circuit {
    let step = pair[1]
        .step
        .as_ref()
        .expect("a level above the base has a step");
    let (size, by_constant) = (pair[0].degree, rows(&pair[0].mul_matrix(&step.constant)));
    let formula = ext_basis_compiler::formula(step.kind);
    // The sum of those of `parts` that are in `set`. The parts lie end to end, and each is an element of the level below.
    let sum = |circuit: &mut Circuit, parts: &[Wire], set: u32| {
        members(set).fold(vec![Wire::ZERO; size], |sum, index| {
            circuit.add(&sum, &parts[index * size..][..size])
        })
    };
    binary(pair[1].degree, |circuit, a, b| {
        let mut products = Vec::new();
        for &set in formula.factors {
            let [a, b] = [a, b].map(|factor| sum(circuit, factor, set));
            products.extend(circuit.include(below, [&a, &b]));
        }
        let coefficient = |&(plain, scaled): &(u32, u32)| {
            let [plain, scaled] = [plain, scaled].map(|set| sum(circuit, &products, set));
            let scaled = circuit.map(&by_constant, &scaled);
            circuit.add(&plain, &scaled)
        };
        formula.results.iter().flat_map(coefficient).collect()
    })
}
