//! The changes of basis around a product: each coefficient over the base goes to a polynomial, and each unreduced
//! coefficient of the result comes back.

use super::linear::for_recipe;
use super::palindromic;
use super::tower::{length, store};
use super::writer::{A, B, OUTPUT, Writer, after};
use crate::pending::Pending;
use ext_basis_circuit::{Base, Recipe, shared};
use ext_basis_model::algebra::Quotient;
use ext_basis_model::iso::Hub;
use ext_basis_model::tower::{BaseKind, Level, Tower};
use gf2_core::plan::{Place, Region};
use std::sync::OnceLock;

/// The degrees at which a dense basis multiplies in its hub, where the map back has half the inputs. Above them
/// the hub takes long to find.
const IN_HUB: std::ops::RangeInclusive<usize> = 3..=640;

/// How a value of the base becomes the polynomial that is multiplied.
enum Polynomials<'a> {
    /// The coordinates are the polynomial already.
    Own,
    /// The coefficients of α¹ to αⁿ, in an optimal normal basis of this type.
    Optimal(usize),
    /// The coefficients of the powers of the base's generator.
    Powers,
    /// The coordinates in the field's hub.
    InHub(&'a Hub),
}

/// The base of a tower, with its conversions to polynomials and back.
pub(super) struct Basis<'a> {
    level: &'a Level,
    polynomials: Polynomials<'a>,
    /// The conversions as a recipe describes them, or `None` if their matrices are too heavy for a routine.
    pub(super) base: Option<Base>,
}

impl<'a> Basis<'a> {
    /// The base of `tower`, for unreduced sums of at most `longest` planes. It fills `hub` if it needs the field's hub.
    pub(super) fn new(tower: &'a Tower, hub: &'a OnceLock<Hub>, longest: usize) -> Self {
        let (level, n) = (&tower.levels[0], tower.levels[0].degree);
        let polynomials = match tower.base {
            BaseKind::Polynomial => Polynomials::Own,
            _ if let Some(t) = tower.optimal_type() => Polynomials::Optimal(t),
            _ if tower.levels.len() == 1 && IN_HUB.contains(&n) => {
                Polynomials::InHub(hub.get_or_init(|| Hub::new(level)))
            }
            _ => Polynomials::Powers,
        };
        let mut basis = Self {
            level,
            polynomials,
            base: None,
        };
        basis.base = basis.for_recipes(longest);
        basis
    }

    fn for_recipes(&self, longest: usize) -> Option<Base> {
        let (n, modulus) = (self.level.degree, self.level.quotient.modulus());
        Some(match self.polynomials {
            // Each term of a modulus costs n gates, and a dense matrix about n² / 4.
            Polynomials::Own if modulus.weight() <= 5.max(n / 4) => {
                Base::Polynomial(modulus.exponents())
            }
            Polynomials::Optimal(t) => Base::Optimal { n, t },
            Polynomials::InHub(hub) => Base::Mapped {
                into: for_recipe(&hub.to_hub)?,
                modulus: Some(hub.modulus.exponents()),
                back: for_recipe(&hub.from_hub)?,
            },
            Polynomials::Own | Polynomials::Powers => Base::Mapped {
                into: for_recipe(&self.level.to_power)?,
                modulus: None,
                back: for_recipe(&self.level.unreduced_to_coordinates(0, longest))?,
            },
        })
    }

    /// Whether the factors are converted into the scratch first. Coordinates that are polynomials already are copied
    /// there only for a packed product that is halved, whose routines would otherwise be needed for both spacings of
    /// planes.
    pub(super) fn converts(&self, writer: &Writer) -> bool {
        let is_halved = || {
            !writer.has(&Recipe::Product {
                len: self.level.degree,
            })
        };
        !matches!(self.polynomials, Polynomials::Own) || writer.is_packed && is_halved()
    }

    /// Writes the steps that convert the `count` coefficients of each operand to polynomials, end to end in `len`
    /// planes each, and returns where each operand's start. `len` may exceed the degree only if a routine converts.
    pub(super) fn factors(&self, writer: &mut Writer, count: usize, len: usize) -> [Place; 2] {
        let n = self.level.degree;
        if !self.converts(writer) {
            return [A, B];
        }
        let routine = self.base.as_ref().and_then(|base| {
            let mut for_count = |count| {
                writer.find(&[Region::A], Region::Scratch, |_| Recipe::ToPolynomials {
                    base: base.clone(),
                    count,
                    len,
                })
            };
            [count, 1]
                .into_iter()
                .find_map(|count| Some((for_count(count)?, count)))
        });
        assert!(
            routine.is_some() || len == n,
            "only a routine pads its polynomial"
        );
        let by_rounds = routine.is_none() && matches!(self.polynomials, Polynomials::Optimal(2));
        let factors = palindromic::with_margins(writer, by_rounds, 2 * count * len);
        let factors = [factors, after(factors, count * len)];
        let places = |(from, to)| {
            (0..count).map(move |index| [after(from, index * n), after(to, index * len)])
        };
        let places = Vec::from_iter([A, B].into_iter().zip(factors).flat_map(places));
        match (routine, &self.polynomials) {
            (Some((routines, at_once)), _) => {
                places
                    .iter()
                    .step_by(at_once)
                    .for_each(|&[from, to]| writer.call(routines, &[from], to));
            }
            (_, Polynomials::Optimal(2)) => palindromic::to_powers(writer, n, &places),
            (_, Polynomials::Optimal(_)) => {
                writer.map(
                    &self
                        .level
                        .unreduced_to_coordinates(1, n)
                        .inverse()
                        .expect("α has full degree"),
                    &places,
                );
            }
            (_, Polynomials::InHub(hub)) => writer.map(&hub.to_hub, &places),
            (_, Polynomials::Own | Polynomials::Powers) => {
                writer.map(&self.level.to_power, &places)
            }
        }
        factors
    }

    /// Whether [`reduce`](Self::reduce) is faster on a lone product that has [`palindromic::with_margins`].
    pub(super) fn likes_margins(&self) -> bool {
        matches!(self.polynomials, Polynomials::Optimal(2))
    }

    /// Writes the steps that reduce `sums`, the result's unreduced coefficients, into the output. With `has_margins`,
    /// `sums` is one product that has margins and may be overwritten.
    pub(super) fn reduce(&self, writer: &mut Writer, sums: &[Pending], has_margins: bool) {
        let (n, len) = (
            self.level.degree,
            sums.iter().map(length).max().unwrap_or(0),
        );
        let outputs = (0..).map(|index| after(OUTPUT, index * n));
        let places = |writer: &mut Writer, len: usize| {
            Vec::from_iter(
                in_planes(writer, sums, len)
                    .into_iter()
                    .zip(outputs.clone())
                    .map(<[Place; 2]>::from),
            )
        };
        if let Some(base) = &self.base {
            // Only optimal bases have shared routines for longer sums.
            let padded = Some(2 * n - 1 + shared::SLACK)
                .filter(|&padded| padded > len && self.likes_margins());
            for len in [len].into_iter().chain(padded) {
                let recipe = |adds| Recipe::Reduction {
                    base: base.clone(),
                    steps: Vec::new(),
                    starts: vec![0],
                    len,
                    adds,
                };
                if let Some(routines) = writer.find(&[Region::Scratch], Region::Output, recipe) {
                    return places(writer, len)
                        .into_iter()
                        .for_each(|[from, to]| writer.call(routines, &[from], to));
                }
            }
        }
        let matrix = match self.polynomials {
            Polynomials::Optimal(2) => {
                return palindromic::from_powers(writer, n, sums, has_margins);
            }
            Polynomials::Optimal(_) => self.level.unreduced_to_coordinates(2, len),
            Polynomials::Own | Polynomials::Powers => self.level.unreduced_to_coordinates(0, len),
            Polynomials::InHub(hub) => {
                let (from, reduced) = (in_planes(writer, sums, len)[0], writer.reserve(n));
                writer.map(
                    &Quotient::new(hub.modulus.clone()).reduction_matrix(0, len),
                    &[[from, reduced]],
                );
                return writer.map(&hub.from_hub, &[[reduced, OUTPUT]]);
            }
        };
        let places = places(writer, len);
        writer.map(&matrix, &places);
    }
}

/// Where each of `sums` lies, in `len` planes. Unless all are single stored products, this writes steps to add them up.
fn in_planes(writer: &mut Writer, sums: &[Pending], len: usize) -> Vec<Place> {
    let only_term = |sum: &Pending| {
        let term = sum
            .first()
            .filter(|term| sum.len() == 1 && term.len as usize == len && term.shift == 0)?;
        Some((Region::Scratch, term.first))
    };
    sums.iter()
        .map(only_term)
        .collect::<Option<_>>()
        .unwrap_or_else(|| {
            let first = writer.reserve(sums.len() * len);
            store(writer, sums, first, len);
            (0..sums.len())
                .map(|index| after(first, index * len))
                .collect()
        })
}
