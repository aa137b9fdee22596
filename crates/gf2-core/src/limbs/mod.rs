//! Kernels on vectors held limb by limb: a *chunk* is eight vectors, and its block `l` holds word
//! `l` of each. A carry-less multiplier then works in every lane, with no shuffle across lanes.

mod butterflies;
mod map;
mod modulus;
mod packed;
mod packing;
mod product;
mod run;
mod shapes;

pub use butterflies::LimbLayerKernel;
pub use map::{LimbMapKernel, map, map_scratch, try_map_words};
pub use modulus::LimbModulus;
pub use packed::{PackedKernel, PackedTask};
pub use packing::{from_limbs, to_limbs};
pub use run::LimbProducts;

/// The vectors in a chunk.
pub const CHUNK: usize = 8;
