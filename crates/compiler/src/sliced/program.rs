//! Writing down a bit-sliced program.

use super::circuit::{Circuit, Linear};
use crate::tables::dense;
use gf2_core::Dense;
use gf2_core::plan::{Op, Place, Program, Region, Rounds, Rows, Small};
use gf2_core::sliced::poly_mul_scratch;

/// A target plane and the planes that sum to it.
pub(super) type Row = (u32, Vec<u32>);

/// Rows that must follow each other, plane by plane, to be written as one run.
const LEAST_RUN: usize = 4;

#[derive(Default)]
pub(super) struct Writer {
    ops: Vec<Op>,
    /// The regions of the rows that are not yet an op, their stream, and its last group.
    regions: Option<(Region, Region)>,
    stream: Vec<u32>,
    group: usize,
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
        if self.regions != Some((from, to)) {
            self.end_rows();
            self.regions = Some((from, to));
        }
        rows.iter_mut()
            .for_each(|(_, sources)| sources.sort_unstable());
        let follows = |a: &Row, b: &Row| {
            a.0 + 1 == b.0 && a.1.iter().map(|source| source + 1).eq(b.1.iter().copied())
        };
        let mut entries: Vec<(u32, &[Row])> = Vec::new();
        for run in rows.chunk_by(follows) {
            let width = run[0].1.len() as u32;
            match run.len() {
                LEAST_RUN.. => entries.push((width + Rows::RUNS, run)),
                _ => entries.extend(run.chunks(1).map(|row| (width, row))),
            }
        }
        entries.sort_by_key(|&(kind, _)| kind);
        for (kind, run) in entries {
            if self.stream.get(self.group) != Some(&kind) {
                self.group = self.stream.len();
                self.stream.extend([kind, 0]);
            }
            self.stream[self.group + 1] += 1;
            let (len, (target, sources)) =
                ((kind >= Rows::RUNS).then_some(run.len() as u32), &run[0]);
            self.stream.extend(
                len.iter()
                    .chain([target])
                    .chain(sources)
                    .map(|planes| planes * Rows::PLANE),
            );
        }
    }

    fn end_rows(&mut self) {
        if let Some((from, to)) = self.regions.take() {
            self.ops.push(Op::Rows {
                from,
                to,
                rows: Rows::new(std::mem::take(&mut self.stream).into()),
            });
        }
    }

    fn push(&mut self, op: Op) {
        self.end_rows();
        self.ops.push(op);
    }

    pub(super) fn multiply(&mut self, a: Place, b: Place, len: usize, to: u32) {
        let spare = self.reserve(poly_mul_scratch(len));
        self.push(Op::Multiply {
            a,
            b,
            len: len as u32,
            to,
            spare,
        });
        self.free = spare;
    }

    pub(super) fn small(&mut self, shape: Small, order: &[usize]) {
        self.push(Op::Small {
            shape,
            order: order
                .iter()
                .map(|&plane| plane as u32)
                .collect::<Vec<_>>()
                .into(),
        });
    }

    /// Readies `map` for any number of uses.
    pub(super) fn prepare(&mut self, map: Linear) -> Prepared {
        match map {
            Linear::Circuit(circuit) => Prepared::Circuit(circuit),
            Linear::Rounds(rounds) => Prepared::Rounds(rounds),
            Linear::Chain(first, between, second) => Prepared::Chain(
                Box::new([self.prepare(*first), self.prepare(*second)]),
                between,
            ),
            Linear::Dense(matrix) => {
                self.tables.push(dense(&matrix));
                Prepared::Table(self.tables.len() as u32 - 1)
            }
        }
    }

    pub(super) fn apply(&mut self, map: &Prepared, from: Place, to: Place) {
        match map {
            &Prepared::Table(table) => self.push(Op::Map { table, from, to }),
            Prepared::Rounds(rounds) => self.push(Op::Rounds {
                rounds: rounds.clone(),
                from,
                to,
            }),
            Prepared::Circuit(circuit) => self.circuit(circuit, from, to),
            Prepared::Chain(maps, between) => {
                let free = self.free;
                let middle = between.map_or(to, |planes| (Region::Scratch, self.reserve(planes)));
                self.apply(&maps[0], from, middle);
                self.apply(&maps[1], middle, to);
                self.free = free;
            }
        }
    }

    fn circuit(&mut self, circuit: &Circuit, from: Place, to: Place) {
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

    pub(super) fn finish(mut self, planes: usize) -> Program {
        self.end_rows();
        Program {
            planes,
            scratch: self.scratch as usize,
            ops: self.ops.into(),
            tables: self.tables.into(),
        }
    }
}

/// A linear map that a [`Writer`] can apply.
pub(super) enum Prepared {
    Circuit(Circuit),
    Table(u32),
    Rounds(Rounds),
    Chain(Box<[Prepared; 2]>, Option<usize>),
}
