//! The constants of `Spec` that concern many values: the field's layouts, for slices and for containers.

use crate::emit::{Emit, Items};
use crate::routines::Printer;
use ext_basis_compiler as compiler;
use ext_basis_model::{iso::Hub, tower::Tower};
use gf2_core::plan::PlanePlan;
use std::sync::OnceLock;

/// Which features `ext-basis` has, and so which containers there are to plan for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Heap {
    None,
    Alloc,
    Std,
}

/// With `std`, the vectors of a longer field are planned at run time. The macro runs unoptimised, and planning them here
/// would slow every build of the user's crate, even one that has no vector.
const MOST_DEGREE_PLANNED_WITH_STD: usize = 256;

/// An optional reference to a constant, as an expression.
fn reference(expression: Option<String>) -> String {
    expression.map_or("p::None".into(), |value| {
        format!("p::Some(const {{ &{value} }})")
    })
}

/// The source of those constants. `planes` is the plan for the field's own bit planes.
pub(crate) fn constants(
    items: &mut Items,
    printer: &mut Printer,
    (tower, hub): (&Tower, &OnceLock<Hub>),
    planes: &PlanePlan,
    heap: Heap,
) -> String {
    let (slices, degree) = (compiler::slices(tower, hub), tower.top().degree);
    let hub_maps = hub
        .get()
        .filter(|_| degree <= compiler::MOST_DEGREE_IN_TILES)
        .map(|hub| [&hub.to_hub, &hub.from_hub].map(compiler::dense));
    let mut constants = vec![
        (
            "FACTORS",
            "p::FactorTable",
            slices.factors.map(|table| table.emit(items)),
        ),
        (
            "HUB_MAPS",
            "[p::Dense; 2]",
            hub_maps.map(|maps| maps.emit(items)),
        ),
        (
            "SLICE_LIMBS",
            "p::Limbs",
            slices
                .limbs
                .map(|plan| format!("p::Limbs::for_slices({})", plan.emit(items))),
        ),
        (
            "SLICE_BYTES",
            "p::BytePlanes",
            slices
                .bytes
                .map(|plan| format!("p::BytePlanes::for_slices({})", plan.emit(items))),
        ),
    ];
    if heap != Heap::None {
        let programs = compiler::sliced_inner_product(tower, &planes.sliced, hub, printer);
        constants.push((
            "INNER_PRODUCT",
            "p::InnerProduct",
            programs.map(|programs| programs.emit(items)),
        ));
    }
    if heap == Heap::Alloc || heap == Heap::Std && degree <= MOST_DEGREE_PLANNED_WITH_STD {
        constants.push((
            "VECTORS",
            "p::VectorPlans",
            Some(vector_plans(items, printer, tower, hub)),
        ));
    }
    let mut source = format!(
        "const PLANES: &'static p::PlanePlan = &{};",
        planes.emit(items)
    );
    for (name, of_type, value) in constants {
        source += &format!(
            "const {name}: p::Option<&'static {of_type}> = {};",
            reference(value)
        );
    }
    if heap == Heap::Std {
        source += "#[inline] fn twin() -> &'static p::Twin { static TWIN: p::Twin = p::Twin::new(); &TWIN }";
    }
    source
}

fn vector_plans(
    items: &mut Items,
    printer: &mut Printer,
    tower: &Tower,
    hub: &OnceLock<Hub>,
) -> String {
    let hub_planes = compiler::hub_planes(tower, hub, printer).map(|plan| plan.emit(items));
    let bytes = compiler::bytes(tower.top(), hub).map(|(plan, linear)| {
        format!(
            "p::BytePlanes::for_vectors({}, {})",
            plan.emit(items),
            linear.emit(items)
        )
    });
    let limbs = compiler::limbs(tower.top(), hub).map(|(plan, linear)| {
        format!(
            "p::Limbs::for_vectors({}, {})",
            plan.emit(items),
            linear.emit(items)
        )
    });
    let [hub_planes, bytes, limbs] = [hub_planes, bytes, limbs].map(reference);
    format!("p::VectorPlans {{ hub_planes: {hub_planes}, bytes: {bytes}, limbs: {limbs} }}")
}
