//! The lists of slices that a product with a matrix takes.

use crate::boundary::{self, Unit};
use crate::status::*;
use smallvec::SmallVec;
use std::ffi::c_void;

/// A list that needs no heap for the rows of a usual code, since allocating takes as long as a product of short rows.
type List<T> = SmallVec<[T; 32]>;

/// Slices of `len` bytes, of which no output overlaps another slice.
pub(crate) struct Rows {
    out: List<*mut c_void>,
    rows: List<*const c_void>,
    len: usize,
}

impl Rows {
    /// Checks the two lists, which are each a pointer and a count. It copies them, since an output might hold them.
    pub(crate) unsafe fn new(
        (out, out_count): (*const *mut c_void, usize),
        (rows, row_count): (*const *const c_void, usize),
        len: usize,
    ) -> Result<Self> {
        let (out, rows) = (
            List::from_slice(boundary::slice(out, out_count)?),
            List::from_slice(boundary::slice(rows, row_count)?),
        );
        out.iter()
            .try_for_each(|row| boundary::check(row.cast::<u8>(), len))?;
        let (written, read) = (
            out.iter().map(|row| (row.addr(), true)),
            rows.iter().map(|row| (row.addr(), false)),
        );
        let mut all: List<_> = written.chain(read).collect();
        all.sort_unstable();
        let mut neighbours = all.array_windows().filter(|[low, high]| low.1 || high.1);
        require(
            neighbours.all(|[low, high]| high.0 - low.0 >= len),
            EXT_BASIS_OVERLAP,
        )?;
        Ok(Self { out, rows, len })
    }

    /// The outputs and the rows, as their bytes.
    #[allow(clippy::type_complexity)]
    pub(crate) unsafe fn slices<'a>(
        self,
        unit: Unit,
    ) -> Result<(List<&'a mut [u8]>, List<&'a [u8]>)> {
        let rows = self
            .rows
            .iter()
            .map(|&row| unit.slice(row, self.len))
            .collect::<Result<_>>()?;
        let out = self
            .out
            .iter()
            .map(|&row| unit.slice_mut(row, self.len))
            .collect::<Result<_>>()?;
        Ok((out, rows))
    }
}
