//! Timing for ratios: jobs take turns, and each keeps its fastest run.

use std::time::{Duration, Instant};

/// Work on `items` elements, to be repeated.
pub struct Job {
    items: usize,
    run: Box<dyn FnMut()>,
}

impl Job {
    pub fn new(items: usize, run: impl FnMut() + 'static) -> Self {
        Self {
            items,
            run: Box::new(run),
        }
    }

    fn time(&mut self, repeats: u32) -> Duration {
        let start = Instant::now();
        (0..repeats).for_each(|_| (self.run)());
        start.elapsed()
    }
}

/// Nanoseconds per element for each job: the least of many interleaved runs of about 100 µs.
pub fn race(jobs: &mut [Job]) -> Vec<f64> {
    const RUN: Duration = Duration::from_micros(100);
    const RACE: Duration = Duration::from_millis(400);
    const LEAST_ROUNDS: usize = 5;
    let calibrate = |job: &mut Job| {
        job.time(1);
        (0..20)
            .map(|exponent| 1 << exponent)
            .find(|&repeats| job.time(repeats) >= RUN)
            .unwrap_or(1 << 20)
    };
    let repeats: Vec<u32> = jobs.iter_mut().map(calibrate).collect();
    let (mut best, start) = (vec![f64::INFINITY; jobs.len()], Instant::now());
    for _ in (0..).take_while(|&round| round < LEAST_ROUNDS || start.elapsed() < RACE) {
        for ((job, &repeats), best) in jobs.iter_mut().zip(&repeats).zip(&mut best) {
            *best = best
                .min(job.time(repeats).as_secs_f64() * 1e9 / f64::from(repeats) / job.items as f64);
        }
    }
    best
}

/// A time to three significant digits.
pub fn rounded(nanoseconds: f64) -> String {
    format!(
        "{nanoseconds:.*}",
        (2.0 - nanoseconds.log10().floor()).clamp(0.0, 3.0) as usize
    )
}
