//! Calls each function of the C library that handles secrets. The checks of constant time and of erasure both
//! watch these calls, and [`assert_covers_the_header`] keeps a new function from escaping them.

mod calls;
mod handles;
mod header;

pub use {calls::call_all, handles::Handles, header::assert_covers_the_header};

/// A check that supplies the secrets, and watches what the library does with them.
pub trait Observer {
    /// `count` secret values of `bits` bits, each in whole words. The bits above them are public zeros.
    fn secrets(&mut self, bits: usize, count: usize) -> Vec<u64>;

    /// Runs `call`, which calls the C function of this name once.
    fn watch(&mut self, function: &'static str, call: &mut dyn FnMut());
}
