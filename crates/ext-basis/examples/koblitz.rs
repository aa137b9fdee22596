//! Scalar multiplication on K-233 by the Frobenius map, which in a normal basis is a rotation.
//!
//! The curve is y² + xy = x³ + 1, on which τ(x, y) = (x², y²) satisfies τ² + τ + 2 = 0. A scalar
//! written in powers of τ needs no doubling. The scalars here are public: the field's operations
//! take constant time, but this recoding and these point additions do not.

use ext_basis::{Order, constant, field};
use num_bigint::BigInt;

field!(F = "gnb:233:2");

/// `None` is the point at infinity.
type Point = Option<(F, F)>;

// The base point and its order, from FIPS 186-4, appendix D.
const X: F = constant!(
    F,
    "0fd e76d9dcd 26e643ac 26f1aa90 1aa12978 4b71fc07 22b2d056 14d650b3",
    Order::Fips
);
const Y: F = constant!(
    F,
    "064 3e317633 155c9e04 47ba8020 a3c43177 450ee036 d6335014 34cac978",
    Order::Fips
);
const ORDER: &[u8] = b"8000000000000000000000000000069d5bb915bcd46efb1ad5f173abdf";

fn negate(point: Point) -> Point {
    point.map(|(x, y)| (x, x + y))
}

fn add(p: Point, q: Point) -> Point {
    let (Some((x1, y1)), Some((x2, y2))) = (p, q) else {
        return p.or(q);
    };
    // The slope of a vertical line has no value, and the sum is then the point at infinity.
    let slope = if p == q {
        (x1.square() + y1) / x1
    } else {
        (y1 + y2) / (x1 + x2)
    }
    .into_option()?;
    let x3 = slope.square() + slope + x1 + x2;
    Some((x3, slope * (x1 + x3) + x3 + y1))
}

/// Adds up the τ-adic non-adjacent form of `scalar`, lowest digit first.
fn multiply(mut point: Point, scalar: BigInt) -> Point {
    // What is left to do is (a + bτ) times the point.
    let (mut a, mut b, mut sum) = (scalar, BigInt::ZERO, None);
    while a != BigInt::ZERO || b != BigInt::ZERO {
        if a.bit(0) {
            // The digit, 1 or -1, that leaves a multiple of τ².
            if a.bit(1) == b.bit(0) {
                (a, sum) = (a - 1, add(sum, point));
            } else {
                (a, sum) = (a + 1, add(sum, negate(point)));
            }
        }
        let half: BigInt = a / 2;
        (a, b) = (b - &half, -half);
        point = point.map(|(x, y)| (x.square(), y.square()));
    }
    sum
}

fn main() {
    assert_eq!(Y.square() + X * Y, X.square() * X + F::ONE);
    let base = Some((X, Y));
    let eleven_times = std::iter::repeat_n(base, 11).fold(None, add);
    assert_eq!(multiply(base, 11.into()), eleven_times);

    let order = BigInt::parse_bytes(ORDER, 16).expect("hexadecimal digits");
    assert_eq!(multiply(base, &order - 1), negate(base));
    assert_eq!(multiply(base, order.clone()), None);
    println!("the base point of K-233 has order {order:#x}");
}
