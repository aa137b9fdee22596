//! Elements in serde: `0x` and all the digits in readable formats, and bytes in the others.
//! Both are in native order.

use crate::Order;
use crate::encoding::Codec;
use core::fmt;
use serde::de::{self, Deserializer, Visitor};
use serde::ser::{self, Serializer};

impl Codec {
    pub(crate) fn serialize<S: Serializer>(
        self,
        words: &[u64],
        serializer: S,
    ) -> Result<S::Ok, S::Error> {
        if serializer.is_human_readable() {
            return serializer.collect_str(&format_args!("0x{}", self.hex(Order::Native, words)));
        }
        let bytes = &mut [0; 512][..self.degree.div_ceil(8)];
        self.write_bytes(Order::Native, words, bytes)
            .map_err(ser::Error::custom)?;
        serializer.serialize_bytes(bytes)
    }

    /// Deserialises coordinates into `words`, which must be zero on entry.
    pub(crate) fn deserialize<'de, D: Deserializer<'de>>(
        self,
        words: &mut [u64],
        deserializer: D,
    ) -> Result<(), D::Error> {
        match deserializer.is_human_readable() {
            true => deserializer.deserialize_str(Coordinates(self, words)),
            false => deserializer.deserialize_bytes(Coordinates(self, words)),
        }
    }
}

/// The visitor that decodes hex text or bytes into an element's words.
struct Coordinates<'a>(Codec, &'a mut [u64]);

impl Visitor<'_> for Coordinates<'_> {
    type Value = ();

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "an element of GF(2^{})", self.0.degree)
    }

    fn visit_str<E: de::Error>(self, text: &str) -> Result<(), E> {
        self.0
            .read_hex(Order::Native, text, self.1)
            .map_err(E::custom)
    }

    fn visit_bytes<E: de::Error>(self, bytes: &[u8]) -> Result<(), E> {
        self.0
            .read_bytes(Order::Native, bytes, self.1)
            .map_err(E::custom)
    }
}
