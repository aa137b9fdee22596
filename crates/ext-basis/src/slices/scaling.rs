//! Products of slices by single factors. Up to degree 32 such a product is a linear map on a few bytes.

use super::kernels::{Factors, Kernels, TILE_WORDS, with_tiles};
use super::{Slices, Unit};
use crate::FieldElement;
use crate::field::element::kernel_on_bytes;
use crate::layouts::{Format, Packing, Twist};
use gf2_core::plan::{
    self, FactorKernel, FactorTable, MOST_MAPPED_BYTES, MapsOf, Update, UpdateKernel,
};

/// Room for the matrices of one map.
pub(crate) type Matrices = [u64; MOST_MAPPED_BYTES * MOST_MAPPED_BYTES];

/// Bytes of each row that go through a matrix before the next, and so stay in the cache.
const STRIP: usize = 8 << 10;

/// How one field's slices in one format are multiplied by single factors. The operands have been checked.
#[derive(Clone, Copy)]
pub(crate) enum Scaling<'a> {
    /// Each factor becomes a linear map.
    Mapped(Mapping<'a>),
    /// The elements are too long for that, and take ordinary products.
    Multiplied(Kernels<'a>),
}

/// The kernels that make a field's factors into linear maps, and apply those.
#[derive(Clone, Copy)]
pub(crate) struct Mapping<'a> {
    format: Format,
    /// From a factor to its matrices.
    table: &'a FactorTable,
    factors: FactorKernel,
    update: UpdateKernel,
}

impl<E: FieldElement, U: Unit> Slices<E, U> {
    #[inline(always)]
    fn mapping(&self) -> Option<Mapping<'_>> {
        let (factors, update) = (
            kernel_on_bytes!(FactorKernel::new, self.zero, E)?,
            self.update_kernel()?,
        );
        Some(Mapping {
            format: self.format(),
            table: self.zero.factor_table()?,
            factors,
            update,
        })
    }

    #[inline(always)]
    pub(crate) fn scaling(&self) -> Scaling<'_> {
        if let Some(mapping) = self.mapping() {
            Scaling::Mapped(mapping)
        } else if const { matches!(E::DECLARED_DEGREE, 1..=32) && cfg!(target_endian = "little") } {
            // This constant branch keeps a short `field!` type from compiling the kernels of the next.
            unreachable!("a field up to degree 32 has the table")
        } else {
            Scaling::Multiplied(self.kernels())
        }
    }

    /// Scales `out` by `factor`, or adds the scaled `values` to it. `prepared` is what [`Scaling::prepare`] wrote for the
    /// factor, if the caller has that.
    #[inline(always)]
    pub(super) fn by_factor(
        &self,
        out: &mut [u8],
        (factor, prepared): (&E, Option<&Matrices>),
        values: Option<&[u8]>,
    ) {
        // Only the commonest case is in line. It passes no address of a `Mapping` on, so that stays in registers.
        let Some(mapping) = self.mapping().filter(|mapping| mapping.format.takes_maps()) else {
            return self.by_factor_in_tiles(out, (factor, prepared), values);
        };
        let mut matrices;
        let map = match (mapping.left_to_kernel(factor.words()), prepared) {
            (Some(map), _) => map,
            (None, Some(matrices)) => MapsOf::Matrices(matrices),
            (None, None) => {
                matrices = Matrices::default();
                MapsOf::Matrices(mapping.prepare_all(factor.words(), &mut matrices))
            }
        };
        mapping.update.run(
            mapping.format.backend,
            map,
            out,
            values.map_or(Update::InPlace, Update::Add),
        );
    }

    /// [`by_factor`](Self::by_factor) for elements that no map takes as they lie.
    #[inline(never)]
    fn by_factor_in_tiles(
        &self,
        out: &mut [u8],
        (factor, prepared): (&E, Option<&Matrices>),
        values: Option<&[u8]>,
    ) {
        let (scaling, mut room) = (self.scaling(), Matrices::default());
        let factor = match prepared {
            Some(matrices) => scaling.prepared(factor.words(), matrices),
            None => scaling.prepare(factor.words(), &mut room),
        };
        scaling.apply(out, factor, values);
    }
}

impl<'a> Mapping<'a> {
    /// The words in the map of one factor. A map takes 1, 2 or 4 bytes. Any bytes of an element beyond those are zero,
    /// and map to zero.
    #[inline(always)]
    fn words(&self) -> usize {
        self.update.size() * self.update.size()
    }

    /// Writes and returns the matrices of several factors, which have one word each.
    #[inline(always)]
    fn prepare_all<'f>(&self, factors: &[u64], matrices: &'f mut [u64]) -> &'f [u64] {
        let matrices = &mut matrices[..factors.len() * self.words()];
        self.factors
            .run(self.format.backend, self.table, factors, matrices);
        // Reordering the matrices once is cheaper than reordering every value.
        match self.format.twist() {
            Twist::BigEndian if self.format.takes_maps() => {
                matrices.chunks_mut(self.words()).for_each(<[u64]>::reverse)
            }
            Twist::Reversed { .. } if self.format.takes_maps() => matrices
                .iter_mut()
                .for_each(|matrix| *matrix = matrix.reverse_bits()),
            // The map of the low nibble fills a quarter of a matrix. A copy in the opposite quarter maps the high nibble.
            Twist::Paired => matrices
                .iter_mut()
                .for_each(|matrix| *matrix |= *matrix >> 28),
            _ => {}
        }
        matrices
    }

    /// The maps of `factors`, if a kernel can make them itself.
    #[inline(always)]
    pub(super) fn left_to_kernel(&self, factors: &'a [u64]) -> Option<MapsOf<'a>> {
        (self.update.size() == 1 && self.format.twist() == Twist::None)
            .then_some(MapsOf::Factors(self.table, factors))
    }

    /// Scales `out`, or adds the scaled `values` to it.
    #[inline(always)]
    fn apply(&self, map: &[u64], out: &mut [u8], values: Option<&[u8]>) {
        if self.format.takes_maps() {
            let update = values.map_or(Update::InPlace, Update::Add);
            self.update
                .run(self.format.backend, MapsOf::Matrices(map), out, update);
        } else {
            self.apply_to_words(map, out, values);
        }
    }

    /// [`apply`](Self::apply) by way of words, a tile at a time.
    #[cfg_attr(not(feature = "std"), inline)]
    fn apply_to_words(self, map: &[u64], out: &mut [u8], values: Option<&[u8]>) {
        let (format, step) = (self.format, TILE_WORDS * self.format.size());
        with_tiles(|[spare, other], _| {
            for (first, out) in (0..).step_by(step).zip(out.chunks_mut(step)) {
                let values = values.map(|values| {
                    plan::as_bytes(format.read(&values[first..][..out.len()], other))
                });
                let update = values.map_or(Update::InPlace, Update::Add);
                format.update(out, true, spare, |words| {
                    self.update.run(
                        format.backend,
                        MapsOf::Matrices(map),
                        plan::as_bytes_mut(words),
                        update,
                    )
                });
            }
        });
    }
}

impl<'a> Scaling<'a> {
    #[inline(always)]
    pub(crate) fn format(&self) -> Format {
        match self {
            Self::Mapped(mapping) => mapping.format,
            Self::Multiplied(kernels) => kernels.format,
        }
    }

    /// The same for slices of words.
    #[inline(always)]
    pub(super) fn on_words(mut self) -> Self {
        let (Self::Mapped(Mapping { format, .. }) | Self::Multiplied(Kernels { format, .. })) =
            &mut self;
        format.shape.packing = Packing::Words;
        self
    }

    /// The mapping, if it works on the caller's bytes as they lie.
    #[cfg(feature = "alloc")]
    #[inline(always)]
    fn direct(&self) -> Option<&Mapping<'a>> {
        match self {
            Self::Mapped(mapping) if mapping.format.takes_maps() => Some(mapping),
            _ => None,
        }
    }

    /// The words that stand for a factor in the other methods: its matrices, which this writes, or else its coordinates.
    /// They are linear in the factor, and the same on every back end.
    #[inline(always)]
    pub(crate) fn prepare<'f>(&self, coordinates: &'f [u64], matrices: &'f mut [u64]) -> &'f [u64] {
        match self {
            Self::Mapped(mapping) => mapping.prepare_all(coordinates, matrices),
            Self::Multiplied(_) => coordinates,
        }
    }

    /// What an earlier call of [`prepare`](Self::prepare) with these arguments returned.
    #[inline(always)]
    pub(crate) fn prepared<'f>(&self, coordinates: &'f [u64], matrices: &'f Matrices) -> &'f [u64] {
        match self {
            Self::Mapped(mapping) => &matrices[..mapping.words()],
            Self::Multiplied(_) => coordinates,
        }
    }

    /// Scales `out` by a prepared factor, or adds the scaled `values` to it.
    #[inline(always)]
    pub(crate) fn apply(&self, out: &mut [u8], factor: &[u64], values: Option<&[u8]>) {
        match self {
            Self::Mapped(mapping) => mapping.apply(factor, out, values),
            Self::Multiplied(kernels) => kernels.multiply(
                out,
                values.map_or(Factors::Scale(factor), |values| {
                    Factors::AddScaled(values, factor)
                }),
            ),
        }
    }

    /// [`apply`](Self::apply) on slices of words, for a factor that is not prepared: the first element of `factor`.
    #[cfg_attr(not(feature = "std"), inline)]
    #[cfg_attr(feature = "std", inline(never))]
    pub(super) fn apply_coordinates(
        &self,
        out: &mut [u64],
        factor: &[u64],
        values: Option<&[u64]>,
    ) {
        let mut room = Matrices::default();
        let factor = self.prepare(&factor[..self.format().words()], &mut room);
        self.apply(plan::as_bytes_mut(out), factor, values.map(plan::as_bytes));
    }

    /// `low += factor * high` and then `high += low`, or the inverse of that.
    #[cfg(feature = "alloc")]
    #[cfg_attr(not(feature = "std"), inline)]
    pub(crate) fn butterflies(
        &self,
        low: &mut [u8],
        high: &mut [u8],
        factor: &[u64],
        is_inverse: bool,
    ) {
        let backend = self.format().backend;
        if let Some(mapping) = self.direct() {
            let update = if is_inverse {
                Update::InverseButterfly
            } else {
                Update::Butterfly
            };
            return mapping
                .update
                .run(backend, MapsOf::Matrices(factor), low, update(high));
        }
        for (low, high) in low
            .chunks_mut(self.strip())
            .zip(high.chunks_mut(self.strip()))
        {
            if is_inverse {
                plan::add_bytes(backend, high, low);
            }
            self.apply(low, factor, Some(high));
            if !is_inverse {
                plan::add_bytes(backend, high, low);
            }
        }
    }

    /// Whether prepared factors are maps on the caller's bytes as they lie, which the fused kernels need.
    #[cfg(feature = "alloc")]
    #[inline]
    pub(crate) fn is_direct(&self) -> bool {
        self.direct().is_some()
    }

    /// The bytes in a run that stays in the cache: about [`STRIP`], in whole chunks of elements.
    #[inline]
    pub(crate) fn strip(&self) -> usize {
        STRIP.next_multiple_of(64 * self.format().size())
    }
}
