//! Multiples of a point on K-233, the curve y² + xy = x³ + 1, in two ways.
//!
//! A Montgomery ladder takes constant time. It is written once, over `Arithmetic`, and runs on
//! elements, on scalars and on 512 keys at once.
//!
//! The other way needs no doubling: τ(x, y) = (x², y²), a rotation in a normal basis, satisfies
//! τ² + τ + 2 = 0, so a multiple can be written in powers of τ. That recoding and those additions
//! take variable time, and are for public multiples.

use ext_basis::{Arithmetic, Batch, Order, Scalar, constant, field};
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

/// The x coordinate of `key(lane)` times the base point, in each lane, by López and Dahab's ladder.
fn ladder<T: Arithmetic<Element = F>>(key: impl Fn(usize) -> [u64; 4]) -> T {
    let x = T::splat(&X);
    // Two points as (X, Z), which always differ by the base point.
    let (mut low, mut high) = ([T::ONE, T::ZERO], [x, T::ONE]);
    for bit in (0..233).rev() {
        let mask = T::mask_from_fn(|lane| ((key(lane)[bit / 64] >> (bit % 64) & 1) as u8).into());
        let pick = |a: [T; 2], b: [T; 2]| [0, 1].map(|i| a[i].select(&b[i], mask));
        let (s, t) = (low[0] * high[1], high[0] * low[1]);
        let z = (s + t).square();
        let sum = [x * z + s * t, z];
        let [xx, zz] = pick(low, high).map(|coordinate| coordinate.square());
        let double = [(xx + zz).square(), xx * zz];
        (low, high) = (pick(double, sum), pick(sum, double));
    }
    low[0] * low[1].invert_or_zero()
}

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

/// Adds up the τ-adic non-adjacent form of `multiple`, lowest digit first.
fn multiply_vartime(mut point: Point, multiple: BigInt) -> Point {
    // What is left to do is (a + bτ) times the point.
    let (mut a, mut b, mut sum) = (multiple, BigInt::ZERO, None);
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
    assert_eq!(multiply_vartime(base, 11.into()), eleven_times);

    let order = BigInt::parse_bytes(ORDER, 16).expect("hexadecimal digits");
    assert_eq!(multiply_vartime(base, &order - 1), negate(base));
    assert_eq!(multiply_vartime(base, order.clone()), None);
    println!("the base point of K-233 has order {order:#x}");

    let key = |lane: usize| [0x9e37_79b9_7f4a_7c15 ^ lane as u64, 2, 3, 0x55];
    let expected = |lane| {
        let multiple = key(lane)
            .iter()
            .rfold(BigInt::ZERO, |high, word| (high << 64) + word);
        multiply_vartime(base, multiple).map(|(x, _)| x)
    };
    assert_eq!(Some(ladder::<F>(key)), expected(0));
    assert_eq!(Some(ladder::<Scalar<F>>(key).to_element()), expected(0));
    assert_eq!(ladder::<Batch<F>>(key).get(511), expected(511));
    println!("the ladder agrees on elements, scalars and batches");
}
