//! A naive reference for binary fields.

pub mod reference;

pub use reference::Reference;
