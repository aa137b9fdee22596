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

/// Nanoseconds per element for each job: the least of many interleaved runs of about 50 µs.
pub fn race(jobs: impl Into<Vec<Job>>) -> Vec<f64> {
    races(&mut [jobs.into()]).remove(0)
}

/// A [`race`] for each heat. Heats take turns as well, so that a spell of interference from
/// elsewhere on the machine does not cover all the runs of one.
pub fn races(heats: &mut [Vec<Job>]) -> Vec<Vec<f64>> {
    const RUN: Duration = Duration::from_micros(50);
    const TURN: Duration = Duration::from_millis(10);
    const EACH_HEAT: Duration = Duration::from_millis(1000);
    let calibrate = |job: &mut Job| {
        job.time(1);
        let repeats = (0..20)
            .map(|exponent| 1 << exponent)
            .find(|&repeats| job.time(repeats) >= RUN);
        (repeats.unwrap_or(1 << 20), f64::INFINITY)
    };
    let mut records: Vec<Vec<(u32, f64)>> = heats
        .iter_mut()
        .map(|jobs| jobs.iter_mut().map(calibrate).collect())
        .collect();
    let end = Instant::now() + EACH_HEAT * heats.len() as u32;
    while Instant::now() < end {
        for (jobs, records) in heats.iter_mut().zip(&mut records) {
            let turn = Instant::now();
            while turn.elapsed() < TURN {
                for (job, (repeats, best)) in jobs.iter_mut().zip(records.iter_mut()) {
                    *best = best.min(
                        job.time(*repeats).as_secs_f64() * 1e9
                            / f64::from(*repeats)
                            / job.items as f64,
                    );
                }
            }
        }
    }
    records
        .into_iter()
        .map(|heat| heat.into_iter().map(|(_, best)| best).collect())
        .collect()
}

/// A time to three significant digits.
pub fn rounded(nanoseconds: f64) -> String {
    format!(
        "{nanoseconds:.*}",
        (2.0 - nanoseconds.log10().floor()).clamp(0.0, 3.0) as usize
    )
}
