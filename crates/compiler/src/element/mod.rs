//! Plans for single values.
//!
//! A level multiplies by the cheapest of: a polynomial product, one on each of a few coefficients, a
//! cyclic convolution (a Gaussian basis is a bit shuffle away from one), a dense map to a polynomial
//! basis, of the whole or of its halves, or Karatsuba's formula over the level below.

mod binding;
mod cost;
mod cyclic;
mod halves;
mod inverse;
mod polynomial;
mod polynomial_tower;

pub use binding::Binding;

use crate::heap::IntoStore;
use crate::levels::{kind, temporaries};
use crate::tables::{dense, linear_map};
use cyclic::{cyclic, cyclic_cost, cyclic_tower};
use ext_basis_model::algebra::{Bits, Matrix};
use ext_basis_model::iso::Hub;
use ext_basis_model::name::Base;
use ext_basis_model::tower::{BaseKind, Level, Tower};
use gf2_core::plan::{
    Cyclic, ElementPlan, Inverse, Kind, Lazy, LazyScalars, MOST_UNROLLED_WORDS, Mapped,
    ModularSquare, Product, ScalarPlan, Square, TOP_TEMPORARIES,
};
use polynomial::{aes_maps, modulus};
use std::sync::OnceLock;

/// Beyond this degree dense maps dwarf a reduction, and a sparse modulus is not worth finding for
/// the sake of elements.
const SPARSE_MODULUS_UP_TO: usize = 640;

/// The plan for single elements of `tower`. It fills `hub` if it needs the field's hub.
pub fn elements(tower: &Tower, hub: &OnceLock<Hub>, binding: Binding) -> ElementPlan {
    let top = tower.top();
    let mut plan = level_plan(tower, tower.levels.len() - 1, Some(hub), binding);
    plan.sqrt = (!matches!(plan.kind, Kind::Normal | Kind::Polynomial))
        .then(|| linear_map(&top.square_root_matrix()));
    plan.solve = Some(linear_map(&top.solve_matrix()));
    plan
}

/// The constant plan for the scalar form of `tower`, with the same solutions of z² + z = a as its `elements`. With it comes
/// the form in which scalars wait between operations, if they have one of their own.
pub fn scalars(
    tower: &Tower,
    hub: &OnceLock<Hub>,
    elements: &ElementPlan,
) -> (ScalarPlan, Option<LazyScalars>) {
    let top = tower.top();
    let own = || ScalarPlan {
        into: None,
        back: None,
        plan: elements.clone(),
    };
    if let halves @ Some(_) = two_halves(tower, elements) {
        return (own(), halves);
    }
    if elements.kind == Kind::Polynomial && polynomial::is_sparse(top.quotient.modulus()) {
        return (own(), lazy_scalars(top.quotient.modulus()));
    }
    let hub = hub.get_or_init(|| Hub::new(top));
    let mut scalars = match elements.scalars.first() {
        Some(scalars) if top.degree <= SPARSE_MODULUS_UP_TO => scalars.clone(),
        _ => in_hub(hub, Binding::Constant),
    };
    scalars.plan.solve = Some(linear_map(
        &hub.from_hub.then(&top.solve_matrix()).then(&hub.to_hub),
    ));
    (scalars, lazy_scalars(&hub.modulus))
}

/// The lazy scalars of the polynomial basis of `modulus`. A kernel that loops would gain little from them.
fn lazy_scalars(modulus: &Bits) -> Option<LazyScalars> {
    let (multiple, form) =
        polynomial::lazy(modulus).filter(|(_, form)| form.degree <= 64 * MOST_UNROLLED_WORDS)?;
    Some(LazyScalars {
        form,
        modulus: polynomial::prepared(&multiple, Binding::Constant),
    })
}

/// The scalars that keep each half in two words of its own, if `tower` is the step y² = y + 1 over a polynomial basis
/// that suits them. They are then as long as the elements.
fn two_halves(tower: &Tower, elements: &ElementPlan) -> Option<LazyScalars> {
    let [base, top] = &tower.levels[..] else {
        return None;
    };
    let suits = matches!(
        (elements.kind, &elements.product),
        (Kind::Quadratic, Some(Product::PolynomialTower(_)))
    ) && top
        .step
        .as_ref()
        .is_some_and(|step| step.constant == base.one)
        && top.degree.div_ceil(64) == 4;
    let LazyScalars { form, modulus } = lazy_scalars(base.quotient.modulus()).filter(|_| suits)?;
    Some(LazyScalars {
        form: Lazy {
            has_halves: true,
            ..form
        },
        modulus,
    })
}

/// The scalar form whose polynomial basis is `hub`.
fn in_hub(hub: &Hub, binding: Binding) -> ScalarPlan {
    in_polynomials(&hub.modulus, [&hub.to_hub, &hub.from_hub], binding)
}

/// The scalar form in the polynomial basis of `modulus`, with these maps into that basis and back.
fn in_polynomials(modulus: &Bits, [into, back]: [&Matrix; 2], binding: Binding) -> ScalarPlan {
    let name = Base::Polynomial(modulus.clone()).into();
    let tower = Tower::from_name(&name).expect("a field's modulus is irreducible");
    ScalarPlan {
        into: Some(linear_map(into)),
        back: Some(linear_map(back)),
        plan: level_plan(&tower, 0, None, binding),
    }
}

/// How a level multiplies. The plans that are slow to make wait until one is chosen.
enum Method {
    Ready(Box<Product>),
    Cyclic { t: usize },
    Halves,
    Mapped,
    Karatsuba,
}

/// The cost and the method of the cheapest product at level `index`.
fn cheapest(tower: &Tower, index: usize, binding: Binding) -> (usize, Method) {
    let level = &tower.levels[index];
    let (m, in_halves) = (
        level.degree,
        halves::quadratic(tower, index).is_some() && cost::HALVES < cost::mapped(level.degree),
    );
    let (mapped, by_maps) = if in_halves {
        (cost::HALVES, Method::Halves)
    } else {
        (cost::mapped(m), Method::Mapped)
    };
    match (&level.step, tower.base) {
        (None, BaseKind::Polynomial) => (
            cost::modular(m),
            Method::Ready(Product::Modular(modulus(level, binding)).into()),
        ),
        (None, BaseKind::Gaussian { t })
            if m * t < Cyclic::MAX_PERIOD && cyclic_cost(m, t) < mapped =>
        {
            (cyclic_cost(m, t), Method::Cyclic { t })
        }
        (Some(_), _)
            if let Some((cost, plan)) = polynomial_tower::product(tower, index, binding)
                && cost < mapped =>
        {
            (cost, Method::Ready(Product::PolynomialTower(plan).into()))
        }
        (Some(_), _)
            if let Some((cost, plan)) = cyclic_tower(tower, index)
                && cost < mapped =>
        {
            (cost, Method::Ready(Product::CyclicTower(plan).into()))
        }
        (Some(step), _)
            if let cost = cost::karatsuba(step.kind, cheapest(tower, index - 1, binding).0)
                && cost < mapped =>
        {
            (cost, Method::Karatsuba)
        }
        _ => (mapped, by_maps),
    }
}

/// The plan of level `index`, without the maps that only the top level has. `hub` is given for the top level alone.
fn level_plan(
    tower: &Tower,
    index: usize,
    hub: Option<&OnceLock<Hub>>,
    binding: Binding,
) -> ElementPlan {
    let (level, kind) = (&tower.levels[index], kind(tower, index));
    let (degree, words) = (level.degree, level.degree.div_ceil(64));
    let own_hub = OnceLock::new();
    let find_hub = || hub.unwrap_or(&own_hub).get_or_init(|| Hub::new(level));
    let product = match cheapest(tower, index, binding).1 {
        Method::Ready(product) => Some(*product),
        Method::Cyclic { t } => Some(Product::Cyclic(cyclic(degree, t, 0))),
        Method::Mapped => Some(Product::Mapped(mapped(level, find_hub, binding))),
        Method::Halves => halves::quadratic(tower, index)
            .map(|step| Product::Halves(halves::halves(step, binding))),
        Method::Karatsuba => None,
    };
    let mut plan = ElementPlan {
        degree,
        kind,
        square: match &product {
            Some(Product::Modular(modulus)) => {
                Some(Square::Modular(ModularSquare(modulus.clone())))
            }
            Some(Product::PolynomialTower(_)) => Some(Square::PolynomialTower(
                polynomial_tower::square(tower, index, binding),
            )),
            _ if kind == Kind::Normal => None,
            _ => Some(Square::Linear(linear_map(&level.square_matrix()))),
        },
        product,
        inverse: inverse::table(level).map(Inverse::Table),
        runs: Vec::new().into_store(),
        sqrt: None,
        solve: None,
        scale: None,
        constant: Vec::new().into_store(),
        one: level.one.to_words(words).into_store(),
        trace: level.trace_mask().to_words(words).into_store(),
        below: Vec::new().into_store(),
        scalars: Vec::new().into_store(),
        inverts_by_rotations: false,
        scratch: TOP_TEMPORARIES * words,
    };
    if let Some(Product::Modular(_)) = &plan.product {
        plan.runs = polynomial::runs(&level.quotient, binding).into_store();
        plan.constant = polynomial::root_of_x(&level.quotient)
            .to_words(words)
            .into_store();
        if plan.inverse.is_none() && inverse::has_chain(words, binding) {
            plan.inverse = Some(Inverse::Chain(inverse::chain(&level.quotient, binding)));
        }
    } else if hub.is_some()
        && (degree <= SPARSE_MODULUS_UP_TO || kind == Kind::Foreign)
        && !multiplies_polynomials(&plan)
    {
        // A foreign basis has neither rotations nor a norm to invert by, at any degree.
        let scalars = match degree {
            ..=SPARSE_MODULUS_UP_TO => in_hub(find_hub(), binding),
            _ => in_polynomials(
                level.quotient.modulus(),
                [&level.to_power, &level.from_power],
                binding,
            ),
        };
        plan.scratch += scalars.plan.scratch;
        plan.scalars = vec![scalars].into_store();
        // From four words on, the tables of a scalar's inverse overflow the first-level cache. An optimal
        // normal basis needs none: it rotates.
        let is_optimal = matches!(
            (kind, tower.base),
            (Kind::Normal, BaseKind::Gaussian { t: ..=2 })
        );
        plan.inverts_by_rotations = is_optimal && words >= 4;
    }
    if let Some(step) = &level.step
        && (plan.product.is_none() || plan.scalars.is_empty())
    {
        let below = level_plan(tower, index - 1, None, binding);
        let below_words = below.degree.div_ceil(64);
        plan.constant = step.constant.to_words(below_words).into_store();
        plan.scale = (!multiplies_polynomials(&below))
            .then(|| linear_map(&tower.levels[index - 1].mul_matrix(&step.constant)));
        // The plan below counts temporaries for being a top level, which it is not here.
        plan.scratch += temporaries(plan.product.is_some()) * below_words + below.scratch
            - TOP_TEMPORARIES * below_words;
        plan.below = vec![below].into_store();
    }
    plan
}

/// Whether the plan's product needs no table, and so is faster than any linear map.
fn multiplies_polynomials(plan: &ElementPlan) -> bool {
    matches!(
        plan.product,
        Some(Product::Modular(_) | Product::PolynomialTower(_))
    )
}

/// The plan of a product by dense maps to a polynomial basis: the hub where that pays, or else the level's power basis.
fn mapped<'a>(level: &Level, find_hub: impl Fn() -> &'a Hub, binding: Binding) -> Mapped {
    let (m, ring) = (level.degree, &level.quotient);
    let with = |into: &Matrix, modulus: Option<&Bits>, back: &Matrix| Mapped {
        into: dense(into),
        modulus: modulus.map(|modulus| polynomial::prepared(modulus, binding)),
        back: dense(back),
        aes: aes_maps(level),
    };
    if m <= 64 {
        with(
            &level.to_power,
            None,
            &level.unreduced_to_coordinates(0, 2 * m - 1),
        )
    } else if m <= SPARSE_MODULUS_UP_TO {
        let hub = find_hub();
        with(&hub.to_hub, Some(&hub.modulus), &hub.from_hub)
    } else {
        with(&level.to_power, Some(ring.modulus()), &level.from_power)
    }
}
