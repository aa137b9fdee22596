//! The ways to run a linear map on planes: as a routine, as layers of sums, or as a table.

use super::layers::{Layers, Sum};
use super::writer::{Writer, after};
use crate::heap::{IntoStore, interpreted};
use crate::tables::dense;
use ext_basis_circuit::{self as circuit, Recipe};
use ext_basis_model::algebra::Matrix;
use gf2_core::plan::{Map, Op, Place, Region};

/// The most ones in a matrix for which a routine is asked for. A heavier one would take long just to describe.
const MOST_WEIGHT: usize = 2400;

/// `matrix` as part of a recipe, unless it is too heavy.
pub(super) fn for_recipe(matrix: &Matrix) -> Option<circuit::Matrix> {
    (matrix.weight() <= MOST_WEIGHT).then(|| circuit::Matrix {
        inputs: matrix.inputs(),
        rows: matrix.rows(),
    })
}

impl Writer<'_> {
    /// Writes a call of the routine for `matrix` for each `[from, to]` in `places`, or returns false if it has none.
    fn try_routine(&mut self, matrix: &circuit::Matrix, places: &[[Place; 2]]) -> bool {
        let routines = self.find(&[places[0][0].0], places[0][1].0, |adds| Recipe::Linear {
            matrix: matrix.clone(),
            adds,
        });
        routines
            .inspect(|&routines| {
                places
                    .iter()
                    .for_each(|&[from, to]| self.call(routines, &[from], to))
            })
            .is_some()
    }

    /// Writes a map whose `rows` are short, for each `[from, to]` in `places`: a routine, or else one layer of sums.
    pub(super) fn sums(&mut self, inputs: usize, rows: Vec<Sum>, places: &[[Place; 2]]) {
        let matrix = circuit::Matrix { inputs, rows };
        if !self.try_routine(&matrix, places) {
            Layers {
                inputs,
                layers: vec![matrix.rows],
            }
            .apply(self, places);
        }
    }

    /// Writes any map in its cheapest form, for each `[from, to]` in `places`.
    pub(super) fn map(&mut self, matrix: &Matrix, places: &[[Place; 2]]) {
        if for_recipe(matrix).is_some_and(|matrix| self.try_routine(&matrix, places)) {
            return;
        }
        let [columns, rows] = [matrix.inputs(), matrix.outputs()].map(|bits| bits.div_ceil(8));
        let cost_with_gfni = 15 * columns * rows + 66 * (columns + rows) + 150;
        let in_scratch = places.iter().all(|[from, _]| from.0 == Region::Scratch);
        let without_gfni = match Layers::cheaper_than_table(matrix, in_scratch) {
            Some(layers) if layers.cost() <= cost_with_gfni => return layers.apply(self, places),
            Some(layers) => self.aside(|writer| layers.apply(writer, places)),
            None => Vec::new(),
        };
        self.push(Op::Map(interpreted(Map {
            table: dense(matrix),
            places: places.to_vec().into_store(),
            without_gfni: without_gfni.into_store(),
        })));
    }
}

/// About how many nodes are computed together when a short map is applied at several places. Sharing each layer saves
/// groups, and starting a group of another width costs as much as a row.
const NODES_AT_ONCE: usize = 256;

impl Layers {
    /// Writes the layers for each `[from, to]` in `places`. Every `to` must be in the same region.
    pub(super) fn apply(&self, writer: &mut Writer, places: &[[Place; 2]]) {
        let from_one_region = places.chunk_by(|a, b| a[0].0 == b[0].0);
        for places in
            from_one_region.flat_map(|places| places.chunks(NODES_AT_ONCE.div_ceil(self.nodes())))
        {
            writer.scope(|writer| self.apply_together(writer, places));
        }
    }

    /// Writes each layer once for all `places`, whose inputs are in one region. Inner nodes go to the scratch.
    fn apply_together(&self, writer: &mut Writer, places: &[[Place; 2]]) {
        let inner: Vec<Place> = places
            .iter()
            .map(|_| writer.reserve(self.nodes() - self.inputs))
            .collect();
        let ([(from, _), (to, _)], mut done) = (places[0], 0);
        for (depth, layer) in self.layers.iter().enumerate() {
            let (is_last, mut rows) = (depth + 1 == self.layers.len(), Vec::new());
            for (&[from, to], &inner) in places.iter().zip(&inner) {
                let plane = |&node: &usize| match node.checked_sub(self.inputs) {
                    Some(offset) => after(inner, offset).1,
                    None => after(from, node).1,
                };
                let first = if is_last { to.1 } else { after(inner, done).1 };
                rows.extend((first..).zip(layer.iter().map(|sum| sum.iter().map(plane).collect())));
            }
            let scratch = Region::Scratch;
            writer.rows(
                if depth == 0 { from } else { scratch },
                if is_last { to } else { scratch },
                rows,
            );
            done += layer.len();
        }
    }
}
