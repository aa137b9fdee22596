//! Products of slices by single factors. Up to degree 32 such a product is a linear map on a few bytes.

use super::kernels::{Factors, Kernels, TILE_WORDS, with_tiles};
use crate::layouts::{Format, Twist};
use gf2_core::plan::{
    self, CombineKernel, FactorKernel, MOST_MAPPED_BYTES, MOST_SOURCES, Update, UpdateKernel,
};
use gf2_core::{Block, Dense};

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
    table: &'a Dense,
    factors: FactorKernel,
    update: UpdateKernel,
    /// Whether maps work on the caller's bytes, and not on words that are unpacked from them.
    is_direct: bool,
}

/// The kernels of a [`Mapping`] for a field of this degree.
#[inline]
pub(super) const fn mapping_kernels(degree: usize) -> (FactorKernel, UpdateKernel) {
    (FactorKernel::new(degree), UpdateKernel::new(degree))
}

impl<'a> Mapping<'a> {
    #[inline(always)]
    pub(super) fn new(
        format: Format,
        table: &'a Dense,
        (factors, update): (FactorKernel, UpdateKernel),
    ) -> Self {
        let is_direct =
            format.size() != 3 && !matches!(format.twist(), Twist::Reversed { shift: 1.. });
        Self {
            format,
            table,
            factors,
            update,
            is_direct,
        }
    }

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
            Twist::BigEndian if self.is_direct => {
                matrices.chunks_mut(self.words()).for_each(<[u64]>::reverse)
            }
            Twist::Reversed { .. } if self.is_direct => matrices
                .iter_mut()
                .for_each(|matrix| *matrix = matrix.reverse_bits()),
            _ => {}
        }
        matrices
    }

    /// Scales `out`, or adds the scaled `values` to it.
    #[inline(always)]
    fn apply(&self, map: &[u64], out: &mut [u8], values: Option<&[u8]>) {
        if self.is_direct {
            let update = values.map_or(Update::InPlace, Update::Add);
            self.update.run(self.format.backend, map, out, update);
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
                    self.update
                        .run(format.backend, map, plan::as_bytes_mut(words), update)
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

    /// The mapping, if it works on the caller's bytes as they lie.
    #[inline(always)]
    fn direct(&self) -> Option<&Mapping<'a>> {
        match self {
            Self::Mapped(mapping) if mapping.is_direct => Some(mapping),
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

    /// `values *= factor`, for a prepared factor.
    #[inline(always)]
    pub(crate) fn scale(&self, values: &mut [u8], factor: &[u64]) {
        match self {
            Self::Mapped(mapping) => mapping.apply(factor, values, None),
            Self::Multiplied(kernels) => kernels.multiply(values, Factors::Scale(factor)),
        }
    }

    /// `sums += factor * values`, for a prepared factor.
    #[inline(always)]
    pub(crate) fn add_scaled(&self, sums: &mut [u8], factor: &[u64], values: &[u8]) {
        match self {
            Self::Mapped(mapping) => mapping.apply(factor, sums, Some(values)),
            Self::Multiplied(kernels) => kernels.multiply(sums, Factors::AddScaled(values, factor)),
        }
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
            return mapping.update.run(backend, factor, low, update(high));
        }
        for (low, high) in low
            .chunks_mut(self.strip())
            .zip(high.chunks_mut(self.strip()))
        {
            if is_inverse {
                plan::add_bytes(backend, high, low);
            }
            self.add_scaled(low, factor, high);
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

    /// Sets target i to the sum of `entry(i, j) * row(j)`, over the `rows` values of j. `combine` is the field's kernel
    /// for that, if it has one.
    #[cfg_attr(not(feature = "std"), inline)]
    pub(super) fn matrix_product<'r>(
        &self,
        combine: Option<CombineKernel>,
        targets: &mut dyn Iterator<Item = &'r mut [u8]>,
        entry: &dyn Fn(usize, usize) -> &'r [u64],
        (rows, row): (usize, &dyn Fn(usize) -> &'r [u8]),
    ) {
        let Some((mapping, combine)) = self.direct().zip(combine).filter(|_| rows > 0) else {
            for (i, target) in targets.enumerate() {
                target.fill(0);
                for (first, strip) in (0..)
                    .step_by(self.strip())
                    .zip(target.chunks_mut(self.strip()))
                {
                    for j in 0..rows {
                        self.add_scaled(
                            strip,
                            self.prepare(entry(i, j), &mut Matrices::default()),
                            &row(j)[first..][..strip.len()],
                        );
                    }
                }
            }
            return;
        };
        const ROOM: usize = MOST_SOURCES * size_of::<Matrices>() / size_of::<Block>();
        let (mut done, mut factors) = (0, [0; MOST_SOURCES * MOST_MAPPED_BYTES]);
        plan::with_stack::<ROOM, _>(|room| {
            let maps = Block::as_words_mut(room);
            loop {
                let mut group: [&mut [u8]; MOST_MAPPED_BYTES] = Default::default();
                let count = group[..plan::targets_at_once(mapping.update.size())]
                    .iter_mut()
                    .zip(&mut *targets)
                    .map(|(slot, target)| *slot = target)
                    .count();
                if count == 0 {
                    return;
                }
                for first in (0..rows).step_by(MOST_SOURCES) {
                    let (mut sources, mut room) = ([&[][..]; MOST_SOURCES], factors.iter_mut());
                    for (source, j) in sources.iter_mut().zip(first..rows) {
                        *source = row(j);
                        for (i, factor) in (done..done + count).zip(&mut room) {
                            *factor = entry(i, j)[0];
                        }
                    }
                    let sources = &sources[..MOST_SOURCES.min(rows - first)];
                    combine.run(
                        mapping.format.backend,
                        mapping.prepare_all(&factors[..sources.len() * count], maps),
                        sources,
                        &mut group[..count],
                        first > 0,
                    );
                }
                done += count;
            }
        })
    }
}
