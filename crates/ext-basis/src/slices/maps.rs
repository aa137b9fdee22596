//! Products by one factor. Up to degree 32 they are linear maps on a few bytes.

use super::kernels::{Factors, Kernels, TILE_WORDS, with_tiles};
use crate::layouts::Twist;
use gf2_core::plan::{self, MOST_MAPPED_BYTES, MOST_SOURCES, Update};
use gf2_core::{Block, Dense};

/// Room for the matrices of one map.
pub(crate) type Matrices = [u64; MOST_MAPPED_BYTES * MOST_MAPPED_BYTES];

/// Bytes of each row that go through a matrix before the next, and so stay in the cache.
const STRIP: usize = 8 << 10;

/// How a field's factors become maps.
#[derive(Clone, Copy)]
struct Mapping<'a> {
    table: &'a Dense,
    /// The bytes that a map takes: 1, 2 or 4. Any beyond them in an element are zero, which maps to zero.
    size: usize,
    /// Whether maps work on the caller's bytes, and not on words that are unpacked from them.
    is_direct: bool,
}

impl<'a> Kernels<'a> {
    #[inline(always)]
    fn mapping(&self) -> Option<Mapping<'a>> {
        let table = self.factors.filter(|_| cfg!(target_endian = "little"))?;
        let is_direct = self.format.size() != 3
            && !matches!(self.format.twist(), Twist::Reversed { shift: 1.. });
        Some(Mapping {
            table,
            size: self.format.codec.degree.div_ceil(8).next_power_of_two(),
            is_direct,
        })
    }

    /// The words that stand for a factor: its matrices, which this writes, or else its coordinates. They are
    /// linear in the factor, and the same on every back end.
    #[inline(always)]
    pub(crate) fn prepare<'f>(&self, coordinates: &'f [u64], matrices: &'f mut [u64]) -> &'f [u64] {
        match self.mapping() {
            Some(mapping) => self.prepare_all(mapping, coordinates, matrices),
            None => coordinates,
        }
    }

    /// The matrices of several factors, which have one word each.
    #[inline(always)]
    fn prepare_all<'f>(
        &self,
        Mapping {
            table,
            size,
            is_direct,
        }: Mapping,
        factors: &[u64],
        matrices: &'f mut [u64],
    ) -> &'f [u64] {
        let matrices = &mut matrices[..factors.len() * size * size];
        plan::factor_maps(self.format.backend, size, table, factors, matrices);
        match self.format.twist() {
            Twist::BigEndian if is_direct => {
                matrices.chunks_mut(size * size).for_each(<[u64]>::reverse)
            }
            Twist::Reversed { .. } if is_direct => matrices
                .iter_mut()
                .for_each(|matrix| *matrix = matrix.reverse_bits()),
            _ => {}
        }
        matrices
    }

    /// What [`prepare`](Self::prepare) returned.
    #[inline]
    pub(crate) fn prepared<'f>(&self, coordinates: &'f [u64], matrices: &'f Matrices) -> &'f [u64] {
        self.mapping().map_or(coordinates, |mapping| {
            &matrices[..mapping.size * mapping.size]
        })
    }

    #[inline]
    pub(crate) fn scale(&self, values: &mut [u8], factor: &[u64]) {
        match self.mapping() {
            Some(Mapping {
                size,
                is_direct: true,
                ..
            }) => plan::update(self.format.backend, size, factor, values, Update::InPlace),
            Some(Mapping { size, .. }) => self.map_words(size, factor, values, None),
            None => self.multiply(values, Factors::Scale(factor)),
        }
    }

    #[inline(always)]
    pub(crate) fn add_scaled(&self, sums: &mut [u8], factor: &[u64], values: &[u8]) {
        match self.mapping() {
            Some(Mapping {
                size,
                is_direct: true,
                ..
            }) => plan::update(self.format.backend, size, factor, sums, Update::Add(values)),
            Some(Mapping { size, .. }) => self.map_words(size, factor, sums, Some(values)),
            None => self.multiply(sums, Factors::AddScaled(values, factor)),
        }
    }

    /// `low += factor * high` and then `high += low`, or the inverse of that.
    #[cfg(feature = "std")]
    pub(crate) fn butterflies(
        &self,
        low: &mut [u8],
        high: &mut [u8],
        factor: &[u64],
        is_inverse: bool,
    ) {
        let backend = self.format.backend;
        if let Some(Mapping {
            size,
            is_direct: true,
            ..
        }) = self.mapping()
        {
            let update = if is_inverse {
                Update::InverseButterfly
            } else {
                Update::Butterfly
            };
            return plan::update(backend, size, factor, low, update(high));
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

    /// [`plan::two_layers`], if the factors are maps on the caller's bytes.
    #[cfg(feature = "std")]
    #[inline]
    pub(crate) fn two_layers(
        &self,
        quarters: &mut [&mut [u8]; 4],
        factors: &[&[u64]; 3],
        pass: plan::Pass,
    ) -> usize {
        let direct = self.mapping().filter(|mapping| mapping.is_direct);
        direct.map_or(0, |mapping| {
            plan::two_layers(self.format.backend, mapping.size, factors, quarters, pass)
        })
    }

    /// Whole chunks of elements, of about [`STRIP`] bytes.
    #[inline]
    pub(crate) fn strip(&self) -> usize {
        STRIP.next_multiple_of(64 * self.format.size())
    }

    /// Scales `out`, or adds the scaled `values` to it, by way of words.
    #[cfg_attr(not(feature = "std"), inline)]
    fn map_words(&self, size: usize, factor: &[u64], out: &mut [u8], values: Option<&[u8]>) {
        let (format, step) = (self.format, TILE_WORDS * self.format.size());
        with_tiles(|[spare, other], _| {
            for (first, out) in (0..).step_by(step).zip(out.chunks_mut(step)) {
                let values = values.map(|values| {
                    plan::as_bytes(format.read(&values[first..][..out.len()], other))
                });
                let update = values.map_or(Update::InPlace, Update::Add);
                format.update(out, true, spare, |words| {
                    plan::update(
                        format.backend,
                        size,
                        factor,
                        plan::as_bytes_mut(words),
                        update,
                    )
                });
            }
        });
    }

    /// Sets target i to the sum of `entry(i, j) * row(j)`, over the `rows` values of j.
    #[cfg_attr(not(feature = "std"), inline)]
    pub(super) fn matrix_product<'r>(
        &self,
        targets: &mut dyn Iterator<Item = &'r mut [u8]>,
        entry: &dyn Fn(usize, usize) -> &'r [u64],
        (rows, row): (usize, &dyn Fn(usize) -> &'r [u8]),
    ) {
        let Some(mapping) = self
            .mapping()
            .filter(|mapping| mapping.is_direct && rows > 0)
        else {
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
        let (size, mut done, mut factors) =
            (mapping.size, 0, [0; MOST_SOURCES * MOST_MAPPED_BYTES]);
        plan::with_stack::<ROOM, _>(|room| {
            let maps = Block::as_words_mut(room);
            loop {
                let mut group: [&mut [u8]; MOST_MAPPED_BYTES] = Default::default();
                let count = group[..plan::targets_at_once(size)]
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
                    plan::combine(
                        self.format.backend,
                        size,
                        self.prepare_all(mapping, &factors[..sources.len() * count], maps),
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
