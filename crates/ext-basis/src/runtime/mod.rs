//! Fields named at run time.

mod ecosystem;
mod element;
mod factory;
mod field;
mod kernels;
mod measures;
pub(crate) mod operators;
mod orders;
mod words;

pub use element::Element;
pub use field::NameError;
pub use measures::Table;
