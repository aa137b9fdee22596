//! Traits of other crates, each behind its feature.

#[cfg(feature = "rand_core")]
impl crate::Field {
    /// A uniformly random element.
    pub fn random<R: rand_core::Rng + ?Sized>(&self, rng: &mut R) -> super::Element {
        let Ok(element) = self.try_random(rng);
        element
    }

    /// A uniformly random element.
    ///
    /// # Errors
    /// If the generator fails.
    pub fn try_random<R: rand_core::TryRng + ?Sized>(
        &self,
        rng: &mut R,
    ) -> Result<super::Element, R::Error> {
        super::Element::read(self, |words| self.codec().randomise(rng, words))
    }
}

#[cfg(feature = "zeroize")]
impl zeroize::Zeroize for super::Element {
    fn zeroize(&mut self) {
        self.as_words_mut().zeroize();
    }
}

#[cfg(feature = "serde")]
mod serde_impls {
    use crate::{Element, Field};
    use serde::de::{self, DeserializeSeed, Visitor};
    use serde::{Deserialize, Deserializer, Serialize, Serializer};

    /// A field is serialised as its resolved name.
    impl Serialize for Field {
        fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
            serializer.serialize_str(self.name())
        }
    }

    impl<'de> Deserialize<'de> for Field {
        fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
            struct Name;

            impl Visitor<'_> for Name {
                type Value = Field;

                fn expecting(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                    f.write_str("the name of a field")
                }

                fn visit_str<E: de::Error>(self, name: &str) -> Result<Field, E> {
                    Field::new(name).map_err(E::custom)
                }
            }
            deserializer.deserialize_str(Name)
        }
    }

    /// An element is serialised as its coordinates alone, as for a compile-time field. To deserialise one, use `&Field`
    /// as a `DeserializeSeed`.
    impl Serialize for Element {
        fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
            self.field().codec().serialize(self.as_words(), serializer)
        }
    }

    impl<'de> DeserializeSeed<'de> for &Field {
        type Value = Element;

        fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<Element, D::Error> {
            Element::read(self, |words| self.codec().deserialize(words, deserializer))
        }
    }
}
