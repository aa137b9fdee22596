//! Lists of secret elements.

use ext_basis::Element;
use std::ops::Deref;
use zeroize::Zeroize;

/// Elements whose memory is wholly cleared when they are dropped. `Zeroizing` would clear only their coordinates,
/// but an element also has spare room, which holds whatever lay on the stack where it was made.
pub(crate) struct Elements(pub(crate) Vec<Element>);

impl Deref for Elements {
    type Target = [Element];

    fn deref(&self) -> &[Element] {
        &self.0
    }
}

impl Drop for Elements {
    fn drop(&mut self) {
        self.0.clear();
        self.0.spare_capacity_mut().zeroize();
    }
}
