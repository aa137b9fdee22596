//! Elements of towers as their coefficients over lower levels.

use ext_basis::{Element, Embedding, Error, Field, field};

field!(Gf4096 = "poly:12,3,0");
field!(Cubic = "poly:12,3,0/kummer");
field!(Normal = "gnb:5:2");
field!(Middle = "gnb:5:2/as");
field!(Top = "gnb:5:2/as/as");
field!(Half = "poly:127,63,0");
field!(Gls254 = "poly:127,63,0/as:1");

#[test]
fn coefficients_are_those_of_the_powers_of_the_root() -> Result<(), Error> {
    let parts = [0xabc, 0x123, 0xfff].map(|bits| Gf4096::from_u128(bits).unwrap());
    let by_horner = parts.iter().rfold(Cubic::ZERO, |sum, part| {
        sum.mul_generator() + Cubic::embed(part)
    });
    assert_eq!(Cubic::from_coefficients(&parts), by_horner);
    assert_eq!(by_horner.coefficients::<Gf4096, 3>(), parts);

    // These halves lie across words.
    let halves = [
        Half::from_u128(u128::MAX >> 1)?,
        Half::from_u128(1 << 126 | 5)?,
    ];
    let value = Gls254::embed(&halves[0]) + Gls254::GENERATOR * Gls254::embed(&halves[1]);
    assert_eq!(
        (Gls254::from_coefficients(&halves), value.coefficients()),
        (value, halves)
    );
    Ok(())
}

#[test]
fn a_level_further_down_gives_the_coefficients_of_each_coefficient() -> Result<(), Error> {
    let value = Top::from_u128(0xb_3d71)?;
    let nested = value
        .coefficients::<Middle, 2>()
        .map(|middle| middle.coefficients::<Normal, 2>());
    assert_eq!(value.coefficients::<Normal, 4>(), nested.as_flattened());
    assert_eq!(
        Embedding::<Normal, Top>::between().coordinates(&value)?,
        nested.as_flattened()
    );
    Ok(())
}

#[test]
fn run_time_elements_split_and_join() -> Result<(), Box<dyn std::error::Error>> {
    let (base, goppa): (Field, Field) = (
        "poly:12,3,0".parse()?,
        "poly:12,3,0/ext:y^64+y^3+y+0x2".parse()?,
    );
    let parts: Vec<Element> = base.generator().powers().skip(100).take(64).collect();
    let by_horner = parts.iter().try_rfold(goppa.zero(), |sum, part| {
        sum.mul_generator() + goppa.embed(part)
    })?;
    assert_eq!(goppa.from_coefficients(&parts)?, by_horner);
    assert_eq!(by_horner.coefficients(&base)?, parts);

    let other: Field = "poly:12,6,4,1,0".parse()?;
    assert_eq!(by_horner.coefficients(&other), Err(Error::NotSubfield));
    assert_eq!(
        goppa.from_coefficients(&vec![other.one(); 64]),
        Err(Error::NotSubfield)
    );
    assert_eq!(
        goppa.from_coefficients(&[&parts[1..], &[other.one()]].concat()),
        Err(Error::FieldMismatch)
    );
    assert_eq!(
        goppa
            .from_coefficients(&parts[1..])
            .unwrap_err()
            .to_string(),
        "the length is 63 where 64 is needed"
    );
    assert!(matches!(
        goppa.from_coefficients(&[]),
        Err(Error::LengthMismatch { found: 0, .. })
    ));
    Ok(())
}
