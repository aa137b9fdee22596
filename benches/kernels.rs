//! The kernels of `gf2-core`, on every back end.

mod common;

use common::random_words;
use criterion::{Criterion, criterion_group, criterion_main};
use gf2_core::{Backend, Block, Dense, Sparse, sliced};
use std::hint::black_box;

fn kernels(criterion: &mut Criterion) {
    for (backend, bits) in
        Backend::available().flat_map(|backend| [42, 233, 571].map(|bits| (backend, bits)))
    {
        let (words, mut group) = (
            usize::div_ceil(bits, 64),
            criterion.benchmark_group(format!("{backend}/{bits}")),
        );
        let (vectors, matrix) = (random_words(bits, 512, 1), random_words(bits, bits, 2));
        let dense = Dense::from_columns(bits, matrix.chunks(words)).unwrap();
        let sparse =
            Sparse::from_entries(bits, bits, (0..2 * bits).map(|i| (i / 2, i * 101 % bits)))
                .unwrap();
        let (a, mut out, mut wide) = (&vectors[..words], vec![0; words], vec![0; 2 * words]);
        let [mut planes, mut mapped, mut product, mut scratch] =
            [bits, bits, 2 * bits - 1, sliced::poly_mul_scratch(bits)]
                .map(|len| vec![Block::ZERO; len]);
        let mut bench = |name: &str, run: &mut dyn FnMut()| {
            group.bench_function(name, |bencher| bencher.iter(&mut *run));
        };
        bench("rotate", &mut || {
            gf2_core::rotate_left(backend, bits, black_box(a), 29, &mut out).unwrap()
        });
        bench("sparse", &mut || {
            sparse.apply(backend, black_box(a), &mut out).unwrap()
        });
        bench("dense", &mut || {
            dense.apply(backend, black_box(a), &mut out).unwrap()
        });
        bench("poly_mul", &mut || {
            gf2_core::poly_mul(backend, black_box(a), a, &mut wide)
        });
        bench("to_planes", &mut || {
            sliced::to_planes(backend, black_box(&vectors), &mut planes).unwrap()
        });
        bench("sliced_sparse", &mut || {
            sparse
                .apply_sliced(backend, black_box(&planes), &mut mapped)
                .unwrap()
        });
        bench("sliced_dense", &mut || {
            dense
                .apply_sliced(backend, black_box(&planes), &mut mapped)
                .unwrap()
        });
        bench("sliced_poly_mul", &mut || {
            sliced::poly_mul(
                backend,
                black_box(&planes),
                &mapped,
                &mut product,
                &mut scratch,
            )
            .unwrap()
        });
    }
}

criterion_group!(name = benches; config = common::criterion(); targets = kernels);
criterion_main!(benches);
