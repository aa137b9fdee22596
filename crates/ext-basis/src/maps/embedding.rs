//! A field as a subfield of another: [`Embedding`].

use super::{LinearImage, relative};
use crate::bulk::{Bulk, Form, Values};
use crate::{BinaryField, Element, Error, Field, FieldElement, Slices, Unit};
use ext_basis_model::algebra::{Bits, Matrix};
use ext_basis_model::iso;
use std::{fmt, sync::OnceLock};

/// An embedding of a field, with elements of type `A`, in one whose degree is a multiple of its own, with
/// elements of type `B`.
///
/// Finding it handles public data; applying it takes constant time.
///
/// ```
/// use ext_basis::{Embedding, field};
///
/// field!(Aes = "poly:0x11b");
/// field!(Ghash = "poly:128,7,2,1,0");
/// let embedding = Embedding::<Aes, Ghash>::between();
/// let product = embedding.apply(&Aes::from(0x57))? * embedding.apply(&Aes::from(0x83))?;
/// assert_eq!(embedding.restrict(&product)?.unwrap(), Aes::from(0xc1));
/// assert!(bool::from(embedding.restrict(&Ghash::GENERATOR)?.is_none()));
/// # Ok::<(), ext_basis::Error>(())
/// ```
///
/// # Errors
/// Every method that returns a `Result` refuses values of another field, and containers or slices of different
/// lengths.
#[derive(Clone)]
#[doc(alias("subfield", "extension"))]
pub struct Embedding<A = Element, B = Element> {
    pub(super) map: LinearImage,
    pub(super) zeros: (A, B),
    pub(super) decomposition: OnceLock<relative::Decomposition>,
}

impl<A: FieldElement, B: FieldElement> Embedding<A, B> {
    /// The library's own embedding, the same on every CPU and in every release. From a level of the tower
    /// `to`, it keeps each element, and so its coordinates unless a `basis` step follows. Otherwise it sends the
    /// root of the subfield's
    /// [hub](crate::Isomorphism::new) modulus to the least of its roots in `to`.
    ///
    /// # Errors
    /// If one degree does not divide the other, or a type cannot hold its field's elements.
    pub fn new(from: &Field, to: &Field) -> Result<Self, Error> {
        let zeros = Self::zeros(from, to)?;
        Ok(Self::from_matrix(from, to, zeros, default_matrix(from, to)))
    }

    /// The embedding that sends the [generator](Field::generator) of `from` to `root`, which is public. If
    /// several do, this is the library's own after the fewest squarings.
    ///
    /// # Errors
    /// As for [`new`](Self::new), or if no embedding does that.
    pub fn with_root(from: &Field, to: &Field, root: &B) -> Result<Self, Error> {
        let zeros = Self::zeros(from, to)?;
        root.check_in(to)?;
        let matrix = iso::pinned_embedding(
            &default_matrix(from, to),
            from.tower().top(),
            &Bits::from_words(root.words()),
        );
        Ok(Self::from_matrix(
            from,
            to,
            zeros,
            matrix.ok_or(Error::WrongRoot)?,
        ))
    }

    fn zeros(from: &Field, to: &Field) -> Result<(A, B), Error> {
        if !to.degree().is_multiple_of(from.degree()) {
            return Err(Error::NoEmbedding {
                from: from.degree(),
                to: to.degree(),
            });
        }
        Ok((A::zero_in(from)?, B::zero_in(to)?))
    }

    fn from_matrix(from: &Field, to: &Field, zeros: (A, B), matrix: Matrix) -> Self {
        Self {
            map: LinearImage::new(from, to, matrix),
            zeros,
            decomposition: OnceLock::new(),
        }
    }

    /// The subfield.
    pub fn source(&self) -> &Field {
        &self.map.from
    }

    /// The large field.
    pub fn target(&self) -> &Field {
        &self.map.to
    }

    /// The image of an element.
    pub fn apply(&self, value: &A) -> Result<B, Error> {
        self.map.apply(value, &self.zeros.1)
    }

    /// The images of the elements of a container or a view.
    pub fn apply_all<F: Form>(&self, values: &impl Values<F, A>) -> Result<Bulk<F, B>, Error> {
        self.source().check_same(values.span().field)?;
        Bulk::image(self.target(), values, Some(&self.map))
    }

    /// Sets `out`, a slice of the kind `to`, to the images of `values`, a slice of the kind `from`.
    pub fn apply_slice<U: Unit, V: Unit>(
        &self,
        from: &Slices<A, U>,
        values: &[U],
        to: &Slices<B, V>,
        out: &mut [V],
    ) -> Result<(), Error> {
        self.map.apply_slice((from, values), (to, out))
    }
}

fn default_matrix(from: &Field, to: &Field) -> Matrix {
    let inclusion = to.tower().inclusion(from.name());
    inclusion.unwrap_or_else(|| iso::default_embedding(from.hub(), to.tower().top()))
}

impl<A: BinaryField, B: BinaryField> Embedding<A, B> {
    /// The [library's own embedding](Self::new) of one [`field!`](crate::field) type in another. A degree that
    /// does not divide the other is a compile error.
    pub fn between() -> Self {
        const {
            assert!(
                B::DEGREE.is_multiple_of(A::DEGREE),
                "the degree of a subfield must divide that of the field"
            )
        };
        Self::new(&A::field(), &B::field())
            .expect("the degree divides, and each type holds its own field")
    }
}

impl<A, B> fmt::Debug for Embedding<A, B> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Embedding")
            .field("from", &self.map.from)
            .field("to", &self.map.to)
            .finish_non_exhaustive()
    }
}
