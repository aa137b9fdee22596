//! Running one check on every kind of slice and every back end.

use super::slices::{encode, integers, nibbles};
use crate::mismatch::{Mismatch, compare};
use ext_basis::{Backend, Element, Field, Order, Slices, Unit};

/// A check that suits any kind of slice.
pub(super) trait OnSlices {
    /// `units` takes coordinates, end to end, to a slice of this kind.
    fn check<U: Unit + PartialEq + From<u8>>(
        &self,
        field: &Field,
        slices: Slices<Element, U>,
        units: &dyn Fn(&[u64]) -> Vec<U>,
    ) -> Result<(), Mismatch>;

    /// Checks each kind that the field has. `operands` describes the case in an error.
    fn check_everywhere(&self, field: &Field, operands: &str) -> Result<(), Mismatch> {
        Backend::variants().try_for_each(|backend| {
            (self.check_kinds(&field.with_backend(backend))).map_err(|error| {
                Mismatch(format!("{error}, at {operands} in {field} on {backend:?}"))
            })
        })
    }

    fn check_kinds(&self, field: &Field) -> Result<(), Mismatch> {
        self.check(field, field.word_slices(), &<[u64]>::to_vec)?;
        for order in [Order::Native, Order::Fips, Order::Ghash] {
            self.check(field, field.byte_slices(order), &|words| {
                encode(field, order, words)
            })?;
        }
        if let Ok(slices) = field.u16_slices() {
            self.check(field, slices, &integers)?;
        }
        if let Ok(slices) = field.u32_slices() {
            self.check(field, slices, &integers)?;
        }
        if let Ok(slices) = field.nibble_slices() {
            self.check(field, slices, &nibbles)?;
        }
        Ok(())
    }
}

/// A mismatch in `operation`, unless its result `is_right`.
pub(super) fn holds(operation: &str, is_right: bool) -> Result<(), Mismatch> {
    compare(operation, &[is_right.into()], &[1])
}
