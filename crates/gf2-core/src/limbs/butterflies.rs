//! A layer of an additive FFT on chunks of one or two limbs, in one pass. Longer values have no such kernel: beside
//! their products, separate passes for the sums cost little.
//!
//! [`Layer`] has the loop and describes the layout. This file gives it the product:
//!
//! ```text
//! for each register of values:  low += reduce(factor * high);  high += low
//! ```

use super::modulus::{LimbModulus, Tail};
use super::product::Work;
use super::shapes::{on_multiplier, return_kernel_for_shape};
use crate::Backend;
use crate::lanes::Layer;
use crate::simd::{Bytewise, Carryless, Tier};

type Kernel = fn(Backend, LimbModulus, &mut Layer);

/// Does layers of an additive FFT modulo one polynomial, where there is a kernel for that.
#[derive(Clone, Copy)]
pub struct LimbLayerKernel(LimbModulus, Option<Kernel>);

impl LimbLayerKernel {
    /// Picks the kernel for `modulus`.
    #[inline]
    pub const fn new(modulus: LimbModulus) -> Self {
        Self(modulus, select(modulus))
    }

    /// Does the layer and returns true, unless there is no kernel for this modulus on `backend`.
    #[inline]
    pub fn try_run(self, backend: Backend, layer: &mut Layer) -> bool {
        let kernel = self.1.filter(|_| backend.carryless_width() > 0);
        kernel.map(|run| run(backend, self.0, layer)).is_some()
    }
}

#[inline]
const fn select(modulus: LimbModulus) -> Option<Kernel> {
    return_kernel_for_shape!(modulus, longer [], (LIMBS, ALIGNED, TAIL), fn(backend: Backend, modulus: LimbModulus, layer: &mut Layer) {
        on_multiplier!(backend, perform::<LIMBS, ALIGNED, TAIL>(modulus, layer: &mut Layer))
    });
    None
}

#[inline(always)]
fn perform<
    M: Carryless + Bytewise + Tier,
    const LIMBS: usize,
    const ALIGNED: bool,
    const TAIL: Tail,
>(
    m: M,
    modulus: LimbModulus,
    layer: &mut Layer,
) {
    debug_assert_eq!(modulus.limbs(), LIMBS);
    m.enable(
        #[inline(always)]
        move || {
            let mut work = Work::<M, LIMBS>::new(m, modulus);
            // Each kind of layer gets a loop with no branch in it. Carry-less products are microcoded on some CPUs,
            // where each branch beside them costs time.
            macro_rules! kinds {
                ($($kind:tt)*) => {
                    match layer.kind() {
                        $($kind => layer.run::<M, LIMBS, 64>(m, $kind, #[inline(always)] |a, b| work.product::<ALIGNED, TAIL>(a, b)),)*
                    }
                };
            }
            kinds!((false, false)(false, true)(true, false)(true, true));
        },
    );
}
