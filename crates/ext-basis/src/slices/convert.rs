//! Linear maps from the slices of one field to those of another.

use super::kernels::{TILE, with_tiles};
use super::{Slices, Unit};
use crate::algorithms::take;
use crate::fixed::{HasSpec, Spec};
use crate::layouts::{Format, MOST_WORDS, Twist};
use crate::{BinaryField, Error};
use gf2_core::Dense;
use gf2_core::plan::{self, CHUNK, MapsOf, Update, UpdateKernel};

/// Writes to `out` the images of `values`, or of `out` itself, under each of `tables` in turn. All but the first
/// are square. `kernel` is the one for the target field, if its elements are short enough to have one.
#[cfg_attr(not(feature = "std"), inline)]
pub(crate) fn map_slices(
    (tables, kernel): (&[&Dense], Option<UpdateKernel>),
    (from, values): (Format, Option<&[u8]>),
    (to, out): (Format, &mut [u8]),
) {
    let backend = to.backend;
    let is_plain = |format: Format| format.twist() == Twist::None && format.size() == to.size();
    if let Some(kernel) = kernel
        && to.size() != 3
        && is_plain(from)
        && is_plain(to)
    {
        let size = kernel.size();
        for (index, table) in tables.iter().enumerate() {
            let blocks = table.parts().2;
            let matrices: super::scaling::Matrices =
                core::array::from_fn(|i| blocks.get(i / size).map_or(0, |block| block.0[i % size]));
            kernel.run(
                backend,
                MapsOf::Matrices(&matrices),
                out,
                values
                    .filter(|_| index == 0)
                    .map_or(Update::InPlace, Update::Assign),
            );
        }
        return;
    }
    let count = TILE / to.words() * CHUNK;
    with_tiles(|[for_values, for_out], scratch| {
        let ([unmapped, mapped], scratch) = take(scratch, TILE);
        for (first, out) in (0..).step_by(count).zip(out.chunks_mut(to.bytes(count))) {
            let count = to.count(out.len());
            let words = from.read(
                values.map_or(out, |values| {
                    &values[from.bytes(first)..][..from.bytes(count)]
                }),
                for_values,
            );
            // Without GFNI, a tile of long elements is too short to pay for its tables.
            if backend.has_gfni()
                || backend.maps_bytes_quickly() && to.words() <= 4 && count >= 4 * CHUNK
            {
                let mapped = &mut mapped[..count.div_ceil(CHUNK) * to.words()];
                plan::to_limbs(backend, words, from.words(), unmapped);
                plan::map(
                    backend,
                    tables[0],
                    from.codec.degree,
                    Some(unmapped),
                    mapped,
                    scratch,
                );
                tables[1..].iter().for_each(|table| {
                    plan::map(backend, table, to.codec.degree, None, mapped, scratch)
                });
                to.update(out, false, for_out, |out| {
                    plan::from_limbs(backend, mapped, to.words(), out)
                });
            } else {
                let images = &mut gf2_core::Block::as_words_mut(mapped)[..count * to.words()];
                map_each(
                    backend,
                    tables,
                    words
                        .chunks_exact(from.words())
                        .zip(images.chunks_exact_mut(to.words())),
                );
                to.update(out, false, for_out, |out| out.copy_from_slice(images));
            }
        }
    });
}

#[inline]
fn map_each<'a>(
    backend: gf2_core::Backend,
    tables: &[&Dense],
    pairs: impl Iterator<Item = (&'a [u64], &'a mut [u64])>,
) {
    const SIZED: &str = "the tables have the degrees of the fields";
    let between = &mut [0; MOST_WORDS];
    for (value, image) in pairs {
        tables[0].apply(backend, value, image).expect(SIZED);
        for table in &tables[1..] {
            between[..image.len()].copy_from_slice(image);
            table
                .apply(backend, &between[..image.len()], image)
                .expect(SIZED);
        }
    }
}

/// The map from `A` to the hub and that from the hub to `B`, which make up the library's own isomorphism.
#[inline]
fn through_hub<A: BinaryField, B: BinaryField>() -> [&'static Dense; 2] {
    const {
        assert!(
            A::DEGREE == B::DEGREE,
            "fields of different degrees are not isomorphic"
        );
        assert!(
            A::DEGREE <= 640,
            "beyond degree 640, convert slices with an `Isomorphism`"
        );
    };
    let maps = <A as HasSpec>::Spec::HUB_MAPS.zip(<B as HasSpec>::Spec::HUB_MAPS);
    maps.map(|([into, _], [_, back])| [into, back])
        .expect("`field!` finds the hub at this degree")
}

impl<B: BinaryField, V: Unit> Slices<B, V> {
    /// Sets `out` to the images of `values`, which are slices of the kind `from`, under the library's own
    /// isomorphism. This needs no `std`. With it, `Isomorphism::apply_slice` takes any map and any degree.
    ///
    /// Different degrees, or one beyond 640, are a compile error.
    ///
    /// ```
    /// use ext_basis::{Order, Slices, field};
    ///
    /// field!(Aes = "poly:0x11b");
    /// field!(Tower = "gnb:2:1/witt");
    /// let mut out = [Tower::ZERO; 2];
    /// Slices::of_elements().assign_converted(&mut out, &Slices::<Aes, u8>::of_bytes(Order::Native), &[1, 0])?;
    /// assert_eq!(out, [Tower::ONE, Tower::ZERO]);
    /// # Ok::<(), ext_basis::Error>(())
    /// ```
    pub fn assign_converted<A: BinaryField, U: Unit>(
        &self,
        out: &mut [V],
        from: &Slices<A, U>,
        values: &[U],
    ) -> Result<(), Error> {
        let values = from.input(values, from.len_of(self.count(out.len())?)?)?;
        map_slices(
            (&through_hub::<A, B>(), self.update_kernel()),
            (from.format(), Some(values)),
            (self.format(), V::bytes_mut(out)),
        );
        Ok(())
    }
}

impl<B: BinaryField> Slices<B, u8> {
    /// [`assign_converted`](Self::assign_converted) in place.
    pub fn convert_assign<A: BinaryField>(
        &self,
        values: &mut [u8],
        from: &Slices<A, u8>,
    ) -> Result<(), Error> {
        map_slices(
            (&through_hub::<A, B>(), self.update_kernel()),
            (from.format(), None),
            (self.format(), from.converted(values, self)?),
        );
        Ok(())
    }
}
