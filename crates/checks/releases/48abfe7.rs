//! Known answers from release 48abfe7, for what users store and the command cannot show: the additive FFT's points and
//! basis, coordinates over a subfield, and containers in serde. The transcript has names, embeddings and primitive
//! elements.

use ext_basis::{AdditiveFft, Element, Embedding, Error, Field, Sliced, Vector};
use serde::de::DeserializeSeed;
use serde::ser::{Impossible, Serialize, SerializeSeq, Serializer};
use std::fmt::{self, Write};

const CANTOR: &str = "poly:0x11d/basis:0x1,0xd6,0x98,0x92,0x56,0xc8,0x58,0xe6";

fn field(name: &str) -> Field {
    name.parse().unwrap()
}

/// Values with coordinates all over the field.
fn values(field: &Field, count: usize) -> Vec<Element> {
    let degree = field.degree();
    let value = |index: usize| {
        let word = |first: usize| {
            ((index + first + 1) as u64).wrapping_mul(0x9e37_79b9_7f4a_7c15)
                >> (first + 64).saturating_sub(degree)
        };
        field.from_words(&Vec::from_iter((0..degree).step_by(64).map(word)))
    };
    (0..count).map(|index| value(index).unwrap()).collect()
}

/// A hash of all the coordinates, in order, so that a long answer fits a line.
fn digest(values: impl IntoIterator<Item = Element>) -> u64 {
    let words = values
        .into_iter()
        .flat_map(|value| value.as_words().to_vec());
    words.fold(1, |hash, word| {
        (hash ^ word)
            .wrapping_mul(0xbf58_476d_1ce4_e5b9)
            .rotate_left(29)
    })
}

#[test]
fn points_and_transforms() -> Result<(), Error> {
    for (name, size, expected) in [
        ("poly:0x11d", 256, [0x8caf506e9c4cf156, 0xfc76334bd50af18a]),
        (CANTOR, 256, [0x8caf506e9c4cf156, 0x7388a94407b71a61]),
        (
            "poly:0x11d/ext:y^2+0x2*y+0x80",
            1024,
            [0xf8c2affe29c0a1a8, 0xf4d58e7e40d8eda1],
        ),
        ("gnb:10:1", 1024, [0xf8c2affe29c0a1a8, 0xdb84392fd2b07e3a]),
        (
            "wiedemann:32",
            1024,
            [0xf8c2affe29c0a1a8, 0x3f07be4666ff2f1e],
        ),
        (
            "gnb:14:2/kummer",
            64,
            [0x3b4a3792adaaaea2, 0xb30813c013aa04c9],
        ),
        (
            "poly:64,4,3,1,0",
            1024,
            [0xf8c2affe29c0a1a8, 0x7ddda144304c5bf2],
        ),
        ("ghash", 1024, [0x0045cbcdaff59361, 0x83894630c15607b7]),
        ("gnb:131:2", 16, [0xc179d5a717c889e2, 0x9e65d130638db6aa]),
    ] {
        let field = field(name);
        let fft = <AdditiveFft>::new(&field, size)?;
        let points = (0..size as u64).map(|index| fft.point(index).unwrap());
        let mut transformed = Vector::new(&field, &values(&field, size))?;
        fft.forward(&mut transformed, &values(&field, 1)[0])?;
        assert_eq!(
            [digest(points), digest(transformed.iter())],
            expected,
            "{name}"
        );
    }
    Ok(())
}

#[test]
fn bases_and_coordinates_over_subfields() -> Result<(), Error> {
    for (small, large, expected) in [
        ("aes", "ghash", [0x70c0441ee9b8174d, 0x6e0fa3f0ded52fef]),
        (
            "gnb:2:1",
            "gnb:10:1",
            [0xb3fd15ab3592aab6, 0x2360eb25b5a4206d],
        ),
        (
            "gnb:14:2",
            "gnb:14:2/kummer",
            [0x4fed3a661c4c44ae, 0x5d03d98fd93df548],
        ),
        (
            "poly:3,1,0",
            "gnb:14:2/kummer",
            [0x8fe13f150a82efe3, 0x2a5f7b246a1878ac],
        ),
        (
            "wiedemann:8",
            "wiedemann:128",
            [0x30c02216e15427c1, 0x17a561311d215501],
        ),
        (
            "poly:4,1,0",
            CANTOR,
            [0x39c9cb721eb08eda, 0xc0866fc94cb80082],
        ),
        (
            "gnb:2:1",
            "gnb:2:1/as/basis:0x6,0x1,0xf,0x4",
            [0xa5ec1a58221cb0eb, 0x2e3428511ec4d39d],
        ),
    ] {
        let embedding = <Embedding>::new(&field(small), &field(large))?;
        let coordinates = embedding.coordinates(&values(embedding.target(), 1)[0])?;
        assert_eq!(
            [digest(embedding.basis()), digest(coordinates)],
            expected,
            "{small} in {large}"
        );
    }
    Ok(())
}

#[test]
fn containers_in_serde() -> Result<(), Error> {
    fn assert_stored(container: impl Serialize, json: &str, binary: &str) {
        assert_eq!(serde_json::to_string(&container).unwrap(), json);
        let mut calls = Binary(String::new());
        container.serialize(&mut calls).unwrap();
        assert_eq!(calls.0, binary);
    }
    let field = field("gnb:10:1");
    let (json, binary) = (r#"["0x001","0x2a5"]"#, "Some(2): [01, 00] [a5, 02]");
    let vector = Vector::from_words(&field, &[0x1, 0x2a5])?;
    let sliced = Sliced::from_words(&field, &[0x1, 0x2a5])?;
    assert_stored(&vector, json, binary);
    assert_stored(&sliced, json, binary);
    assert_stored(sliced.view(1..)?, r#"["0x2a5"]"#, "Some(1): [a5, 02]");
    assert_stored(vector.view(..0)?, "[]", "Some(0):");
    let reader = || serde_json::Deserializer::from_str(json);
    assert_eq!(
        Vector::seed(&field).deserialize(&mut reader()).unwrap(),
        vector
    );
    assert_eq!(
        Sliced::seed(&field).deserialize(&mut reader()).unwrap(),
        sliced
    );
    Ok(())
}

/// Stands for a binary format. It writes down each sequence's length and each string of bytes, and refuses all else.
struct Binary(String);

macro_rules! refuse {
    ($($method:ident $(<$generic:ident>)? ($($argument:ty),*) -> $result:ty;)*) => {$(
        fn $method$(<$generic: Serialize + ?Sized>)?(self, $(_: $argument),*) -> Result<$result, fmt::Error> {
            Err(fmt::Error)
        }
    )*};
}

type Never = Impossible<(), fmt::Error>;

impl Serializer for &mut Binary {
    type Ok = ();
    type Error = fmt::Error;
    type SerializeSeq = Self;
    type SerializeTuple = Never;
    type SerializeTupleStruct = Never;
    type SerializeTupleVariant = Never;
    type SerializeMap = Never;
    type SerializeStruct = Never;
    type SerializeStructVariant = Never;

    fn is_human_readable(&self) -> bool {
        false
    }

    fn serialize_seq(self, len: Option<usize>) -> Result<Self, fmt::Error> {
        write!(self.0, "{len:?}:").map(|()| self)
    }

    fn serialize_bytes(self, bytes: &[u8]) -> fmt::Result {
        write!(self.0, " {bytes:02x?}")
    }

    refuse! {
        serialize_bool(bool) -> (); serialize_char(char) -> (); serialize_str(&str) -> ();
        serialize_i8(i8) -> (); serialize_i16(i16) -> (); serialize_i32(i32) -> (); serialize_i64(i64) -> ();
        serialize_u8(u8) -> (); serialize_u16(u16) -> (); serialize_u32(u32) -> (); serialize_u64(u64) -> ();
        serialize_f32(f32) -> (); serialize_f64(f64) -> ();
        serialize_none() -> (); serialize_some<T>(&T) -> ();
        serialize_unit() -> (); serialize_unit_struct(&str) -> (); serialize_unit_variant(&str, u32, &str) -> ();
        serialize_newtype_struct<T>(&str, &T) -> (); serialize_newtype_variant<T>(&str, u32, &str, &T) -> ();
        serialize_tuple(usize) -> Never; serialize_tuple_struct(&str, usize) -> Never;
        serialize_tuple_variant(&str, u32, &str, usize) -> Never; serialize_map(Option<usize>) -> Never;
        serialize_struct(&str, usize) -> Never; serialize_struct_variant(&str, u32, &str, usize) -> Never;
    }
}

impl SerializeSeq for &mut Binary {
    type Ok = ();
    type Error = fmt::Error;

    fn serialize_element<T: Serialize + ?Sized>(&mut self, value: &T) -> fmt::Result {
        value.serialize(&mut **self)
    }

    fn end(self) -> fmt::Result {
        Ok(())
    }
}
