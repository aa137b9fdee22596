//! The elements that a field makes.

use super::Element;
use crate::Field;
use crate::{Error, Order};

// `from_…` takes the field, since that is what makes its elements.
#[allow(clippy::wrong_self_convention)]
impl Field {
    /// Zero.
    pub fn zero(&self) -> Element {
        Element::zero(self)
    }

    /// One. In a normal basis all its coordinates are set.
    pub fn one(&self) -> Element {
        Element::padded(self, self.tower().top().one.words())
    }

    /// α, x, or the root adjoined last. It generates the basis, but is often not primitive: in the field of AES
    /// its order is 51, not 255. For codes, see [`primitive_vartime`](Self::primitive_vartime).
    pub fn generator(&self) -> Element {
        Element::padded(self, self.tower().top().generator.words())
    }

    /// α or x, and then each adjoined root, with its degree over those before it. Only the command uses this.
    #[doc(hidden)]
    pub fn generators(&self) -> Vec<(Element, usize)> {
        let generators = self.tower().generators().into_iter();
        generators
            .map(|(root, degree)| (Element::padded(self, root.words()), degree))
            .collect()
    }

    /// The element whose coordinate i is bit i of these ⌈m/64⌉ little-endian words.
    ///
    /// # Errors
    /// If there are more or fewer, or a bit at or above the degree is set.
    pub fn from_words(&self, words: &[u64]) -> Result<Element, Error> {
        Error::check_length(self.words(), words.len())?;
        self.codec()
            .check(words)
            .map(|()| Element::padded(self, words))
    }

    /// Reads ⌈m/8⌉ bytes.
    ///
    /// # Errors
    /// If there are more or fewer, or a bit at or above the degree is set.
    pub fn from_bytes(&self, bytes: &[u8], order: Order) -> Result<Element, Error> {
        Element::read(self, |words| self.codec().read_bytes(order, bytes, words))
    }

    /// Reads hexadecimal text, which may have `0x`, underscores and spaces.
    ///
    /// # Errors
    /// If the text is not hexadecimal, or has bits at or above the degree.
    pub fn from_hex(&self, text: &str, order: Order) -> Result<Element, Error> {
        Element::read(self, |words| self.codec().read_hex(order, text, words))
    }

    /// The element with these [coefficients](Element::coefficients) over a lower level of this tower.
    ///
    /// # Errors
    /// Unless they all belong to one such level, and their number is the ratio of the degrees.
    #[doc(alias("from_components", "join", "pack"))]
    pub fn from_coefficients(&self, coefficients: &[Element]) -> Result<Element, Error> {
        let level = coefficients.first().map_or(self, Element::field);
        self.check_level(level)?;
        Error::check_length(self.degree() / level.degree(), coefficients.len())?;
        Element::read(self, |words| {
            coefficients
                .iter()
                .enumerate()
                .try_for_each(|(index, coefficient)| {
                    level.check_same(coefficient.field())?;
                    gf2_core::plan::append(words, index * level.degree(), coefficient.as_words());
                    Ok(())
                })
        })
    }

    /// `value` as an element of this tower, of which its field is a lower level.
    ///
    /// # Errors
    /// If its field is not such a level.
    pub fn embed(&self, value: &Element) -> Result<Element, Error> {
        self.check_level(value.field())
            .map(|()| Element::padded(self, value.as_words()))
    }
}
