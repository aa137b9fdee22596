//! The bit-sliced programs keep to the paper's counts.

use ext_basis_model::resolve;
use gf2_core::plan::{Op, Program};

fn product_lengths(program: &Program) -> Vec<u32> {
    let length = |op: &Op| match op {
        Op::Multiply { len, .. } => Some(*len),
        Op::Small { .. } => panic!("these fields are too large for the register kernels"),
        _ => None,
    };
    program.ops.iter().filter_map(length).collect()
}

#[test]
fn products_take_the_papers_base_products_and_squarings_none() {
    for (steps, products) in [
        ("", 1),
        ("/as", 3),
        ("/kummer", 6),
        ("/witt", 9),
        ("/witt:paper", 9),
        ("/as/kummer", 18),
    ] {
        let plan =
            ext_basis_compiler::sliced(&resolve::tower(&format!("gnb:14:2{steps}")).unwrap());
        let top = plan.levels.last().unwrap();
        assert_eq!(
            product_lengths(top.product.as_ref().unwrap()),
            vec![14; products],
            "{steps}"
        );
        assert_eq!(product_lengths(&top.square), [0; 0], "{steps}");
    }
}
