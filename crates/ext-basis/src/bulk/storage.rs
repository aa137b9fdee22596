//! A container's elements, whatever their type. Lanes beyond the last element are always zero.

use super::buffer::Buffer;
use super::engine::{Engine, Layout};
use super::scratch;
use crate::algorithms::planes::InPlanes;
use crate::{Block, Error, Field};
use gf2_core::plan::Operand;
use std::borrow::Cow;

#[derive(Clone)]
pub(super) struct Storage {
    pub(super) field: Field,
    pub(super) len: usize,
    pub(super) in_limbs: bool,
    pub(super) blocks: Buffer,
}

/// Whether limbs multiply faster than planes. The times are picoseconds on Zen 4; NEON's are taken to be
/// those of SSE2, which is as wide.
fn limbs_win(field: &Field) -> bool {
    let (backend, limbs) = (field.backend(), field.words() as u64);
    let Some(in_limbs) =
        (440 * limbs * (limbs + 1) + 400).checked_div(backend.carryless_width() as u64)
    else {
        return false;
    };
    let for_100_operations = match backend.name() {
        "avx512" => 20,
        "avx2" => 33,
        _ => 55,
    };
    in_limbs < field.sliced_cost() * for_100_operations / 100 && field.limb_plan().is_some()
}

impl Storage {
    pub(super) fn zeros(field: &Field, len: usize, fastest: bool) -> Result<Self, Error> {
        Self::zeros_in(field, len, fastest && limbs_win(field))
    }

    pub(super) fn zeros_in(field: &Field, len: usize, in_limbs: bool) -> Result<Self, Error> {
        let engine = engine(field, in_limbs);
        let blocks = Buffer::zeros(len.div_ceil(engine.lanes()).saturating_mul(engine.size()))?;
        Ok(Self {
            field: field.clone(),
            len,
            in_limbs,
            blocks,
        })
    }

    #[inline]
    pub(super) fn engine(&self) -> Engine<'_> {
        engine(&self.field, self.in_limbs)
    }

    #[inline]
    pub(super) fn engine_mut(&mut self) -> (Engine<'_>, &mut [Block]) {
        (engine(&self.field, self.in_limbs), &mut self.blocks)
    }

    /// The blocks of `other` in this layout. They differ only if the back ends did.
    #[inline]
    pub(super) fn operand<'a>(&self, other: &'a Self) -> Result<Cow<'a, [Block]>, Error> {
        self.field.check_same(&other.field)?;
        Error::check_length(self.len, other.len)?;
        other.blocks_in(self.in_limbs)
    }

    #[inline]
    pub(super) fn blocks_in(&self, in_limbs: bool) -> Result<Cow<'_, [Block]>, Error> {
        if self.in_limbs == in_limbs {
            Ok(Cow::Borrowed(&self.blocks))
        } else {
            self.converted(in_limbs).map(Cow::Owned)
        }
    }

    #[cold]
    fn converted(&self, in_limbs: bool) -> Result<Vec<Block>, Error> {
        let mut converted = Self::zeros_in(&self.field, self.len, in_limbs)?;
        converted.load_words(&self.to_words());
        Ok(converted.blocks.to_vec())
    }

    pub(super) fn fill(&mut self, coordinates: &[u64]) {
        let (engine, blocks) = self.engine_mut();
        let chunk = engine.splat(coordinates);
        blocks
            .chunks_exact_mut(chunk.len())
            .for_each(|out| out.copy_from_slice(&chunk));
        self.clear_unused_lanes();
    }

    pub(super) fn clear_unused_lanes(&mut self) {
        let len = self.len;
        let (engine, blocks) = self.engine_mut();
        let (used, size) = (len % engine.lanes(), engine.size());
        if used > 0 {
            let unused: [u64; 8] = std::array::from_fn(|word| {
                (!0u64).unbounded_shl(used.saturating_sub(64 * word) as u32)
            });
            let last = blocks.len() - size;
            scratch::with(size, |zero| {
                zero[..size].fill(Block::ZERO);
                engine.select(Operand::Same(&zero[..size]), &unused, &mut blocks[last..]);
            });
        }
    }
}

#[inline]
fn engine(field: &Field, in_limbs: bool) -> Engine<'_> {
    let backend = field.backend();
    let layout = match in_limbs.then(|| field.limb_plan()).flatten() {
        Some(plan) => Layout::Limbs(plan),
        None => Layout::Planes(InPlanes::new(backend, field.sliced_plan())),
    };
    Engine { backend, layout }
}
