//! The ways to run a linear map on planes.

use super::circuit::Circuit;
use super::writer::Writer;
use crate::heap::IntoStore;
use crate::tables::dense;
use ext_basis_model::algebra::Matrix;
use gf2_core::Dense;
use gf2_core::plan::{Class, Place, Program, Region};

/// A map as a circuit, a table, or the one for CPUs with GFNI and the other for the rest.
pub(super) struct Linear {
    circuit: Option<Circuit>,
    /// Its index among the program's tables.
    table: Option<usize>,
    /// The numbers of inputs and outputs.
    sizes: [usize; 2],
}

/// A program's tables.
#[derive(Default)]
pub(super) struct Tables {
    pub(super) all: Vec<Dense>,
    /// Whether any stands in for a circuit.
    pub(super) some_need_gfni: bool,
}

impl Linear {
    /// The cheapest way to run `matrix`, whose inputs may be `in_scratch`.
    pub(super) fn best(matrix: &Matrix, in_scratch: bool, tables: &mut Tables) -> Linear {
        let sizes = [matrix.inputs(), matrix.outputs()];
        let [columns, rows] = sizes.map(|bits| bits.div_ceil(8));
        let gfni_cost = 15 * columns * rows + 66 * (columns + rows) + 150;
        let circuit = Circuit::cheaper_than_table(matrix, in_scratch);
        let table = circuit
            .as_ref()
            .is_none_or(|circuit| circuit.cost() > gfni_cost)
            .then(|| {
                tables.some_need_gfni |= circuit.is_some();
                tables.all.push(dense(matrix));
                tables.all.len() - 1
            });
        Linear {
            circuit,
            table,
            sizes,
        }
    }

    /// Maps from the first place of each pair to the second.
    pub(super) fn apply(&self, writer: &mut Writer, places: &[[Place; 2]]) {
        match (&self.circuit, self.table) {
            (Some(circuit), table) if table.is_none() || writer.class != Class::WideWithGfni => {
                circuit.apply(writer, places)
            }
            (_, table) => {
                let table = table.expect("a map without a circuit has a table");
                places
                    .iter()
                    .for_each(|&pair| writer.map(table, pair, self.sizes));
            }
        }
    }
}

impl Tables {
    /// The classes of CPU that need steps of their own, if the leaves of the two widths differ or not.
    pub(super) fn classes(&self, leaves_differ: bool) -> &'static [Class] {
        let count = if self.some_need_gfni {
            3
        } else {
            1 + usize::from(leaves_differ)
        };
        &[Class::Narrow, Class::Wide, Class::WideWithGfni][..count]
    }

    /// The program with these tables, and with the steps of `writers` for those classes.
    pub(super) fn into_program(self, planes: usize, writers: Vec<Writer>) -> Program {
        let (variants, scratch): (Vec<_>, Vec<_>) = writers.into_iter().map(Writer::finish).unzip();
        Program {
            planes,
            scratch: scratch.into_iter().max().unwrap_or(0),
            variants: variants.into_store(),
            tables: self.all.into_store(),
        }
    }
}

/// The nodes of short circuits that share their layers. Starting on rows of another width costs as much as a row.
const NODES_AT_ONCE: usize = 256;

impl Circuit {
    /// All first places are in one region, and so are all second ones.
    pub(super) fn apply(&self, writer: &mut Writer, places: &[[Place; 2]]) {
        for places in places.chunks(NODES_AT_ONCE.div_ceil(self.nodes())) {
            let inner: Vec<u32> = places
                .iter()
                .map(|_| writer.reserve(self.nodes() - self.inputs))
                .collect();
            let mut done = 0;
            for (depth, layer) in self.layers.iter().enumerate() {
                let is_last = depth + 1 == self.layers.len();
                let mut rows = Vec::new();
                for (&[from, to], &inner) in places.iter().zip(&inner) {
                    let plane = |&node: &usize| match node.checked_sub(self.inputs) {
                        Some(offset) => inner + offset as u32,
                        None => from.1 + node as u32,
                    };
                    let first = if is_last { to.1 } else { inner + done };
                    rows.extend(
                        (first..).zip(layer.iter().map(|sum| sum.iter().map(plane).collect())),
                    );
                }
                let [(from, _), (to, _)] = places[0];
                let scratch = Region::Scratch;
                writer.rows(
                    if depth == 0 { from } else { scratch },
                    if is_last { to } else { scratch },
                    rows,
                );
                done += layer.len() as u32;
            }
        }
    }
}
