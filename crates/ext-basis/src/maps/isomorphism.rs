//! Maps between two bases of one field.

use crate::bulk::{Bulk, Form};
use crate::{Batch, BinaryField, Element, Error, Field, FieldElement, Slices, Unit};
use crate::{maps::LinearImage, slices::map_slices};
use ext_basis_model::algebra::{Bits, Matrix};
use ext_basis_model::iso;
use std::fmt;

/// An isomorphism between two fields of one degree, from elements of type `A` to type `B`.
///
/// Finding it handles public data; applying it takes constant time.
///
/// ```
/// use ext_basis::{Element, Field, Isomorphism};
///
/// let (aes, tower): (Field, Field) = ("poly:0x11b".parse()?, "gnb:2:1/witt".parse()?);
/// let map: Isomorphism = Isomorphism::new(&aes, &tower)?;
/// let (a, b) = (aes.from_words(&[0x57])?, aes.from_words(&[0x83])?);
/// let product = (map.apply(&a)? * map.apply(&b)?)?;
/// assert_eq!(map.inverse().apply(&product)?.to_string(), "0xc1");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone)]
#[doc(alias("change_of_basis", "basis_conversion", "convert"))]
pub struct Isomorphism<A = Element, B = Element> {
    map: LinearImage,
    zeros: (A, B),
}

const SIZED: &str = "the table has the degree of both fields";

impl<A: FieldElement, B: FieldElement> Isomorphism<A, B> {
    /// The library's own map, the same on every CPU and in every release.
    ///
    /// These maps agree with each other: going from X to Y and on to Z is going from X to Z, and
    /// coming back is the identity. For two [`field!`](crate::field) types, see
    /// [`between`](Self::between).
    ///
    /// # Errors
    /// If the degrees differ, or a type cannot hold its field's elements.
    pub fn new(from: &Field, to: &Field) -> Result<Self, Error> {
        let zeros = Self::zeros(from, to)?;
        Ok(Self::from_matrix(
            from,
            to,
            zeros,
            from.hub().to_hub.then(&to.hub().from_hub),
        ))
    }

    /// The map that sends the [generator](Field::generator) of `from` to `root`, as standards pin
    /// theirs. The root is public. If the generator lies in a subfield, several maps do that: this
    /// is the library's own, followed by the fewest squarings.
    ///
    /// # Errors
    /// As for [`new`](Self::new), or if no isomorphism does that.
    pub fn with_root(from: &Field, to: &Field, root: &B) -> Result<Self, Error> {
        let zeros = Self::zeros(from, to)?;
        root.check_in(to)?;
        let matrix = iso::pinned_map(
            from.tower().top(),
            to.tower().top(),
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
        if from.degree() != to.degree() {
            return Err(Error::DegreeMismatch {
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
        }
    }

    /// The field that it maps from.
    pub fn source(&self) -> &Field {
        &self.map.from
    }

    /// The field that it maps to.
    pub fn target(&self) -> &Field {
        &self.map.to
    }

    /// The map back.
    #[must_use]
    pub fn inverse(&self) -> Isomorphism<B, A> {
        let matrix = self
            .map
            .matrix
            .inverse()
            .expect("an isomorphism is one to one");
        Isomorphism::from_matrix(
            &self.map.to,
            &self.map.from,
            (self.zeros.1.clone(), self.zeros.0.clone()),
            matrix,
        )
    }

    /// The image of an element.
    ///
    /// # Errors
    /// If it is not in the source field.
    pub fn apply(&self, value: &A) -> Result<B, Error> {
        self.map.apply(value, &self.zeros.1)
    }

    /// The images of the elements of a [`Sliced`](crate::Sliced) or a [`Vector`](crate::Vector).
    ///
    /// # Errors
    /// If they are not in the source field.
    pub fn apply_all<F: Form>(&self, values: &Bulk<F, A>) -> Result<Bulk<F, B>, Error> {
        self.map.from.check_same(values.field())?;
        Bulk::image(self.target(), values, Some(&self.map))
    }

    /// Sets `out`, a slice of the kind `to`, to the images of `values`, a slice of the kind `from`.
    ///
    /// # Errors
    /// As for [`Slices`].
    pub fn apply_slice<U: Unit, V: Unit>(
        &self,
        from: &Slices<A, U>,
        values: &[U],
        to: &Slices<B, V>,
        out: &mut [V],
    ) -> Result<(), Error> {
        self.map.apply_slice((from, values), (to, out))
    }

    /// [`apply_slice`](Self::apply_slice) in place.
    ///
    /// # Errors
    /// As for [`Slices`].
    pub fn apply_slice_assign<U: Unit>(
        &self,
        from: &Slices<A, U>,
        values: &mut [U],
        to: &Slices<B, U>,
    ) -> Result<(), Error> {
        from.zero()
            .check_in(self.source())
            .and(to.zero().check_in(self.target()))?;
        map_slices(
            (&[&self.map.table], to.update_kernel()),
            (from.format(), None),
            (to.format(), from.converted(values, to)?),
        );
        Ok(())
    }
}

impl<A: BinaryField, B: BinaryField> Isomorphism<A, B> {
    /// The [library's own map](Self::new) between two [`field!`](crate::field) types. Different
    /// degrees are a compile error.
    ///
    /// ```
    /// use ext_basis::{Isomorphism, field};
    ///
    /// field!(Aes = "poly:0x11b");
    /// field!(Tower = "gnb:2:1/witt");
    /// let map = Isomorphism::<Aes, Tower>::between();
    /// assert_eq!(map.apply(&Aes::ONE)?, Tower::ONE);
    /// # Ok::<(), ext_basis::Error>(())
    /// ```
    pub fn between() -> Self {
        const {
            assert!(
                A::DEGREE == B::DEGREE,
                "fields of different degrees are not isomorphic"
            )
        };
        Self::new(&A::field(), &B::field())
            .expect("the degrees agree, and each type holds its own field")
    }

    /// [`with_root`](Self::with_root) between two [`field!`](crate::field) types. Different degrees
    /// are a compile error.
    ///
    /// # Errors
    /// If no isomorphism sends the generator of `A` to `root`.
    pub fn between_with_root(root: &B) -> Result<Self, Error> {
        const {
            assert!(
                A::DEGREE == B::DEGREE,
                "fields of different degrees are not isomorphic"
            )
        };
        Self::with_root(&A::field(), &B::field(), root)
    }

    /// The images of the elements of a batch.
    pub fn apply_batch(&self, values: &Batch<A>) -> Batch<B> {
        let mut images = Batch::ZERO;
        self.map
            .table
            .apply_sliced(
                self.map.from.backend(),
                values.planes(),
                images.planes_mut(),
            )
            .expect(SIZED);
        images
    }
}

impl<A, B> fmt::Debug for Isomorphism<A, B> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Isomorphism")
            .field("from", &self.map.from)
            .field("to", &self.map.to)
            .finish_non_exhaustive()
    }
}
