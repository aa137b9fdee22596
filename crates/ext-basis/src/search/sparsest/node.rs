//! A basis in the search, built only once it is extended, and the steps worth trying over it.

use ext_basis_model::algebra::{Bits, Quotient};
use ext_basis_model::lightest::Candidate;
use ext_basis_model::measures::BlockSums;
use ext_basis_model::name::{Base, Constant, Extension, Name};
use ext_basis_model::tower::{StepKind, Tower};
use std::cell::{OnceCell, RefCell};
use std::rc::Rc;

/// A basis in the search, with its density.
pub(super) struct Node {
    pub(super) density: u64,
    pub(super) origin: Origin,
    built: OnceCell<(Tower, Rc<RefCell<BlockSums>>)>,
}

/// Where a node's basis comes from.
pub(super) enum Origin {
    /// A light normal basis that the library knows.
    Known(Candidate),
    /// A normal basis that a search found.
    Named(Base),
    /// A step over another node.
    Step(Rc<Node>, Extension),
}

impl Node {
    pub(super) fn new(density: u64, origin: Origin) -> Rc<Node> {
        let built = OnceCell::new();
        Rc::new(Node {
            density,
            origin,
            built,
        })
    }

    pub(super) fn name(&self) -> Name {
        match &self.origin {
            Origin::Known(candidate) => candidate.base().into(),
            Origin::Named(base) => base.clone().into(),
            Origin::Step(below, step) => {
                let mut name = below.name();
                name.steps.push(step.clone());
                if name.steps == witt_spelled_out(name.base.degree()) {
                    name.steps = vec![Extension::Witt];
                }
                name
            }
        }
    }

    /// The node's tower, built on first use, and the cache of block sums that all towers over its base share.
    pub(super) fn build(&self) -> &(Tower, Rc<RefCell<BlockSums>>) {
        self.built.get_or_init(|| {
            if let Origin::Step(below, step) = &self.origin {
                let (tower, sums) = below.build();
                return (
                    tower.extended(step).expect("the constant was checked"),
                    sums.clone(),
                );
            }
            let tower = Tower::from_name(&self.name()).expect("the base is known to be normal");
            let sums = Rc::new(BlockSums::new(&tower).into());
            (tower, sums)
        })
    }

    /// S(`factor`) = Σ wt(`factor`·bᵢ·bⱼ), over this node's basis b.
    pub(super) fn block_sum(&self, factor: &Bits) -> u64 {
        let (tower, sums) = self.build();
        sums.borrow_mut().of(tower, factor)
    }
}

/// The two Artin-Schreier steps that `/witt` stands for, over a base of degree `n`.
fn witt_spelled_out(n: usize) -> [Extension; 2] {
    let second = Constant::Coordinates(Bits::from_ones([0, n]));
    [Constant::Generator, second].map(Extension::ArtinSchreier)
}

/// The steps of this `kind` worth trying over `tower`, with their constants: those that give a field, with a constant
/// k·Y or k·(Y + 1). Here k is 1, α or α + 1, and Y is 1, a step's root, or the product of all quadratic roots.
pub(super) fn steps_over(tower: &Tower, kind: StepKind) -> Vec<(Bits, Extension)> {
    let (base, top) = (&tower.levels[0], tower.top());
    // The first coordinate of each Y.
    let mut starts = vec![0];
    let mut quadratic_roots = 0;
    for pair in tower.levels.windows(2) {
        starts.push(pair[0].degree);
        if pair[1].degree == 2 * pair[0].degree {
            quadratic_roots += pair[0].degree;
        }
    }
    starts.push(quadratic_roots);

    let mut constants = Vec::new();
    for k in [
        base.one.clone(),
        base.generator.clone(),
        &base.generator ^ &base.one,
    ] {
        for &start in &starts {
            for constant in [k.shl(start), k.shl(start) ^ &k] {
                if !constants.contains(&constant) {
                    constants.push(constant);
                }
            }
        }
    }
    let trace_mask = top.trace_mask();
    let step = |constant: Bits| {
        let spelling = top.spelling_of(&constant);
        let step = match kind {
            StepKind::Quadratic => constant
                .dot(&trace_mask)
                .then_some(Extension::ArtinSchreier(spelling)),
            StepKind::Cubic => (!top.is_cube(&constant)).then_some(Extension::Kummer(spelling)),
        };
        Some((constant, step?))
    };
    constants.into_iter().filter_map(step).collect()
}

/// A normal basis whose generator is no cube, in a field of even degree where x is normal and light.
/// It tries x + 1 first, which is then normal too and nearly as light, and after that sample elements.
pub(super) fn normal_non_cube(field: &Quotient) -> Rc<Node> {
    let n = field.degree();
    let mut elements = std::iter::once(Bits::from_ones([0, 1])).chain(Bits::samples(n));
    let element = elements.find(|a| !field.is_cube(a) && field.is_normal(a));
    let base = Base::Normal {
        modulus: field.modulus().clone(),
        element,
    };
    let tower = Tower::from_name(&base.clone().into()).expect("the element is normal");
    Node::new(
        ext_basis_model::measures::density(&tower),
        Origin::Named(base),
    )
}
