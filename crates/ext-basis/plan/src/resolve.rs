//! Replaces the names that leave a choice to the library by the library's pick.

use crate::name::{Base, Name};
use crate::{NameError, lightest, planner};

/// The same name, with `normal:N` or a bare degree spelled out.
pub(crate) fn resolve(name: &Name) -> Result<Name, NameError> {
    let mut resolved = match name.base {
        Base::Lightest(n) => Name::from(lightest_normal_base(n)?),
        Base::Degree(m) => planner::pick(m)?,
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
