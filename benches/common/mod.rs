//! What the benchmarks share. Each uses a part.
#![allow(dead_code)]

pub mod openssl;
pub mod polynomials;
pub mod ring;
pub mod slices;
pub mod timer;
pub mod work;

use ext_basis::{Backend, BinaryField, Field};
use rand_core::{Rng, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

/// `count` values of `bits` random bits, in little-endian words. None is zero.
pub fn random_words(bits: usize, count: usize, seed: u64) -> Vec<u64> {
    let mut rng = Xoshiro256PlusPlus::seed_from_u64(seed);
    let mut words: Vec<u64> = (0..count * bits.div_ceil(64))
        .map(|_| rng.next_u64())
        .collect();
    for value in words.chunks_exact_mut(bits.div_ceil(64)) {
        value[value.len() - 1] &= !0 >> (bits.wrapping_neg() % 64);
        value[0] = value[0].max(1);
    }
    words
}

pub fn random_elements<F: BinaryField>(count: usize, seed: u64) -> Vec<F> {
    let words = random_words(F::DEGREE, count, seed);
    words
        .chunks_exact(F::DEGREE.div_ceil(64))
        .map(|words| F::from_words(words).unwrap())
        .collect()
}

pub fn field(name: &str) -> Field {
    name.parse().unwrap()
}

/// Keeps the library on one thread, as the peers are. Other packages of the workspace turn its `rayon` feature on.
pub fn use_one_thread() {
    rayon::ThreadPoolBuilder::new()
        .num_threads(1)
        .use_current_thread()
        .build_global()
        .unwrap();
}

/// Makes the back end after `--backend` the active one, if there is that option.
pub fn force_backend() {
    let mut arguments = std::env::args().skip_while(|argument| !argument.starts_with("--backend"));
    let Some(option) = arguments.next() else {
        return;
    };
    let name = option
        .strip_prefix("--backend=")
        .map(String::from)
        .or(arguments.next());
    match name.unwrap_or_default().parse::<Backend>() {
        Ok(backend) => backend.force(),
        Err(error) => {
            eprintln!("--backend: {error}");
            std::process::exit(2);
        }
    }
}

/// The words after `--` that are neither options nor their values.
pub fn filters() -> Vec<String> {
    let arguments = Vec::from_iter(std::env::args());
    let is_filter =
        |[before, word]: &&[String; 2]| before != "--backend" && !word.starts_with("--");
    arguments
        .array_windows()
        .filter(is_filter)
        .map(|[_, word]| word.clone())
        .collect()
}

/// Whether `name` contains a filter, or there is none.
pub fn is_selected(name: &str) -> bool {
    let filters = filters();
    filters.is_empty() || filters.iter().any(|filter| name.contains(filter))
}

/// Criterion, set for many short measurements.
pub fn criterion() -> criterion::Criterion {
    let millis = std::time::Duration::from_millis;
    criterion::Criterion::default()
        .warm_up_time(millis(100))
        .measurement_time(millis(300))
        .nresamples(2000)
        .sample_size(20)
}

/// Random bytes that start on a cache line, so that no side loses by where its buffers fall.
pub struct Bytes {
    buffer: Vec<u8>,
    len: usize,
}

impl Bytes {
    pub fn random(len: usize, seed: u64) -> Self {
        let mut buffer = vec![0; len + 63];
        let start = buffer.as_ptr().align_offset(64);
        Xoshiro256PlusPlus::seed_from_u64(seed).fill_bytes(&mut buffer[start..]);
        Self { buffer, len }
    }
}

impl std::ops::Deref for Bytes {
    type Target = [u8];

    fn deref(&self) -> &[u8] {
        &self.buffer[self.buffer.as_ptr().align_offset(64)..][..self.len]
    }
}

impl std::ops::DerefMut for Bytes {
    fn deref_mut(&mut self) -> &mut [u8] {
        let start = self.buffer.as_ptr().align_offset(64);
        &mut self.buffer[start..][..self.len]
    }
}
