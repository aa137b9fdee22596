//! The kernels of `field!` types that run in line, through assembly where the CPU has a multiplier. They are few
//! enough to build for emulated CPUs.

use ext_basis::{Backend, field};
use verify::Sample;

/// One test, since the back end belongs to the whole process.
#[test]
fn each_inline_kernel_agrees_with_the_reference() {
    macro_rules! fields {
        ($($name:literal)*) => {$({
            field!(F = $name);
            let sample = Sample::random(&F::field(), 1, 3, 1).unwrap();
            for backend in Backend::variants() {
                backend.force();
                sample.check_declared::<F>().unwrap_or_else(|mismatch| panic!("{mismatch}"));
            }
        })*};
    }
    fields!("poly:64,4,3,1,0" "poly:128,7,2,1,0" "poly:163,7,6,3,0" "poly:127,63,0/as:1" "gnb:14:2/kummer");
}
