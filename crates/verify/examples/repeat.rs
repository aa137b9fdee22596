//! Repeats one bit-sliced product and does nothing else, for `benches/neon-instructions` to count.
//!
//! `repeat DEGREE BACKEND TIMES`

use ext_basis::{Backend, Batch, BinaryField, field};
use std::error::Error;
use std::hint::black_box;

field!(Gf12 = "gnb:6:2/as");
field!(Gf42 = "gnb:14:2/kummer");
field!(Gf78 = "gnb:26:2/kummer");
field!(Gf131 = "gnb:131:2");
field!(Gf233 = "gnb:233:2");

fn repeat<F: BinaryField>(times: usize) {
    let (a, mut out) = (Batch::splat(&F::GENERATOR), Batch::ZERO);
    (0..times).for_each(|_| black_box(&mut out).assign_product(black_box(&a), &a));
}

fn main() -> Result<(), Box<dyn Error>> {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let [degree, backend, times] = &arguments[..] else {
        return Err("usage: repeat DEGREE BACKEND TIMES".into());
    };
    backend.parse::<Backend>()?.force();
    let repeat = match degree.as_str() {
        "12" => repeat::<Gf12>,
        "42" => repeat::<Gf42>,
        "78" => repeat::<Gf78>,
        "131" => repeat::<Gf131>,
        "233" => repeat::<Gf233>,
        _ => return Err("the degrees are 12, 42, 78, 131 and 233".into()),
    };
    repeat(times.parse()?);
    Ok(())
}
