//! Kernels on one value, packed into little-endian `u64` words.
//!
//! Each [`Kernel`](kernel::Kernel) is written once. `specialised` compiles it over a constant plan
//! in the user's crate, and `prebuilt` compiles it here for plans that are made at run time.

pub(crate) mod aes;
pub(crate) mod cyclic;
pub(crate) mod cyclic_tower;
pub(crate) mod factor;
pub(crate) mod four_words;
pub(crate) mod halves;
pub(crate) mod inverse;
pub(crate) mod inverse_table;
pub(crate) mod kernel;
pub(crate) mod lazy;
mod linear;
pub(crate) mod mapped;
pub(crate) mod modular;
pub(crate) mod modulus;
mod pairs;
pub(crate) mod plan;
mod polynomial;
pub(crate) mod polynomial_tower;
#[cfg(feature = "prebuilt")]
mod prebuilt;
pub(crate) mod specialised;
pub(crate) mod two_halves;
