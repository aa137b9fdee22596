//! Writing down a bit-sliced program.

use super::circuit::{Circuit, Linear};
use super::dense;
use gf2_core::Dense;
use gf2_core::plan::{Op, Place, Program, Region, Small};
use gf2_core::sliced::poly_mul_scratch;

/// A target plane and the planes that sum to it.
pub(super) type Row = (u32, Vec<u32>);

#[derive(Default)]
pub(super) struct Writer {
    ops: Vec<Op>,
    indices: Vec<u32>,
    tables: Vec<Dense>,
    /// The scratch is a stack: planes from here on are free.
    pub(super) free: u32,
    scratch: u32,
}

impl Writer {
    pub(super) fn reserve(&mut self, planes: usize) -> u32 {
        let first = self.free;
        self.free += planes as u32;
        self.scratch = self.scratch.max(self.free);
        first
    }

    /// Rows that do not depend on each other, grouped by width.
    pub(super) fn rows(&mut self, from: Region, to: Region, mut rows: Vec<Row>) {
        rows.sort_by_key(|(_, sources)| sources.len());
        for group in rows.chunk_by(|a, b| a.1.len() == b.1.len()) {
            let (width, mut start) = (group[0].1.len() as u32, self.indices.len() as u32);
            for (target, sources) in group {
                self.indices.push(*target);
                self.indices.extend(sources);
            }
            // Rows run in order, so a group may extend the one before.
            if let Some(&Op::Rows {
                from: f,
                to: t,
                width: w,
                start: earlier,
                ..
            }) = self.ops.last()
                && (f, t, w) == (from, to, width)
            {
                self.ops.pop();
                start = earlier;
            }
            self.ops.push(Op::Rows {
                from,
                to,
                width,
                start,
                end: self.indices.len() as u32,
            });
        }
    }

    pub(super) fn multiply(&mut self, a: Place, b: Place, len: usize, to: u32) {
        let spare = self.reserve(poly_mul_scratch(len));
        self.ops.push(Op::Multiply {
            a,
            b,
            len: len as u32,
            to,
            spare,
        });
        self.free = spare;
    }

    pub(super) fn small(&mut self, shape: Small, order: &[usize]) {
        self.ops.push(Op::Small {
            shape,
            start: self.indices.len() as u32,
        });
        self.indices.extend(order.iter().map(|&plane| plane as u32));
    }

    /// Readies `map` for any number of uses.
    pub(super) fn prepare(&mut self, map: Linear) -> Prepared {
        match map {
            Linear::Circuit(circuit) => Prepared::Circuit(circuit),
            Linear::Dense(matrix) => {
                self.tables.push(dense(&matrix));
                Prepared::Table(self.tables.len() as u32 - 1)
            }
        }
    }

    pub(super) fn apply(&mut self, map: &Prepared, from: Place, to: Place) {
        let circuit = match map {
            &Prepared::Table(table) => return self.ops.push(Op::Map { table, from, to }),
            Prepared::Circuit(circuit) => circuit,
        };
        let inner = self.reserve(circuit.nodes() - circuit.inputs);
        let plane = |&node: &usize| match node.checked_sub(circuit.inputs) {
            Some(offset) => inner + offset as u32,
            None => from.1 + node as u32,
        };
        let mut next = inner;
        for (depth, layer) in circuit.layers.iter().enumerate() {
            let source = if depth == 0 { from.0 } else { Region::Scratch };
            let (target, first) = if depth + 1 == circuit.layers.len() {
                to
            } else {
                (Region::Scratch, next)
            };
            let rows = (first..).zip(layer.iter().map(|sum| sum.iter().map(plane).collect()));
            self.rows(source, target, rows.collect());
            next += layer.len() as u32;
        }
        self.free = inner;
    }

    pub(super) fn finish(self, degree: usize) -> Program {
        Program {
            inputs: degree,
            outputs: degree,
            scratch: self.scratch as usize,
            ops: self.ops.into(),
            indices: self.indices.into(),
            tables: self.tables.into(),
        }
    }
}

/// A linear map that a [`Writer`] can apply.
pub(super) enum Prepared {
    Circuit(Circuit),
    Table(u32),
}
