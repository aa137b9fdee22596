//! What containers need of a layout, beyond what slices do.

use super::Layout;
use crate::algorithms::{Unary, planes::InPlanes};
use crate::{Backend, Block};
use core::panic::RefUnwindSafe;
use gf2_core::plan::{Layer, Operand};

/// The layout of a container. A [`Field`](crate::Field) holds these, and has the auto traits that they have.
pub(crate) trait VectorLayout: Layout + Send + RefUnwindSafe {
    /// The coordinates in the layout's basis that sum to the trace.
    fn trace_form(&self) -> &[u64];

    /// The blocks of scratch that a change of basis needs. Loading or storing a tile needs the tile's own size more.
    fn map_scratch(&self, backend: Backend) -> usize;

    /// The blocks of scratch that a product or an inner product needs.
    fn product_scratch(&self) -> usize;

    /// The blocks of scratch that [`apply`](Self::apply) needs to square one run into another.
    fn square_scratch(&self) -> usize;

    /// The blocks of scratch that [`apply`](Self::apply) needs for this operation, wherever its operand lies.
    fn scratch(&self, backend: Backend, operation: Unary) -> usize;

    /// `out = operation(a)`.
    fn apply(
        &self,
        backend: Backend,
        operation: Unary,
        a: Operand,
        out: &mut [Block],
        scratch: &mut [Block],
    );

    /// The number of chunks that are inverted together, and the number that their pairing leaves to
    /// [`apply`](Self::apply).
    fn inversion_tile(&self) -> (usize, usize);

    /// Does a layer of an additive FFT in one pass and returns true, if this layout has a kernel for that.
    fn try_layer(&self, backend: Backend, layer: &mut Layer) -> bool;

    /// The operations on bit planes, if the chunks are the planes of the field's own coordinates.
    fn as_planes(&self, backend: Backend) -> Option<InPlanes<'_>>;
}
