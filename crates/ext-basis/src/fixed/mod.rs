//! Fields fixed at compile time.

mod accumulator;
mod arithmetic;
mod batch;
mod binary_field;
mod coefficients;
mod declare;
mod ecosystem;
mod element;
#[cfg(feature = "fields")]
pub mod fields;
mod integers;
mod kernels;
mod operators;
#[cfg(feature = "std")]
mod orders;
mod scalar;
mod single;
mod spec;

pub use accumulator::Accumulator;
pub use arithmetic::Arithmetic;
pub use batch::Batch;
pub use binary_field::BinaryField;
pub use element::Gf;
pub use integers::{FitsIn, Holds};
pub use scalar::Scalar;
pub(crate) use spec::HasSpec;
pub use spec::{Spec, VectorPlans, splat_planes};
