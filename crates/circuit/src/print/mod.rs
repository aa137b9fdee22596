//! One printer for each kind of target.
//!
//! Every routine is a C function of six pointers: `(result, a, b, spills, c, d)`. It works on one register's width
//! of each plane. Planes lie 64 bytes apart unless they are packed, as spill slots always are.

pub(crate) mod neon;
pub(crate) mod rust;
pub(crate) mod x86;
mod x86_addresses;

use crate::allocate::Address;
use crate::{Packing, Target};

/// The bytes in a plane.
pub(crate) const PLANE: usize = 64;

/// Which of the six pointers leads to an address, and by what offset in bytes.
fn locate(address: Address, target: Target, packing: Packing) -> (usize, usize) {
    let (pointer, index, is_packed) = match address {
        Address::Output(plane) => (0, plane, packing.output),
        Address::Input(port, plane) => (
            [1, 2, 4, 5][port as usize],
            plane,
            packing.inputs[port as usize],
        ),
        Address::Slot(slot) => (3, slot, true),
    };
    (
        pointer,
        index
            * if is_packed {
                target.register_bytes()
            } else {
                PLANE
            },
    )
}

/// Appends one line to a `String`, which cannot fail.
macro_rules! line {
    ($text:expr, $($format:tt)*) => {{
        use std::fmt::Write;
        let _ = writeln!($text, $($format)*);
    }};
}
use line;
