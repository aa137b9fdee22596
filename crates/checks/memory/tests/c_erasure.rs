//! No function of the C library frees memory that holds a secret.

use c_calls::{Handles, Observer, call_all};
use ext_basis::Backend;
use memory::{Secrets, usage};
use std::collections::BTreeSet;

/// A field of bytes, two whose elements lie in their handles, and two whose elements have memory of their own.
const FIELDS: [&str; 5] = [
    "poly:0x11b",
    "ghash",
    "gnb:14:2/kummer",
    "poly:607,105,0",
    "gnb:293:2/as",
];

struct Inspection {
    secrets: Secrets,
    exposing: BTreeSet<&'static str>,
}

impl Observer for Inspection {
    fn secrets(&mut self, bits: usize, count: usize) -> Vec<u64> {
        self.secrets.words(bits, count)
    }

    fn watch(&mut self, function: &'static str, call: &mut dyn FnMut()) {
        if usage(call).uncleared != 0 {
            self.exposing.insert(function);
        }
    }
}

/// The functions that free a block without clearing it.
fn exposing(handles: &Handles, secrets: Secrets) -> BTreeSet<&'static str> {
    let mut inspection = Inspection {
        secrets,
        exposing: BTreeSet::new(),
    };
    call_all(handles, &mut inspection);
    inspection.exposing
}

#[test]
fn every_function_clears_what_it_frees() {
    let mut failures = Vec::new();
    for name in FIELDS {
        let handles = Handles::new(name);
        // The best back end and the plainest have every layout between them.
        for backend in [Backend::variants().next(), Backend::variants().last()].map(Option::unwrap)
        {
            backend.force();
            // The first use of a field builds its tables, which frees much that is public.
            exposing(&handles, Secrets::Zeros);
            let functions =
                &exposing(&handles, Secrets::Zeros) | &exposing(&handles, Secrets::random());
            if !functions.is_empty() {
                failures.push(format!("{name} on {backend}: {functions:?}"));
            }
        }
    }
    assert!(failures.is_empty(), "{failures:#?}");
}

#[test]
fn no_function_of_the_header_is_left_out() {
    c_calls::assert_covers_the_header();
}
