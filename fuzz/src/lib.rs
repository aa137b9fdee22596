//! Fields and values from a fuzzer's bytes.

#[path = "../../crates/gf2-core/tests/common/bits.rs"]
mod bits;
mod placed;

pub use bits::{bit, monomials, naive, naive_product, pack};
pub use placed::Placed;

use arbitrary::{Result, Unstructured};
use ext_basis::Field;
use rand_core::{Rng, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;
use std::cell::{OnceCell, RefCell};
use std::collections::HashMap;
use std::rc::Rc;
use verify::Reference;

pub type Words = Vec<u64>;

/// A field with its reference.
pub struct Subject {
    pub field: Field,
    reference: OnceCell<Reference>,
}

impl Subject {
    pub fn reference(&self) -> &Reference {
        self.reference
            .get_or_init(|| Reference::new(self.field.name()).unwrap())
    }
}

/// The field with this name, or else the one that its refusal suggests, which must exist.
pub fn subject(name: &str) -> Option<Rc<Subject>> {
    thread_local! {
        static CACHE: RefCell<HashMap<String, Option<Rc<Subject>>>> = RefCell::default();
    }
    let build = || {
        let field = match Field::new(name) {
            Ok(field) => field,
            Err(error) => Field::new(error.suggestion()?).expect("a suggestion works"),
        };
        Some(Rc::new(Subject {
            field,
            reference: OnceCell::new(),
        }))
    };
    CACHE.with_borrow_mut(|cache| {
        if cache.len() > 2000 {
            cache.clear();
        }
        cache.entry(name.into()).or_insert_with(build).clone()
    })
}

/// A base of this degree, of any kind.
pub fn base(input: &mut Unstructured, degree: usize) -> Result<Rc<Subject>> {
    let polynomial = |input: &mut Unstructured| -> Result<String> {
        let low = words(input, degree)?;
        let middle = (1..degree).filter(|&i| bit(&low, i));
        Ok(middle.fold(format!("{degree},0"), |text, i| format!("{text},{i}")))
    };
    let name = match input.choose_index(6)? {
        0 | 1 => format!("gnb:{degree}"),
        2 => format!("gnb:{degree}:{}", input.int_in_range(1..=12)?),
        3 => format!("normal:{degree}"),
        4 => format!(
            "normal:{}:{}",
            polynomial(input)?,
            hex(&words(input, degree)?)
        ),
        _ => format!("poly:{}", polynomial(input)?),
    };
    subject(&name).ok_or(arbitrary::Error::IncorrectFormat)
}

/// One more step on `below`, which multiplies its degree by `factor`: 2, 3 or 4.
pub fn step(input: &mut Unstructured, below: &Field, factor: usize) -> Result<Rc<Subject>> {
    let step = match (factor, input.arbitrary()?) {
        _ if input.ratio(1, 4)? => {
            let term = |exponent| {
                Ok(format!(
                    "+{}*y^{exponent}",
                    hex(&words(input, below.degree())?)
                ))
            };
            format!(
                "ext:y^{factor}{}",
                (0..factor).map(term).collect::<Result<String>>()?
            )
        }
        (2, false) => "as".into(),
        (2, true) => format!("as:{}", hex(&words(input, below.degree())?)),
        (3, false) => "kummer".into(),
        (3, true) => format!("kummer:{}", hex(&words(input, below.degree())?)),
        (_, false) => "witt".into(),
        (_, true) => "witt:paper".into(),
    };
    subject(&format!("{below}/{step}")).ok_or(arbitrary::Error::IncorrectFormat)
}

/// Mostly small, so that runs are quick, and sometimes of several words.
pub fn degree(input: &mut Unstructured) -> Result<usize> {
    let most = match input.arbitrary::<u8>()? {
        200 => 270,
        201..205 => 135,
        205..230 => 70,
        _ => 20,
    };
    input.int_in_range(1..=most)
}

/// A base and any steps, of this degree in all.
pub fn tower(input: &mut Unstructured, degree: usize) -> Result<Rc<Subject>> {
    match input.int_in_range(1..=4)? {
        factor @ 2.. if degree.is_multiple_of(factor) => {
            let below = tower(input, degree / factor)?;
            step(input, &below.field, factor)
        }
        1 if degree <= 64 && input.ratio(1, 4)? => {
            // A triangular list is independent in any order.
            let mut values = (0..degree)
                .map(|top| Ok(hex(&[words(input, top + 1)?[0] | 1 << top])))
                .collect::<Result<Vec<_>>>()?;
            values.rotate_left(input.choose_index(degree)?);
            subject(&format!(
                "{}/basis:{}",
                base(input, degree)?.field,
                values.join(",")
            ))
            .ok_or(arbitrary::Error::IncorrectFormat)
        }
        _ => base(input, degree),
    }
}

/// A vector of `bits` bits: the fuzzer's own, all ones, or noise from a short seed.
pub fn words(input: &mut Unstructured, bits: usize) -> Result<Words> {
    let mut words = vec![!0; bits.div_ceil(64)];
    match input.arbitrary::<u8>()? {
        seed @ 0..160 => {
            let mut rng = Xoshiro256PlusPlus::seed_from_u64(seed.into());
            words.fill_with(|| rng.next_u64());
        }
        160..176 => {}
        176..192 => words.fill(0),
        _ => {
            words = words
                .iter()
                .map(|_| input.arbitrary())
                .collect::<Result<_>>()?
        }
    }
    if let Some(top) = words.last_mut() {
        *top &= !0 >> (bits.wrapping_neg() % 64);
    }
    Ok(words)
}

/// A container's length: mostly short, and sometimes of several batches.
pub fn length(input: &mut Unstructured) -> Result<usize> {
    let most = if input.arbitrary::<u8>()? < 224 {
        20
    } else {
        1100
    };
    input.int_in_range(0..=most)
}

/// The words of `len` elements that repeat `values`.
pub fn repeat(values: &[Words], len: usize) -> Words {
    values.iter().cycle().take(len).flatten().copied().collect()
}

pub fn hex(words: &[u64]) -> String {
    words
        .iter()
        .rfold("0x".into(), |text, word| format!("{text}{word:016x}"))
}

/// Runs `check` on the input. Bytes that describe no case stay out of the corpus.
pub fn run(data: &[u8], check: fn(&mut Unstructured) -> Result<()>) -> libfuzzer_sys::Corpus {
    match check(&mut Unstructured::new(data)) {
        Ok(()) => libfuzzer_sys::Corpus::Keep,
        Err(_) => libfuzzer_sys::Corpus::Reject,
    }
}
