//! What the tests of memory share: an allocator that sees what an operation does to the heap, and their operands.

mod allocator;
mod secrets;

pub use allocator::{Usage, usage};
pub use secrets::Secrets;
