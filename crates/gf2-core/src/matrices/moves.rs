//! Moving the entries of matrices, at places that depend only on their shapes.

/// Writes the entries of `row`, of `size` bytes each, `stride` bytes apart from the start of `column` on.
#[inline]
pub fn copy_to_column(size: usize, row: &[u8], column: &mut [u8], stride: usize) {
    #[inline(always)]
    fn copy(size: usize, row: &[u8], column: &mut [u8], stride: usize) {
        for (entry, place) in row.chunks_exact(size).zip(column.chunks_mut(stride)) {
            place[..size].copy_from_slice(entry);
        }
    }
    // With a constant size, each entry is one move and no call.
    match size {
        1 => copy(1, row, column, stride),
        2 => copy(2, row, column, stride),
        4 => copy(4, row, column, stride),
        8 => copy(8, row, column, stride),
        _ => copy(size, row, column, stride),
    }
}

#[inline(always)]
fn nibble(values: &[u8], index: usize) -> u8 {
    values[index / 2] >> (index % 2 * 4) & 15
}

/// Transposes a matrix with two entries in each byte. The half of a byte that is left over becomes zero.
#[inline]
pub fn transpose_nibbles([rows, columns]: [usize; 2], matrix: &[u8], out: &mut [u8]) {
    let mut entries = (0..columns)
        .flat_map(|column| (0..rows).map(move |row| nibble(matrix, row * columns + column)));
    out.fill_with(|| entries.next().unwrap_or(0) | entries.next().unwrap_or(0) << 4);
}

/// Fills `out` with the nibbles of `values`, from number `first` on.
#[inline]
pub fn read_nibbles(values: &[u8], first: usize, out: &mut [u8]) {
    let (odd_start, rest) = out.split_at_mut((first % 2).min(out.len()));
    odd_start.fill_with(|| nibble(values, first));
    let ((pairs, odd_end), bytes) = (rest.as_chunks_mut::<2>(), &values[first.div_ceil(2)..]);
    odd_end.fill_with(|| nibble(bytes, 2 * pairs.len()));
    for (pair, &byte) in pairs.iter_mut().zip(bytes) {
        let wide = u16::from(byte);
        *pair = ((wide | wide << 4) & 0x0f0f).to_le_bytes();
    }
}

/// The inverse of [`read_nibbles`]. If it ends within a byte it clears the rest of that, so runs must be written in order.
#[inline]
pub fn write_nibbles(nibbles: &[u8], values: &mut [u8], first: usize) {
    let (odd_start, rest) = nibbles.split_at((first % 2).min(nibbles.len()));
    odd_start
        .iter()
        .for_each(|nibble| values[first / 2] |= nibble << 4);
    let ((pairs, odd_end), bytes) = (rest.as_chunks::<2>(), &mut values[first.div_ceil(2)..]);
    odd_end
        .iter()
        .for_each(|&nibble| bytes[pairs.len()] = nibble);
    for (&pair, byte) in pairs.iter().zip(bytes) {
        let wide = u16::from_le_bytes(pair);
        *byte = (wide | wide >> 4) as u8;
    }
}

/// Clears `bytes` unless `flag`, which is 0 or 1, is set.
#[inline]
pub fn keep_if(flag: u8, bytes: &mut [u8]) {
    let mask = crate::packed::words::equal_mask(flag.into(), 1) as u8;
    bytes.iter_mut().for_each(|byte| *byte &= mask);
}
