//! Run-time fields find the shared routines, and their programs keep to the paper's counts.

use ext_basis_compiler::{SharedRoutines, hub_planes, own_planes, sliced_inner_product};
use ext_basis_model::{iso::Hub, resolve};
use gf2_core::plan::{Op, Program, SlicedPlan};
use gf2_core::sliced::shared::ALL;

fn plan(name: &str) -> SlicedPlan {
    own_planes(
        &resolve::tower(name).unwrap(),
        &Default::default(),
        &mut SharedRoutines(ALL),
    )
    .sliced
}

/// The names of the routines that it calls itself, if they contain `part`.
fn calls(program: &Program, part: &str) -> Vec<&'static str> {
    let name = |op: &Op| match op {
        Op::Call(call) => Some(call.plain.name()),
        _ => None,
    };
    program
        .ops()
        .iter()
        .filter_map(name)
        .filter(|name| name.contains(part))
        .collect()
}

#[test]
fn products_take_the_papers_base_products_and_squarings_none() {
    for (steps, products) in [
        ("/kummer", 6),
        ("/witt", 9),
        ("/witt:paper", 9),
        ("/as/kummer", 18),
    ] {
        let plan = plan(&format!("gnb:14:2{steps}"));
        let names = calls(&plan.top().product, "PRODUCT");
        assert!(
            names.len() == products && names.iter().all(|name| name.contains("_14")),
            "{steps}: {names:?}"
        );
        assert_eq!(calls(&plan.top().square, "PRODUCT"), [""; 0], "{steps}");
    }
}

#[test]
fn an_inner_product_maps_back_only_when_it_finishes() {
    let name = "gnb:26:2/kummer";
    let tower = resolve::tower(name).unwrap();
    let plan = sliced_inner_product(
        &tower,
        &plan(name),
        &Default::default(),
        &mut SharedRoutines(ALL),
    )
    .unwrap();
    assert_eq!(
        [&plan.accumulate, &plan.finish].map(|program| calls(program, "_FROM_").len()),
        [0, 3]
    );
}

#[test]
fn every_hub_up_to_degree_32_multiplies_by_one_routine() {
    for degree in 2..=32 {
        let tower = resolve::tower(&degree.to_string()).unwrap();
        let hub = Hub::new(tower.top()).modulus;
        let polynomials = plan(&format!("poly:{hub:#x}"));
        // A field keeps its own planes only if its own product is one routine too.
        match hub_planes(&tower, &Default::default(), &mut SharedRoutines(ALL)) {
            Some(plan) => assert_eq!(
                calls(&plan.sliced.top().product, ""),
                [format!("HUB_{degree}")]
            ),
            None => assert!(
                plan(&tower.name).top().product.whole().is_some(),
                "{degree}"
            ),
        }
        let product = &polynomials.top().product;
        assert!(product.whole().is_some(), "{degree}");
        assert_eq!(calls(product, ""), [format!("HUB_{degree}")]);
    }
}

#[test]
fn short_towers_over_optimal_bases_are_one_routine() {
    for (name, routine) in [
        ("gnb:2:2/kummer", "GNB_2_1_KUMMER"),
        ("gnb:4:1/as", "GNB_4_1_AS"),
        ("gnb:5:2/as:1", "GNB_5_2_AS_1"),
        ("gnb:6:2/as", "GNB_6_2_AS"),
        ("gnb:14:2", "GNB_14_2"),
    ] {
        let plan = plan(name);
        assert!(
            plan.top()
                .product
                .whole()
                .is_some_and(|call| call.plain.name() == routine),
            "{name}"
        );
    }
}

#[test]
fn one_step_over_a_short_optimal_base_multiplies_by_routines_alone() {
    for name in [
        "gnb:11:2/as:1",
        "gnb:12:1/as",
        "gnb:14:2/kummer",
        "gnb:18:2/as",
    ] {
        let product = plan(name).top().product.clone();
        assert_eq!(calls(&product, "").len(), product.ops().len(), "{name}");
        assert_eq!(calls(&product, "REDUCTION").len(), 1, "{name}");
    }
}
