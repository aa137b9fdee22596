//! What the plans of all forms of values say about a tower of fields. There is no kernel here.

pub(crate) mod formula;
pub(crate) mod levels;
