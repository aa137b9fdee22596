//! Linear algebra on slices: small matrices against the reference, and large ones by what their answers must satisfy.

use ext_basis::{Backend, Error, Field, Order, Slices, matrix_scratch_words};
use rand_core::{Rng, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;
use verify::{Reference, check_matrices};

/// Random entries, of which about `zeros` in four are zero.
fn matrix(
    rng: &mut impl Rng,
    degree: usize,
    [rows, columns]: [usize; 2],
    zeros: u64,
) -> Vec<Vec<Vec<u64>>> {
    let mut entry = || {
        let is_kept = rng.next_u64() % 4 >= zeros;
        let mut words =
            Vec::from_iter((0..degree.div_ceil(64)).map(|_| rng.next_u64() * u64::from(is_kept)));
        *words.last_mut().unwrap() >>= degree.wrapping_neg() % 64;
        words
    };
    (0..rows)
        .map(|_| (0..columns).map(|_| entry()).collect())
        .collect()
}

#[test]
fn small_matrices_of_every_rank_agree_with_the_reference() {
    let rng = &mut Xoshiro256PlusPlus::seed_from_u64(1);
    for name in [
        "gnb:2:1",
        "poly:0x13",
        "gnb:5:2",
        "aes",
        "poly:12,3,0",
        "poly:20,3,0",
        "gnb:14:2/kummer",
        "ghash",
        "gnb:131:2",
    ] {
        let (field, reference) = (Field::new(name).unwrap(), Reference::new(name).unwrap());
        let wide: &[_] = if field.degree() <= 8 {
            &[(3, 33), (2, 65), (3, 97), (2, 200), (2, 600)]
        } else {
            &[(2, 70)]
        };
        for (zeros, &(order, columns)) in (0..).zip(
            [(1, 1), (3, 1), (4, 2), (5, 1), (5, 3), (3, 7), (5, 5)]
                .iter()
                .chain(wide),
        ) {
            let [mut a, b] = [order, columns]
                .map(|columns| matrix(rng, field.degree(), [order, columns], zeros % 3));
            check_matrices(&field, &reference, &a, &b).unwrap();
            if order == 5 {
                a[4] = a[1].clone();
                check_matrices(&field, &reference, &a, &b).unwrap();
            }
        }
    }
}

/// A matrix of a known rank, as rows in a shuffled order. Those that are not zero start with a one, each a column later.
fn staircase(rng: &mut impl Rng, order: usize, rank: usize) -> Vec<u8> {
    let mut rows = Vec::from_iter((0..order).map(|i| {
        Vec::from_iter((0..order).map(|j| {
            if i >= rank || j < i {
                0
            } else if j == i {
                1
            } else {
                rng.next_u32() as u8
            }
        }))
    }));
    rows.sort_by_cached_key(|_| rng.next_u32());
    rows.concat()
}

#[test]
fn matrices_of_the_orders_that_signatures_use() -> Result<(), Error> {
    let (rng, aes) = (
        &mut Xoshiro256PlusPlus::seed_from_u64(2),
        Field::new("aes").unwrap(),
    );
    for (backend, order) in
        Backend::variants().flat_map(|backend| [31, 44, 64, 97, 150].map(|order| (backend, order)))
    {
        let bytes = aes.with_backend(backend).byte_slices(Order::Native);
        let scratch = &mut vec![0; matrix_scratch_words(8, order, order)];
        let [mut a, mut inverse, mut product] = [(); 3].map(|()| vec![0; order * order]);
        for rank in [order - 1, order] {
            // The transpose of an invertible staircase fills in the zeros of another, and keeps its rank.
            bytes.matrix_transpose(&mut product, &staircase(rng, order, order), [order, order])?;
            bytes.matrix_mul(
                &mut a,
                &product,
                &staircase(rng, order, rank),
                [order; 3],
                scratch,
            )?;
            assert_eq!(bytes.matrix_rank(&a, [order, order], scratch)?, rank);
            assert_eq!(
                bytes.matrix_determinant(&a, order, scratch)?.as_words(),
                [u64::from(rank == order)]
            );
            assert_eq!(
                bool::from(bytes.matrix_invert(&mut inverse, &a, order, scratch)?),
                rank == order
            );
        }
        bytes.matrix_mul(&mut product, &a, &inverse, [order; 3], scratch)?;
        assert!(
            (0..)
                .zip(&product)
                .all(|(i, &entry)| entry == u8::from(i % (order + 1) == 0)),
            "{order} on {backend:?}"
        );

        let (x, mut b, mut found) = (&inverse[..order], vec![0; order], vec![0; order]);
        bytes.matrix_mul(&mut b, &a, x, [order, order, 1], scratch)?;
        assert!(
            bool::from(bytes.matrix_solve(&mut found, &a, &b, [order, 1], scratch)?) && found == x
        );
    }
    Ok(())
}

/// Up to degree 4 two rows share their bytes. Random matrices over GF(2) are often singular, and their pivots lie far down.
#[test]
fn systems_whose_rows_are_paired() -> Result<(), Error> {
    let rng = &mut Xoshiro256PlusPlus::seed_from_u64(3);
    for (name, backend) in ["poly:0x3", "gnb:3:2", "poly:0x13"]
        .into_iter()
        .flat_map(|name| Backend::variants().map(move |backend| (name, backend)))
    {
        let field = Field::new(name).unwrap().with_backend(backend);
        let (slices, scratch) = (
            field.word_slices(),
            &mut vec![0; matrix_scratch_words(4, 131, 131)],
        );
        for order in [6, 7, 33, 64, 131] {
            let [a, x] = [order, 2].map(|columns| {
                matrix(rng, field.degree(), [order, columns], 0)
                    .concat()
                    .concat()
            });
            let (mut b, mut found) = (x.clone(), x.clone());
            slices.matrix_mul(&mut b, &a, &x, [order, order, 2], scratch)?;
            let is_invertible = slices.matrix_rank(&a, [order, order], scratch)? == order;
            let flags = [
                slices.matrix_solve(&mut found, &a, &b, [order, 2], scratch)?,
                !slices.matrix_determinant(&a, order, scratch)?.is_zero(),
            ];
            assert_eq!(
                flags.map(bool::from),
                [is_invertible; 2],
                "{order} in {name} on {backend:?}"
            );
            assert!(
                found == x || !is_invertible,
                "{order} in {name} on {backend:?}"
            );
        }
    }
    Ok(())
}

ext_basis::field!(Gf16 = "poly:0x13");

#[test]
fn empty_shapes_have_their_answers_and_wrong_ones_write_nothing() -> Result<(), Error> {
    let (slices, scratch) = (
        Slices::<Gf16, u8>::of_bytes(Order::Native),
        &mut [0; matrix_scratch_words(4, 2, 2)],
    );
    let (mut out, a) = ([7; 4], &[1, 2, 3, 4]);
    assert!(matches!(
        slices.matrix_invert(&mut out, a, 3, scratch),
        Err(Error::LengthMismatch {
            expected: 9,
            found: 4,
            ..
        })
    ));
    assert!(matches!(
        slices.matrix_invert(&mut out, a, usize::MAX, scratch),
        Err(Error::LengthMismatch { .. })
    ));
    assert!(matches!(
        slices.matrix_invert(&mut out, &[1, 2, 3, 16], 2, scratch),
        Err(Error::ExcessBits { .. })
    ));
    assert!(matches!(
        slices.matrix_invert(&mut out, a, 2, &mut scratch[1..]),
        Err(Error::ShortScratch { .. })
    ));
    assert!(matches!(
        slices.matrix_mul(&mut out, a, &a[..2], [2, 2, 1], scratch),
        Err(Error::LengthMismatch {
            expected: 2,
            found: 4,
            ..
        })
    ));
    assert!(matches!(
        slices.matrix_rank(&[], [usize::MAX, 0], scratch),
        Err(Error::ShortScratch { .. })
    ));
    assert_eq!(out, [7; 4]);

    slices.matrix_mul(&mut out, &[], &[], [2, 0, 2], scratch)?;
    assert_eq!(out, [0; 4]);
    slices.matrix_transpose(&mut [], &[], [usize::MAX, 0])?;
    assert!(bool::from(slices.matrix_invert(
        &mut [],
        &[],
        0,
        scratch
    )?));
    assert!(bool::from(slices.matrix_solve(
        &mut [],
        a,
        &[],
        [2, 0],
        scratch
    )?));
    assert_eq!(
        (
            slices.matrix_determinant(&[], 0, scratch)?,
            slices.matrix_rank(&[], [0, 2], scratch)?
        ),
        (Gf16::ONE, 0)
    );
    Ok(())
}
