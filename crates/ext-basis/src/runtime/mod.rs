//! Fields named at run time.

mod ecosystem;
mod element;
mod field;
mod isomorphism;
pub(crate) mod operators;

pub use element::Element;
pub use field::{Field, NameError};
pub use isomorphism::Isomorphism;
