//! Orders in compile-time fields, by way of their run-time twins.

use super::{Gf, Spec, binary_field::embedded};
use crate::{Element, Error};

impl<S: Spec, const WORDS: usize> Gf<S, WORDS> {
    fn twin(&self) -> Element {
        Self::field()
            .from_words(self.as_words())
            .expect("it is the same field")
    }

    /// See [`Field::primitive_vartime`](crate::Field::primitive_vartime).
    pub fn primitive_vartime() -> Result<Self, Error> {
        Ok(embedded(Self::field().primitive_vartime()?.as_words()))
    }

    /// See [`Element::order_vartime`].
    pub fn order_vartime(&self) -> Result<Vec<u64>, Error> {
        self.twin().order_vartime()
    }

    /// See [`Element::minimal_polynomial_vartime`].
    pub fn minimal_polynomial_vartime(&self) -> Vec<u64> {
        self.twin().minimal_polynomial_vartime()
    }
}
