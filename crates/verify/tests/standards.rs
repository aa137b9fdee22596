//! The standards' own values. They are not in the repository: EXT_BASIS_VECTORS names their folder.

mod curve;

use curve::{Curve, Point};
use ext_basis::{Element, Field, Isomorphism, Order, Vector};
use serde_json::Value;

type Result<T = ()> = std::result::Result<T, Box<dyn std::error::Error>>;

fn vectors(file: &str) -> Result<Value> {
    let folder = std::env::var("EXT_BASIS_VECTORS")
        .map_err(|_| "set EXT_BASIS_VECTORS to the folder of known answers")?;
    let path = format!("{folder}/{file}.json");
    let text = std::fs::read_to_string(&path).map_err(|error| format!("{path}: {error}"))?;
    Ok(serde_json::from_str(&text)?)
}

fn rows(list: &Value) -> &[Value] {
    let rows = list.as_array().expect("a list");
    assert!(!rows.is_empty());
    rows
}

fn text(value: &Value) -> &str {
    value.as_str().expect("a string")
}

fn read(field: &Field, value: &Value) -> Result<Element> {
    Ok(field.from_hex(text(value), Order::Fips)?)
}

fn normal(row: &Value) -> Result<Field> {
    Ok(format!("gnb:{}:{}", row["m"], row["T"]).parse()?)
}

fn polynomial(exponents: &Value) -> Result<Field> {
    let exponents: Vec<String> = rows(exponents).iter().map(Value::to_string).collect();
    Ok(format!("poly:{}", exponents.join(",")).parse()?)
}

fn curve(field: &Field, row: &Value) -> Result<Curve> {
    Ok(Curve {
        a2: read(field, &row["a"])?,
        a4: field.zero(),
        a6: read(field, &row["b"])?,
    })
}

/// The stated orders are prime, so a finite point that one sends to infinity has that order.
fn check_point(curve: &Curve, x: Element, y: Element, order: &Value) -> Result {
    assert!(curve.contains(&x, &y)?, "{x:?}");
    assert!(!curve.contains(&x, &(&y + y.field().one())?)?);
    assert_eq!(curve.multiply(&Some((x, y)), text(order))?, None);
    Ok(())
}

fn check_curve(field: &Field, row: &Value, order: &Value) -> Result {
    check_point(
        &curve(field, row)?,
        read(field, &row["gx"])?,
        read(field, &row["gy"])?,
        order,
    )
}

/// The maps to the polynomial basis and back, each pinned by its own published root.
fn conversions(row: &Value) -> Result<[Isomorphism; 2]> {
    let (normal, poly) = (normal(row)?, polynomial(&row["modulus"])?);
    let to_poly = Isomorphism::with_root(&normal, &poly, &read(&poly, &row["beta_in_poly"])?)?;
    let to_normal = match &row["x_in_normal"] {
        Value::Null => to_poly.inverse(),
        root => Isomorphism::with_root(&poly, &normal, &read(&normal, root)?)?,
    };
    for map in [[&to_poly, &to_normal], [&to_normal, &to_poly]] {
        let generator = map[0].source().generator();
        assert_eq!(map[1].apply(&map[0].apply(&generator)?)?, generator);
    }
    Ok([to_poly, to_normal])
}

fn check_conversion(maps: &[Isomorphism; 2], normal: &Value, poly: &Value) -> Result {
    for (map, from, to) in [(&maps[0], normal, poly), (&maps[1], poly, normal)] {
        let (from, to) = (read(map.source(), from)?, read(map.target(), to)?);
        assert_eq!(map.apply(&from)?, to);
        assert_eq!(
            map.apply_all(&Vector::splat(&from, 3)?)?,
            Vector::splat(&to, 3)?
        );
    }
    Ok(())
}

#[test]
#[ignore = "needs EXT_BASIS_VECTORS"]
fn fips_186() -> Result {
    for row in rows(&vectors("fips186")?["fields"]) {
        let maps = conversions(row)?;
        for curve in rows(&row["curves"]) {
            check_curve(maps[0].source(), &curve["normal"], &curve["order"])?;
            check_curve(maps[0].target(), &curve["poly"], &curve["order"])?;
            for key in ["a", "b", "gx", "gy"] {
                check_conversion(&maps, &curve["normal"][key], &curve["poly"][key])?;
            }
        }
    }
    Ok(())
}

#[test]
#[ignore = "needs EXT_BASIS_VECTORS"]
fn dstu_4145() -> Result {
    let file = vectors("dstu4145")?;
    let mut converted = 0;
    for row in rows(&file["fields"]) {
        let maps = conversions(row)?;
        for pair in rows(&file["conversions"])
            .iter()
            .filter(|pair| pair["m"] == row["m"])
        {
            check_conversion(&maps, &pair["normal"], &pair["poly"])?;
            converted += 1;
        }
    }
    assert_eq!(converted, rows(&file["conversions"]).len());
    for row in rows(&file["curves"]) {
        let field = normal(row)?;
        check_curve(&field, row, &row["order"])?;
        if let Some(other) = row.get("other_b") {
            let squarings = other["squarings_to_reach_b"].as_u64().ok_or("no count")? as usize;
            assert_eq!(
                read(&field, &other["value"])?.frobenius(squarings),
                read(&field, &row["b"])?
            );
        }
    }
    Ok(())
}

#[test]
#[ignore = "needs EXT_BASIS_VECTORS"]
fn x9_62() -> Result {
    for row in rows(&vectors("x962")?["curves"]) {
        let field = normal(row)?;
        let power = |exponent: &Value| field.generator().pow(&[exponent.as_u64().unwrap()]);
        let terms: Vec<_> = rows(&row["beta_minimal_polynomial"])
            .iter()
            .map(power)
            .collect();
        assert_eq!(Vector::new(&field, &terms)?.sum(), field.zero());

        let curve = curve(&field, row)?;
        let ratio = |x: &Element| {
            curve
                .right_side(x)?
                .divide_vartime(&x.square())?
                .solve_vartime()
        };
        if row["gx"].is_null() {
            // With no base point, the cofactor makes one of any point.
            let mut candidates = (2..).map(|word| field.generator().pow(&[word]));
            let x = candidates.find(|x| ratio(x).is_ok()).ok_or("no point")?;
            let (point, cofactor) = (
                Some((x.clone(), (ratio(&x)? * x)?)),
                row["cofactor"].as_u64().ok_or("no cofactor")?,
            );
            let (x, y) = curve
                .multiply(&point, &format!("{cofactor:x}"))?
                .ok_or("a small order")?;
            check_point(&curve, x, y, &row["order"])?;
            continue;
        }
        let x = read(&field, &row["gx"])?;
        let mut ratio = ratio(&x)?;
        let last_bit = ratio.to_bytes(Order::Fips).last().map(|byte| byte & 1);
        if last_bit != Some(text(&row["compression_prefix"]).parse::<u8>()? & 1) {
            ratio.add_assign(&field.one())?;
        }
        let y = (ratio * &x)?;
        if !row["gy"].is_null() {
            assert_eq!(y, read(&field, &row["gy"])?);
        }
        check_point(&curve, x, y, &row["order"])?;
    }
    Ok(())
}

#[test]
#[ignore = "needs EXT_BASIS_VECTORS"]
fn ghash_and_polyval() -> Result {
    let file = vectors("ghash-polyval-aes")?;
    for (hash, order) in [
        (&file["ghash"], Order::Ghash),
        (&file["polyval"], Order::Polyval),
    ] {
        let standard = polynomial(&hash["modulus"])?;
        for field in [standard.clone(), "128".parse()?, "normal:32/witt".parse()?] {
            let map: Isomorphism = Isomorphism::new(&standard, &field)?;
            let read = |value: &Value| map.apply(&standard.from_hex(text(value), order)?);
            let x = map.apply(&standard.generator())?;
            let factor = match order {
                Order::Polyval => x.frobenius(7).invert_vartime()?,
                _ => field.one(),
            };
            for row in rows(&hash["mulx"]) {
                assert_eq!((read(&row[0])? * &x)?, read(&row[1])?);
            }
            for row in rows(&hash["hashes"]) {
                let (key, mut sum) = ((read(&row["h"])? * &factor)?, field.zero());
                for block in rows(&row["blocks"]) {
                    sum = ((sum + read(block)?) * &key)?;
                }
                assert_eq!(
                    map.inverse().apply(&sum)?.to_hex(order),
                    text(&row["result"])
                );
            }
            if order == Order::Polyval {
                let (a, b) = (read(&hash["a"])?, read(&hash["b"])?);
                assert_eq!((&a + &b)?, read(&hash["sum"])?);
                assert_eq!((&a * &b)?, read(&hash["product"])?);
                assert_eq!((a * b * factor)?, read(&hash["dot"])?);
                assert_ne!(
                    (read(&hash["mulx"][1][0])? * x)?,
                    read(&hash["mulx_misprint"])?
                );
            }
        }
    }
    Ok(())
}

#[test]
#[ignore = "needs EXT_BASIS_VECTORS"]
fn aes() -> Result {
    let aes = &vectors("ghash-polyval-aes")?["aes"];
    let field = polynomial(&aes["modulus"])?;
    for row in rows(&aes["products"]) {
        assert_eq!(
            (read(&field, &row[0])? * read(&field, &row[1])?)?,
            read(&field, &row[2])?
        );
    }
    Ok(())
}

#[test]
#[ignore = "needs EXT_BASIS_VECTORS"]
fn gls254() -> Result {
    let file = &vectors("gls254-mceliece")?["gls254"];
    let field: Field = "poly:127,63,0/as:1".parse()?;
    let (base, u) = (field.base(), field.generator());
    let join = |low: Element, high: Element| field.embed(&low)? + u.mul_subfield(&high)?;
    let b = field.from_words(&[1 | 1 << 54, 0, 0, 0])?;
    let curve = Curve {
        a2: u.clone(),
        a4: b.clone(),
        a6: field.zero(),
    };
    let from_s = |x: Element, s: Element| -> Result<Point> {
        let y = (s + (&x + &u) * &x + &b)?;
        assert!(curve.contains(&x, &y)?);
        Ok(Some((x, y)))
    };
    let neutral = Some((field.zero(), field.zero()));

    let scaled = |pair: &Value| -> Result<Element> {
        Ok((join(read(&base, &pair[0])?, read(&base, &pair[1])?) * b.sqrt())?)
    };
    let generator = from_s(scaled(&file["X"])?, scaled(&file["S"])?)?;
    assert_ne!(generator, neutral);
    assert_eq!(curve.multiply(&generator, text(&file["r"]))?, neutral);

    let decode = |encoded: &Value| -> Result<Point> {
        let (low, high) = text(encoded).split_at(32);
        let w = join(
            base.from_hex(low, Order::Polyval)?,
            base.from_hex(high, Order::Polyval)?,
        )?;
        // x is a root of x² + dx + b, and d has trace 1.
        let d = (w.square() + &w + &u)?;
        let root = (b.divide_vartime(&d.square())?.solve_vartime()? * &d)?;
        let x = root.select(&(&root + d)?, root.trace())?;
        from_s(x.clone(), (w.square() * x)?)
    };
    let sum = |p: &Point, q: &Point| curve.add(&curve.add(p, q)?, &neutral);
    for row in rows(&file["additions"]) {
        let points = rows(row).iter().map(decode).collect::<Result<Vec<_>>>()?;
        for (p, q, result) in [(0, 1, 2), (0, 0, 3), (3, 1, 4), (2, 0, 4), (2, 2, 5)] {
            assert_eq!(sum(&points[p], &points[q])?, points[result]);
        }
    }
    Ok(())
}

/// Polynomials have their constant term first, and no leading zero.
fn remainder(mut a: Vec<Element>, modulus: &[Element]) -> Result<Vec<Element>> {
    let (lead, tail) = modulus.split_last().ok_or("a zero modulus")?;
    let (zero, inverse) = (lead.field().zero(), lead.invert_vartime()?);
    let terms: Vec<_> = tail
        .iter()
        .enumerate()
        .filter(|&(_, c)| *c != zero)
        .collect();
    while let Some(top) = a.pop() {
        let Some(shift) = a.len().checked_sub(tail.len()) else {
            if top == zero {
                continue;
            }
            a.push(top);
            break;
        };
        let factor = (top * &inverse)?;
        for &(i, coefficient) in &terms {
            a[shift + i].add_assign(&(coefficient * &factor)?)?;
        }
    }
    Ok(a)
}

/// Rabin's test: y^(q^t) = y, and y^(q^d) - y is coprime to the modulus for d properly dividing t.
fn is_irreducible(field: &Field, modulus: &[Element]) -> Result<bool> {
    let (degree, y) = (modulus.len() - 1, vec![field.zero(), field.one()]);
    let mut power = y.clone();
    for d in 1..=degree {
        for _ in 0..field.degree() {
            power = remainder(
                power
                    .iter()
                    .flat_map(|c| [c.square(), field.zero()])
                    .collect(),
                modulus,
            )?;
        }
        if d < degree && degree.is_multiple_of(d) {
            let mut difference = power.clone();
            difference.resize(degree, field.zero());
            difference[1].add_assign(&field.one())?;
            let (mut a, mut b) = (modulus.to_vec(), remainder(difference, modulus)?);
            while !b.is_empty() {
                (b, a) = (remainder(a, &b)?, b);
            }
            if a.len() > 1 {
                return Ok(false);
            }
        }
    }
    Ok(power == y)
}

#[test]
#[ignore = "needs EXT_BASIS_VECTORS"]
fn classic_mceliece() -> Result {
    for row in rows(&vectors("gls254-mceliece")?["mceliece"]) {
        let field = polynomial(&row["base_modulus"])?;
        let terms: Vec<(usize, u64)> = serde_json::from_value(row["extension"].clone())?;
        let mut modulus = vec![field.zero(); terms[0].0 + 1];
        for (exponent, coefficient) in terms {
            modulus[exponent] = field.from_words(&[coefficient])?;
        }
        assert!(is_irreducible(&field, &modulus)?, "{}", row["name"]);
        // The control has the generator as a root.
        let value = Vector::new(&field, &modulus)?.horner(&field.generator())?;
        modulus[0].add_assign(&value)?;
        assert!(!is_irreducible(&field, &modulus)?);
    }
    Ok(())
}

#[test]
#[ignore = "needs EXT_BASIS_VECTORS"]
fn inverses_of_erasure_codes_matrices() -> Result {
    let all = vectors("polynomials-matrices")?;
    let case = rows(&all)
        .iter()
        .find(|case| text(&case["operation"]).starts_with("matrix inverse"))
        .ok_or("no such case")?;
    let slices = text(&case["field"]).parse::<Field>()?.word_slices();
    let entries = |matrix: &Value| {
        Vec::from_iter(rows(matrix).iter().flat_map(rows).filter_map(Value::as_u64))
    };
    for (matrix, expected) in rows(&case["inputs"]).iter().zip(rows(&case["outputs"])) {
        let (order, mut inverse) = (rows(matrix).len(), entries(matrix));
        let scratch = &mut vec![0; ext_basis::matrix_scratch_words(8, order, order)];
        let exists =
            bool::from(slices.matrix_invert(&mut inverse, &entries(matrix), order, scratch)?);
        assert_eq!(
            exists.then_some(inverse),
            (expected != "singular").then(|| entries(expected))
        );
    }
    Ok(())
}

#[test]
#[ignore = "needs EXT_BASIS_VECTORS"]
fn check_words_of_reed_solomon_and_generators_of_bch_codes() -> Result {
    let all = vectors("polynomials-matrices")?;
    let find = |name| {
        rows(&all)
            .iter()
            .find(|case| text(&case["operation"]).starts_with(name))
    };
    let scratch = &mut vec![0; ext_basis::polynomial_scratch_words(4, 64)];

    let case = find("Reed-Solomon").ok_or("no such case")?;
    let field: Field = text(&case["field"]).parse()?;
    let ascending =
        |list: &Value| Vec::from_iter(rows(list).iter().rev().filter_map(Value::as_u64));
    let roots = Vec::from_iter((1..=5).map(|i| field.generator().pow(&[i]).as_words()[0]));
    let (slices, mut generator, mut remainder) = (field.word_slices(), [0; 6], [0; 5]);
    slices.polynomial_from_roots(&mut generator, &roots, 5, scratch)?;
    let shifted = [vec![0; 5], ascending(&case["inputs"]["message"])].concat();
    assert!(bool::from(slices.polynomial_div_rem(
        None,
        &mut remainder,
        &shifted,
        &generator,
        5,
        scratch
    )?));
    assert_eq!(generator[..], ascending(&case["outputs"]["generator"]));
    assert_eq!(remainder[..], ascending(&case["outputs"]["remainder"]));

    // Here the slices' field is GF(2), and the code's field is its extension. No two of the polynomials are equal.
    let case = find("BCH").ok_or("no such case")?;
    let bits = |hex: &str, len| {
        let number = u64::from_str_radix(hex.rsplit('x').next().unwrap_or(hex), 16);
        number.map(|number| Vec::from_iter((0..len).map(|i| number >> i & 1)))
    };
    let (slices, modulus, mut generator) = (
        Field::new("poly:0x3")?.word_slices(),
        bits(text(&case["field"]), 14)?,
        vec![1],
    );
    for (index, expected) in rows(&case["outputs"]).iter().enumerate() {
        let (power, mut minimal) = ([vec![0; 2 * index + 1], vec![1]].concat(), [0; 14]);
        assert!(bool::from(slices.polynomial_minimal(
            &mut minimal,
            &power,
            &modulus,
            13,
            scratch
        )?));
        let mut product = vec![0; generator.len() + 13];
        slices.polynomial_mul(&mut product, &generator, &minimal, scratch)?;
        generator = product;
        assert_eq!(generator, bits(text(expected), generator.len())?);
    }
    Ok(())
}
