//! Plans for bit-sliced batches.
//!
//! Each operation is described by recipes for circuits, from the whole operation down to its stages, and takes the
//! largest that its supply of [`Routines`] has. `field!` supplies any recipe up to a size, and a run-time field has
//! only the shared ones. A linear stage with no routine becomes layers of sums, or a table.

mod basis;
mod fused;
mod inner_product;
mod karatsuba;
mod layers;
mod level_below;
mod linear;
mod palindromic;
mod product;
mod routines;
mod rows;
mod tower;
mod writer;

pub use inner_product::{InnerProduct, sliced_inner_product};
pub use routines::{Routines, SharedRoutines};

use crate::heap::IntoStore;
use crate::levels::{kind, square_root};
use ext_basis_model::algebra::{Bits, Matrix, Quotient};
use ext_basis_model::iso::Hub;
use ext_basis_model::tower::{BaseKind, Level, Tower};
use gf2_core::Dense;
use gf2_core::plan::{
    INVERSE_TEMPORARIES, Kind, Program, SlicedLevel, SlicedPlan, SlicedRun, TOP_TEMPORARIES,
};
use std::sync::OnceLock;
use writer::{A, OUTPUT, Writer};

/// Beyond this degree, the matrix of a run of squarings takes long to find, and its table is large.
const MOST_DEGREE_WITH_RUNS: usize = 640;

/// The plan for the batches of a compile-time field, whose top level takes no addend. It fills `hub` if it needs the field's hub.
pub fn sliced(tower: &Tower, hub: &OnceLock<Hub>, routines: &mut dyn Routines) -> SlicedPlan {
    plan(tower, &tower.top().solve_matrix(), false, hub, routines)
}

fn plan(
    tower: &Tower,
    solve: &Matrix,
    top_takes_addend: bool,
    hub: &OnceLock<Hub>,
    routines: &mut dyn Routines,
) -> SlicedPlan {
    let (top, mut levels) = (tower.top(), Vec::<SlicedLevel>::new());
    let mut temporaries = TOP_TEMPORARIES * top.degree;
    for (index, level) in tower.levels.iter().enumerate() {
        let below = level
            .step
            .as_ref()
            .map(|step| (&tower.levels[index - 1], &step.constant));
        temporaries += below.map_or(0, |(below, _)| INVERSE_TEMPORARIES * below.degree);
        let kind = kind(tower, index);
        let square = match kind {
            Kind::Normal => rotation(level.degree),
            _ => level.square_matrix(),
        };
        let has_runs = matches!(kind, Kind::Polynomial | Kind::Foreign)
            && level.degree <= MOST_DEGREE_WITH_RUNS;
        levels.push(SlicedLevel {
            degree: level.degree,
            kind,
            product: product::product(
                tower,
                index,
                levels.last().map(|below| &below.product),
                top_takes_addend || index + 1 < tower.levels.len(),
                hub,
                routines,
            ),
            runs: if has_runs {
                runs(&square, routines)
            } else {
                Vec::new()
            }
            .into_store(),
            square: map(&square, routines),
            scale: below.map(|(below, constant)| map(&below.mul_matrix(constant), routines)),
        });
    }
    let sqrt = (!tower.is_normal_basis()).then(|| map(&square_root(top), routines));
    let solve = map(solve, routines);
    let of_levels = levels.iter().flat_map(|level| {
        [&level.product, &level.square]
            .into_iter()
            .chain(&level.scale)
            .chain(level.runs.iter().map(|run| &run.program))
    });
    let most_scratch = of_levels
        .chain(&sqrt)
        .chain([&solve])
        .map(|program| program.scratch())
        .max();
    SlicedPlan {
        levels: levels.into_store(),
        sqrt,
        solve,
        one: top.one.to_words(top.degree.div_ceil(64)).into_store(),
        trace: top
            .trace_mask()
            .to_words(top.degree.div_ceil(64))
            .into_store(),
        scratch: temporaries + most_scratch.unwrap_or(0),
    }
}

/// The maps for the runs of squarings in Itoh and Tsujii's chain that are faster than their squarings.
fn runs(square: &Matrix, routines: &mut dyn Routines) -> Vec<SlicedRun> {
    let (degree, mut power, mut runs) = (square.inputs(), square.clone(), Vec::new());
    let target = (degree - 1).max(1);
    // A dense map takes as long as about this many sparse squarings.
    let least = if square.weight() > 4 * degree {
        2
    } else {
        2 + degree / 12
    };
    for bit in (1..target.ilog2()).rev() {
        let count = target >> bit;
        power = power.then(&power);
        if count % 2 == 1 {
            power = power.then(square);
        }
        if count >= least {
            runs.push(SlicedRun {
                count,
                program: map(&power, routines),
            });
        }
    }
    runs
}

/// All that a container needs to compute in bit planes, which hold the field's own coordinates or its hub's.
#[derive(Clone, Debug)]
pub struct PlanePlan {
    /// The plan for that basis. In the hub it gives the field's own solutions of z² + z = a.
    pub sliced: SlicedPlan,
    /// From the field's coordinates to the hub's, and back.
    pub maps: Option<[Dense; 2]>,
    /// The first of those.
    pub into: Option<Matrix>,
}

/// The plan for `tower` in its own planes. It fills `hub` if it needs the field's hub.
pub fn own_planes(tower: &Tower, hub: &OnceLock<Hub>, routines: &mut dyn Routines) -> PlanePlan {
    PlanePlan {
        sliced: plan(tower, &tower.top().solve_matrix(), true, hub, routines),
        maps: None,
        into: None,
    }
}

/// The plan for `level` in the planes of `hub`.
pub fn hub_planes(level: &Level, hub: &Hub, routines: &mut dyn Routines) -> PlanePlan {
    let levels = vec![Level::polynomial(Quotient::new(hub.modulus.clone()))];
    let tower = Tower {
        name: String::new(),
        base: BaseKind::Polynomial,
        levels,
        origin: None,
    };
    let solve = hub.from_hub.then(&level.solve_matrix()).then(&hub.to_hub);
    PlanePlan {
        sliced: plan(&tower, &solve, true, &OnceLock::new(), routines),
        maps: Some([&hub.to_hub, &hub.from_hub].map(crate::dense)),
        into: Some(hub.to_hub.clone()),
    }
}

/// The program that copies a batch, and so with an addend adds two.
pub fn sliced_sum(degree: usize, routines: &mut dyn Routines) -> Program {
    let mut writer = Writer::new(routines, true);
    writer.sums(
        degree,
        (0..degree).map(|plane| vec![plane]).collect(),
        &[[A, OUTPUT]],
    );
    writer.finish(degree, None)
}

fn map(matrix: &Matrix, routines: &mut dyn Routines) -> Program {
    let mut writer = Writer::new(routines, false);
    writer.map(matrix, &[[A, OUTPUT]]);
    writer.finish(matrix.inputs(), None)
}

fn rotation(degree: usize) -> Matrix {
    Matrix::from_images(
        degree,
        (1..=degree).map(|next| Bits::unit(next % degree)).collect(),
    )
}
