//! From factors to the maps that multiply by them.

use crate::memory::view::malformed;
use crate::simd::Tier;
use crate::{Backend, Block, Dense, backend::dispatch};

/// Fills `maps` with the product of `table` and each of `factors`. A factor is one word, and its map is the
/// matrices for values of `size` bytes.
#[cfg_attr(not(feature = "prebuilt"), inline)]
pub fn factor_maps(
    backend: Backend,
    size: usize,
    table: &Dense,
    factors: &[u64],
    maps: &mut [u64],
) {
    dispatch!(backend, tables by_size(size, table, factors, maps));
}

#[inline(always)]
fn by_size<S: Tier>(s: S, size: usize, table: &Dense, factors: &[u64], maps: &mut [u64]) {
    match size {
        1 => short::<S, 1, 1>(s, table, factors, maps),
        2 => short::<S, 2, 4>(s, table, factors, maps),
        4 => s.enable(
            #[inline(always)]
            move || {
                for (factor, map) in factors.chunks(1).zip(maps.as_chunks_mut::<16>().0) {
                    let mut image = [Block::ZERO; 2];
                    table.apply_blocks::<S, 0, 1>(s, table.input_bytes(), [factor], [&mut image]);
                    map.copy_from_slice(Block::as_words(&image));
                }
            },
        ),
        _ => malformed(),
    }
}

#[inline(always)]
fn short<S: Tier, const SIZE: usize, const WORDS: usize>(
    s: S,
    table: &Dense,
    factors: &[u64],
    maps: &mut [u64],
) {
    s.enable_with(
        factors,
        maps,
        #[inline(always)]
        move |factors, maps| {
            for (factor, map) in factors
                .as_chunks::<1>()
                .0
                .iter()
                .zip(maps.as_chunks_mut::<WORDS>().0)
            {
                table.apply_short::<S, WORDS>(s, SIZE, factor, map);
            }
        },
    );
}
