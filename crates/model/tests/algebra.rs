//! Vectors, polynomials and matrices against their definitions.

use ext_basis_model::algebra::{Bits, Matrix, Quotient, least_sparse_irreducible};

const SIZES: [usize; 10] = [1, 2, 7, 31, 63, 64, 65, 128, 131, 300];

fn small(value: u64) -> Bits {
    Bits::from_words(&[value])
}

#[test]
fn bits_move_where_they_should() {
    for n in SIZES {
        let a = Bits::samples(n).next().unwrap();
        for k in [0, 1, 63, 64, 65, n - 1, n, n + 1] {
            assert_eq!(a.shl(k), Bits::from_ones(a.ones().map(|i| i + k)));
            assert_eq!(
                a.rotate(k, n),
                Bits::from_ones(a.ones().map(|i| (i + k) % n))
            );
            for len in SIZES {
                assert_eq!(
                    a.slice(k, len),
                    Bits::from_ones((0..len).filter(|i| a.get(k + i)))
                );
            }
        }
        assert_eq!(a.reverse(n), Bits::from_ones(a.ones().map(|i| n - 1 - i)));
    }
    assert!(Bits::from_words(&[0, 2]) > Bits::from_words(&[9, 1]));
    assert!(Bits::unit(64) > small(u64::MAX));
    assert_eq!(
        format!("{:#x} {:x}", Bits::unit(64), small(0)),
        "0x10000000000000000 0"
    );
}

#[test]
fn reduction_agrees_with_division() {
    for n in SIZES {
        for tail in [1, n / 2, n / 2 + 1, n]
            .into_iter()
            .flat_map(|len| Bits::samples(len).take(3))
        {
            let f = tail ^ &Bits::unit(n);
            let ring = Quotient::new(f.clone());
            for a in [n, 2 * n, 3 * n]
                .into_iter()
                .flat_map(|len| Bits::samples(len).take(4))
            {
                let (quotient, remainder) = a.div_rem(&f);
                assert_eq!(quotient.mul(&f) ^ &remainder, a);
                assert_eq!(ring.reduce(&a), remainder);
                assert_eq!(a.square(), a.mul(&a));
                let product = ring
                    .invert(&a)
                    .map(|inverse| ring.mul(&inverse, &remainder));
                assert_eq!(product, a.gcd(&f).is_one().then(|| small(1)));
            }
        }
    }
}

#[test]
fn irreducible_polynomials_are_as_many_as_gauss_counts() {
    let count = |n: u32| {
        (1 << n..2 << n)
            .filter(|&f| small(f).is_irreducible())
            .count()
    };
    let counts: Vec<usize> = (0..=12).map(count).collect();
    assert_eq!(counts, [0, 2, 1, 2, 3, 6, 9, 18, 30, 56, 99, 186, 335]);
}

#[test]
fn a_factor_of_any_degree_is_found() {
    for k in 1..=96 {
        let product = least_sparse_irreducible(k).mul(&least_sparse_irreducible(192 - k));
        assert!(!product.is_irreducible(), "degree {k}");
    }
    // Two different factors of half the degree still divide x^(2^n) − x.
    let half = least_sparse_irreducible(96);
    assert!(!half.mul(&half.reverse(97)).is_irreducible());
}

#[test]
fn the_aes_field_has_its_share_of_each_kind_of_element() {
    let field = Quotient::new(small(0x11b));
    let count = |test: &dyn Fn(&Bits) -> bool| (0..256).filter(|&a| test(&small(a))).count();
    assert_eq!(count(&|a| field.is_normal(a)), 128);
    assert_eq!(count(&|a| field.is_cube(a)), 86);
    assert_eq!(count(&|a| field.is_generator(a)), 240);
    let trace = |a: &Bits| {
        field
            .conjugates(a)
            .take(8)
            .fold(small(0), |sum, b| sum ^ &b)
    };
    assert_eq!(count(&|a| field.trace(a) == trace(a).is_one()), 256);
}

#[test]
fn the_sieve_loses_no_modulus() {
    for m in 1..=62 {
        let candidates = ((1u64 << m) + 1..)
            .step_by(2)
            .filter(|f| f.count_ones() <= 5);
        let least = candidates.map(small).find(Bits::is_irreducible);
        assert_eq!(Some(least_sparse_irreducible(m)), least);
    }
    assert_eq!(
        least_sparse_irreducible(128),
        Bits::from_ones([128, 7, 2, 1, 0])
    );
    assert_eq!(
        least_sparse_irreducible(571),
        Bits::from_ones([571, 10, 5, 2, 0])
    );
}

#[test]
fn matrices_compose_transpose_and_invert() {
    for n in SIZES {
        let mut samples = Bits::samples(n);
        let mut matrix = |inputs| Matrix::from_images(n, samples.by_ref().take(inputs).collect());
        let (a, b) = (matrix(n + 3), matrix(n));
        let images: Vec<Bits> = a.images().iter().map(|image| b.apply(image)).collect();
        assert_eq!(a.then(&b).images(), images);
        for (j, column) in a.transpose().images().iter().enumerate() {
            assert_eq!(
                *column,
                Bits::from_ones((0..n + 3).filter(|&i| a.images()[i].get(j)))
            );
        }
        assert_eq!(a.inverse(), None);

        let pairs = (0..40)
            .map(|_| matrix(n))
            .filter_map(|a| Some((a.inverse()?, a)));
        let pairs: Vec<(Matrix, Matrix)> = pairs.take(3).collect();
        assert_eq!(pairs.len(), 3);
        for (inverse, a) in pairs {
            assert_eq!(a.then(&inverse), Matrix::identity(n));
            let mut images = a.images().to_vec();
            images[0] = images[1..].iter().fold(small(0), |sum, image| sum ^ image);
            assert_eq!(Matrix::from_images(n, images).inverse(), None);
        }
    }
}
