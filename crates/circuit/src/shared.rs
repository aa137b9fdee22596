//! The routines that `gf2-core` holds for all fields. Its build script compiles them, in the order listed here.
//!
//! A field that is named at run time has no others, since no code is made at run time.

use crate::{Base, Family, Recipe, Step};

/// The most blocks of spills that an [`essential`] one needs. The build script checks this.
pub fn most_spills(family: Family) -> usize {
    if family == Family::Portable { 0 } else { 96 }
}

/// The planes within which [`Recipe::Rounds`] is shared, in multiples of [`ROUNDS_UNIT`].
pub const ROUNDS_SPAN: usize = 64;
/// See [`ROUNDS_SPAN`].
pub const ROUNDS_UNIT: usize = 16;

/// The planes by which the sum in a shared [`Recipe::Reduction`] may be longer than a product, for a step's shifts.
pub const SLACK: usize = 3;

/// The least degree of a base whose products in a tower are worth a call each.
pub const LEAST_BASE: usize = 9;

/// The most degree of a base whose products are fused with the passes over their factors. Over a longer one, the two
/// kinds of routine do not fit the CPU's cache of decoded instructions together.
pub const MOST_FUSED_BASE: usize = 18;

/// The hub of each degree from 2 to 32, by the exponents between its first and its last. Vectors compute there.
#[rustfmt::skip]
const HUBS: [&[usize]; 31] = [
    &[1], &[1], &[1], &[2], &[1], &[1], &[4, 3, 1], &[1], &[3], &[2], &[3],
    &[4, 3, 1], &[5], &[1], &[5, 3, 1], &[3], &[3], &[5, 2, 1], &[3], &[2], &[1], &[5],
    &[4, 3, 1], &[3], &[4, 3, 1], &[5, 2, 1], &[1], &[2], &[1], &[3], &[7, 3, 2],
];

/// The optimal normal bases up to degree 30, by degree and type.
#[rustfmt::skip]
const OPTIMAL: [(usize, usize); 17] = [
    (2, 1), (3, 2), (4, 1), (5, 2), (6, 2), (9, 2), (10, 1), (11, 2), (12, 1), (14, 2), (18, 1), (18, 2), (23, 2),
    (26, 2), (28, 1), (29, 2), (30, 2),
];

/// The degrees up to which a whole product in an optimal basis is one routine, in a tower and in its base.
const MOST_WHOLE: usize = 20;
const MOST_WHOLE_BASE: usize = 16;

/// The degree up to which a hub also has a product that adds. Beyond it, a pass of its own costs a tenth or less.
pub const MOST_ADDING: usize = 16;

/// The most coefficients in a shared [`Recipe::Product`]. Rust takes far longer to compile than assembly.
pub fn longest_product(family: Family) -> usize {
    if family == Family::Portable { 20 } else { 32 }
}

/// What long fields and `gf2_core::sliced::poly_mul` call, with the name of each. Every build has these.
/// The products come first, by length.
pub fn essential(family: Family) -> Vec<(String, Recipe)> {
    let mut list = Vec::new();
    for len in 1..=longest_product(family) {
        list.push((format!("PRODUCT_{len}"), Recipe::Product { len }));
    }
    for len in (ROUNDS_UNIT..=ROUNDS_SPAN).step_by(ROUNDS_UNIT) {
        for (ascending, direction) in [(false, "DESCENDING"), (true, "ASCENDING")] {
            list.push((
                format!("{direction}_ROUNDS_{len}"),
                Recipe::Rounds { len, ascending },
            ));
        }
    }
    list
}

/// The [`essential`] routines, and then those that make short run-time fields fast.
pub fn all(family: Family) -> Vec<(String, Recipe)> {
    let mut list = essential(family);
    let is_assembly = family != Family::Portable;
    for (n, middle) in (2..).zip(HUBS) {
        let (base, steps) = (Base::Polynomial([&[n], middle, &[0]].concat()), Vec::new());
        if !is_assembly {
            list.push((
                format!("HUB_{n}"),
                reduction(&base, steps, vec![0], 2 * n - 1),
            ));
            continue;
        }
        if n <= MOST_ADDING {
            list.push((
                format!("HUB_{n}_ADDING"),
                Recipe::FieldProduct {
                    base: base.clone(),
                    steps: steps.clone(),
                    adds: true,
                },
            ));
        }
        list.push((
            format!("HUB_{n}"),
            Recipe::FieldProduct {
                base,
                steps,
                adds: false,
            },
        ));
    }
    for (n, t) in OPTIMAL {
        let (name, base) = (format!("GNB_{n}_{t}"), Base::Optimal { n, t });
        list.push((
            format!("{name}_TO_POWERS"),
            Recipe::ToPolynomials {
                base: base.clone(),
                count: 1,
                len: n,
            },
        ));
        // The way back of type 1 is one layer of short sums, which needs no routine.
        for len in [2 * n - 1, 2 * n - 1 + SLACK]
            .into_iter()
            .filter(|_| t == 2)
        {
            list.push((
                format!("{name}_FROM_{len}"),
                reduction(&base, Vec::new(), vec![0], len),
            ));
        }
        if is_assembly && n <= MOST_FUSED_BASE {
            list.extend(short_towers(&name, &base));
        }
    }
    // Two optimal bases of one degree share their products of sums.
    let mut seen = std::collections::BTreeSet::new();
    list.retain(|(name, _)| seen.insert(name.clone()));
    list
}

fn reduction(base: &Base, steps: Vec<Step>, starts: Vec<usize>, len: usize) -> Recipe {
    Recipe::Reduction {
        base: base.clone(),
        steps,
        starts,
        len,
        adds: false,
    }
}

/// The products in an optimal basis and in its commonest steps: whole, or in fused stages.
fn short_towers(name: &str, base: &Base) -> Vec<(String, Recipe)> {
    let (n, mut list) = (base.degree(), Vec::new());
    let step = |degree, constant| {
        vec![Step {
            degree,
            constant: vec![vec![constant]],
        }]
    };
    // A step by one is a field only over an odd degree, and a cubic one only over an even degree.
    let other = if n % 2 == 1 {
        ("_AS_1", step(2, 0b1))
    } else {
        ("_KUMMER", step(3, 0b10))
    };
    for (suffix, steps) in [("", Vec::new()), ("_AS", step(2, 0b10)), other] {
        let parts = steps.first().map_or(1, |step| step.degree);
        if n <= MOST_WHOLE_BASE && parts * n <= MOST_WHOLE {
            list.push((
                format!("{name}{suffix}"),
                Recipe::FieldProduct {
                    base: base.clone(),
                    steps,
                    adds: false,
                },
            ));
        } else if let (LEAST_BASE.., [step]) = (n, &steps[..]) {
            let starts = fused_starts(n, (0..step.products()).map(|product| product < parts));
            list.push((
                format!("{name}{suffix}_REDUCTION"),
                reduction(base, steps, starts, 2 * n - 1),
            ));
        }
    }
    if n >= LEAST_BASE {
        list.push((
            format!("{name}_FACTORS_AND_PRODUCT"),
            Recipe::FactorsAndProduct { base: base.clone() },
        ));
        list.extend([2, 4].map(|terms| {
            (
                format!("PRODUCT_OF_{terms}_SUMS_{n}"),
                Recipe::ProductOfSums { len: n, terms },
            )
        }));
    }
    list
}

/// Where each product in a base of degree `n` starts, if they lie end to end, and each that `follows_factors` is the
/// last part of the result of [`Recipe::FactorsAndProduct`].
pub fn fused_starts(n: usize, follows_factors: impl Iterator<Item = bool>) -> Vec<usize> {
    let mut end = 0;
    let start = |follows_factors| {
        end += if follows_factors {
            4 * n - 1
        } else {
            2 * n - 1
        };
        end - (2 * n - 1)
    };
    follows_factors.map(start).collect()
}
