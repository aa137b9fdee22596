//! A layer of an additive FFT on one or two limbs. Beside a longer product, separate sums cost little.

use super::modulus::{LimbModulus, Tail};
use super::product::{Work, variants};
use crate::lanes::Layer;
use crate::memory::view::malformed;
use crate::simd::{Bytewise, Carryless, Tier};
use crate::{Backend, backend::dispatch};

impl LimbModulus {
    /// Does the layer in one pass and says so, if there is a kernel for that.
    #[cfg_attr(not(feature = "prebuilt"), inline)]
    pub fn try_layer(self, backend: Backend, layer: &mut Layer) -> bool {
        let has_kernel = self.limbs() <= Self::MOST_PACKED_LIMBS && backend.carryless_width() > 0;
        if has_kernel {
            dispatch!(backend, multiplier by_length(self, layer));
        }
        has_kernel
    }
}

fn by_length<M: Carryless + Bytewise + Tier>(m: M, modulus: LimbModulus, layer: &mut Layer) {
    variants!(M, modulus, [], |LIMBS, ALIGNED, TAIL| m.enable(
        #[inline(always)]
        move || perform::<M, LIMBS, ALIGNED, TAIL>(m, modulus, layer)
    ), else malformed());
}

#[inline(always)]
fn perform<M: Carryless + Bytewise, const LIMBS: usize, const ALIGNED: bool, const TAIL: Tail>(
    m: M,
    modulus: LimbModulus,
    layer: &mut Layer,
) {
    let mut work = Work::<M, LIMBS>::new(m, modulus);
    // Carry-less products are microcoded on some CPUs, where each branch beside them costs time.
    macro_rules! kinds {
        ($($kind:tt)*) => {
            match layer.kind() {
                $($kind => layer.run::<M, LIMBS, 64>(m, $kind, #[inline(always)] |a, b| work.product::<ALIGNED, TAIL>(a, b)),)*
            }
        };
    }
    kinds!((false, false)(false, true)(true, false)(true, true));
}
