//! The transform over rows, in the caller's memory.

use super::network::{Butterflies, Network, Room};
use super::twiddles::{Subspaces, Table, Twiddles};
use crate::algorithms::Direction;
use crate::field::tiles::TileLayouts;
use crate::layouts::{Limbs, MOST_WORDS};
use crate::slices::{Kernels, Matrices, Scaling, map_slices};
use gf2_core::plan::{PackedKernel, Pass, TwoLayersKernel};

/// The butterflies on rows of bytes.
struct Rows<'a> {
    scaling: Scaling<'a>,
    /// The kernel that does two layers in one pass, if the field and the format have one.
    two_layers: Option<TwoLayersKernel>,
    is_inverse: bool,
    /// The layers of the transform.
    layers: usize,
    /// Whether rows are whole chunks, so that every pass cuts them alike and may leave byte planes in memory
    /// for the next pass.
    keeps_planes: bool,
}

impl Butterflies for Rows<'_> {
    type Unit = u8;

    fn leaf_layers(&self) -> usize {
        0
    }

    fn leaf(&self, _: &mut [u8], _: usize, _: &mut Room) {}

    #[inline]
    fn butterflies(&self, low: &mut [u8], high: &mut [u8], factor: &[u64]) {
        self.scaling.butterflies(low, high, factor, self.is_inverse);
    }

    fn piece(&self) -> usize {
        self.scaling.strip()
    }

    #[inline]
    fn try_two_layers(
        &self,
        quarters: &mut [&mut [u8]; 4],
        factors: &[&[u64]; 3],
        layers: usize,
    ) -> bool {
        // With an odd number of layers the top one goes alone, and it cannot work on planes.
        let (above, below) = (layers + 2 <= self.layers, layers > 2);
        let (before, after) = if self.is_inverse {
            (below, above)
        } else {
            (above, below)
        };
        let pass = Pass {
            is_inverse: self.is_inverse,
            reads_planes: before && self.keeps_planes,
            writes_planes: after && self.keeps_planes,
        };
        let run = |kernel: TwoLayersKernel| {
            kernel.run(self.scaling.format().backend, factors, quarters, pass)
        };
        self.two_layers.map(run).is_some()
    }
}

/// One transform of rows.
pub(super) struct Transform<'a> {
    pub(super) subspaces: &'a Subspaces,
    /// The coordinates of each Wⱼ at the shift.
    pub(super) at_shift: Table,
    pub(super) direction: Direction,
    pub(super) two_layers: Option<TwoLayersKernel>,
}

impl Transform<'_> {
    /// Transforms `rows` in the field's own basis.
    #[cfg_attr(not(feature = "std"), inline)]
    pub(super) fn as_they_lie(&self, scaling: Scaling, rows: &mut [u8]) {
        self.run(scaling, rows, &|coordinates, out| {
            out.copy_from_slice(coordinates)
        });
    }

    /// Transforms `rows` in the basis of the field's limbs, if that is another basis and the back end can multiply there.
    /// Every layer would otherwise change the basis of each long element. This changes it once, in place.
    #[cfg_attr(not(feature = "std"), inline)]
    pub(super) fn in_limbs(
        &self,
        kernels: Kernels,
        (limbs, packed): (Limbs, Option<PackedKernel>),
        rows: &mut [u8],
    ) {
        let format = kernels.format;
        let maps = kernels.layouts.limbs.and_then(|limbs| limbs.maps());
        let Some([into, back]) = maps.filter(|_| format.backend.carryless_width() > 0) else {
            return self.as_they_lie(Scaling::Multiplied(kernels), rows);
        };
        let mut kernels = kernels;
        kernels.layouts = TileLayouts::only(&limbs, packed);
        map_slices((&[into], None), (format, None), (format, rows));
        self.run(Scaling::Multiplied(kernels), rows, &|coordinates, out| {
            into.apply(format.backend, coordinates, out)
                .expect("the map has the field's degree");
        });
        map_slices((&[back], None), (format, None), (format, rows));
    }

    /// `convert` takes coordinates to the basis in which `scaling` multiplies.
    #[cfg_attr(not(feature = "std"), inline)]
    fn run(&self, scaling: Scaling, rows: &mut [u8], convert: &dyn Fn(&[u64], &mut [u64])) {
        let Self {
            subspaces,
            direction,
            ..
        } = *self;
        if rows.is_empty() {
            return;
        }
        let element = &[0; MOST_WORDS][..subspaces.field.words()];
        let words = scaling.prepared(element, &Matrices::default()).len();
        let prepare = |coordinates: &[u64], out: &mut [u64]| {
            let converted = &mut [0; MOST_WORDS][..coordinates.len()];
            convert(coordinates, converted);
            out.copy_from_slice(scaling.prepare(converted, &mut Matrices::default()));
        };
        let twiddles = &Twiddles {
            at_basis: &subspaces
                .at_basis
                .converted(subspaces.entries(), words, prepare),
            at_shift: self.at_shift.converted(subspaces.layers, words, prepare),
        };
        let butterflies = &Rows {
            scaling,
            two_layers: self.two_layers.filter(|_| scaling.is_direct()),
            is_inverse: direction == Direction::Inverse,
            layers: subspaces.layers,
            keeps_planes: (rows.len() >> subspaces.layers)
                .is_multiple_of(64 * scaling.format().size()),
        };
        Network {
            butterflies,
            twiddles,
            direction,
        }
        .run(rows, subspaces.layers, 0, &mut [[0; MOST_WORDS]; 3]);
    }
}
