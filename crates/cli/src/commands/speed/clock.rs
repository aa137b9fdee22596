//! Timing on a machine that may be busy.

use ext_basis::Error;
use std::time::{Duration, Instant};

/// Long enough to dwarf reading the clock, short enough to escape the scheduler.
const ROUND: Duration = Duration::from_micros(300);
const BUDGET: Duration = Duration::from_millis(25);

/// The nanoseconds that a call of `work` takes in the fastest round.
pub(super) fn time(mut work: impl FnMut() -> Result<(), Error>) -> Result<f64, Error> {
    let start = Instant::now();
    let (mut calls, mut best) = (1u32, f64::INFINITY);
    loop {
        let round = Instant::now();
        for _ in 0..calls {
            work()?;
        }
        let elapsed = round.elapsed();
        if elapsed < ROUND && calls < 1 << 24 {
            calls *= 2;
            continue;
        }
        best = best.min(elapsed.as_secs_f64() * 1e9 / f64::from(calls));
        if start.elapsed() >= BUDGET {
            return Ok(best);
        }
    }
}
