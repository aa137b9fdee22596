//! Maps from one field to another: [`Isomorphism`] and [`Embedding`].

mod embedding;
mod image;
mod isomorphism;
mod products;
mod relative;

pub use embedding::Embedding;
pub(crate) use image::{LinearImage, add_by_basis};
pub use isomorphism::Isomorphism;
