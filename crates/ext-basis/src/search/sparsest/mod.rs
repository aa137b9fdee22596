//! Looks for the sparsest bases of a degree. All data here is public.
//!
//! A step with constant C over a basis of density d has density 4d + S(C) if it is quadratic and
//! 6d + 3·S(C) if it is cubic, where S(C) = Σ wt(C·bᵢ·bⱼ). So sparse towers stand on sparse levels,
//! and a beam search finds them: for each degree it extends the known normal bases and the best few
//! towers of a half and a third of that degree. Only the towers that it extends are ever built.

mod node;

use super::exhaustive::Found;
use ext_basis_model::algebra::Bits;
use ext_basis_model::lightest::{self, Candidate};
use ext_basis_model::measures::Objective;
use ext_basis_model::name::{Base, Extension, Name};
use ext_basis_model::tower::{BaseKind, StepKind};
use node::{Node, Origin, normal_non_cube, steps_over};
use std::collections::BTreeMap;
use std::rc::Rc;

/// A basis that a search lists.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Basis {
    /// The resolved name.
    pub name: Name,
    /// The number of ones in all its tables.
    pub density: u64,
}

impl Basis {
    /// The operation count of a bit-sliced product.
    pub fn cost(&self) -> u64 {
        let base = match self.name.base {
            Base::Gaussian { t: Some(t), .. } => BaseKind::Gaussian { t },
            _ => BaseKind::Normal,
        };
        let levels = self.name.steps.iter().flat_map(|step| match step {
            Extension::ArtinSchreier(_) => &[StepKind::Quadratic][..],
            Extension::Kummer(_) => &[StepKind::Cubic],
            Extension::Witt | Extension::WittPaper => &[StepKind::Quadratic; 2],
            Extension::Root(_) | Extension::Basis(_) => {
                unreachable!("the search makes no such step")
            }
        });
        let levels: Vec<StepKind> = levels.copied().collect();
        ext_basis_model::cost::of_shape(base, self.name.base.degree(), &levels)
    }
}

/// The `keep` sparsest bases found of degree `m`, which must be within the limits, sparsest first.
///
/// With a `shape`, whose degree must divide `m`, every basis is a normal base with just that shape's step. The
/// `scanned` bases of an exhaustive search compete with the known ones.
pub fn sparsest(m: usize, shape: Option<Objective>, scanned: &[Found], keep: usize) -> Vec<Basis> {
    let mut beam = Beam {
        scanned,
        keep,
        nodes: BTreeMap::new(),
    };
    let mut best = match shape {
        Some(shape) => beam.of_shape(m, shape),
        None => beam.of_degree(m),
    };
    best.truncate(keep);
    let basis = |node: &Rc<Node>| Basis {
        name: node.name(),
        density: node.density,
    };
    best.iter().map(basis).collect()
}

/// The state of the beam search.
struct Beam<'a> {
    scanned: &'a [Found],
    keep: usize,
    /// The ranked bases of each degree that has been searched.
    nodes: BTreeMap<usize, Vec<Rc<Node>>>,
}

impl Beam<'_> {
    /// The normal bases of degree `n`, each once, sparsest first.
    fn normal_bases(&self, n: usize) -> Vec<Rc<Node>> {
        let mut known: Vec<Candidate> = Vec::new();
        let is = |known: &Candidate, weight: u64, modulus: &dyn Fn() -> Bits| {
            known.weight() == weight && known.modulus() == modulus()
        };
        for new in lightest::candidates(n) {
            if !known
                .iter()
                .any(|old| is(old, new.weight(), &|| new.modulus()))
            {
                known.push(new);
            }
        }
        let mut scanned = BTreeMap::new();
        for found in self
            .scanned
            .iter()
            .filter(|found| found.modulus.ilog2() as usize == n)
        {
            let modulus = || Bits::from_words(&[found.modulus]);
            if !known.iter().any(|old| is(old, found.weight, &modulus)) {
                scanned.insert(found.modulus, (found.weight, modulus()));
            }
        }
        let known = known.into_iter().map(|c| (c.weight(), Origin::Known(c)));
        let scanned = scanned.into_values().map(|(weight, modulus)| {
            (
                weight,
                Origin::Named(Base::Normal {
                    modulus,
                    element: None,
                }),
            )
        });
        let node = |(weight, origin)| Node::new(n as u64 * weight, origin);
        let mut nodes: Vec<Rc<Node>> = known.chain(scanned).map(node).collect();
        nodes.sort_by_key(|node| node.density);
        nodes
    }

    /// The bases of degree `m` that are a normal base with the step of `shape`, sparsest first.
    fn of_shape(&self, m: usize, shape: Objective) -> Vec<Rc<Node>> {
        let n = m / shape.step_degree();
        let mut bases = self.normal_bases(n);
        let Some(step) = shape.step() else {
            return bases;
        };
        if shape == Objective::Kummer {
            let lightest = bases[0].clone();
            bases.retain(|base| {
                let level = base.build().0.top();
                !level.is_cube(&level.generator)
            });
            if bases.is_empty() && n.is_multiple_of(2) {
                bases.push(normal_non_cube(&lightest.build().0.top().quotient));
            }
        }
        let mut best = Vec::new();
        for base in bases {
            let density = shape.density(n, base.density / n as u64, base.block_sum(&Bits::unit(0)));
            insert(
                &mut best,
                Node::new(density, Origin::Step(base, step.clone())),
            );
        }
        best
    }

    /// The best towers of degree `m`, ranked together with the normal bases of that degree, sparsest first.
    fn of_degree(&mut self, m: usize) -> Vec<Rc<Node>> {
        if let Some(nodes) = self.nodes.get(&m) {
            return nodes.clone();
        }
        let mut parents = Vec::new();
        // A step's density is `ones` times its parent's plus `sums` times S(C). `divisor` must divide m.
        for (kind, divisor, ones, sums) in
            [(StepKind::Quadratic, 2, 4, 1), (StepKind::Cubic, 6, 6, 3)]
        {
            if m.is_multiple_of(divisor) {
                let below = m / kind.degree();
                let mut towers = 0;
                for parent in self.of_degree(below) {
                    let is_tower = matches!(parent.origin, Origin::Step(..));
                    towers += usize::from(is_tower);
                    if !is_tower || towers <= beam_width(below) {
                        // None of the terms of a block sum is zero.
                        let bound = ones * parent.density + sums * (below * below) as u64;
                        parents.push((bound, parent, kind, ones, sums));
                    }
                }
            }
        }
        parents.sort_by_key(|&(bound, ..)| bound);

        let mut best = self.normal_bases(m);
        let wanted = self.keep.max(beam_width(m));
        for (bound, parent, kind, ones, sums) in parents {
            if best
                .get(wanted - 1)
                .is_some_and(|last| last.density <= bound)
            {
                break;
            }
            for (constant, step) in steps_over(&parent.build().0, kind) {
                let density = ones * parent.density + sums * parent.block_sum(&constant);
                insert(
                    &mut best,
                    Node::new(density, Origin::Step(parent.clone(), step)),
                );
            }
        }
        self.nodes.insert(m, best.clone());
        best
    }
}

/// How many towers of a degree are extended. Large ones take long to build.
fn beam_width(degree: usize) -> usize {
    (2048 / degree).clamp(2, 16)
}

/// Inserts `node` by its density, after any that tie with it.
fn insert(ranked: &mut Vec<Rc<Node>>, node: Rc<Node>) {
    let place = ranked.partition_point(|other| other.density <= node.density);
    ranked.insert(place, node);
}
