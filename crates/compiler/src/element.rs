//! Plans for single elements.
//!
//! Each level takes the cheapest of: a polynomial product, a cyclic convolution (a Gaussian basis
//! is a bit shuffle away from one), a dense map to a polynomial basis, or Karatsuba over the level
//! below. Costs are rough cycle counts with 512-bit registers; the choice never changes a result.

use crate::cyclic::{blocks, cyclic, cyclic_cost};
use crate::{Target, plan};
use ext_basis_model::algebra::{Bits, Matrix};
use ext_basis_model::iso::Hub;
use ext_basis_model::tower::{BaseKind, Level, StepKind, Tower};
use gf2_core::plan::{Cyclic, Mapped, Modulus, Product, Tail};
use gf2_core::plan::{ElementPlan, LinearMap};
use gf2_core::{Dense, Sparse};

pub(crate) const FITS: &str = "tables hold twice the largest degree";

/// The plan for single elements of `tower`.
pub fn elements(tower: &Tower) -> ElementPlan {
    plan(tower, Elements { cost_below: 0 })
}

/// `matrix` as a dense table.
pub fn dense(matrix: &Matrix) -> Dense {
    Dense::from_columns(matrix.outputs(), matrix.images().iter().map(Bits::words)).expect(FITS)
}

struct Elements {
    cost_below: usize,
}

impl Target for Elements {
    type Product = Product;
    type Map = LinearMap;
    const WORD_BITS: usize = 64;

    fn product(&mut self, tower: &Tower, index: usize) -> Option<Product> {
        let level = &tower.levels[index];
        let (m, mapped_cost) = (level.degree, mapped_cost(level.degree));
        let (cost, product) = match (&level.step, tower.base) {
            (None, BaseKind::Polynomial) => (
                modular_cost(m),
                Some(Product::Modular(modulus(level.quotient.modulus()))),
            ),
            (None, BaseKind::Gaussian { t })
                if m * t < Cyclic::MAX_PERIOD && cyclic_cost(m, t) < mapped_cost =>
            {
                (cyclic_cost(m, t), Some(Product::Cyclic(cyclic(m, t, 0))))
            }
            (Some(_), _)
                if let Some((cost, blocks)) = blocks(tower, index)
                    && cost < mapped_cost =>
            {
                (cost, Some(Product::CyclicTower(blocks)))
            }
            (Some(step), _) if karatsuba_cost(step.kind, self.cost_below) < mapped_cost => {
                (karatsuba_cost(step.kind, self.cost_below), None)
            }
            _ => (mapped_cost, Some(Product::Mapped(mapped(level)))),
        };
        self.cost_below = cost;
        product
    }

    fn map(&mut self, matrix: &Matrix) -> LinearMap {
        let m = matrix.inputs();
        // A pass of a sparse table costs two loads for each 1024 inputs; a dense one, one for 8.
        let passes = matrix
            .transpose()
            .images()
            .iter()
            .map(Bits::weight)
            .max()
            .unwrap_or(0);
        if m <= 128 || 2 * passes * m.div_ceil(1024) >= m.div_ceil(8) {
            return LinearMap::Dense(dense(matrix));
        }
        let columns = matrix.images().iter().enumerate();
        let entries =
            columns.flat_map(|(column, image)| image.ones().map(move |row| (row, column)));
        LinearMap::Sparse(Sparse::from_entries(m, m, entries).expect(FITS))
    }

    fn rotation(&mut self, _: usize) -> Option<LinearMap> {
        None
    }

    fn scratch(&self) -> usize {
        0
    }
}

pub(crate) fn convolution_cost(short_bits: usize, long_bits: usize) -> usize {
    4 * short_bits.div_ceil(64) * long_bits.div_ceil(512)
        + 5 * (short_bits + long_bits).div_ceil(512)
}

fn modular_cost(m: usize) -> usize {
    convolution_cost(m, m) + 25 * m.div_ceil(512)
}

fn mapped_cost(m: usize) -> usize {
    let loads = 2 * m.div_ceil(64) * m.div_ceil(8);
    // Tables beyond the first-level cache arrive at half the rate.
    let maps = if loads > 450 { 2 * loads } else { loads };
    maps + if m > 64 { modular_cost(m) } else { 10 }
}

fn karatsuba_cost(step: StepKind, below: usize) -> usize {
    match step {
        StepKind::Quadratic => 3 * below + below / 2 + 150,
        StepKind::Cubic => 7 * below + 300,
    }
}

fn modulus(polynomial: &Bits) -> Modulus {
    let degree = polynomial.bit_len() - 1;
    let (tail, words) = (polynomial.slice(0, degree), degree.div_ceil(64));
    let is_short = 2 * tail.bit_len() <= degree + 3;
    let tail = if is_short && tail.weight() > 2 && tail.bit_len() <= 64 {
        Tail::Word(tail.words()[0])
    } else if is_short && tail.weight() <= 4 {
        Tail::Short(
            tail.ones()
                .skip(1)
                .map(|term| term as u32)
                .collect::<Vec<_>>()
                .into(),
        )
    } else {
        let (reciprocal, _) = Bits::unit(2 * degree).div_rem(polynomial);
        Tail::Barrett {
            tail: tail.to_words(words).into(),
            reciprocal: reciprocal.slice(0, degree).to_words(words).into(),
        }
    };
    Modulus { degree, tail }
}

fn mapped(level: &Level) -> Mapped {
    /// Beyond this degree the maps dwarf the reduction, and a sparse modulus is not worth finding.
    const SPARSE_MODULUS_UP_TO: usize = 640;
    let (m, ring) = (level.degree, &level.quotient);
    let (into, modulus, back) = if m <= 64 {
        let powers = ring.powers(&ring.x()).take(2 * m - 1).collect();
        (
            level.to_power.clone(),
            None,
            Matrix::from_images(m, powers).then(&level.from_power),
        )
    } else if m <= SPARSE_MODULUS_UP_TO {
        let hub = Hub::new(level);
        (hub.to_hub, Some(modulus(&hub.modulus)), hub.from_hub)
    } else {
        (
            level.to_power.clone(),
            Some(modulus(ring.modulus())),
            level.from_power.clone(),
        )
    };
    Mapped {
        into: dense(&into),
        modulus,
        back: dense(&back),
    }
}
