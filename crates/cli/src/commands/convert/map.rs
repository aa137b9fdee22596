//! The maps that `convert` applies.

use anyhow::{Context, Result};
use ext_basis::{Element, Embedding, Field, Isomorphism};

/// A map from a field to one that is no smaller.
pub(super) enum Map {
    Isomorphism(Box<Isomorphism>),
    Embedding(Box<Embedding>),
    /// The map that keeps each element: the embeddings of one field in the small and in the large one.
    Keeping(Box<[Embedding; 2]>),
}

impl Map {
    /// The library's own map, or the one that sends the generator of `small` to `root`.
    pub(super) fn new(small: &Field, large: &Field, root: Option<&Element>) -> Result<Self> {
        Ok(match (small.degree() == large.degree(), root) {
            (true, None) => Self::Isomorphism(Isomorphism::new(small, large)?.into()),
            (true, Some(root)) => {
                Self::Isomorphism(Isomorphism::with_root(small, large, root)?.into())
            }
            (false, None) => Self::Embedding(Embedding::new(small, large)?.into()),
            (false, Some(root)) => {
                Self::Embedding(Embedding::with_root(small, large, root)?.into())
            }
        })
    }

    /// The map that changes only coordinates. There is one if `small`, without its final `basis` steps, is `large` or
    /// one of its levels.
    ///
    /// Pinning the generator to itself would not do: a generator in a proper subfield leaves several maps.
    pub(super) fn keeping(small: &Field, large: &Field) -> Result<Option<Self>> {
        let levels = |field: &Field| std::iter::successors(Some(field.clone()), Field::below);
        let same_field = levels(small).take_while(|level| level.degree() == small.degree());
        let Some(shared) = same_field
            .last()
            .filter(|shared| levels(large).any(|level| level == *shared))
        else {
            return Ok(None);
        };
        let embeddings = [
            Embedding::new(&shared, small)?,
            Embedding::new(&shared, large)?,
        ];
        Ok(Some(Self::Keeping(embeddings.into())))
    }

    /// The image of a value of either field in the other.
    pub(super) fn apply(&self, value: &Element) -> Result<Element> {
        Ok(match self {
            Self::Isomorphism(map) => map.apply(value)?,
            Self::Embedding(map) if value.field() == map.source() => map.apply(value)?,
            Self::Embedding(map) => restrict(map, value)?,
            Self::Keeping(embeddings) => {
                let [small, large] = &**embeddings;
                let (from, to) = if value.field() == small.target() {
                    (small, large)
                } else {
                    (large, small)
                };
                to.apply(&restrict(from, value)?)?
            }
        })
    }

    /// The images of the basis elements of `small`.
    pub(super) fn rows(&self, small: &Field) -> Result<Vec<Element>> {
        let row = |i: usize| {
            let mut words = vec![0; small.degree().div_ceil(64)];
            words[i / 64] = 1 << (i % 64);
            self.apply(&small.from_words(&words)?)
        };
        (0..small.degree()).map(row).collect()
    }
}

fn restrict(embedding: &Embedding, value: &Element) -> Result<Element> {
    embedding.restrict(value)?.into_option().with_context(|| {
        format!(
            "the value lies outside the subfield of degree {}",
            embedding.source().degree()
        )
    })
}
