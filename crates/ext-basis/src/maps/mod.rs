//! Maps from one field to another: [`Isomorphism`] and [`Embedding`].

mod embedding;
mod image;
mod isomorphism;
mod products;
mod relative;

pub use embedding::Embedding;
use image::LinearImage;
pub use isomorphism::Isomorphism;
