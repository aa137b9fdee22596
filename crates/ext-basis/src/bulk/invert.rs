//! Batch inversion: Montgomery's trick, for three products an element and a share of one inverse.
//!
//! A tile is a few rows of chunks, and the running product goes down its columns. A zero would
//! spoil its column, so a one stands in for it, and the result is masked.

use super::engine::{Engine, Layout};
use super::limbs;
use crate::Block;
use crate::algorithms::Unary;
use crate::algorithms::planes;
use crate::algorithms::take;
use gf2_core::plan::{self, Operand};

impl Engine<'_> {
    /// Inverts `a` into `out`, with zero for zero.
    pub(super) fn invert_together(self, a: Operand, out: &mut [Block]) {
        let (chunks_in_row, rows) = match self.layout {
            // Through the norm, a tower's inverse costs about three products anyway.
            Layout::Planes(tower) if tower.plan.levels.len() > 1 => {
                return self.unary(Unary::Invert, a, out);
            }
            Layout::Planes(_) => (1, 16),
            Layout::Limbs(plan) => (16usize.div_ceil(plan.modulus.limbs()), 128),
        };
        let row = chunks_in_row * self.size();
        let scratch = rows * (row + chunks_in_row) + 2 * row + self.scratch();
        self.in_parts(out, scratch, |first, out, scratch| {
            let mut done = 0;
            while done < out.len() {
                // Rows narrow to one chunk if the chunks left do not fill a wide one.
                let left = out.len() - done;
                let row = if left < row { self.size() } else { row };
                let len = (left / row).min(rows) * row;
                self.invert_tile(
                    planes::skip(a, first + done),
                    row,
                    &mut out[done..][..len],
                    scratch,
                );
                done += len;
            }
        });
    }

    fn invert_tile(self, a: Operand, row: usize, tile: &mut [Block], scratch: &mut [Block]) {
        let size = self.size();
        let ([products], scratch) = take(scratch, tile.len());
        let ([nonzero], scratch) = take(scratch, tile.len() / size);
        let ([constant], scratch) = take(scratch, size);
        let ([inverse], scratch) = take(scratch, row);
        match self.layout {
            Layout::Planes(tower) => planes::splat(&tower.plan.one, constant),
            Layout::Limbs(plan) => limbs::set_ones(plan.modulus, constant),
        }
        self.nonzero(
            if let Operand::Each(a) = a {
                &a[..tile.len()]
            } else {
                tile
            },
            nonzero,
        );
        plan::select(
            self.backend,
            size,
            Operand::Same(constant),
            a,
            nonzero,
            tile,
        );

        products[..row].copy_from_slice(&tile[..row]);
        for first in (row..tile.len()).step_by(row) {
            let (above, below) = products.split_at_mut(first);
            self.mul(
                Operand::Each(&above[first - row..]),
                Operand::Each(&tile[first..]),
                None,
                &mut below[..row],
                scratch,
            );
        }
        self.apply(
            Unary::Invert,
            Operand::Each(&products[tile.len() - row..]),
            inverse,
            scratch,
        );
        // Going back up, each row of products gives way to that row's inverses.
        for first in (row..tile.len()).step_by(row).rev() {
            let (above, below) = products.split_at_mut(first);
            self.mul(
                Operand::Each(&above[first - row..]),
                Operand::Each(inverse),
                None,
                &mut below[..row],
                scratch,
            );
            self.mul(
                Operand::Output,
                Operand::Each(&tile[first..]),
                None,
                inverse,
                scratch,
            );
        }
        products[..row].copy_from_slice(inverse);

        constant.fill(Block::ZERO);
        plan::select(
            self.backend,
            size,
            Operand::Same(constant),
            Operand::Each(products),
            nonzero,
            tile,
        );
    }
}
