//! The functions of the C library. The crate `c-calls` lists them, and compares its list with the header.

use c_calls::{Handles, Observer};
use constant_time::{Secrets, watcher};

struct Leaks<'a>(&'a mut Secrets);

impl Observer for Leaks<'_> {
    fn secrets(&mut self, bits: usize, count: usize) -> Vec<u64> {
        self.0.words(bits, count)
    }

    fn watch(&mut self, function: &'static str, call: &mut dyn FnMut()) {
        if watcher::leaks(call) {
            println!("LEAK in {function}");
        }
    }
}

pub fn functions(handles: &Handles, secrets: &mut Secrets) {
    c_calls::call_all(handles, &mut Leaks(secrets));
}
