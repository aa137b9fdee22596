//! Dense linear maps on planes.

#[cfg(sse2)]
mod gfni;
mod subsets;

use crate::memory::view::{In, Out};
use crate::{Backend, Block, Dense, Error, backend::dispatch};
pub(crate) use subsets::by_subsets;

impl Dense {
    /// Multiplies the matrix by 512 bit-sliced vectors at once.
    ///
    /// # Errors
    /// [`Error::Length`] unless `planes` has a plane for each column, and `out` one for each row.
    #[cfg_attr(not(feature = "prebuilt"), inline)]
    pub fn apply_sliced(
        &self,
        backend: Backend,
        planes: &[Block],
        out: &mut [Block],
    ) -> Result<(), Error> {
        Error::check_length(self.inputs, planes.len())?;
        Error::check_length(self.outputs, out.len())?;
        apply(backend, self, In::new(planes), None, Out::new(out));
        Ok(())
    }
}

/// `to = table * from + addend`.
#[cfg_attr(not(feature = "prebuilt"), inline)]
pub(crate) fn apply(backend: Backend, table: &Dense, from: In, addend: Option<In>, to: Out) {
    #[cfg(sse2)]
    match backend.0 {
        crate::backend::Usable::Avx512Gfni(s) => return gfni::apply(s, table, from, addend, to),
        crate::backend::Usable::Avx2Gfni(s) => return gfni::apply(s, table, from, addend, to),
        _ => {}
    }
    dispatch!(backend, logic by_subsets(table, from, addend, to));
}
