//! A user's unoptimised build, with the largest standard field on a thread of the default size.

use ext_basis::{Backend, Batch, Vector};

ext_basis::field!(F = "gnb:571:10");

fn compute() {
    let a = ext_basis::constant!(F, "0x0123_4567_89ab_cdef");
    let (inverse, solvable) = (a.invert().unwrap(), a.square() + a);
    assert_eq!(a * inverse, F::ONE);
    assert_eq!(solvable.solve().unwrap(), a + F::ONE);

    let batch = Batch::new(&[a, solvable]).unwrap();
    assert_eq!((batch * batch.sqrt()).get(0), Some(a * a.sqrt()));
    assert_eq!(batch.invert_or_zero().get(0), Some(inverse));
    assert_eq!(batch.solve_or_zero().get(1), Some(a + F::ONE));

    let vector = Vector::new(&F::field(), &[a, inverse]).unwrap();
    assert_eq!(vector.invert_or_zero().to_elements(), [inverse, a]);
}

fn main() {
    for backend in Backend::variants() {
        backend.force();
        let thread = std::thread::Builder::new().stack_size(2 << 20);
        thread.spawn(compute).unwrap().join().unwrap();
        println!("{} works unoptimised on {backend}", F::NAME);
    }
}
