//! From a name as a user typed it to its tower, with the library's picks filled in.

mod suggest;

use crate::name::{Base, Extension, Name};
use crate::tower::Tower;
use crate::{NameError, lightest, picks};

/// Builds the field with this name, or says why there is none and what would work.
pub fn tower(name: &str) -> Result<Tower, NameError> {
    let name = spelled_out(&name.parse()?)?;
    let mut tower = Tower::from_name(&name.base.clone().into()).map_err(|error| {
        error
            .suggesting(suggest::mend_base(&name))
            .suggesting(suggest::with_top_bit(&name))
    })?;
    for (i, step) in name.steps.iter().enumerate() {
        if let Err(error) = tower.push(step) {
            // No other basis is near to the one that was meant.
            let is_mendable = !matches!(step, Extension::Basis(_));
            return Err(
                error.suggesting(is_mendable.then(|| suggest::mend_steps(tower, &name.steps[i..])))
            );
        }
    }
    Ok(tower)
}

/// The same name, with `normal:N` or a bare degree replaced by the library's pick.
fn spelled_out(name: &Name) -> Result<Name, NameError> {
    let mut resolved = match name.base {
        Base::Lightest(n) => Name::from(lightest_normal_base(n)?),
        Base::Degree(m) => picks::pick(m)?,
        _ => return Ok(name.clone()),
    };
    resolved.steps.extend_from_slice(&name.steps);
    Ok(resolved)
}

/// What `normal:N` stands for: a `Base::Gaussian` or a `Base::Normal`.
fn lightest_normal_base(n: usize) -> Result<Base, NameError> {
    let pick = lightest::pick(n).map(|basis| basis.base());
    pick.ok_or_else(|| NameError::new(format!("no normal basis of degree {n} is known")))
}
