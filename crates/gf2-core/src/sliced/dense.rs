//! Dense linear maps on planes, by the method of the four Russians: sum each four input planes in
//! all sixteen ways, and let every row pick by its own (public) bits.

use crate::simd::{Simd, Tier, byte};
use crate::view::{In, Out};
use crate::{Backend, Block, Dense, Error, backend::dispatch, stack::Stack};

/// Bytes of input whose sums are held at once: 8 KiB of planes.
const BYTES_AT_ONCE: usize = 4;

impl Dense {
    /// Multiplies 512 bit-sliced vectors.
    ///
    /// # Errors
    /// There must be a plane for each column, and one in `out` for each row.
    #[cfg_attr(not(feature = "prebuilt"), inline)]
    pub fn apply_sliced(
        &self,
        backend: Backend,
        planes: &[Block],
        out: &mut [Block],
    ) -> Result<(), Error> {
        Error::check_length(self.inputs, planes.len())?;
        Error::check_length(self.outputs, out.len())?;
        let (from, to) = (In::new(planes), Out::new(out));
        dispatch!(backend, logic apply(self, from, to));
        Ok(())
    }
}

pub(crate) fn apply<S: Tier>(s: S, table: &Dense, from: In, to: Out) {
    s.enable(
        #[inline(always)]
        move || {
            let mut stack = Stack::<{ 32 * BYTES_AT_ONCE }>::new();
            let sums = Out::new(stack.blocks());
            let (from, columns) = (from.range(0, table.inputs), table.inputs.div_ceil(8));
            for first in (0..columns).step_by(BYTES_AT_ONCE) {
                let bytes = (columns - first).min(BYTES_AT_ONCE);
                for nibble in 0..2 * bytes {
                    all_sums(s, from, 8 * first + 4 * nibble, sums.range(16 * nibble, 16));
                }
                match bytes {
                    1 => pick::<S, 1>(s, table, first, sums.0, to),
                    2 => pick::<S, 2>(s, table, first, sums.0, to),
                    3 => pick::<S, 3>(s, table, first, sums.0, to),
                    _ => pick::<S, 4>(s, table, first, sums.0, to),
                }
            }
        },
    );
}

#[inline(always)]
fn all_sums<S: Simd>(s: S, from: In, first: usize, sums: Out) {
    for part in 0..S::PARTS {
        let mut regs = [s.zero(); 16];
        for bit in 0..4 {
            let plane = if first + bit < from.len() {
                from.get(s, first + bit, part)
            } else {
                s.zero()
            };
            for lower in 0..1 << bit {
                regs[1 << bit | lower] = s.xor(regs[lower], plane);
            }
        }
        for (subset, &sum) in regs.iter().enumerate() {
            sums.set(s, subset, part, sum);
        }
    }
}

#[inline(always)]
fn pick<S: Simd, const BYTES: usize>(s: S, table: &Dense, first: usize, sums: In, to: Out) {
    let columns = table.inputs.div_ceil(8);
    for word in 0..table.outputs.div_ceil(64) {
        let blocks = &table.blocks[word * columns + first..][..BYTES];
        let to = to.range(64 * word, (table.outputs - 64 * word).min(64));
        for row in 0..to.0.len() {
            let mut regs = [s.zero(); 4];
            for (part, sum) in regs[..S::PARTS].iter_mut().enumerate() {
                if first > 0 {
                    *sum = to.0.get(s, row, part);
                }
                for (column, block) in blocks.iter().enumerate() {
                    let bits = usize::from(byte(&block.0, row ^ 7));
                    let low = sums.get(s, 32 * column + bits % 16, part);
                    *sum = s.xor3(*sum, low, sums.get(s, 32 * column + 16 + bits / 16, part));
                }
            }
            for (part, &sum) in regs[..S::PARTS].iter().enumerate() {
                to.set(s, row, part, sum);
            }
        }
    }
}
