//! Cheap constants that make a list of steps a field.
//!
//! A product multiplies by a constant with a few shifts if it is a short polynomial in α and the
//! roots. Two facts find such constants without building the tower:
//! - Over the level below, a quadratic root has trace 1, and so has 1 across a cubic step. So the
//!   product of all quadratic roots has trace 1, once multiplied by α if the base's degree is even.
//! - A cubic root is no cube, and a quadratic step makes no cubes of non-cubes. So only the first
//!   cubic step needs a search, and that only in the first two levels.

use crate::NameError;
use crate::algebra::Bits;
use crate::name::{Base, Constant, Extension, Name};
use crate::tower::{StepKind, Tower};

/// The polynomials in α below this one, as integers, are tried in order of cost.
const SHORT: u64 = 1 << 7;
/// Then the odd ones below this one are. Over a base of type 1 all the short ones can be cubes.
const LONG: u64 = 1 << 13;

/// The tower of `steps` over a normal `base`, with the constants that a bare degree takes.
pub fn with_constants(base: Base, steps: &[StepKind]) -> Result<Name, NameError> {
    let n = base.degree();
    let (one, alpha) = (Bits::all_ones(n), Bits::unit(0));
    let mut trace_one = if n % 2 == 1 {
        one.clone()
    } else {
        alpha.clone()
    };
    let (mut generator, mut cubic_root, mut degree) = (alpha, None, n);
    let mut name = Name::from(base);
    for &step in steps {
        let spell = |value: Bits| match value {
            _ if value == generator => Constant::Generator,
            _ if value == one => Constant::One,
            _ => Constant::Coordinates(value),
        };
        let root = one.shl(degree);
        let extension = match step {
            StepKind::Quadratic => {
                let next = trace_one.shl(degree);
                Extension::ArtinSchreier(spell(std::mem::replace(&mut trace_one, next)))
            }
            StepKind::Cubic => Extension::Kummer(spell(match cubic_root.replace(root.clone()) {
                Some(non_cube) => non_cube,
                None => first_non_cube(&name)?,
            })),
        };
        name.steps.push(extension);
        (generator, degree) = (root, degree * step.degree());
    }
    // Its second constant αy + α costs no more than αy, and the name is shorter.
    if n.is_multiple_of(2) && steps.starts_with(&[StepKind::Quadratic; 2]) {
        name.steps.splice(..2, [Extension::Witt]);
    }
    Ok(name)
}

/// The cheapest non-cube p(α) or y + p(α), where y is the first root of `below`, if it has any.
fn first_non_cube(below: &Name) -> Result<Bits, NameError> {
    let mut lowest = below.clone();
    lowest.steps.truncate(1);
    let tower = Tower::from_name(&lowest)?;
    let (base, top) = (&tower.levels[0], tower.top());

    let polynomials = || 0..SHORT;
    let plain = polynomials()
        .filter(|_| base.degree % 2 == 0)
        .map(|p| (false, p));
    let with_root = polynomials()
        .filter(|_| !lowest.steps.is_empty())
        .map(|p| (true, p));
    let mut candidates: Vec<(bool, u64)> = plain.chain(with_root).collect();
    // On a pair of blocks, a power of α takes two terms and y takes three.
    candidates.sort_by_key(|&(root, p)| (2 * p.count_ones() + 3 * u32::from(root), p));
    let long = (SHORT + 1..LONG)
        .step_by(2)
        .map(|p| (base.degree % 2 == 1, p));

    let mut values = candidates.into_iter().chain(long).map(|(root, p)| {
        let value = base
            .from_power
            .apply(&base.quotient.reduce(&Bits::from_words(&[p])));
        if root { value ^ &top.generator } else { value }
    });
    values
        .find(|value| !top.is_cube(value))
        .ok_or_else(|| NameError::new(format!("no short constant is a non-cube in `{lowest}`")))
}
