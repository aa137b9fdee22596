//! Polynomials on slices: short ones against the reference, and long ones by what their answers must satisfy.

use ext_basis::{
    AdditiveFft, Backend, Element, Error, Field, Order, Slices, polynomial_scratch_words,
};
use rand_core::{Rng, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;
use verify::{Reference, check_polynomials};

/// Random elements end to end, of which about `zeros` in four are zero.
fn random(rng: &mut impl Rng, degree: usize, count: usize, zeros: u64) -> Vec<u64> {
    let mut element = || {
        let is_kept = rng.next_u64() % 4 >= zeros;
        let mut words =
            Vec::from_iter((0..degree.div_ceil(64)).map(|_| rng.next_u64() * u64::from(is_kept)));
        *words.last_mut().unwrap() >>= degree.wrapping_neg() % 64;
        words
    };
    (0..count).flat_map(|_| element()).collect()
}

#[test]
fn short_polynomials_agree_with_the_reference() {
    let rng = &mut Xoshiro256PlusPlus::seed_from_u64(1);
    for name in [
        "poly:0x3",
        "gnb:2:1",
        "poly:0x13",
        "gnb:5:2",
        "aes",
        "poly:13,4,3,1,0",
        "poly:20,3,0",
        "32",
        "gnb:14:2/kummer",
        "64",
        "gnb:65:2",
        "ghash",
        "gnb:131:2",
    ] {
        let field = Field::new(name).unwrap();
        let reference = Reference::new(field.name()).unwrap();
        let (degree, short) = (
            field.degree(),
            [
                (0, 1),
                (1, 1),
                (1, 3),
                (2, 2),
                (5, 3),
                (4, 4),
                (6, 3),
                (9, 7),
            ],
        );
        let longer: &[_] = if degree <= 13 {
            &[(3, 4), (8, 5), (7, 9), (16, 16), (20, 11)]
        } else {
            &[]
        };
        for (zeros, &(a_len, b_len)) in (0..).zip(short.iter().chain(longer)) {
            let [a, b] = [a_len, b_len].map(|len| {
                Vec::from_iter(
                    random(rng, degree, len, zeros % 3)
                        .chunks(degree.div_ceil(64))
                        .map(<[_]>::to_vec),
                )
            });
            check_polynomials(&field, &reference, &a, &b).unwrap();
        }
    }
}

/// Operations on words in one field, each with the least scratch that is allowed.
struct Long {
    field: Field,
    slices: Slices<Element, u64>,
    words: usize,
    rng: Xoshiro256PlusPlus,
}

impl Long {
    /// Each field with a length, on the best back end and on one with no multiplier, where the methods differ.
    fn each(cases: &[(&'static str, usize, usize)]) -> impl Iterator<Item = (Self, usize)> {
        let worst = Backend::variants().last().unwrap();
        let on_both =
            move |&(name, fast, slow)| [(name, Backend::active(), fast), (name, worst, slow)];
        cases.iter().flat_map(on_both).map(|(name, backend, len)| {
            let field = Field::new(name).unwrap().with_backend(backend);
            let long = Self {
                slices: field.word_slices(),
                words: field.degree().div_ceil(64),
                field,
                rng: Xoshiro256PlusPlus::seed_from_u64(len as u64),
            };
            (long, len)
        })
    }

    fn random(&mut self, count: usize) -> Vec<u64> {
        random(&mut self.rng, self.field.degree(), count, 0)
    }

    /// Distinct elements with no pattern.
    fn distinct(&mut self, count: usize) -> Vec<u64> {
        let mut seen = std::collections::HashSet::new();
        let all = std::iter::repeat_with(|| self.random(1));
        all.filter(|value| seen.insert(value.clone()))
            .take(count)
            .flatten()
            .collect()
    }

    fn zeros(&self, count: usize) -> Vec<u64> {
        vec![0; count * self.words]
    }

    fn scratch(&self, len: usize) -> Vec<u64> {
        vec![!0; polynomial_scratch_words(self.field.degree(), len)]
    }

    /// Horner's rule on single elements.
    fn at(&self, polynomial: &[u64], point: &[u64]) -> Element {
        let element = |words| self.field.from_words(words).unwrap();
        let (point, terms) = (element(point), polynomial.rchunks(self.words));
        terms.fold(self.field.zero(), |sum, term| {
            (sum * &point + element(term)).unwrap()
        })
    }

    fn product(&self, a: &[u64], b: &[u64]) -> Vec<u64> {
        let (mut out, len) = (
            vec![0; a.len() + b.len() - self.words],
            a.len().max(b.len()) / self.words,
        );
        self.slices
            .polynomial_mul(&mut out, a, b, &mut self.scratch(len))
            .unwrap();
        out
    }

    fn with_roots(&self, roots: &[u64]) -> Vec<u64> {
        let count = roots.len() / self.words;
        let mut out = self.zeros(count + 1);
        self.slices
            .polynomial_from_roots(&mut out, roots, count, &mut self.scratch(count))
            .unwrap();
        out
    }
}

#[test]
fn long_products_and_quotients_have_the_right_values() -> Result<(), Error> {
    let cases = [
        ("gnb:9:2", 900, 420),
        ("16", 500, 400),
        ("gnb:14:2/kummer", 8600, 400),
        ("64", 4097, 100),
        ("163", 4000, 60),
    ];
    for (mut long, len) in Long::each(&cases) {
        for (a_len, b_len) in [
            (len, len),
            (3 * len + 7, len - 1),
            (len / 3, 5 * len / 7),
            (len, 7),
        ] {
            let ([a, mut b], context) = (
                [a_len, b_len].map(|len| long.random(len)),
                (long.field.clone(), a_len, b_len),
            );
            *b.rchunks_mut(long.words)
                .next()
                .unwrap()
                .first_mut()
                .unwrap() |= 1;
            let mut product = long.product(&a, &b);
            for point in long.random(3).chunks(long.words) {
                assert_eq!(
                    long.at(&product, point),
                    (long.at(&a, point) * long.at(&b, point))?,
                    "{context:?}"
                );
            }
            let (rest, mut quotient, mut remainder) = (
                long.random(b_len - 1),
                long.zeros(a_len),
                long.zeros(b_len - 1),
            );
            long.slices.add_assign(&mut product[..rest.len()], &rest)?;
            let scratch = &mut long.scratch(a_len + b_len - 1);
            let flag = long.slices.polynomial_div_rem(
                Some(&mut quotient),
                &mut remainder,
                &product,
                &b,
                b_len - 1,
                scratch,
            )?;
            assert!(
                bool::from(flag) && quotient == a && remainder == rest,
                "{context:?}"
            );
        }
    }
    Ok(())
}

#[test]
fn evaluation_and_interpolation_at_many_points_undo_each_other() -> Result<(), Error> {
    for (mut long, most) in Long::each(&[
        ("gnb:9:2", 512, 450),
        ("32", 1500, 40),
        ("gnb:131:2", 460, 40),
    ]) {
        for count in [most, most / 2 + 1, 33] {
            let (f, mut points, scratch) = (
                long.random(count),
                long.distinct(count),
                &mut long.scratch(count),
            );
            let (mut values, mut again) = (long.zeros(count), long.zeros(count));
            long.slices
                .polynomial_evaluate(&mut values, &f, &points, scratch)?;
            for (point, value) in points
                .chunks(long.words)
                .zip(values.chunks(long.words))
                .step_by(31)
            {
                assert_eq!(
                    long.at(&f, point).as_words(),
                    value,
                    "{count} in {}",
                    long.field
                );
            }
            let flag = long
                .slices
                .polynomial_interpolate(&mut again, &points, &values, count, scratch)?;
            assert!(bool::from(flag) && again == f, "{count} in {}", long.field);

            points.copy_within(..long.words, (count - 1) * long.words);
            let flag = long
                .slices
                .polynomial_interpolate(&mut again, &points, &values, count, scratch)?;
            assert!(!bool::from(flag) && again == long.zeros(count));
        }
        // Far more coefficients than points, and far fewer.
        for (len, count) in [
            (3 * most, 1),
            (most, 3),
            (3 * most, 450),
            (450, most + 100),
            (3, 2100),
        ] {
            let (f, points, mut values) = (long.random(len), long.random(count), long.zeros(count));
            long.slices.polynomial_evaluate(
                &mut values,
                &f,
                &points,
                &mut long.scratch(len.max(count)),
            )?;
            for (point, value) in points
                .rchunks(long.words)
                .zip(values.rchunks(long.words))
                .step_by(97)
            {
                assert_eq!(
                    long.at(&f, point).as_words(),
                    value,
                    "{len} at {count} in {}",
                    long.field
                );
            }
        }
    }
    Ok(())
}

#[test]
fn the_fft_evaluates_ordinary_coefficients_after_the_change_of_basis() -> Result<(), Error> {
    for (mut long, len) in Long::each(&[
        ("aes", 256, 129),
        ("gnb:14:2/kummer", 1000, 200),
        ("163", 65, 65),
    ]) {
        let (f, size, shift) = (long.random(len), len.next_power_of_two(), long.field.zero());
        let (mut values, fft) = (f.clone(), AdditiveFft::new(&long.field, size)?);
        long.slices
            .polynomial_to_fft_basis(&mut values, &mut long.scratch(len))?;
        values.resize(size * long.words, 0);
        fft.forward_rows(&long.slices, &mut values, &shift)?;
        for (i, value) in values.chunks(long.words).enumerate().step_by(17) {
            assert_eq!(
                long.at(&f, fft.point(i as u64)?.as_words()).as_words(),
                value
            );
        }
        fft.inverse_rows(&long.slices, &mut values, &shift)?;
        long.slices
            .polynomial_from_fft_basis(&mut values[..f.len()], &mut long.scratch(len))?;
        assert_eq!(values[..f.len()], f);
    }
    Ok(())
}

#[test]
fn power_sums_give_back_their_set_by_recurrence_and_roots() -> Result<(), Error> {
    for (mut long, count) in Long::each(&[("aes", 255, 100), ("32", 330, 40), ("gnb:131:2", 20, 6)])
    {
        let (mut set, words) = (long.distinct(count), long.words);
        let (mut powers, mut sums) = (set.clone(), Vec::new());
        let ones = long.field.one().as_words().repeat(count);
        for _ in 0..2 * count {
            sums.extend(long.slices.inner_product(&powers, &ones)?.as_words());
            long.slices.mul_assign(&mut powers, &set)?;
        }
        // Zero adds nothing to a sum.
        let mut sorted = Vec::from_iter(
            set.chunks(words)
                .filter(|value| value.iter().any(|&word| word != 0)),
        );
        sorted.sort_by(|a, b| a.iter().rev().cmp(b.iter().rev()));
        set = sorted.concat();

        let (mut locator, scratch) = (long.zeros(2 * count + 1), &mut long.scratch(2 * count));
        let length =
            long.slices
                .polynomial_shortest_recurrence(&mut locator, &sums, 2 * count, scratch)?;
        let f = Vec::from_iter(
            locator[..(length + 1) * words]
                .rchunks(words)
                .flatten()
                .copied(),
        );
        assert_eq!(f, long.with_roots(&set));

        // Repeated roots count once, and a factor with no root adds none.
        let candidates = long.distinct(40);
        let has_trace_one =
            |value: &&[u64]| bool::from(long.field.from_words(value).unwrap().trace());
        let constant = candidates.chunks(words).find(has_trace_one).unwrap();
        let rootless = [constant, &ones[..2 * words]].concat();
        let wider = long.product(
            &long.product(&f, &long.with_roots(&set[..3 * words])),
            &rootless,
        );
        for f in [&f, &wider] {
            let (mut roots, scratch) = (long.zeros(length), &mut long.scratch(f.len() / words));
            assert_eq!(
                long.slices.polynomial_roots_vartime(&mut roots, f, scratch),
                Ok(length)
            );
            assert_eq!(roots, set);
        }

        let (other, mut common) = (long.product(&rootless, &rootless), long.zeros(length + 3));
        let (other, scratch) = (long.product(&other, &f), &mut long.scratch(length + 6));
        assert_eq!(
            long.slices
                .polynomial_gcd_vartime(&mut common, &wider, &other, scratch),
            Ok(length + 3)
        );
        assert_eq!(common, long.product(&f, &rootless));
    }
    Ok(())
}

ext_basis::field!(Gf4096 = "poly:12,3,0");

/// The extension of Classic McEliece's first parameters, by y⁶⁴ + y³ + y + z.
#[test]
fn a_goppa_polynomial_is_irreducible_and_has_its_element_as_a_root() -> Result<(), Error> {
    let (slices, scratch) = (
        Slices::<Gf4096, u16>::of_u16(),
        &mut vec![0; polynomial_scratch_words(12, 128)],
    );
    let mut modulus = [0; 65];
    (modulus[0], modulus[1], modulus[3], modulus[64]) = (2, 1, 1, 1);
    let rng = &mut Xoshiro256PlusPlus::seed_from_u64(5);
    let (a, mut g) = ([(); 64].map(|()| rng.next_u32() as u16 >> 4), [0; 65]);
    assert!(
        bool::from(slices.polynomial_minimal(&mut g, &a, &modulus, 64, scratch)?) && g[64] == 1
    );
    assert!(
        slices.polynomial_is_irreducible_vartime(&modulus, scratch)?
            && slices.polynomial_is_irreducible_vartime(&g, scratch)?
    );
    let (mut value, mut product) = ([0; 64], [0; 127]);
    for coefficient in g.iter().rev() {
        slices.polynomial_mul(&mut product, &value, &a, scratch)?;
        product[0] ^= coefficient;
        let _ = slices.polynomial_div_rem(None, &mut value, &product, &modulus, 64, scratch)?;
    }
    assert_eq!(value, [0; 64]);

    // An element of the subfield has degree 1, and a square is reducible though it has no root.
    assert!(bool::from(slices.polynomial_minimal(
        &mut g,
        &[7],
        &modulus,
        64,
        scratch
    )?));
    assert_eq!(g[..3], [7, 1, 0]);
    let mut square = [0; 129];
    slices.polynomial_mul(&mut square, &modulus, &modulus, scratch)?;
    assert!(!slices.polynomial_is_irreducible_vartime(
        &square,
        &mut vec![0; polynomial_scratch_words(12, 129)]
    )?);
    Ok(())
}

ext_basis::field!(Kummer = "gnb:14:2/kummer");

/// A `field!` type brings its own kernels, and here its own maps to the basis in which they multiply.
#[test]
fn a_declared_field_agrees_with_its_twin() -> Result<(), Error> {
    let (mut long, len) = Long::each(&[(Kummer::NAME, 40, 40)]).next().unwrap();
    let declared = |words: &[u64]| {
        Vec::from_iter(
            words
                .iter()
                .map(|&word| Kummer::from_words([word]).unwrap()),
        )
    };
    let (mut roots, slices, scratch) = (
        long.distinct(len),
        Slices::<Kummer>::of_elements(),
        &mut long.scratch(len + 1),
    );
    let (mut f, mut found) = (vec![Kummer::ZERO; len + 1], vec![Kummer::ZERO; len]);
    slices.polynomial_from_roots(&mut f, &declared(&roots), len, scratch)?;
    assert_eq!(f, declared(&long.with_roots(&roots)));
    slices.polynomial_roots_vartime(&mut found, &f, scratch)?;
    roots.sort_unstable();
    assert_eq!(found, declared(&roots));
    Ok(())
}

ext_basis::field!(Gf16 = "poly:0x13");

#[test]
fn wrong_shapes_write_nothing_and_empty_ones_have_their_answers() -> Result<(), Error> {
    let (slices, scratch) = (
        Slices::<Gf16, u8>::of_bytes(Order::Native),
        &mut [0; polynomial_scratch_words(4, 3)],
    );
    let (mut out, f) = ([7; 4], &[8, 6, 1]);
    for (error, expected) in [
        (
            slices.polynomial_mul(&mut out, f, f, scratch).unwrap_err(),
            "the output has room for 4 elements where 5 are needed",
        ),
        (
            slices
                .polynomial_mul(&mut out, f, &[16], scratch)
                .unwrap_err(),
            "the value has bits at or above the field's degree, 4",
        ),
        (
            slices
                .polynomial_from_roots(&mut out, f, 2, scratch)
                .unwrap_err(),
            "the length is 3 where 2 is needed",
        ),
        (
            slices
                .polynomial_div_rem(None, &mut out, f, &[], 0, scratch)
                .unwrap_err(),
            "the length is 0 where 1 is needed",
        ),
        (
            slices
                .polynomial_roots_vartime(&mut out, &[0, 0], scratch)
                .unwrap_err(),
            "every element is a root of the zero polynomial",
        ),
        (
            slices
                .polynomial_roots_vartime(&mut out[..1], f, scratch)
                .unwrap_err(),
            "the output has room for 1 elements where 2 are needed",
        ),
        (
            slices
                .polynomial_gcd_vartime(&mut out[..2], f, &[], scratch)
                .unwrap_err(),
            "the output has room for 2 elements where 3 are needed",
        ),
        (
            slices
                .polynomial_to_fft_basis(&mut [0; 17], scratch)
                .unwrap_err(),
            "a transform of size 32 needs more points than GF(2^4) has",
        ),
    ] {
        assert_eq!(error.to_string(), expected);
    }
    assert!(matches!(
        slices.polynomial_evaluate(&mut out, f, f, &mut scratch[1..]),
        Err(Error::ShortScratch { .. })
    ));
    assert!(matches!(
        slices.polynomial_minimal(&mut out, f, f, usize::MAX, scratch),
        Err(Error::LengthMismatch { .. })
    ));
    assert_eq!(
        (out, polynomial_scratch_words(4096, usize::MAX / 64)),
        ([7; 4], usize::MAX)
    );

    slices.polynomial_from_roots(&mut out, &[], 0, scratch)?;
    assert_eq!(out, [1, 0, 0, 0]);
    assert!(
        bool::from(slices.polynomial_interpolate(&mut out, &[], &[], 0, scratch)?) && out == [0; 4]
    );
    slices.polynomial_evaluate(&mut [], f, &[], scratch)?;
    slices.polynomial_to_fft_basis(&mut [], scratch)?;
    assert_eq!(
        slices.polynomial_gcd_vartime(&mut [], &[], &[0], scratch),
        Ok(0)
    );
    assert_eq!(
        slices.polynomial_is_irreducible_vartime(&[], scratch),
        Ok(false)
    );

    // The half byte after an odd number of nibbles is ignored.
    Slices::<Gf16, u8>::of_nibbles().polynomial_from_roots(&mut out, &[0xf3], 1, scratch)?;
    assert_eq!(out, [0x13, 0, 0, 0]);
    Ok(())
}
