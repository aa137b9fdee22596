//! Elementary number theory on small integers.

/// The greatest common divisor.
pub fn gcd(a: usize, b: usize) -> usize {
    if b == 0 { a } else { gcd(b, a % b) }
}

/// The pairs (p, q), by increasing prime p, where q is the greatest power of p that divides `n`.
pub fn prime_powers(mut n: usize) -> Vec<(usize, usize)> {
    let mut factors = Vec::new();
    let mut p = 2;
    while n > 1 {
        if p > n / p {
            p = n;
        }
        let mut q = 1;
        while n.is_multiple_of(p) {
            n /= p;
            q *= p;
        }
        if q > 1 {
            factors.push((p, q));
        }
        p = p.saturating_add(1);
    }
    factors
}

/// Whether `n` is prime.
pub fn is_prime(n: usize) -> bool {
    prime_powers(n) == [(n, n)]
}

/// `a · b` modulo `modulus`, without overflow on 32-bit targets.
pub fn mul_mod(a: usize, b: usize, modulus: usize) -> usize {
    (a as u64 * b as u64 % modulus as u64) as usize
}

/// `base` to the power `exponent`, modulo `modulus`.
pub fn pow_mod(base: usize, exponent: usize, modulus: usize) -> usize {
    if exponent == 0 {
        return 1 % modulus;
    }
    let half = pow_mod(mul_mod(base, base, modulus), exponent / 2, modulus);
    if exponent % 2 == 1 {
        mul_mod(half, base, modulus)
    } else {
        half
    }
}
