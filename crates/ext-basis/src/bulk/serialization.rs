//! Containers in serde: a sequence of elements, as a `Vec` of them is.

use super::{Bulk, Form, View};
use crate::{BinaryField, Field, FieldElement};
use core::{fmt, marker::PhantomData};
use serde::de::{self, DeserializeSeed, SeqAccess, Visitor};
use serde::{Deserialize, Deserializer, Serialize, Serializer};

/// The elements alone. For a run-time field, read them with [`Bulk::seed`].
impl<F: Form, E: FieldElement + Serialize> Serialize for Bulk<F, E> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq(self.iter())
    }
}

impl<F: Form, E: FieldElement + Serialize> Serialize for View<'_, F, E> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq(self.iter())
    }
}

impl<'de, F: Form, E: BinaryField + Deserialize<'de>> Deserialize<'de> for Bulk<F, E> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        Sequence(&E::field(), PhantomData::<E>, PhantomData).deserialize(deserializer)
    }
}

#[cfg(feature = "std")]
impl<F: Form> Bulk<F, crate::Element> {
    /// Reads a container of `field`.
    pub fn seed<'de>(field: &Field) -> impl DeserializeSeed<'de, Value = Self> {
        Sequence(field, field, PhantomData)
    }
}

/// A field, and the seed of one element.
struct Sequence<'a, Seed, F>(&'a Field, Seed, PhantomData<F>);

impl<'de, F: Form, Seed: DeserializeSeed<'de, Value: FieldElement> + Copy> DeserializeSeed<'de>
    for Sequence<'_, Seed, F>
{
    type Value = Bulk<F, Seed::Value>;

    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<Self::Value, D::Error> {
        deserializer.deserialize_seq(self)
    }
}

impl<'de, F: Form, Seed: DeserializeSeed<'de, Value: FieldElement> + Copy> Visitor<'de>
    for Sequence<'_, Seed, F>
{
    type Value = Bulk<F, Seed::Value>;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "a sequence of elements of GF(2^{})", self.0.degree())
    }

    /// A length that the input only claims reserves no memory.
    fn visit_seq<A: SeqAccess<'de>>(self, mut sequence: A) -> Result<Self::Value, A::Error> {
        let mut values = Bulk::zeros(self.0, 0).map_err(de::Error::custom)?;
        while let Some(element) = sequence.next_element_seed(self.1)? {
            values.push(&element).map_err(de::Error::custom)?;
        }
        Ok(values)
    }
}
