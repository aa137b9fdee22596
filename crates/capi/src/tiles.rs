//! Arrays go through the library a tile at a time. Each tile is read whole before it is written,
//! which makes calls in place sound, and memory does not grow with the length.

use crate::boundary;
use crate::field::size;
use crate::status::*;
use ext_basis::{Element, Field, Vector};
use zeroize::Zeroizing;

/// Elements in a tile of a long array.
const TILE: usize = 4096;
/// Shorter arrays go element by element, since a vector may compute 512 whatever its length.
const SHORT: usize = 16;

/// A bit for each element, which is as secret as the element.
pub(crate) type Mask = Zeroizing<Vec<u64>>;

/// An [`Element`] or a [`Vector`], where their methods differ.
pub(crate) trait Tile: Sized {
    fn load(field: &Field, words: &[u64]) -> Result<Self>;
    fn zeros(&self) -> Mask;
    fn traces(&self) -> Mask;
}

impl Tile for Element {
    fn load(field: &Field, words: &[u64]) -> Result<Self> {
        Ok(field.from_words(words)?)
    }

    fn zeros(&self) -> Mask {
        vec![self.is_zero().unwrap_u8().into()].into()
    }

    fn traces(&self) -> Mask {
        vec![self.trace().unwrap_u8().into()].into()
    }
}

impl Tile for Vector {
    fn load(field: &Field, words: &[u64]) -> Result<Self> {
        Ok(Self::from_words(field, words)?)
    }

    fn zeros(&self) -> Mask {
        self.is_zero().into()
    }

    fn traces(&self) -> Mask {
        self.trace().into()
    }
}

/// The result for one tile.
pub(crate) enum Computed {
    One(Element),
    Many(Zeroizing<Vec<u64>>),
}

pub(crate) fn is_single(field: &Field, tile: &[u64]) -> bool {
    tile.len() == size(field)
}

/// The words in each tile of an array of `len` words.
fn tile_len(field: &Field, len: usize) -> usize {
    size(field) * if len < SHORT * size(field) { 1 } else { TILE }
}

/// Sets each tile of `out` to what `compute` makes of the inputs' tiles and the index of their
/// first element. Arguments are checked before anything is written.
pub(crate) unsafe fn for_each<const N: usize>(
    field: &Field,
    out: *mut u64,
    inputs: [*const u64; N],
    len: usize,
    mut compute: impl FnMut(usize, [&[u64]; N]) -> Result<Computed>,
) -> Result {
    let (size, step) = (size(field), tile_len(field, len));
    require(len.is_multiple_of(size), EXT_BASIS_WRONG_LENGTH)?;
    boundary::check(out, len)?;
    for input in inputs {
        boundary::same_or_apart(input, out, len)?;
        let elements = boundary::slice(input, len)?.chunks_exact(size);
        let top = elements.fold(0, |any, element| any | element[size - 1]);
        // The barrier keeps the secret bits out of the comparison.
        let excess = std::hint::black_box(top >> ((field.degree() - 1) % 64) >> 1);
        require(excess == 0, EXT_BASIS_EXCESS_BITS)?;
    }
    for start in (0..len).step_by(step) {
        let words = step.min(len - start);
        let mut tiles = [&[][..]; N];
        for (tile, input) in tiles.iter_mut().zip(inputs) {
            *tile = boundary::slice(input.add(start), words)?;
        }
        match compute(start / size, tiles)? {
            Computed::One(value) => boundary::write(out.add(start), words, value.as_words())?,
            Computed::Many(values) => boundary::write(out.add(start), words, &values)?,
        }
    }
    Ok(())
}

/// [`for_each`] with an expression that suits both elements and vectors.
macro_rules! map {
    ($field:expr, $out:ident, $len:ident, |$($input:ident),+| $result:expr) => {{
        let field = $field;
        tiles::for_each(field, $out, [$($input),+], $len, |_, [$($input),+]| {
            Ok(if $(tiles::is_single(field, $input))&&+ {
                $(let $input: &ext_basis::Element = &Tile::load(field, $input)?;)+
                tiles::Computed::One($result)
            } else {
                $(let $input: &ext_basis::Vector = &Tile::load(field, $input)?;)+
                tiles::Computed::Many($result.to_words().into())
            })
        })
    }};
}
pub(crate) use map;

/// The mask of the elements of an array that pass a test.
pub(crate) unsafe fn mask(
    field: &Field,
    array: *const u64,
    len: usize,
    test_one: fn(&Element) -> Mask,
    test_many: fn(&Vector) -> Mask,
) -> Result<Mask> {
    require(len.is_multiple_of(size(field)), EXT_BASIS_WRONG_LENGTH)?;
    let (array, step) = (boundary::slice(array, len)?, tile_len(field, len));
    let mut mask = Mask::new(vec![0; (len / size(field)).div_ceil(64)]);
    for (index, tile) in array.chunks(step).enumerate() {
        let bits = if is_single(field, tile) {
            test_one(&Tile::load(field, tile)?)
        } else {
            test_many(&Tile::load(field, tile)?)
        };
        let first = index * step / size(field);
        for (word, bits) in mask[first / 64..].iter_mut().zip(bits.iter()) {
            *word |= bits << (first % 64);
        }
    }
    Ok(mask)
}
