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

pub use inner_product::sliced_inner_product;
pub use routines::{Routines, SharedRoutines};

use crate::heap::IntoStore;
use crate::levels::kind;
use ext_basis_model::algebra::{Bits, Matrix, Quotient};
use ext_basis_model::iso::Hub;
use ext_basis_model::tower::{BaseKind, Level, Tower};
use gf2_core::plan::{
    INVERSE_TEMPORARIES, Kind, PlanePlan, Program, SlicedLevel, SlicedPlan, SlicedRun,
    TOP_TEMPORARIES,
};
use routines::OnlyShared;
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
    let sqrt = (!tower.is_normal_basis()).then(|| map(&top.square_root_matrix(), routines));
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

/// The plan for `tower` in its own planes, whose products take an addend. It fills `hub` if it needs the field's hub.
pub fn own_planes(tower: &Tower, hub: &OnceLock<Hub>, routines: &mut dyn Routines) -> PlanePlan {
    PlanePlan {
        sliced: plan(tower, &tower.top().solve_matrix(), true, hub, routines),
        maps: None,
    }
}

/// Turns a plan from [`sliced`] into one like that of [`own_planes`], without planning it all again.
///
/// Only a short product gets a second routine, which adds. A longer one adds in a pass of its own, which costs a tenth of
/// the product or less.
pub fn with_addend(
    mut sliced: SlicedPlan,
    tower: &Tower,
    hub: &OnceLock<Hub>,
    routines: &mut dyn Routines,
) -> PlanePlan {
    let mut levels = sliced.levels.to_vec();
    let (top, below) = levels.split_last_mut().expect("a tower has a base");
    let (plain, degree) = (&top.product, top.degree);
    let product = if plain.whole().is_some() && degree <= ext_basis_circuit::shared::MOST_ADDING {
        product::product(
            tower,
            below.len(),
            below.last().map(|level| &level.product),
            true,
            hub,
            routines,
        )
    } else {
        let room = if Program::can_add(plain.ops()) {
            0
        } else {
            degree
        };
        let (ops, inner) = (
            plain.ops().to_vec().into_store(),
            plain.inner().to_vec().into_store(),
        );
        Program::new(
            degree,
            plain.scratch() + room,
            plain.is_packed(),
            ops,
            inner,
        )
    };
    sliced.scratch += product.scratch().saturating_sub(plain.scratch());
    top.product = product;
    sliced.levels = levels.into_store();
    PlanePlan { sliced, maps: None }
}

/// The plan for `tower` in the planes of its hub, if those are faster than its own. Only then does it need `hub`.
///
/// The plan uses only routines that run-time fields have too, so that `field!` compiles few for it.
pub fn hub_planes(
    tower: &Tower,
    hub: &OnceLock<Hub>,
    routines: &mut dyn Routines,
) -> Option<PlanePlan> {
    if !hub_is_faster(tower, hub, routines.family()) {
        return None;
    }
    let hub = hub.get_or_init(|| Hub::new(tower.top()));
    let polynomials = Tower {
        name: String::new(),
        base: BaseKind::Polynomial,
        levels: vec![Level::polynomial(Quotient::new(hub.modulus.clone()))],
        origin: None,
    };
    let solve = hub
        .from_hub
        .then(&tower.top().solve_matrix())
        .then(&hub.to_hub);
    Some(PlanePlan {
        sliced: plan(
            &polynomials,
            &solve,
            true,
            &OnceLock::new(),
            &mut OnlyShared(routines),
        ),
        maps: Some([&hub.to_hub, &hub.from_hub].map(crate::dense)),
    })
}

/// Whether the planes of the field's hub are faster than its own. The answer does not depend on who asks, so a `field!`
/// type and a run-time field of the same name take the same layout.
fn hub_is_faster(tower: &Tower, hub: &OnceLock<Hub>, family: ext_basis_circuit::Family) -> bool {
    let degree = tower.top().degree;
    match (tower.base, tower.levels.len()) {
        // A hub has the cheapest products, and those of a short one are one shared routine. A field that has such a
        // routine itself is as fast, and needs no maps.
        _ if degree <= 32 => {
            let stand_ins = &mut routines::StandIns(family);
            let product = (0..tower.levels.len()).fold(None, |below: Option<Program>, level| {
                Some(product::product(
                    tower,
                    level,
                    below.as_ref(),
                    true,
                    hub,
                    &mut OnlyShared(stand_ins),
                ))
            });
            degree > 1 && product.is_some_and(|product| product.whole().is_none())
        }
        (BaseKind::Polynomial | BaseKind::Gaussian { t: 1 | 2 }, 1) => false,
        // A dense basis would go to its hub and back in every product.
        (_, 1) => degree <= crate::MOST_DEGREE_IN_TILES,
        // In a longer tower, inverses through the norm gain more than products lose.
        _ => degree <= 64,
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
