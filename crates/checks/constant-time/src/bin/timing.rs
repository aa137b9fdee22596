//! A fixed-against-random timing test, for the kernels that valgrind cannot run.
//!
//! `cargo run --release --bin timing [SAMPLES [BACKEND]]`, on a quiet machine.
//!
//! Each operation is timed on operands that are all zero or all random, in a random order. Welch's
//! t compares the two classes, over all samples and below several quantiles, as in dudect. A planted
//! leak is the control. The exit status is a failure if an operation leaks or the control does not.

use ext_basis::{Backend, Bulk, Element, Field, Form, Isomorphism, SlicedForm, VectorForm};
use rand_core::{Rng, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;
use std::hint::black_box;
use std::process::ExitCode;
use std::time::Instant;

type Result<T> = std::result::Result<T, Box<dyn std::error::Error>>;

/// With hundreds of comparisons in a run, |t| reaches 4 by chance, but not this.
const THRESHOLD: f64 = 10.0;
const FIELDS: [&str; 6] = [
    "gnb:6:2/kummer",
    "gnb:26:2/kummer",
    "poly:128,7,2,1,0",
    "gnb:163:4",
    "gnb:233:2",
    "poly:571,10,5,2,0",
];

/// Welch's t between the classes, for the times up to `limit`.
fn welch(samples: &[(bool, f64)], limit: f64) -> f64 {
    let [(mean_a, error_a), (mean_b, error_b)] = [false, true].map(|class| {
        let times = || {
            samples
                .iter()
                .filter(|&&(c, time)| c == class && time <= limit)
                .map(|&(_, time)| time)
        };
        let count = times().count() as f64;
        let mean = times().sum::<f64>() / count;
        let variance = times().map(|time| (time - mean).powi(2)).sum::<f64>() / (count - 1.0);
        (mean, variance / count)
    });
    ((mean_a - mean_b) / (error_a + error_b).sqrt()).abs()
}

/// Dropping the slowest samples drops interruptions. A crop with too few samples gives no t.
fn largest_t(samples: &[(bool, f64)]) -> f64 {
    let mut times: Vec<f64> = samples.iter().map(|&(_, time)| time).collect();
    times.sort_by(f64::total_cmp);
    [50, 75, 90, 99, 100]
        .map(|percent| welch(samples, times[(times.len() - 1) * percent / 100]))
        .into_iter()
        .fold(0.0, f64::max)
}

struct Experiment {
    field: Field,
    samples: usize,
    rng: Xoshiro256PlusPlus,
}

impl Experiment {
    /// The largest t for `operation` on two operands of `count` elements. Both classes are prepared
    /// by the same instructions in the same memory.
    fn measure<T>(
        &mut self,
        count: usize,
        operands: &mut [T; 2],
        load: impl Fn(&mut T, &[u64]),
        operation: &dyn Fn(&mut T, &T),
    ) -> f64 {
        let (degree, size) = (self.field.degree(), self.field.degree().div_ceil(64));
        let mut words = vec![0; count * size];
        // Single elements are too quick for the clock.
        let repeats = if count == 1 { 8 } else { 1 };
        let mut sample = || {
            let is_random = self.rng.next_u32() & 1 == 1;
            let keep = black_box(u64::from(is_random).wrapping_neg());
            for operand in operands.iter_mut() {
                words.fill_with(|| self.rng.next_u64() & keep);
                words
                    .chunks_mut(size)
                    .for_each(|value| value[size - 1] >>= degree.wrapping_neg() % 64);
                load(operand, &words);
            }
            let ([a, b], start) = (&mut *operands, Instant::now());
            (0..repeats).for_each(|_| operation(black_box(a), black_box(b)));
            (is_random, start.elapsed().as_nanos() as f64)
        };
        let warm_up = self.samples / 20;
        let samples: Vec<_> = (0..warm_up + self.samples).map(|_| sample()).collect();
        largest_t(&samples[warm_up..])
    }

    fn on_elements(&mut self, operation: &dyn Fn(&mut Element, &Element)) -> f64 {
        let load = |a: &mut Element, words: &[u64]| *a = a.field().from_words(words).unwrap();
        self.measure(
            1,
            &mut [self.field.zero(), self.field.zero()],
            load,
            operation,
        )
    }

    fn elements(&mut self, map: &Isomorphism) -> [f64; 6] {
        [
            self.on_elements(&|a, b| a.mul_assign(b).unwrap()),
            self.on_elements(&|a, b| a.assign_square(b).unwrap()),
            self.on_elements(&|a, b| a.assign_inverse(b).unwrap()),
            self.on_elements(&|a, b| *a = b.solve_or_zero()),
            self.on_elements(&|a, b| *a = map.apply(b).unwrap()),
            self.on_elements(&|a, b| *a = a.pow(&b.as_words()[..1])),
        ]
    }

    fn containers<F: Form>(&mut self, map: &Isomorphism) -> Result<[f64; 6]> {
        const COUNT: usize = 64;
        let zeros = Bulk::<F>::splat(&self.field.zero(), COUNT)?;
        let mut operands = [zeros.clone(), zeros];
        let load = |a: &mut Bulk<F>, words: &[u64]| a.load_words(words).unwrap();
        let mut measure = |operation: &dyn Fn(&mut Bulk<F>, &Bulk<F>)| {
            self.measure(COUNT, &mut operands, load, operation)
        };
        Ok([
            measure(&|a, b| a.mul_assign(b).unwrap()),
            measure(&|a, b| a.assign_square(b).unwrap()),
            measure(&|a, b| a.assign_inverse(b).unwrap()),
            measure(&|a, _| a.solve_or_zero_assign()),
            measure(&|_, b| drop(black_box(map.apply_all(b)))),
            measure(&|a, b| a.load_words(&b.to_words()).unwrap()),
        ])
    }
}

fn main() -> Result<ExitCode> {
    let mut arguments = std::env::args().skip(1);
    let samples = arguments.next().map_or(Ok(20_000), |text| text.parse())?;
    if samples < 100 {
        return Err("the test needs at least 100 samples".into());
    }
    if let Some(name) = arguments.next() {
        name.parse::<Backend>()?.force();
    }
    println!(
        "|t| on {:?}, from {samples} samples each",
        Backend::active()
    );
    println!("{:28}    mul square invert  solve    map pow/transfer", "");
    let (mut worst, mut weakest_control) = (0f64, f64::INFINITY);
    for name in FIELDS {
        let field = Field::new(name)?;
        let map = Isomorphism::new(&field, &field)?;
        let rng = Xoshiro256PlusPlus::seed_from_u64(1);
        let mut experiment = Experiment {
            field,
            samples,
            rng,
        };
        for (form, row) in [
            ("element", experiment.elements(&map)),
            ("sliced", experiment.containers::<SlicedForm>(&map)?),
            ("vector", experiment.containers::<VectorForm>(&map)?),
        ] {
            println!(
                "{name:20}{form:8}{}",
                row.map(|t| format!("{t:7.1}")).concat()
            );
            worst = row.into_iter().fold(worst, f64::max);
        }
        let control = experiment.on_elements(&|a, b| {
            if b.as_words()[0] != 0 {
                a.mul_assign(b).unwrap();
            }
        });
        println!("{name:20}control {control:7.1}");
        weakest_control = weakest_control.min(control);
    }
    println!(
        "largest {worst:.1}; least for the planted leak {weakest_control:.1}; threshold {THRESHOLD}"
    );
    Ok(u8::from(worst > THRESHOLD || weakest_control <= THRESHOLD).into())
}
