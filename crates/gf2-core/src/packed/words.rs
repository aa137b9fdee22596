//! Word-by-word operations, small enough to inline into their callers.

/// `sum ^= addend`, over the words that both have.
#[inline]
pub fn xor_assign(sum: &mut [u64], addend: &[u64]) {
    // `field!` runs unoptimised and spends much of its time here. There an iterator would take ten times as long.
    let (mut index, len) = (
        0,
        if sum.len() < addend.len() {
            sum.len()
        } else {
            addend.len()
        },
    );
    while index < len {
        sum[index] ^= addend[index];
        index += 1;
    }
}

/// Replaces `target` by `other` where the bits of `mask` are set.
#[inline]
pub fn select_assign(target: &mut [u64], other: &[u64], mask: u64) {
    for (target, other) in target.iter_mut().zip(other) {
        *target ^= (*target ^ other) & mask;
    }
}

/// The inner product of two vectors: 0 or 1.
#[inline]
pub fn inner_product(a: &[u64], b: &[u64]) -> u8 {
    let mut sum = a.iter().zip(b).fold(0, |sum, (a, b)| sum ^ (a & b));
    // Not `count_ones`, which some targets compute by a table.
    for count in [32, 16, 8, 4, 2, 1] {
        sum ^= sum >> count;
    }
    sum as u8 & 1
}

/// The mask of the bits that a vector of `bits` bits uses in its last word.
#[inline]
pub const fn top_mask(bits: usize) -> u64 {
    !0 >> (bits.wrapping_neg() % 64)
}

/// Copies `bits` bits of `source`, from bit `first` on, into `out`.
#[inline]
pub fn extract(source: &[u64], first: usize, bits: usize, out: &mut [u64]) {
    debug_assert!(out.len() == bits.div_ceil(64));
    let (source, shift) = (&source[first / 64..], first % 64);
    for (i, word) in out.iter_mut().enumerate() {
        let next = source.get(i + 1).copied().unwrap_or(0);
        *word = source[i] >> shift | next << 1 << (63 - shift);
    }
    out[bits.div_ceil(64) - 1] &= top_mask(bits);
}

/// Writes `source` into `target` from bit `first` on, and clears the rest of the last word that it
/// reaches. Appending pieces in ascending order thus fills a `target` that was never cleared.
#[inline]
pub fn append(target: &mut [u64], first: usize, source: &[u64]) {
    let (target, shift) = (&mut target[first / 64..], first % 64);
    let mut carry = target[0] & !(!0 << shift);
    for (target, &word) in target.iter_mut().zip(source.iter().chain(&[0])) {
        *target = carry | word << shift;
        carry = word >> 1 >> (63 - shift);
    }
}

/// Rotates `bits` bits left by one. Inlined with a constant length, it stays in registers.
#[inline(always)]
pub fn rotate_left_once(bits: usize, vector: &[u64], out: &mut [u64]) {
    let last = (bits - 1) / 64;
    let mut carry = vector[last] >> ((bits - 1) % 64);
    for i in 0..=last {
        out[i] = vector[i] << 1 | carry;
        carry = vector[i] >> 63;
    }
    out[last] &= top_mask(bits);
}

/// Multiplies a polynomial by x, modulo x^`degree` + `tail`. Inlined with constants, it stays in registers.
#[inline(always)]
pub fn shift_left_modulo(degree: usize, tail: &[u64], polynomial: &[u64], out: &mut [u64]) {
    let last = (degree - 1) / 64;
    // Seeing that this mask has only two values, the optimiser might branch on it.
    let overflows = opaque((polynomial[last] >> ((degree - 1) % 64) & 1).wrapping_neg());
    let mut carry = 0;
    for i in 0..=last {
        out[i] = (polynomial[i] << 1 | carry) ^ (overflows & tail.get(i).unwrap_or(&0));
        carry = polynomial[i] >> 63;
    }
    out[last] &= top_mask(degree);
}

/// Returns `word`, but hides from the optimiser how it was computed.
#[inline(always)]
pub(crate) fn opaque(mut word: u64) -> u64 {
    core::cfg_select! {
        all(any(target_arch = "x86_64", target_arch = "aarch64"), not(miri)) => {
            // SAFETY: the assembly is empty.
            unsafe { core::arch::asm!("/* {0} */", inout(reg) word, options(pure, nomem, nostack, preserves_flags)) };
        }
        _ => { word = core::hint::black_box(word); }
    }
    word
}

/// All ones if `a` equals `b`, and otherwise zero, with no branch.
#[inline(always)]
pub(crate) fn equal_mask(a: u32, b: u32) -> u64 {
    // Seeing that the mask has only two values, the optimiser might branch on it.
    opaque((u64::from(a ^ b).wrapping_sub(1) as i64 >> 63) as u64)
}

/// `high` shifted left by a secret `count < 64`, filled from the top of `low`. The result is opaque, so that a loop of
/// these is not turned into vector shifts.
#[inline(always)]
pub(crate) fn secret_funnel(high: u64, low: u64, count: u32) -> u64 {
    if cfg!(target_pointer_width = "64") {
        return opaque(high << (count % 64) | low >> 1 >> (!count % 64));
    }
    // A CPU of 32 bits may branch on whether a shift of a word reaches 32, so a mask chooses that part.
    let is_far = equal_mask(count & 32, 32);
    let select = |far: u64, near: u64| far & is_far | near & !is_far;
    let (high, low) = (select(high << 32 | low >> 32, high), select(low << 32, low));
    opaque(high << (count % 32) | low >> 33 >> (!count % 32))
}

/// Rotates `bits` bits right by one.
#[inline(always)]
pub fn rotate_right_once(bits: usize, vector: &[u64], out: &mut [u64]) {
    let last = (bits - 1) / 64;
    for i in 0..last {
        out[i] = vector[i] >> 1 | vector[i + 1] << 63;
    }
    out[last] = vector[last] >> 1 | (vector[0] & 1) << ((bits - 1) % 64);
}

/// Packs the bits of `vector` at even positions into `even`, and those at odd positions into `odd`. Both are as long
/// as `vector`, so their upper halves become zero.
#[inline]
pub fn unzip(vector: &[u64], even: &mut [u64], odd: &mut [u64]) {
    even.fill(0);
    odd.fill(0);
    for (i, &word) in vector.iter().enumerate() {
        // Each round swaps the two middle quarters of every group of bits.
        let mut word = word;
        for (shift, mask) in [
            (1, 0x2222_2222_2222_2222),
            (2, 0x0c0c_0c0c_0c0c_0c0c),
            (4, 0x00f0_00f0_00f0_00f0),
            (8, 0x0000_ff00_0000_ff00),
            (16, 0x0000_0000_ffff_0000),
        ] {
            let moved = (word ^ word >> shift) & mask;
            word ^= moved ^ moved << shift;
        }
        even[i / 2] |= (word & 0xffff_ffff) << (i % 2 * 32);
        odd[i / 2] |= word >> 32 << (i % 2 * 32);
    }
}
