//! Writing down the steps of a bit-sliced program.
//!
//! Every buffer gets planes of its own while the steps are written. [`Writer::finish`] then moves the
//! buffers together, so that those which are not needed at the same time share their planes.

use super::allocate::{Lifetime, allocate};
use super::rows::{self, Row};
use crate::heap::IntoStore;
use gf2_core::plan::{Class, Leaves, Op, Place, Region, Rounds, Rows, Shifted, Store};
use std::collections::BTreeMap;
use std::ops::Range;

/// One line of a leaf: the pieces to add, and where the result is stored. A piece is named by its
/// first plane in the scratch.
pub(super) type Line = (Vec<u32>, Option<u32>);

enum Step {
    Rows(Region, Region, Vec<Row>),
    /// The four lines of a leaf, or the one of a plain sum.
    Leaf(Vec<Line>),
    /// A leaf whose factors' terms are planes of the operands.
    OperandLeaf(Vec<Line>),
    Rounds(Rounds),
    /// A table, with its numbers of inputs and outputs.
    Map(u32, [Place; 2], [usize; 2]),
}

pub(super) struct Writer {
    /// Planes in a piece of a leaf, and in a slot of the scratch.
    pub(super) piece: u32,
    pub(super) class: Class,
    steps: Vec<Step>,
    /// The slots of each buffer.
    buffers: Vec<Range<usize>>,
    /// For each slot, the one that stands for it: itself, unless it was moved.
    homes: Vec<usize>,
    /// Slots at the start of the scratch that outlive the program.
    kept: usize,
    /// The pieces that stand for pieces of an operand, with the first planes of those. They are copied
    /// only for a leaf that also has terms in the scratch.
    uncopied: BTreeMap<u32, Place>,
}

impl Writer {
    pub(super) fn new(class: Class, piece: usize) -> Self {
        Self {
            piece: piece as u32,
            class,
            steps: Vec::new(),
            buffers: Vec::new(),
            homes: Vec::new(),
            kept: 0,
            uncopied: BTreeMap::new(),
        }
    }

    /// A writer whose first `pieces` stay where they are, from one run to the next.
    pub(super) fn keeping(class: Class, piece: usize, pieces: usize) -> Self {
        Self {
            homes: (0..pieces).collect(),
            kept: pieces,
            ..Self::new(class, piece)
        }
    }

    /// The first plane of a new buffer.
    pub(super) fn reserve(&mut self, planes: usize) -> u32 {
        let first = self.homes.len();
        let slots = first..first + planes.div_ceil(self.piece as usize).max(1);
        self.homes.extend(slots.clone());
        self.buffers.push(slots);
        first as u32 * self.piece
    }

    /// Puts a piece at `home` from the start, if it is a buffer of its own and has no other home.
    pub(super) fn try_move(&mut self, first: u32, home: u32) -> bool {
        let slot = (first / self.piece) as usize;
        let found = self
            .buffers
            .binary_search_by_key(&slot, |slots| slots.start);
        let can_move =
            found.is_ok_and(|buffer| self.buffers[buffer].len() == 1) && self.homes[slot] == slot;
        if can_move {
            self.homes[slot] = (home / self.piece) as usize;
        }
        can_move
    }

    /// Rows that do not depend on each other.
    pub(super) fn rows(&mut self, from: Region, to: Region, rows: Vec<Row>) {
        if !rows.is_empty() {
            self.steps.push(Step::Rows(from, to, rows));
        }
    }

    /// Lets the piece at `first` stand for the planes of an operand from `origin` on.
    pub(super) fn alias(&mut self, first: u32, origin: Place) {
        self.uncopied.insert(first, origin);
    }

    pub(super) fn leaf(&mut self, mut lines: Vec<Line>) {
        let factors = lines.len().min(2);
        let terms = Vec::from_iter(lines[..factors].iter_mut().flat_map(|(terms, _)| terms));
        if factors == 2 && terms.iter().all(|term| self.uncopied.contains_key(term)) {
            terms
                .into_iter()
                .for_each(|term| *term = self.uncopied[term].1);
            return self.steps.push(Step::OperandLeaf(lines));
        }
        for &mut term in terms {
            if let Some((region, from)) = self.uncopied.remove(&term) {
                self.rows(
                    region,
                    Region::Scratch,
                    (0..self.piece)
                        .map(|i| (term + i, vec![from + i]))
                        .collect(),
                );
            }
        }
        self.steps.push(Step::Leaf(lines));
    }

    pub(super) fn rounds(&mut self, rounds: Rounds) {
        self.steps.push(Step::Rounds(rounds));
    }

    pub(super) fn map(&mut self, table: usize, places: [Place; 2], sizes: [usize; 2]) {
        self.steps.push(Step::Map(table as u32, places, sizes));
    }

    /// The steps, and the planes of scratch that they need.
    pub(super) fn finish(mut self) -> (Store<Op>, usize) {
        let (piece, homes) = (self.piece, &self.homes);
        let mut lifetimes: Vec<Lifetime> = vec![0..0; homes.len()];
        for (index, step) in (0..).zip(&mut self.steps) {
            step.visit(piece, |first, len, moments| {
                let (start, end) = (4 * index + moments.start, 4 * index + moments.end);
                for slot in *first / piece..(*first + len).div_ceil(piece) {
                    let life = &mut lifetimes[homes[slot as usize]];
                    *life = if Lifetime::is_empty(life) {
                        start
                    } else {
                        life.start
                    }..life.end.max(end);
                }
            });
        }
        let buffers: Vec<&[Lifetime]> = self
            .buffers
            .iter()
            .map(|slots| &lifetimes[slots.clone()])
            .collect();
        let (starts, slots) = allocate(&buffers);
        let mut places: Vec<usize> = (0..self.kept).collect();
        for (buffer, start) in buffers.iter().zip(starts) {
            places.extend((self.kept + start..).take(buffer.len()));
        }
        for step in &mut self.steps {
            step.visit(piece, |first, _, _| {
                *first = places[homes[(*first / piece) as usize]] as u32 * piece + *first % piece;
            });
        }
        let ops = self
            .steps
            .chunk_by_mut(|a, b| a.joins(b))
            .map(|steps| op(steps, piece));
        (
            Vec::from_iter(ops).into_store(),
            (self.kept + slots) * piece as usize,
        )
    }
}

impl Step {
    /// Calls `visit` on each run of planes in the scratch that the step uses, with its length and
    /// with those of the step's four moments for which the step needs it.
    fn visit(&mut self, piece: u32, mut visit: impl FnMut(&mut u32, u32, Range<u32>)) {
        let mut whole = |region, first: &mut u32, len| {
            if region == Region::Scratch {
                visit(first, len, 0..4);
            }
        };
        let (scratch, from_operands) = (Region::Scratch, matches!(self, Self::OperandLeaf(_)));
        match self {
            Self::Rows(from, to, rows) => {
                for (target, sources) in rows {
                    whole(*to, target, 1);
                    sources
                        .iter_mut()
                        .for_each(|source| whole(*from, source, 1));
                }
            }
            Self::Map(_, places, sizes) => {
                for ((region, first), &mut size) in places.iter_mut().zip(sizes) {
                    whole(*region, first, size as u32);
                }
            }
            Self::Rounds(Rounds::Into {
                n,
                count,
                from,
                to,
                stride,
            }) => {
                whole(from.0, &mut from.1, *n * *count);
                whole(scratch, to, *stride * *count);
            }
            Self::Rounds(Rounds::ShortInto { len, first } | Rounds::LongBack { len, first }) => {
                whole(scratch, first, *len)
            }
            Self::Rounds(Rounds::LongInto { order, from, to }) => {
                whole(from.0, &mut from.1, order.len() as u32);
                whole(scratch, to, order.len() as u32);
            }
            Self::Rounds(Rounds::Back { n, terms, to }) => {
                visit_terms(terms, &mut whole);
                whole(to.0, &mut to.1, *n);
            }
            Self::Rounds(Rounds::ShortBack { len, terms, to }) => {
                visit_terms(terms, &mut whole);
                whole(scratch, to, *len);
            }
            // A line may write over what it has read.
            Self::Leaf(lines) | Self::OperandLeaf(lines) => {
                // Both factors are read before either is stored.
                for (moment, (terms, target)) in [0, 0, 1, 2].into_iter().zip(lines) {
                    if moment > 0 || !from_operands {
                        terms
                            .iter_mut()
                            .for_each(|term| visit(term, piece, moment..moment));
                    }
                    target
                        .iter_mut()
                        .for_each(|target| visit(target, piece, moment..moment + 1));
                }
            }
        }
    }

    /// Whether one op can run both steps.
    fn joins(&self, next: &Self) -> bool {
        match (self, next) {
            (Self::Rows(from, to, _), Self::Rows(next_from, next_to, _)) => {
                (from, to) == (next_from, next_to)
            }
            (Self::Leaf(_) | Self::OperandLeaf(_), Self::Leaf(_) | Self::OperandLeaf(_)) => true,
            _ => false,
        }
    }
}

fn visit_terms(terms: &mut Store<Shifted>, mut visit: impl FnMut(Region, &mut u32, u32)) {
    let mut visited = terms.to_vec();
    for term in &mut visited {
        visit(Region::Scratch, &mut term.first, term.len);
    }
    *terms = visited.into_store();
}

/// The op for steps that join.
fn op(steps: &mut [Step], piece: u32) -> Op {
    match steps[0] {
        Step::Rounds(ref rounds) => Op::Rounds(rounds.clone()),
        Step::Map(table, [from, to], _) => Op::Map { table, from, to },
        Step::Rows(from, to, _) => {
            let layers = steps.iter_mut().filter_map(|step| match step {
                Step::Rows(.., rows) => Some(std::mem::take(rows)),
                _ => None,
            });
            Op::Rows {
                from,
                to,
                rows: rows::encode(layers),
            }
        }
        Step::Leaf(_) | Step::OperandLeaf(_) => {
            let mut stream = Vec::new();
            for step in steps {
                match step {
                    Step::Leaf(lines) => encode_leaf(lines, 0, &mut stream),
                    Step::OperandLeaf(lines) => {
                        encode_leaf(lines, Leaves::FROM_OPERANDS, &mut stream)
                    }
                    _ => unreachable!("only leaves join leaves"),
                }
            }
            Op::Leaves(Leaves::new(piece, stream.into_store()))
        }
    }
}

fn encode_leaf(lines: &[Line], origin: u8, stream: &mut Vec<u32>) {
    let count = |i: usize| {
        lines.get(i).map_or(0, |line| {
            u8::try_from(line.0.len()).expect("sums are kept short")
        })
    };
    let (mut marks, mut planes) = (Leaves::SUM, Vec::new());
    let mut rest = lines;
    if let [a, b, halves @ ..] = lines {
        marks = origin | if a.1.is_some() { Leaves::STORES } else { 0 };
        planes.extend(
            a.0.iter()
                .zip(&b.0)
                .flat_map(|(&a, &b)| [a, b])
                .chain(a.1)
                .chain(b.1),
        );
        rest = halves;
    }
    for (terms, target) in rest {
        planes.extend(terms.iter().copied().chain(*target));
    }
    stream.push(u32::from_le_bytes([marks, count(0), count(2), count(3)]));
    stream.extend(planes.iter().map(|plane| plane * Rows::PLANE));
}
