//! The bit-sliced programs keep to the paper's counts, and their sums to the leaves.

use ext_basis_model::resolve;
use gf2_core::plan::{Class, Op, Program, SlicedPlan};

fn plan(name: &str) -> SlicedPlan {
    ext_basis_compiler::sliced(&resolve::tower(name).unwrap(), &Default::default())
}

/// The length of each product of polynomials with AVX-512, and the number of plain sums among them.
fn leaves(program: &Program) -> (Vec<u32>, usize) {
    let (mut lengths, mut sums) = (Vec::new(), 0);
    for op in program.steps(Class::Wide) {
        if let Op::Leaves(leaves) = op {
            for entry in leaves.headers() {
                if entry.is_sum() {
                    sums += 1
                } else {
                    lengths.push(leaves.parts().0)
                }
            }
        }
    }
    (lengths, sums)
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
        let top = plan.levels.last().unwrap();
        assert_eq!(
            leaves(top.product.as_ref().unwrap()),
            (vec![14; products], 0),
            "{steps}"
        );
        assert_eq!(leaves(&top.square), (vec![], 0), "{steps}");
    }
}

#[test]
fn an_inner_product_maps_back_only_when_it_finishes() {
    let tower = resolve::tower("gnb:26:2/kummer").unwrap();
    let plan = ext_basis_compiler::sliced_inner_product(&tower, &Default::default()).unwrap();
    let maps_back = |program: &Program| {
        let steps = program.steps(Class::Wide).iter();
        steps
            .filter(|op| matches!(op, Op::Rounds(gf2_core::plan::Rounds::Back { .. })))
            .count()
    };
    assert_eq!([&plan.accumulate, &plan.finish].map(maps_back), [0, 3]);
}
