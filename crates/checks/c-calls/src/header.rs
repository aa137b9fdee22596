//! Compares the functions that are called with those of the header.

use crate::{Handles, Observer, call_all};
use std::collections::BTreeSet;

const HEADER: &str = include_str!("../../../capi/include/ext_basis.h");

/// The functions that handle only public data, without their prefix.
const PUBLIC: &[&str] = &[
    "status_message",
    "backend_variant",
    "backend_active",
    "backend_force",
    "field_new",
    "field_below",
    "field_free",
    "field_name",
    "field_degree",
    "field_words",
    "one",
    "generator",
    "slices_of_bytes",
    "slices_of_words",
    "slices_of_u16",
    "slices_of_u32",
    "slices_of_nibbles",
    "slices_free",
    "fft_new",
    "fft_free",
    "isomorphism_new",
    "isomorphism_inverse",
    "isomorphism_free",
    "embedding_new",
    "embedding_free",
    "cyclic_scratch_words",
    "matrix_scratch_words",
    "polynomial_scratch_words",
    // These take elements, which their documentation declares public.
    "isomorphism_with_root",
    "embedding_with_root",
    "primitive_vartime",
    "order_vartime",
    "minimal_polynomial_vartime",
    "polynomial_gcd_vartime",
    "polynomial_is_irreducible_vartime",
    "polynomial_roots_vartime",
];

/// Every name in the header that comes before a parenthesis, outside comments.
fn declared() -> BTreeSet<String> {
    let code = HEADER.lines().filter_map(|line| line.split("//").next());
    code.filter_map(|line| line.split_once('(')?.0.rsplit([' ', '*']).next())
        .map(String::from)
        .collect()
}

struct Names(BTreeSet<String>);

impl Observer for Names {
    fn secrets(&mut self, bits: usize, count: usize) -> Vec<u64> {
        vec![0; bits.div_ceil(64) * count]
    }

    fn watch(&mut self, function: &'static str, call: &mut dyn FnMut()) {
        self.0.insert(function.into());
        call();
    }
}

/// Panics unless each function of the header is either watched by [`call_all`] or listed as public.
pub fn assert_covers_the_header() {
    let mut known = Names(BTreeSet::new());
    call_all(&Handles::new("poly:0x11b"), &mut known);
    for name in PUBLIC {
        let is_new = known.0.insert(format!("ext_basis_{name}"));
        assert!(is_new, "ext_basis_{name} is listed as public, yet watched");
    }
    let declared = declared();
    let differing = Vec::from_iter(declared.symmetric_difference(&known.0));
    assert!(
        differing.is_empty(),
        "the header and crates/checks/c-calls differ in {differing:?}: call a new function in calls.rs, \
         or list it in header.rs if it handles no secret"
    );
}
