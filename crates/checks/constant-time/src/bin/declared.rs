//! A user's crate under valgrind or the tracer. The kernels of `field!` types are compiled here, with whatever flags
//! this crate has, so the library's own build says nothing about them.
//!
//! `declared run` checks them, and `declared planted` must catch the leaks that it plants.

use constant_time::{Secrets, arithmetic, check, element, plant, table_offsets, watcher};
use ext_basis::{Accumulator, Backend, Batch, BinaryField, Order, Scalar, Vector, field};
use std::process::ExitCode;

field!(Ghash = "poly:128,7,2,1,0");

fn single_values<F: BinaryField>(secrets: &mut Secrets) {
    arithmetic::<F>(secrets);
    arithmetic::<Scalar<F>>(secrets);
    let [a, b] = [(); 2].map(|()| Scalar::<F>::new(&element(secrets)));
    let mut sum = Accumulator::ZERO;
    check!(sum.add_product(&a, &b), sum += a, sum.total());
    for offset in table_offsets(F::DEGREE) {
        let a = element::<F>(secrets) + F::from_words(&[offset]).unwrap();
        check!(a.invert());
    }
}

fn batches<F: BinaryField>(secrets: &mut Secrets) {
    arithmetic::<Batch<F>>(secrets);
    let (a, point) = (Batch::<F>::splat(&element(secrets)), element(secrets));
    check!(a * point, a.sum(), a.inner_product(&a), a.horner(&point));
}

/// Containers share their code with those of run-time fields, which `taint` checks. Only these plans are the type's own.
fn containers<F: BinaryField>(secrets: &mut Secrets) {
    let a = Vector::<F>::splat(&element(secrets), 70).unwrap();
    let point = element(secrets);
    check!(
        a.mul_add(&a, &a).unwrap(),
        a.invert_or_zero(),
        a.solve_or_zero(),
        a.horner(&point).unwrap()
    );
}

fn run(secrets: &mut Secrets) {
    macro_rules! fields {
        ($($name:literal)*) => {$({
            field!(F = $name);
            single_values::<F>(secrets);
        })*};
    }
    // Every kind of kernel and of reduction. Those that are calls do not depend on the flags.
    fields! {
        "poly:64,4,3,1,0" "poly:128,127,126,121,0" "poly:233,74,0" "poly:233,9,4,1,0" "poly:127,63,0/as:1" "gnb:14:2/kummer"
    }
    #[cfg(any(target_feature = "gfni", not(target_feature = "avx")))]
    fields!("poly:0x11b" "128");
    #[cfg(not(target_feature = "avx"))]
    fields! {
        "poly:283,12,7,5,0" "poly:64,4,3,1,0/kummer" "gnb:131:2" "gnb:89:2/as"
    }
    // A product that is one routine, and one that is several. A sum this short is compiled in line.
    field!(McEliece = "poly:13,4,3,1,0");
    field!(Kummer = "gnb:14:2/kummer");
    batches::<McEliece>(secrets);
    batches::<Kummer>(secrets);
    containers::<McEliece>(secrets);
    containers::<Kummer>(secrets);
    single_values::<Ghash>(secrets);
    let (integer, a) = (secrets.words(64, 1)[0], element::<Ghash>(secrets));
    let mut bytes: [u8; 16] = u128::from(a).to_le_bytes();
    for order in [Order::Native, Order::Fips, Order::Ghash] {
        check!(
            Ghash::from_bytes(&bytes, order).unwrap(),
            a.write_bytes(order, &mut bytes).unwrap()
        );
    }
    field!(Base = "gnb:14:2");
    let (value, parts) = (element::<Kummer>(secrets), [element::<Base>(secrets); 3]);
    check!(
        value.coefficients::<Base, 3>(),
        Kummer::from_coefficients(&parts),
        Ghash::from(integer),
        u128::from(a),
        Ghash::from_u128(integer.into()).unwrap()
    );
}

/// Each leak is on a result, so it also shows that secrets stay marked through inline assembly and routines.
fn planted(backend: Backend) {
    let a = element::<Ghash>(&mut Secrets::new());
    let product = Batch::splat(&(a * a.invert_or_zero())) * a.invert_or_zero();
    plant(product.get(0).unwrap_or_default().as_words()[0], backend);
}

fn main() -> ExitCode {
    let mode = std::env::args().nth(1).filter(|_| watcher::is_watching());
    for backend in Backend::variants() {
        backend.force();
        match mode.as_deref() {
            Some("run") => {
                println!("compile-time fields on {backend:?}");
                run(&mut Secrets::new());
            }
            Some("planted") => planted(backend),
            _ => {
                eprintln!("usage: under valgrind or the tracer, declared run | planted");
                return 2.into();
            }
        }
    }
    watcher::status()
}
