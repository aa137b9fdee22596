//! Isomorphisms on elements, bit-sliced batches and vectors.

use ext_basis::{Backend, Element, Error, Field, Isomorphism, Sliced, Vector};
use rand_core::{Rng, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;
use verify::Reference;

/// Three fields of each degree, and a digest of the default maps from the first to the others.
/// Users store what these maps give, so no release may change a digest.
const FAMILIES: [([&str; 3], u64); 13] = [
    (["poly:1,0", "gnb:1:2", "gnb:1:1"], 0xb819e3831c629337),
    (
        ["poly:4,3,2,1,0", "gnb:4:1", "gnb:1:2/witt"],
        0x849c991f85dde11f,
    ),
    (
        ["poly:6,1,0", "gnb:2:1/kummer", "gnb:3:2/as:1"],
        0x1d6444e62a17192e,
    ),
    (
        ["poly:8,4,3,1,0", "gnb:2:1/witt", "normal:8,4,3,1,0:0xc0"],
        0x11a715253b9e47ae,
    ),
    (
        ["gnb:12:3", "gnb:6:2/as", "poly:12,3,0"],
        0xe13e8ac6f7e4f09f,
    ),
    (
        ["gnb:6:2/witt", "gnb:6:2/witt:paper", "poly:24,4,3,1,0"],
        0x7c2650e384673dd5,
    ),
    (
        ["gnb:14:2/kummer", "gnb:42:5", "poly:42,7,0"],
        0x7f472e5d9a35d574,
    ),
    (
        ["poly:63,1,0", "poly:63,62,0", "gnb:63:6"],
        0x6f7708bee8443507,
    ),
    (
        ["gnb:65:2", "poly:65,18,0", "poly:65,47,0"],
        0x768ee37c3a8ea2a9,
    ),
    (
        [
            "poly:128,7,2,1,0",
            "poly:128,127,126,121,0",
            "poly:64,4,3,1,0/as:0x2000000000000000",
        ],
        0x45df333776e07b54,
    ),
    (
        ["gnb:163:4", "poly:163,7,6,3,0", "poly:163,160,157,156,0"],
        0x7f27ca18c8a0d35a,
    ),
    (
        ["poly:127,63,0/as:1", "gnb:254:2", "gnb:127:4/as"],
        0x7f5bbeef8345696a,
    ),
    (
        ["gnb:571:10", "poly:571,10,5,2,0", "poly:571,569,566,561,0"],
        0xde7bd3ed8f4f7e63,
    ),
];

fn families() -> &'static [[Field; 3]] {
    static BUILT: std::sync::OnceLock<Vec<[Field; 3]>> = std::sync::OnceLock::new();
    BUILT.get_or_init(|| {
        FAMILIES
            .map(|(names, _)| names.map(|name| name.parse().unwrap()))
            .into()
    })
}

fn map(from: &Field, to: &Field) -> Isomorphism {
    Isomorphism::new(from, to).unwrap()
}

fn random(field: &Field, len: usize) -> Vec<Element> {
    let (mut rng, m) = (Xoshiro256PlusPlus::seed_from_u64(1), field.degree());
    let mut words = || -> Vec<u64> {
        let word = |first: usize| rng.next_u64() >> (first + 64).saturating_sub(m);
        (0..m).step_by(64).map(word).collect()
    };
    (0..len)
        .map(|_| field.from_words(&words()).unwrap())
        .collect()
}

/// The images of `values`, on which the three forms must agree.
fn images(map: &Isomorphism, values: &[Element]) -> Vec<Element> {
    let images: Vec<Element> = values
        .iter()
        .map(|value| map.apply(value).unwrap())
        .collect();
    let (from, to) = (map.source(), map.target());
    assert_eq!(
        map.apply_all(&Sliced::new(from, values).unwrap()),
        Sliced::new(to, &images),
        "{map:?}"
    );
    assert_eq!(
        map.apply_all(&Vector::new(from, values).unwrap()),
        Vector::new(to, &images),
        "{map:?}"
    );
    images
}

fn assert_homomorphism(map: &Isomorphism) {
    let [from, to] =
        [map.source(), map.target()].map(|field| Reference::new(field.name()).unwrap());
    let image = |words: &[u64]| {
        let value = map.source().from_words(words).unwrap();
        map.apply(&value).unwrap().as_words().to_vec()
    };
    assert_eq!(image(&from.one()), to.one(), "{map:?}");
    for pair in random(map.source(), 16).chunks(2) {
        let (a, b) = (pair[0].as_words(), pair[1].as_words());
        assert_eq!(
            image(&from.add(a, b)),
            to.add(&image(a), &image(b)),
            "{map:?}"
        );
        assert_eq!(
            image(&from.mul(a, b)),
            to.mul(&image(a), &image(b)),
            "{map:?}"
        );
    }
}

#[test]
fn default_maps_are_homomorphisms_that_compose_and_invert() {
    for [a, b, c] in families() {
        let values = random(a, 20);
        let (first, second, direct) = (map(a, b), map(b, c), map(a, c));
        [&first, &second].into_iter().for_each(assert_homomorphism);
        let halfway = images(&first, &values);
        assert_eq!(images(&second, &halfway), images(&direct, &values));
        assert_eq!(images(&first.inverse(), &halfway), values);
        assert_eq!(images(&map(b, a), &halfway), values);
        assert_eq!(images(&map(a, a), &values), values);
    }
}

#[test]
fn forms_agree_from_any_back_end_to_any_other() {
    for [a, b, _] in families()
        .iter()
        .filter(|[a, ..]| [8, 65, 128].contains(&a.degree()))
    {
        for len in [0, 1, 513] {
            let values = random(a, len);
            let expected = images(&map(a, b), &values);
            for (from, to) in
                Backend::variants().flat_map(|from| Backend::variants().map(move |to| (from, to)))
            {
                let map = map(&a.with_backend(from), &b.with_backend(to));
                assert_eq!(images(&map, &values), expected, "{a} from {from} to {to}");
            }
        }
    }
}

#[test]
fn a_root_pins_the_map() {
    for [a, b, _] in families().iter().filter(|[a, ..]| a.degree() < 300) {
        let root = map(a, b).apply(&a.generator()).unwrap().frobenius(5);
        let pinned = Isomorphism::with_root(a, b, &root).unwrap();
        assert_eq!(images(&pinned, &[a.generator()]), [root]);
        assert_homomorphism(&pinned);
    }
}

#[test]
fn exactly_the_conjugates_are_accepted_as_roots() {
    for family in families().iter().filter(|[a, ..]| a.degree() <= 8) {
        for (from, to) in family.iter().zip(family.iter().cycle().skip(1)) {
            let image = map(from, to).apply(&from.generator()).unwrap();
            for root in (0..1 << to.degree()).map(|value| to.from_words(&[value]).unwrap()) {
                let is_conjugate = (0..to.degree()).any(|k| image.frobenius(k) == root);
                let error = Isomorphism::<Element>::with_root(from, to, &root).err();
                assert_eq!(
                    error,
                    (!is_conjugate).then_some(Error::WrongRoot),
                    "{from} to {root:?}"
                );
            }
        }
    }
}

#[test]
fn operands_of_the_wrong_field_are_refused() {
    let ([a, b, _], [other, ..]) = (&families()[3], &families()[4]);
    assert!(matches!(
        Isomorphism::<Element>::new(a, other),
        Err(Error::DegreeMismatch {
            from: 8,
            to: 12,
            ..
        })
    ));
    assert_eq!(
        Isomorphism::<Element>::with_root(a, b, &a.generator()).err(),
        Some(Error::FieldMismatch)
    );
    assert_eq!(map(a, b).apply(&b.one()), Err(Error::FieldMismatch));
}

#[test]
fn default_maps_are_frozen() {
    // A multiplicative hash of the image of each basis element.
    let digest = |[a, b, c]: &[Field; 3]| {
        let mut digest = 0xcbf2_9ce4_8422_2325_u64;
        for map in [map(a, b), map(a, c)] {
            for i in 0..a.degree() {
                let mut unit = vec![0; a.degree().div_ceil(64)];
                unit[i / 64] = 1 << (i % 64);
                for word in map.apply(&a.from_words(&unit).unwrap()).unwrap().as_words() {
                    digest = (digest ^ word)
                        .wrapping_mul(0x100_0000_01b3)
                        .rotate_left(29);
                }
            }
        }
        digest
    };
    let digests: Vec<u64> = families().iter().map(digest).collect();
    assert_eq!(digests, FAMILIES.map(|(_, digest)| digest), "{digests:x?}");
}
