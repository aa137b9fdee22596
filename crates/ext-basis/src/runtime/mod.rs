//! Fields named at run time.

mod ecosystem;
mod element;
mod factory;
mod field;
mod measures;
pub(crate) mod operators;
mod orders;
mod words;

pub use element::Element;
pub use field::{Field, NameError};
pub use measures::Table;
