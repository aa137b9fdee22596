//! The plan for vectors that sit, limb by limb, in the sparse polynomial basis of their degree.

use crate::levels::square_root;
use crate::tables::dense;
use ext_basis_model::algebra::Matrix;
use ext_basis_model::iso::Hub;
use ext_basis_model::tower::Level;
use gf2_core::{Dense, plan::LimbModulus};

/// How to compute in the hub's basis, and how to get there and back.
#[derive(Clone, Debug)]
pub struct LimbPlan {
    /// The hub.
    pub modulus: LimbModulus,
    /// The maps into the hub and back, unless the field is the hub.
    pub maps: Option<[Dense; 2]>,
    /// The square root.
    pub sqrt: Dense,
    /// The same root of z² + z = a as in the field's own coordinates.
    pub solve: Dense,
    /// The hub's coordinates that sum to the trace.
    pub trace: Vec<u64>,
}

/// The plan for `level`, or `None` if its hub's tail is too long for the limb kernels.
pub fn limbs(level: &Level, hub: &Hub) -> Option<LimbPlan> {
    let degree = level.degree;
    let middle: Vec<usize> = hub.modulus.slice(0, degree).ones().skip(1).collect();
    let terms = match middle[..] {
        [i] => [i, 1, 1],
        [i, j, k] => [i, j, k],
        _ => return None,
    };
    let modulus = LimbModulus::new(degree, terms)?;
    let in_hub = |map: Matrix| dense(&hub.from_hub.then(&map).then(&hub.to_hub));
    let is_hub = hub.to_hub == Matrix::identity(degree);
    Some(LimbPlan {
        modulus,
        maps: (!is_hub).then(|| [dense(&hub.to_hub), dense(&hub.from_hub)]),
        sqrt: in_hub(square_root(level)),
        solve: in_hub(level.solve_matrix()),
        trace: hub
            .from_hub
            .transpose()
            .apply(&level.trace_mask())
            .to_words(degree.div_ceil(64)),
    })
}
