//! Finds a field of the same degree whose name is close to one that was refused.

use crate::algebra::{Bits, Quotient, integers::gcd, least_sparse_irreducible};
use crate::lightest;
use crate::name::{Base, Constant, Extension, Name};
use crate::tower::{Level, Tower, is_modulus, least_gaussian_type};

/// Mends a resolved name whose base was refused.
pub(super) fn mend_base(name: &Name) -> Option<String> {
    let mended = Name::from(match &name.base {
        Base::Normal { modulus, element } => nearby_normal(modulus, element.as_ref()),
        Base::Polynomial(_) => Base::Polynomial(least_sparse_irreducible(name.base.degree())),
        _ => plain_base(name.base.degree()),
    });
    if name.steps.is_empty() {
        return Some(mended.to_string());
    }
    let base = match mended.base {
        Base::Lightest(n) => lightest::pick(n)?.base().into(),
        _ => mended,
    };
    Some(mend_steps(Tower::from_name(&base).ok()?, &name.steps))
}

/// Programs often hold a modulus without its leading term, which lies just beyond a machine word.
pub(super) fn with_top_bit(name: &Name) -> Vec<String> {
    let (Base::Polynomial(tail), []) = (&name.base, &name.steps[..]) else {
        return Vec::new();
    };
    let moduli = [4, 8, 16, 32, 64, 128]
        .into_iter()
        .filter(|&width| width >= tail.bit_len())
        .map(|width| tail ^ &Bits::unit(width));
    moduli
        .filter(is_modulus)
        .map(|modulus| Base::Polynomial(modulus).to_string())
        .collect()
}

/// Continues `tower` by `steps`, replacing those that give no field.
pub(super) fn mend_steps(mut tower: Tower, steps: &[Extension]) -> String {
    let degree = steps.iter().map(Extension::degree).product::<usize>() * tower.top().degree;
    for step in steps {
        if tower.push(step).is_err() && push_substitute(&mut tower, step).is_none() {
            return plain_base(degree).to_string();
        }
    }
    tower.name
}

/// Adds steps of the same degree as `step`, if there are any.
fn push_substitute(tower: &mut Tower, step: &Extension) -> Option<()> {
    let quadratic = |tower: &mut Tower| tower.push(&quadratic_step(tower.top())).ok();
    match step {
        Extension::ArtinSchreier(_) => quadratic(tower),
        Extension::Root(terms) if push_with_another_constant(tower, terms) => Some(()),
        Extension::Root(_) if step.degree() == 2 => quadratic(tower),
        // A polynomial over GF(2) stays irreducible over a field of coprime degree.
        Extension::Root(_) if gcd(step.degree(), tower.top().degree) == 1 => {
            let mut terms = Vec::from_iter(
                least_sparse_irreducible(step.degree())
                    .ones()
                    .map(|exponent| (exponent, Constant::One)),
            );
            terms.reverse();
            tower.push(&Extension::Root(terms)).ok()
        }
        Extension::Root(_) if step.degree() != 3 => None,
        Extension::Kummer(_) | Extension::Root(_) => tower.push(&cubic_step(tower.top())?).ok(),
        Extension::Basis(_) => Some(()),
        _ if tower.is_normal_basis() => tower.push(&Extension::Witt).ok(),
        _ => quadratic(tower).and_then(|()| quadratic(tower)),
    }
}

/// Tries a few other constant terms, where trying is quick.
fn push_with_another_constant(tower: &mut Tower, terms: &[(usize, Constant)]) -> bool {
    let degree = tower.top().degree;
    let upper = || terms.iter().filter(|&&(exponent, _)| exponent > 0).cloned();
    let step = |constant| {
        Extension::Root(
            upper()
                .chain([(0, Constant::Coordinates(constant))])
                .collect(),
        )
    };
    degree * terms[0].0 <= 512
        && short_then_any(degree)
            .take(40)
            .filter(|c| !c.is_zero())
            .any(|c| tower.push(&step(c)).is_ok())
}

fn quadratic_step(level: &Level) -> Extension {
    let mask = level.trace_mask();
    let plain = [&level.generator, &level.one]
        .into_iter()
        .find(|c| c.dot(&mask));
    let constant = plain.cloned().unwrap_or_else(|| level.first_of_trace_one());
    Extension::ArtinSchreier(Constant::Coordinates(constant))
}

fn cubic_step(level: &Level) -> Option<Extension> {
    if level.degree % 2 == 1 {
        return None;
    }
    let plain = [level.generator.clone(), &level.generator ^ &level.one];
    let mut candidates = plain.into_iter().chain(short_then_any(level.degree));
    let constant = candidates.find(|c| !level.is_cube(c))?;
    Some(Extension::Kummer(Constant::Coordinates(constant)))
}

/// A base that is sure to exist, normal if possible.
fn plain_base(n: usize) -> Base {
    match least_gaussian_type(n) {
        Some(t) => Base::Gaussian { n, t: Some(t) },
        None if lightest::pick(n).is_some() => Base::Lightest(n),
        None => nearby_normal(&least_sparse_irreducible(n), None),
    }
}

fn nearby_normal(modulus: &Bits, element: Option<&Bits>) -> Base {
    let n = modulus.bit_len() - 1;
    let modulus = if is_modulus(modulus) {
        modulus.clone()
    } else {
        least_sparse_irreducible(n)
    };
    let field = Quotient::new(modulus.clone());
    let given = element.filter(|element| element.bit_len() <= n).cloned();
    let mut candidates = given
        .into_iter()
        .chain([field.x()])
        .chain(short_then_any(n));
    let element = candidates.find(|a| field.is_normal(a));
    Base::Normal {
        modulus,
        element: element.filter(|element| *element != field.x()),
    }
}

/// Endless vectors of `len` bits, starting with a few that are short to write.
fn short_then_any(len: usize) -> impl Iterator<Item = Bits> {
    let short = (1..16).map(move |word| Bits::from_words(&[word]).slice(0, len));
    short.chain(Bits::samples(len))
}
