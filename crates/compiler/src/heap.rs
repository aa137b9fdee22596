//! Where the parts of plans are kept.
//!
//! For the macro, this crate may turn on no feature of `gf2-core`: Cargo's first resolver would turn it on for a
//! target that has no heap too. So there plans are never freed, and last as long as the compiler runs.

use gf2_core::Block;
use gf2_core::plan::{Heap, Interpreted, Step, Store};

pub(crate) trait IntoStore<T> {
    fn into_store(self) -> Store<T>;
}

impl<T> IntoStore<T> for Vec<T> {
    fn into_store(self) -> Store<T> {
        core::cfg_select! {
            feature = "frees" => { Store::Owned(self.into()) }
            _ => { Store::Static(self.leak()) }
        }
    }
}

/// A step of a program. The macro only prints its programs, so there the step does not bring its kernels with it.
pub(crate) fn interpreted<T: Step>(step: T) -> Interpreted<T> {
    core::cfg_select! {
        feature = "frees" => { Interpreted::new(step) }
        _ => { Interpreted::stand_in(step) }
    }
}

/// Makes the tables of `gf2-core` in a `Vec`.
pub(crate) enum Vectors {}

impl Heap for Vectors {
    type Blocks = Vec<Block>;

    fn zeros(len: usize) -> Vec<Block> {
        vec![Block::ZERO; len]
    }

    fn keep(blocks: Vec<Block>) -> Store<Block> {
        blocks.into_store()
    }
}
