//! Linear maps over GF(2). Products and inverses use the method of the four Russians.

use super::Bits;
use gf2_core::xor_assign;

/// A linear map, held as the images of the unit vectors.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Matrix {
    outputs: usize,
    images: Vec<Bits>,
}

impl Matrix {
    /// The map that sends unit vector i to `images[i]`.
    ///
    /// # Panics
    /// If an image has a bit at or above `outputs`.
    pub fn from_images(outputs: usize, images: Vec<Bits>) -> Matrix {
        let fits = images.iter().all(|image| image.bit_len() <= outputs);
        assert!(fits, "an image is longer than the map's output");
        Matrix { outputs, images }
    }

    /// The identity on `n` bits.
    pub fn identity(n: usize) -> Matrix {
        Matrix::from_images(n, (0..n).map(Bits::unit).collect())
    }

    /// The images of the unit vectors.
    pub fn images(&self) -> &[Bits] {
        &self.images
    }

    /// The number of bits that go in.
    pub fn inputs(&self) -> usize {
        self.images.len()
    }

    /// The number of bits that come out.
    pub fn outputs(&self) -> usize {
        self.outputs
    }

    /// For each output, the inputs that it sums, in increasing order.
    pub fn rows(&self) -> Vec<Vec<usize>> {
        let mut rows = vec![Vec::new(); self.outputs];
        for (input, image) in self.images.iter().enumerate() {
            image.ones().for_each(|output| rows[output].push(input));
        }
        rows
    }

    /// The number of non-zero entries.
    pub fn weight(&self) -> usize {
        self.images.iter().map(Bits::weight).sum()
    }

    /// The image of `vector`.
    ///
    /// # Panics
    /// If `vector` has a bit at or above [`inputs`](Self::inputs).
    pub fn apply(&self, vector: &Bits) -> Bits {
        let mut sum = vec![0; self.outputs.div_ceil(64)];
        for i in vector.ones() {
            let image = self.images[i].words();
            xor_assign(&mut sum[..image.len()], image);
        }
        Bits::from_vec(sum)
    }

    /// This map followed by `next`.
    ///
    /// # Panics
    /// If `next` does not take as many bits as this map gives.
    pub fn then(&self, next: &Matrix) -> Matrix {
        assert_eq!(self.outputs, next.inputs(), "the maps do not compose");
        let group = group_size(self.inputs());
        let groups = self.outputs.div_ceil(group);
        if next.outputs == 0 || self.weight() <= groups * (self.inputs() + (1 << group)) {
            let images = self.images.iter().map(|image| next.apply(image));
            return Matrix::from_images(next.outputs, images.collect());
        }
        let width = next.outputs.div_ceil(64);
        let (stride, rows) = (self.outputs.div_ceil(64), next.flatten(width));
        let selectors = self.flatten(stride);
        let mut product = vec![0; self.inputs() * width];
        let mut sums = Vec::new();
        for (g, rows) in rows.chunks(group * width).enumerate() {
            subset_sums(rows, width, &mut sums);
            for (row, selector) in product.chunks_mut(width).zip(selectors.chunks(stride)) {
                let subset = digit(selector, g * group, group);
                if subset != 0 {
                    xor_assign(row, &sums[subset * width..][..width]);
                }
            }
        }
        Matrix::from_images(
            next.outputs,
            product.chunks(width).map(Bits::from_words).collect(),
        )
    }

    /// The inverse, if the map is square and regular.
    pub fn inverse(&self) -> Option<Matrix> {
        let n = self.inputs();
        if n != self.outputs || n == 0 {
            return (n == self.outputs).then(|| self.clone());
        }
        // Gauss-Jordan elimination on rows of (image, preimage), a group of columns at a time.
        let (half, group) = (n.div_ceil(64), group_size(n));
        let width = 2 * half;
        let mut rows = self.flatten(width);
        for i in 0..n {
            rows[i * width + half + i / 64] = 1 << (i % 64);
        }
        let mut sums = Vec::new();
        for first in (0..n).step_by(group) {
            let pivots = first..n.min(first + group);
            place_pivots(&mut rows, width, first, pivots.len())?;
            subset_sums(&rows[first * width..pivots.end * width], width, &mut sums);
            let cleared = first / 64;
            for (i, row) in rows.chunks_mut(width).enumerate() {
                let subset = digit(row, first, group);
                if subset != 0 && !pivots.contains(&i) {
                    xor_assign(&mut row[cleared..], &sums[subset * width..][cleared..width]);
                }
            }
        }
        let preimages = rows.chunks(width).map(|row| Bits::from_words(&row[half..]));
        Some(Matrix::from_images(n, preimages.collect()))
    }

    /// The transpose: its image i lists the inputs that output i depends on.
    pub fn transpose(&self) -> Matrix {
        let mut columns = vec![vec![0; self.inputs().div_ceil(64)]; self.outputs];
        for (band, images) in self.images.chunks(64).enumerate() {
            for (word, columns) in columns.chunks_mut(64).enumerate() {
                let mut tile = [0; 64];
                for (row, image) in tile.iter_mut().zip(images) {
                    *row = image.words().get(word).copied().unwrap_or(0);
                }
                transpose_tile(&mut tile);
                for (column, row) in columns.iter_mut().zip(tile) {
                    column[band] = row;
                }
            }
        }
        Matrix::from_images(
            self.inputs(),
            columns.into_iter().map(Bits::from_vec).collect(),
        )
    }

    /// The map that applies this one to each of `copies` consecutive blocks.
    pub fn on_blocks(&self, copies: usize) -> Matrix {
        let block = |j: usize| {
            self.images
                .iter()
                .map(move |image| image.shl(j * self.outputs))
        };
        Matrix::from_images(copies * self.outputs, (0..copies).flat_map(block).collect())
    }

    /// The images side by side, `width` words each.
    pub(crate) fn flatten(&self, width: usize) -> Vec<u64> {
        let mut flat = vec![0; self.inputs() * width];
        for (row, image) in flat.chunks_mut(width).zip(&self.images) {
            row[..image.words().len()].copy_from_slice(image.words());
        }
        flat
    }
}

/// How many rows share a table of sums that is read `uses` times. It divides 64.
fn group_size(uses: usize) -> usize {
    if uses < 256 { 4 } else { 8 }
}

/// The `len` bits of `row` from `start`, which lie in one word.
fn digit(row: &[u64], start: usize, len: usize) -> usize {
    (row[start / 64] >> (start % 64)) as usize & ((1 << len) - 1)
}

/// Fills `sums` with the sum of every subset of `rows`, indexed by the subset.
fn subset_sums(rows: &[u64], width: usize, sums: &mut Vec<u64>) {
    sums.clear();
    sums.resize(width, 0);
    for row in rows.chunks(width) {
        let known = sums.len();
        sums.extend_from_within(..);
        sums[known..]
            .chunks_mut(width)
            .for_each(|sum| xor_assign(sum, row));
    }
}

/// Makes the `count` rows from `first` the identity on the same columns, using later rows only.
fn place_pivots(rows: &mut [u64], width: usize, first: usize, count: usize) -> Option<()> {
    let rows = &mut rows[first * width..];
    let leading = |rows: &[u64], i: usize| digit(&rows[i * width..], first, count);
    let add = |rows: &mut [u64], target: usize, source: usize| {
        let source = rows[source * width..][..width].to_vec();
        xor_assign(&mut rows[target * width..][..width], &source);
    };
    for j in 0..count {
        let pivot = (j..rows.len() / width).find(|&i| {
            let own = leading(rows, i);
            let earlier = (0..j).filter(|k| (own >> k) & 1 == 1);
            (earlier.fold(own, |rest, k| rest ^ leading(rows, k)) >> j) & 1 == 1
        })?;
        (0..width).for_each(|w| rows.swap(j * width + w, pivot * width + w));
        for k in 0..j {
            if (leading(rows, j) >> k) & 1 == 1 {
                add(rows, j, k);
            }
        }
        for k in 0..j {
            if (leading(rows, k) >> j) & 1 == 1 {
                add(rows, k, j);
            }
        }
    }
    Some(())
}

/// Transposes 64 × 64 bits by swapping ever smaller off-diagonal blocks.
fn transpose_tile(tile: &mut [u64; 64]) {
    let (mut size, mut mask) = (32, u64::MAX >> 32);
    while size > 0 {
        for pair in tile.chunks_exact_mut(2 * size) {
            let (upper, lower) = pair.split_at_mut(size);
            for (a, b) in upper.iter_mut().zip(lower) {
                let difference = ((*a >> size) ^ *b) & mask;
                *a ^= difference << size;
                *b ^= difference;
            }
        }
        size /= 2;
        mask ^= mask << size;
    }
}

/// The first set of `vectors` that sums to zero, as a bit for each, or zero if they are independent.
pub fn first_dependence(vectors: impl Iterator<Item = Bits>) -> Bits {
    // For each leading term, a sum of vectors and the set that says which.
    let mut pivots: Vec<Option<(Bits, Bits)>> = Vec::new();
    let dependence = |(index, mut sum): (usize, Bits)| {
        let mut set = Bits::unit(index);
        pivots.resize(pivots.len().max(sum.bit_len()), None);
        while let Some(top) = sum.degree() {
            let Some((other_sum, other_set)) = &pivots[top] else {
                pivots[top] = Some((sum, set));
                return None;
            };
            sum ^= other_sum;
            set ^= other_set;
        }
        Some(set)
    };
    vectors.enumerate().find_map(dependence).unwrap_or_default()
}
