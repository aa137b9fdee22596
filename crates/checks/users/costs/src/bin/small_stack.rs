//! Every kind of kernel for single values, on a thread with 32 KiB of stack.

use ext_basis::{Arithmetic, Backend, Scalar, field};

fn check<T: Arithmetic>(generator: &T::Element) {
    for backend in Backend::variants() {
        backend.force();
        let a = T::splat(generator);
        let thread = std::thread::Builder::new().name(format!("{} on {backend}", std::any::type_name::<T>()));
        let work = move || assert!(a * a == a.square() && a.sqrt() * a.invert_or_zero() * a.sqrt() == T::ONE);
        thread.stack_size(32 << 10).spawn(work).unwrap().join().unwrap();
    }
}

fn main() {
    macro_rules! fields {
        ($($type:ident = $name:literal)*) => {$(
            field!($type = $name);
            check::<$type>(&$type::GENERATOR);
            check::<Scalar<$type>>(&$type::GENERATOR);
        )*};
    }
    fields! {
        Aes = "poly:0x11b" Ghash = "poly:128,7,2,1,0" Gls254 = "poly:127,63,0/as:1" Poly571 = "poly:571,10,5,2,0"
        Kummer42 = "gnb:14:2/kummer" Tower128 = "128" Normal233 = "gnb:233:2"
    }
}
