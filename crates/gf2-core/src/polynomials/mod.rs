//! The loops of polynomials over a field that need no product in that field.
//!
//! Coefficients lie end to end, the constant first, each in `words` little-endian words. Lengths are public, and
//! coefficients secret. Each function has few callers, which are compiled once, so all are `inline`.

mod butterflies;
mod kronecker;
mod moves;
mod taylor;

pub use butterflies::{unzip_butterflies, zip_butterflies};
pub use kronecker::add_spaced_product;
pub use moves::{
    add_to_all, copy_reversed, differentiate, differentiate_nibbles, repeat_each, sort_vartime,
    spread_out, sum_of_all,
};
pub use taylor::expand_at_subspace;

/// Calls `work(words)`. Most fields have one word, so that case gets a copy in which the length is a constant.
macro_rules! with_words {
    ($words:ident, $work:expr) => {
        if $words == 1 {
            let $words = 1;
            $work
        } else {
            $work
        }
    };
}
use with_words;
