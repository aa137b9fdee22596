//! The kernels that `field!` compiles in a user's crate, against the reference on every back end.

use ext_basis::{Backend, BinaryField, field};
use verify::Sample;

fn check<F: BinaryField>() {
    let sample = Sample::random(&F::field(), 3, 9, F::DEGREE as u64).unwrap();
    for backend in Backend::variants() {
        backend.force();
        sample
            .check_declared::<F>()
            .unwrap_or_else(|mismatch| panic!("{mismatch}"));
    }
}

fn check_containers<F: BinaryField>() {
    let sample = Sample::random(&F::field(), 3, 1100, F::DEGREE as u64).unwrap();
    for backend in Backend::variants() {
        backend.force();
        sample
            .check_declared_containers::<F>()
            .unwrap_or_else(|mismatch| panic!("{mismatch}"));
    }
}

/// One test, since the back end belongs to the whole process.
#[test]
fn declared_fields_agree_with_the_reference() {
    macro_rules! fields {
        ($($name:literal $(+ $more:ident)?)*) => {$({
            field!(F = $name);
            check::<F>();
            $($more::<F>();)?
        })*};
    }
    // Each takes seconds to compile. These have the kinds of kernel that `inline.rs` lacks.
    fields! {
        "poly:128,127,126,121,0" "poly:607,105,0" "poly:64,4,3,1,0/kummer" "gnb:233:2" "gnb:131:2/as" "256"
        // Vectors in the hub's planes or in byte planes, in their own planes, in short and long limbs, and by a run-time plan.
        "poly:0x11d" + check_containers "poly:13,4,3,1,0" + check_containers "gnb:14:2/witt" + check_containers
        "128" + check_containers "poly:409,322,0" + check_containers
    }
    #[cfg(not(debug_assertions))]
    fields! {
        // Polynomial bases: each length, with tails that are sparse, dense within a word, and long.
        "poly:97,6,0/as:1" "poly:101,7,6,1,0/as:1" "poly:63,1,0" "poly:100,8,7,6,5,4,3,1,0" "poly:192,7,2,1,0" "poly:256,10,5,2,0" "poly:571,10,5,2,0"
        // Towers over them, with constants that are short and long.
        "poly:128,7,2,1,0/as:0x2000000000000000000000000000000" "poly:63,1,0/as:1/kummer:0x8000000000000002"
        // Dense maps of each length, and Karatsuba's formula over the level below.
        "gnb:2:1/witt" "gnb:26:2/kummer" "wiedemann:128" "gnb:323:2/as"
        // Batches: whole routines, a short base, a dense constant, a dense basis, and uneven halves.
        "gnb:6:2/witt:paper" "gnb:6:2/as/kummer" "gnb:33:2/as:0x1a2b3c4d0" "wiedemann:64" "poly:233,74,0" "gnb:18:1/as"
        // Containers: a whole routine for a tower, wide byte planes, a dense basis, and a packed product in stages.
        "gnb:6:2/as" + check_containers "32" + check_containers "gnb:163:4" + check_containers
        "gnb:14:2/kummer" + check_containers "ghash" + check_containers "poly:1,0" + check_containers
    }
}

#[test]
fn a_sample_of_another_field_is_refused() {
    field!(Aes = "poly:0x11b");
    let sample = Sample::random(&"poly:0x11d".parse().unwrap(), 1, 1, 0).unwrap();
    let refusal = sample.check_declared::<Aes>().unwrap_err().to_string();
    assert_eq!(
        refusal,
        "the sample is of poly:8,4,3,2,0, not of poly:8,4,3,1,0"
    );
}
