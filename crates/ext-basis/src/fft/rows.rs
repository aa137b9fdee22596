//! The transform over rows, in the caller's memory.

use super::network::{Butterflies, Direction, Network, Room};
use super::twiddles::{Subspaces, Twiddles};
use crate::layouts::MOST_WORDS;
use crate::slices::{Kernels, Matrices, map_slices};
use gf2_core::plan::{LimbPlan, Pass};

struct Rows<'a> {
    kernels: Kernels<'a>,
    is_inverse: bool,
    /// The layers of the transform.
    layers: usize,
    /// Whether rows are whole chunks, so that every pass cuts them alike and may leave planes to the next.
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
        self.kernels.butterflies(low, high, factor, self.is_inverse);
    }

    fn piece(&self) -> usize {
        self.kernels.strip()
    }

    #[inline]
    fn two_layers(
        &self,
        quarters: &mut [&mut [u8]; 4],
        factors: &[&[u64]; 3],
        layers: usize,
    ) -> usize {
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
        self.kernels.two_layers(quarters, factors, pass)
    }
}

pub(super) fn transform(
    kernels: Kernels,
    subspaces: &Subspaces,
    shift: &[u64],
    direction: Direction,
    rows: &mut [u8],
) {
    let format = kernels.format;
    if rows.is_empty() {
        return;
    }
    // A long element would change basis in every layer. It does so once instead, in place.
    let in_limbs = kernels
        .limbs
        .filter(|_| format.codec.degree > 32 && format.backend.carryless_width() > 0);
    let Some(LimbPlan {
        modulus,
        maps: Some([into, back]),
    }) = in_limbs
    else {
        return run(
            kernels,
            subspaces,
            shift,
            direction,
            rows,
            |coordinates, out| out.copy_from_slice(coordinates),
        );
    };
    let unmapped = LimbPlan {
        modulus: *modulus,
        maps: None,
    };
    map_slices(&[into], (format, None), (format, rows));
    run(
        kernels.only_in(&unmapped),
        subspaces,
        shift,
        direction,
        rows,
        |coordinates, out| {
            into.apply(format.backend, coordinates, out)
                .expect("the map has the field's degree");
        },
    );
    map_slices(&[back], (format, None), (format, rows));
}

/// `convert` takes coordinates to the basis of `kernels`.
fn run(
    kernels: Kernels,
    subspaces: &Subspaces,
    shift: &[u64],
    direction: Direction,
    rows: &mut [u8],
    convert: impl Fn(&[u64], &mut [u64]),
) {
    let words = kernels.prepared(shift, &Matrices::default()).len();
    let prepare = |coordinates: &[u64], out: &mut [u64]| {
        let converted = &mut [0; MOST_WORDS][..coordinates.len()];
        convert(coordinates, converted);
        out.copy_from_slice(kernels.prepare(converted, &mut Matrices::default()));
    };
    let twiddles = Twiddles {
        at_basis: &subspaces
            .at_basis
            .converted(subspaces.entries(), words, prepare),
        at_shift: subspaces
            .at(shift)
            .converted(subspaces.layers, words, prepare),
    };
    Network {
        butterflies: &Rows {
            kernels,
            is_inverse: direction == Direction::Inverse,
            layers: subspaces.layers,
            keeps_planes: (rows.len() >> subspaces.layers)
                .is_multiple_of(64 * kernels.format.size()),
        },
        twiddles: &twiddles,
        direction,
    }
    .run(rows, subspaces.layers, 0, &mut [[0; MOST_WORDS]; 3]);
}
