//! A field's name as data: a base, then any number of steps.
//!
//! A [`Name`] is well formed and within the limits. Whether it is a field shows when
//! [`Tower`](crate::tower::Tower) builds it.

mod formula;
mod letters;
mod mistakes;
mod notation;
mod parse;
mod root;
mod steps;

pub use letters::{Letters, Symbol};

use crate::NameError;
use crate::algebra::Bits;
use std::fmt;

/// The greatest degree of a field over GF(2).
pub const MAX_DEGREE: usize = 4096;
/// The greatest type of a Gaussian normal basis. No degree's least type exceeds it.
pub const MAX_GAUSSIAN_TYPE: usize = 256;
/// The most steps in a name: as many as double degree 1 up to [`MAX_DEGREE`].
pub const MAX_HEIGHT: usize = MAX_DEGREE.ilog2() as usize;
/// The most bytes in a name, typed or resolved: enough for any modulus term by term, and any basis of degree 571.
pub const MAX_NAME_LENGTH: usize = 131_072;

/// A modulus with more terms than this prints as hex.
const MAX_LISTED_TERMS: usize = 9;

/// A parsed field name.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Name {
    /// The field at the bottom, with its basis.
    pub base: Base,
    /// The extensions, lowest first.
    pub steps: Vec<Extension>,
}

/// The part of a name before the first `/`.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Base {
    /// `gnb:N[:T]`
    Gaussian {
        /// The degree.
        n: usize,
        /// The type; by default the least that exists.
        t: Option<usize>,
    },
    /// `normal:MODULUS[:ELEMENT]`
    Normal {
        /// The modulus.
        modulus: Bits,
        /// The normal element, as a polynomial in x; by default x.
        element: Option<Bits>,
    },
    /// `normal:N`
    Lightest(usize),
    /// `poly:MODULUS`
    Polynomial(Bits),
    /// A bare degree `M`.
    Degree(usize),
}

/// One `/step` of a name.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Extension {
    /// `as[:C]`
    ArtinSchreier(Constant),
    /// `kummer[:C]`
    Kummer(Constant),
    /// `witt`
    Witt,
    /// `witt:paper`
    WittPaper,
    /// `ext:POLYNOMIAL`, as its exponents and their coefficients, highest first.
    Root(Vec<(usize, Constant)>),
    /// `basis:V0,V1,…`
    Basis(Vec<Constant>),
}

/// A constant in a step, which is an element of the level below.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Constant {
    /// The default: α, x, or the root adjoined last.
    Generator,
    /// The field's one.
    One,
    /// The element with these coordinates.
    Coordinates(Bits),
    /// Coordinates that were written as a decimal number above 1.
    Decimal {
        /// The number as it was written.
        digits: String,
        /// Its bits.
        coordinates: Bits,
    },
    /// A power of a generator.
    Power {
        /// The letter that was written.
        letter: char,
        /// The generator that it stands for.
        symbol: Symbol,
        /// The exponent.
        exponent: u64,
    },
    /// The sum of two or more constants.
    Sum(Vec<Constant>),
    /// The product of two or more constants.
    Product(Vec<Constant>),
}

impl Name {
    /// The degree over GF(2), saturating.
    pub fn degree(&self) -> usize {
        let steps = self.steps.iter().map(Extension::degree);
        steps.fold(self.base.degree(), usize::saturating_mul)
    }

    /// Refuses a degree or a Gaussian type outside the limits.
    pub fn check_limits(&self) -> Result<(), NameError> {
        let degree = self.degree();
        if !(1..=MAX_DEGREE).contains(&degree) {
            let reason = format!("the degree must be from 1 to {MAX_DEGREE}, not {degree}");
            return Err(NameError::new(reason));
        }
        match self.base {
            Base::Gaussian { t: Some(t), .. } if !(1..=MAX_GAUSSIAN_TYPE).contains(&t) => {
                Err(NameError::new(format!(
                    "the Gaussian type must be from 1 to {MAX_GAUSSIAN_TYPE}, not {t}"
                )))
            }
            _ => Ok(()),
        }
    }
}

impl From<Base> for Name {
    fn from(base: Base) -> Name {
        Name {
            base,
            steps: Vec::new(),
        }
    }
}

impl Base {
    /// The degree over GF(2).
    pub fn degree(&self) -> usize {
        match self {
            Base::Gaussian { n, .. } | Base::Lightest(n) | Base::Degree(n) => *n,
            Base::Normal { modulus, .. } | Base::Polynomial(modulus) => {
                modulus.degree().unwrap_or(0)
            }
        }
    }
}

impl Extension {
    /// The degree over the level below.
    pub fn degree(&self) -> usize {
        match self {
            Extension::ArtinSchreier(_) => 2,
            Extension::Kummer(_) => 3,
            Extension::Witt | Extension::WittPaper => 4,
            Extension::Root(terms) => terms.first().map_or(0, |&(exponent, _)| exponent),
            Extension::Basis(_) => 1,
        }
    }
}

impl fmt::Display for Name {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}", self.base)?;
        self.steps.iter().try_for_each(|step| write!(f, "/{step}"))
    }
}

impl fmt::Display for Base {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Base::Gaussian { n, t: None } => write!(f, "gnb:{n}"),
            Base::Gaussian { n, t: Some(t) } => write!(f, "gnb:{n}:{t}"),
            Base::Normal { modulus, element } => {
                write!(f, "normal:{}", spell_modulus(modulus))?;
                element
                    .iter()
                    .try_for_each(|element| write!(f, ":{element:#x}"))
            }
            Base::Lightest(n) => write!(f, "normal:{n}"),
            Base::Polynomial(modulus) => write!(f, "poly:{}", spell_modulus(modulus)),
            Base::Degree(m) => write!(f, "{m}"),
        }
    }
}

impl fmt::Display for Extension {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (keyword, constant) = match self {
            Extension::ArtinSchreier(constant) => ("as", constant),
            Extension::Kummer(constant) => ("kummer", constant),
            Extension::Witt => return f.write_str("witt"),
            Extension::WittPaper => return f.write_str("witt:paper"),
            Extension::Root(terms) => {
                let term = |(exponent, coefficient): &(usize, Constant)| match (
                    spell_polynomial(&Bits::unit(*exponent), "y"),
                    coefficient,
                ) {
                    (power, Constant::One) => power,
                    _ if *exponent == 0 => coefficient.to_string(),
                    (power, _) => format!("{coefficient}*{power}"),
                };
                return write!(
                    f,
                    "ext:{}",
                    Vec::from_iter(terms.iter().map(term)).join("+")
                );
            }
            Extension::Basis(values) => return write!(f, "basis:{}", join(values, ",")),
        };
        match constant {
            Constant::Generator => f.write_str(keyword),
            _ => write!(f, "{keyword}:{constant}"),
        }
    }
}

/// A name writes the generator by leaving the constant out.
impl fmt::Display for Constant {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Constant::Generator => Ok(()),
            Constant::One => f.write_str("1"),
            Constant::Coordinates(bits) => write!(f, "{bits:#x}"),
            Constant::Decimal { digits, .. } => f.write_str(digits),
            Constant::Power {
                letter,
                exponent: 1,
                ..
            } => write!(f, "{letter}"),
            Constant::Power {
                letter, exponent, ..
            } => write!(f, "{letter}^{exponent}"),
            Constant::Sum(terms) => write!(f, "({})", join(terms, "+")),
            Constant::Product(factors) => f.write_str(&join(factors, "*")),
        }
    }
}

fn join(constants: &[Constant], separator: &str) -> String {
    Vec::from_iter(constants.iter().map(Constant::to_string)).join(separator)
}

/// Exponents, highest first, unless they are many, or a lone one that would read as a degree.
fn spell_modulus(modulus: &Bits) -> String {
    if !(2..=MAX_LISTED_TERMS).contains(&modulus.weight()) {
        return format!("{modulus:#x}");
    }
    Vec::from_iter(modulus.exponents().iter().map(usize::to_string)).join(",")
}

/// A polynomial written out, as in `x^8 + x^4 + x^3 + x + 1`.
pub(crate) fn spell_polynomial(polynomial: &Bits, variable: &str) -> String {
    let term = |exponent| match exponent {
        0 => "1".to_owned(),
        1 => variable.to_owned(),
        _ => format!("{variable}^{exponent}"),
    };
    Vec::from_iter(polynomial.exponents().into_iter().map(term)).join(" + ")
}
