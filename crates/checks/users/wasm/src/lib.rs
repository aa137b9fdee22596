//! A user's WebAssembly module, with known answers from `crates/verify/data/named-fields.json`. A panic traps.
#![no_std]

use core::hint::black_box;
use ext_basis::{Backend, Batch, BinaryField, Order, Scalar, Slices, constant, field};

#[panic_handler]
fn trap(_: &core::panic::PanicInfo) -> ! {
    core::arch::wasm32::unreachable()
}

/// The number of wrong answers in one field.
fn wrong_answers<F: BinaryField>(values: [F; 4]) -> u32 {
    let [a, b, product, inverse] = black_box(values);
    // Two kinds of lane, at an odd spacing, so that a lane in the wrong place shows.
    let pattern = |x: F, y: F| -> [F; 512] { core::array::from_fn(|lane| if lane % 3 == 0 { x } else { y }) };
    let batch = |x, y| Batch::new(&pattern(x, y)).unwrap_or_default();
    let (mut stored, mut sums) = (pattern(a, a), pattern(F::ZERO, product));
    let are_right = [
        a * b == product,
        a.invert_or_zero() == inverse,
        (Scalar::new(&a) * Scalar::new(&b)).to_element() == product,
        (batch(a, F::ONE) * batch(b, a)).store(&mut stored).is_ok() && stored == pattern(product, a),
        batch(a, F::ZERO).invert_or_zero() == batch(inverse, F::ZERO),
        batch(a, b).square() == batch(a * a, b * b),
        Slices::of_elements().add_scaled(&mut sums, &a, &pattern(b, b)).is_ok() && sums == pattern(product, F::ZERO),
    ];
    are_right.iter().filter(|&&is_right| !is_right).count() as u32
}

/// The number of wrong answers.
#[unsafe(no_mangle)]
pub extern "C" fn check() -> u32 {
    macro_rules! answers {
        ($($name:literal: $a:literal * $b:literal = $product:literal, inverse $inverse:literal;)*) => {0 $(+ {
            field!(F = $name);
            wrong_answers([constant!(F, $a), constant!(F, $b), constant!(F, $product), constant!(F, $inverse)])
        })*};
    }
    u32::from(Backend::active().name() != "portable") + answers! {
        "poly:12,3,0": "0x7f0" * "0x8da" = "0x655", inverse "0xa47";
        "gnb:6:2/witt:paper": "0xa6cece" * "0x612e78" = "0xe8edd0", inverse "0x4ccc3";
        "gnb:14:2/kummer": "0x30b7ed4d57d" * "0x1e37311d8a5" = "0x12d07ee4c3e", inverse "0x15185ce80a0";
        "gnb:65:2/as": "0xb9d179e06c0fd4f5f8130c4237730ee1" * "0x3701966a0c381e88f38c0c8fd8712b8be" = "0x284cf049213ba6a2b3c674051cf094607", inverse "0x172d264f52abebe855014168a77ddca36";
        "poly:127,63,0/as:1": "0x3cf192bd75a89294c2cd789a380208a9ad45f23d3b1a11df587fd2803bab6c3b" * "0x3b05232d8e73ca47ea90a8f0d66b829e6a8ac4ba05805975ed2f89d94a2f20ac" = "0x3eea83ed376f9911bf59c21373f68eda182a1a4f27bc83d07d6ceb072088d8e7", inverse "0x3548bdcdd4b428829845660087355aac3206a096353fc80ef770c847f17e950a";
    }
}

/// Whether this build has vector instructions.
#[unsafe(no_mangle)]
pub extern "C" fn has_simd() -> bool {
    cfg!(target_feature = "simd128")
}

fn products<F: BinaryField>(times: u32) {
    let (a, mut out) = (Batch::splat(&F::GENERATOR), Batch::ZERO);
    (0..times).for_each(|_| black_box(&mut out).assign_product(black_box(&a), &a));
}

/// Repeats a product of 512 pairs in McEliece's field.
#[unsafe(no_mangle)]
pub extern "C" fn time_batch_mul_12(times: u32) {
    field!(F = "poly:12,3,0");
    products::<F>(times);
}

/// Repeats a product of 512 pairs in a Kummer tower.
#[unsafe(no_mangle)]
pub extern "C" fn time_batch_mul_42(times: u32) {
    field!(F = "gnb:14:2/kummer");
    products::<F>(times);
}

/// Repeats `dst += c * src` on 512 bytes.
#[unsafe(no_mangle)]
pub extern "C" fn time_slice_axpy_8(times: u32) {
    field!(F = "poly:0x11d");
    let (slices, values, mut sums) = (Slices::of_bytes(Order::Native), [7; 512], [0; 512]);
    (0..times).for_each(|_| assert!(slices.add_scaled(black_box(&mut sums), &F::GENERATOR, black_box(&values)).is_ok()));
}
