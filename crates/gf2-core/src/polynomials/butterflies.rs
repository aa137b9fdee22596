//! The sums and moves of one layer of an additive FFT, in Pease's constant geometry: every layer pairs the two halves of
//! the values, and interleaves the results. The products of a layer are then one long run, whichever layer it is.
//!
//! ```text
//! zipped[2i] = low[i] + products[i];   zipped[2i + 1] = zipped[2i] + high[i]
//! ```

use super::with_words;

/// The forward layer. `values` holds the low half and then the high half.
#[inline]
pub fn zip_butterflies(words: usize, values: &[u64], products: &[u64], zipped: &mut [u64]) {
    let (low, high) = values.split_at(values.len() / 2);
    with_words!(words, {
        let terms = (low.chunks_exact(words).zip(high.chunks_exact(words)))
            .zip(products.chunks_exact(words));
        for (((low, high), product), pair) in terms.zip(zipped.chunks_exact_mut(2 * words)) {
            for l in 0..words {
                pair[l] = low[l] ^ product[l];
                pair[words + l] = low[l] ^ product[l] ^ high[l];
            }
        }
    });
}

/// The inverse of [`zip_butterflies`], but for the products, which the caller still has to add to the low half.
#[inline]
pub fn unzip_butterflies(words: usize, zipped: &[u64], values: &mut [u64]) {
    let (low, high) = values.split_at_mut(values.len() / 2);
    with_words!(words, {
        let halves = low
            .chunks_exact_mut(words)
            .zip(high.chunks_exact_mut(words));
        for ((low, high), pair) in halves.zip(zipped.chunks_exact(2 * words)) {
            for l in 0..words {
                low[l] = pair[l];
                high[l] = pair[l] ^ pair[words + l];
            }
        }
    });
}
