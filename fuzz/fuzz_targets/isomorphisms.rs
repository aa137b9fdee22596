//! Default and pinned maps between random towers of one degree.
#![no_main]

use arbitrary::{Result, Unstructured};
use ext_basis::{Backend, Error, Field, Isomorphism, Sliced, Vector};
use ext_basis_fuzz::{Subject, Words, degree, length, repeat, run, tower, words};
use libfuzzer_sys::{Corpus, fuzz_target};

fuzz_target!(|data: &[u8]| -> Corpus { run(data, check) });

fn image(map: &Isomorphism, value: &[u64]) -> Words {
    let value = map.source().from_words(value).unwrap();
    map.apply(&value).unwrap().as_words().to_vec()
}

fn default_map(from: &Field, to: &Field) -> Isomorphism {
    Isomorphism::new(from, to).unwrap()
}

fn assert_isomorphism(map: &Isomorphism, from: &Subject, to: &Subject, [a, b]: &[Words; 2]) {
    let (from, to) = (from.reference(), to.reference());
    let (x, y) = (image(map, a), image(map, b));
    assert_eq!(image(map, &from.one()), to.one(), "{map:?}");
    assert_eq!(image(map, &from.add(a, b)), to.add(&x, &y), "{map:?}");
    assert_eq!(image(map, &from.mul(a, b)), to.mul(&x, &y), "{map:?}");
    assert_eq!(&image(&map.inverse(), &x), a, "{map:?}");
}

fn check(input: &mut Unstructured) -> Result<()> {
    let degree = degree(input)?;
    let (from, to, via) = (
        tower(input, degree)?,
        tower(input, degree)?,
        tower(input, degree)?,
    );
    let (values, len) = (
        [words(input, degree)?, words(input, degree)?],
        length(input)?,
    );
    let map = default_map(&from.field, &to.field);
    assert_isomorphism(&map, &from, &to, &values);
    let images = values.each_ref().map(|value| image(&map, value));
    let halfway = image(&default_map(&from.field, &via.field), &values[0]);
    assert_eq!(
        image(&default_map(&via.field, &to.field), &halfway),
        images[0],
        "{map:?}"
    );

    let backends: Vec<Backend> = Backend::variants().collect();
    let target = to.field.with_backend(*input.choose(&backends)?);
    let (all, expected) = (repeat(&values, len), repeat(&images, len));
    for source in backends
        .iter()
        .map(|&backend| from.field.with_backend(backend))
    {
        let map = default_map(&source, &target);
        let sliced = map.apply_all(&Sliced::from_words(&source, &all).unwrap());
        let vector = map.apply_all(&Vector::from_words(&source, &all).unwrap());
        assert_eq!(image(&map, &values[0]), images[0], "{map:?}");
        assert_eq!(sliced, Sliced::from_words(&target, &expected), "{map:?}");
        assert_eq!(vector, Vector::from_words(&target, &expected), "{map:?}");
    }

    // The roots that work are exactly the conjugates of the generator's image.
    let first = image(&map, &from.reference().generator());
    let conjugates = std::iter::successors(Some(first), |root| Some(to.reference().square(root)));
    let conjugates: Vec<Words> = conjugates.take(degree).collect();
    for root in [input.choose(&conjugates)?.clone(), words(input, degree)?] {
        match Isomorphism::with_root(&from.field, &to.field, &to.field.from_words(&root).unwrap()) {
            Ok(pinned) => {
                assert_eq!(
                    image(&pinned, &from.reference().generator()),
                    root,
                    "{map:?}"
                );
                assert!(conjugates.contains(&root), "{map:?}");
                assert_isomorphism(&pinned, &from, &to, &values);
            }
            Err(error) => assert!(
                error == Error::WrongRoot && !conjugates.contains(&root),
                "{map:?}"
            ),
        }
    }
    Ok(())
}
