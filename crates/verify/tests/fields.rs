//! Every operation, form and back end against the reference.

use ext_basis::{Backend, Field};
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};
use verify::Sample;

fn check(sample: &Sample) {
    for backend in Backend::variants() {
        sample
            .check(backend)
            .unwrap_or_else(|mismatch| panic!("{mismatch}"));
    }
}

fn check_random(names: &str, len: usize) {
    for (seed, name) in (0..).zip(names.split_whitespace()) {
        check(&Sample::random(&name.parse().unwrap(), 4, len, seed).unwrap());
    }
}

#[test]
fn every_pair_in_tiny_fields() {
    println!(
        "back ends tested: {:?}",
        Backend::variants().collect::<Vec<_>>()
    );
    let names = "gnb:1 poly:1,0 gnb:1/as gnb:2:1 gnb:2:2 gnb:3:2 gnb:4:1 gnb:4:3 normal:4,3,0 poly:4,3,2,1,0 gnb:1/witt
        gnb:2:1/as gnb:5:2 gnb:2:1/kummer gnb:3:2/as gnb:3:2/as:1 poly:2,1,0/kummer";
    for name in names.split_whitespace() {
        let field: Field = name.parse().unwrap();
        let all = || 0..1u64 << field.degree();
        let pairs: Vec<_> = all()
            .flat_map(|a| all().map(move |b| [vec![a], vec![b]]))
            .collect();
        check(&Sample::new(&field, &pairs, pairs.len(), 0).unwrap());
    }
}

#[test]
fn gaussian_bases() {
    check_random(
        "gnb:6:2 gnb:7 gnb:9:2 gnb:10:1 gnb:11:2 gnb:12:3 gnb:14:2 gnb:18:1 gnb:23:2 gnb:26:2 gnb:29:2 gnb:30:2 gnb:33:2 gnb:50:2 gnb:63 gnb:65:2 gnb:66:1
        gnb:70:3 gnb:95:2 gnb:127 gnb:129 gnb:130:1 gnb:131:2 gnb:163:4 gnb:191:2 gnb:233:2 gnb:251:2 gnb:255 gnb:257 gnb:268:1",
        70,
    );
}

#[test]
fn polynomial_and_dense_normal_bases() {
    check_random(
        "poly:0x11b poly:16,5,3,1,0 poly:32,7,3,2,0 poly:63,1,0 poly:63,62,0 poly:64,4,3,1,0 poly:65,18,0 poly:127,63,0
        poly:127,64,0 poly:128,7,2,1,0 poly:128,127,126,121,0 poly:129,5,0 poly:192,7,2,1,0 poly:233,74,0 poly:255,52,0
        poly:256,10,5,2,0 poly:257,12,0 poly:191,190,188,184,176,160,128,64,63,62,60,56,48,32,0 normal:8,4,3,1,0:0xc0
        normal:191,190,188,184,176,160,128,64,63,62,60,56,48,32,0",
        70,
    );
}

#[test]
fn towers() {
    check_random(
        "gnb:6:2/as gnb:6:2/kummer gnb:6:2/witt gnb:6:2/witt:paper gnb:5:2/as/as gnb:9:2/as:1 gnb:14:2/kummer gnb:6:2/as/kummer
        gnb:6:2/kummer/as:0x1 gnb:2:1/kummer/kummer/kummer gnb:4:1/witt gnb:26:2/kummer gnb:65:2/as poly:127,63,0/as:1
        poly:12,3,0/kummer gnb:33:2/as:0x1a2b3c4d0 gnb:86:2/kummer gnb:1/as/as/as:0x8/as:0x80/as:0x8000/as:0x80000000
        gnb:3:2/as:1/kummer:0xa gnb:35:2/witt gnb:4:1/as gnb:4:1/kummer:0x3 gnb:5:2/as gnb:9:2/as gnb:10:1/as gnb:2:2/kummer
        gnb:100:1/as gnb:131:2/as:1 gnb:50:2/as/kummer:0xb gnb:60:1/witt gnb:74:2/witt:paper",
        70,
    );
}

#[test]
fn large_fields() {
    check_random(
        "gnb:283:6 gnb:307:4 gnb:359:2 poly:321,31,0 poly:409,87,0 gnb:409:4 poly:448,11,6,4,0 gnb:571:10 poly:571,10,5,2,0 gnb:173:2/witt gnb:230:2/kummer gnb:509:2 gnb:1031:2",
        9,
    );
}

#[test]
fn containers_of_awkward_lengths() {
    for len in [0, 1, 7, 8, 9, 63, 65, 511, 512, 513, 9001] {
        check_random("gnb:6:2/as gnb:11:2 gnb:14:2/kummer gnb:65:2", len);
    }
}

/// Byte planes have chunks of 64, and a matrix takes two at a time.
#[test]
fn short_fields_around_every_chunk_boundary() {
    for len in [0, 1, 63, 64, 65, 127, 128, 129, 257, 511, 513, 1025, 4097] {
        check_random(
            "poly:0x11d 16 gnb:20 24 poly:32,7,3,2,0 64 poly:128,7,2,1,0",
            len,
        );
    }
    check_random(
        "gnb:3:2 poly:9,4,0 gnb:12:1 poly:64,4,3,1,0 128 poly:641,11,0",
        200,
    );
}

/// A word for each value takes more room than five to seven planes do.
#[test]
fn slices_of_several_tiles() {
    check_random("40 48 56", 1030);
}

/// Slices multiply in these as they lie, though none is a hub.
#[test]
fn sparse_polynomial_bases_as_limbs() {
    check_random(
        "poly:42,7,0 poly:62,29,0 poly:97,33,0 poly:127,63,0 poly:128,29,27,2,0 poly:191,9,0",
        70,
    );
}

/// With the `rayon` feature, threads share these transforms.
#[test]
fn long_transforms() {
    Sample::random(&"poly:64,4,3,1,0".parse().unwrap(), 4, 1 << 17, 0)
        .unwrap()
        .check(Backend::active())
        .unwrap();
}

/// From three batches on, an inner product in planes has programs of its own.
#[test]
fn inner_products_of_several_batches() {
    check_random(
        "gnb:14:2 gnb:12:1 gnb:37:4 gnb:67:4 gnb:131:2 poly:16,5,3,1,0 poly:63,1,0/as:1 gnb:11:2/as gnb:14:2/as gnb:26:2/kummer gnb:6:2/witt:paper
        gnb:6:2/as/kummer gnb:33:2/as:0x1a2b3c4d0 normal:8,4,3,1,0:0xc0/kummer gnb:173:2/witt",
        1030,
    );
}

/// A field of at most degree 200 from random choices, each mended to the nearest that works.
fn mended_tower(base: &str, steps: &[(&str, Option<u64>)]) -> Option<Field> {
    let mend = |name: &str| {
        Field::new(name)
            .or_else(|error| Field::new(error.suggestion().unwrap_or("")))
            .ok()
    };
    steps
        .iter()
        .try_fold(mend(base)?, |field, (step, constant)| {
            let constant = constant.map(|bits| {
                format!(
                    ":{:#x}",
                    bits & !0 >> 64usize.saturating_sub(field.degree())
                )
            });
            let name = format!(
                "{field}/{step}{}",
                constant.filter(|_| *step != "witt").unwrap_or_default()
            );
            Some(
                mend(&name)
                    .filter(|taller| taller.degree() <= 200)
                    .unwrap_or(field),
            )
        })
}

proptest! {
    #![proptest_config(Config { cases: 64, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() })]

    #[test]
    fn random_towers(
        base in prop_oneof![(1..40usize).prop_map(|n| format!("gnb:{n}")), (2..1u64 << 20).prop_map(|f| format!("poly:{:#x}", f | 1))],
        steps in prop::collection::vec((prop::sample::select(&["as", "kummer", "witt"][..]), any::<Option<u64>>()), 0..4),
        len in 0..600usize,
        seed: u64,
    ) {
        let field = mended_tower(&base, &steps);
        prop_assume!(field.is_some());
        check(&Sample::random(&field.unwrap(), 4, len, seed).unwrap());
    }
}

#[test]
fn towers_over_polynomial_bases() {
    check_random(
        "poly:127,63,0/as:1 poly:64,4,3,1,0/kummer poly:128,7,2,1,0/as:0x2000000000000000000000000000000
        poly:63,1,0/as:1/kummer:0x8000000000000002 poly:63,1,0/as:1/as:0x8000000000000000 poly:163,7,6,3,0/as:1
        poly:128,127,126,121,0/kummer:0x3 poly:233,74,0/as:1 poly:283,12,7,5,0/as:1",
        9,
    );
}
