//! A plan for single values as types, one for each kernel. The user's crate then compiles just the
//! kernels that it calls, each over its own constant plan.

use crate::emit::{Emit, Items};
use gf2_core::plan::{
    ElementPlan, FourWords, Inverse, LazyScalars, LinearMap, MOST_UNROLLED_WORDS, ModularSquare,
    Modulus, PolynomialTower, Product, Remainder, ScalarPlan, Square, TwoHalves,
};

const ABSENT: &str = "p::Absent";

/// Declares a type that implements `Constant` for `plan`, and gives its name.
pub(crate) fn constant(items: &mut Items, plan_type: &str, plan: &dyn Emit) -> String {
    let (name, plan) = (items.fresh_name("Plan"), plan.emit(items));
    items.source += &format!(
        "#[doc(hidden)] pub enum {name} {{}}
        impl p::Constant for {name} {{
            type Plan = p::{plan_type};
            const PLAN: &'static Self::Plan = &{plan};
        }}"
    );
    name
}

/// The operation of a kernel on polynomials of `bits` bits, with operands and a result of so many words.
fn specialised(
    items: &mut Items,
    plan_type: &str,
    plan: &dyn Emit,
    bits: usize,
    [from, to]: [usize; 2],
) -> String {
    let words = Some(bits.div_ceil(64))
        .filter(|&words| words <= MOST_UNROLLED_WORDS)
        .unwrap_or(0);
    format!(
        "p::Specialised<{}, {words}, {from}, {to}>",
        constant(items, plan_type, plan)
    )
}

fn tower<const IS_SQUARE: bool>(
    items: &mut Items,
    plan: &PolynomialTower<IS_SQUARE>,
    words: usize,
) -> String {
    let (coefficients, products, scaled) =
        (plan.plain.len(), plan.factors.len(), plan.scaled.len());
    // A bound of zero would stand for a loop.
    let plan_type = format!(
        "PolynomialTower<{IS_SQUARE}, {coefficients}, {products}, {}>",
        scaled.max(1)
    );
    specialised(items, &plan_type, plan, plan.modulus.degree, [words; 2])
}

fn modular_product(items: &mut Items, modulus: &Modulus) -> String {
    // This modulus reduces by carry-less products too, so the multiplier bounds its speed.
    if modulus.degree == 256 && modulus.tail.words.len() == 1 {
        return format!(
            "p::Specialised<{}, 0, 4, 4>",
            constant(items, "FourWords", &FourWords(modulus.clone()))
        );
    }
    specialised(
        items,
        "Modulus",
        modulus,
        modulus.degree,
        [modulus.degree.div_ceil(64); 2],
    )
}

fn linear(items: &mut Items, map: Option<&LinearMap>) -> String {
    match map {
        None => ABSENT.into(),
        Some(LinearMap::Dense(table)) if let (bits @ ..=128, ..) = table.parts() => {
            specialised(items, "Dense", table, bits, [bits.div_ceil(64); 2])
        }
        Some(map) => format!("p::Shared<{}>", constant(items, "LinearMap", map)),
    }
}

/// Declares a type that implements `ElementSpec` for `plan`, and gives its name. `scalars` is the
/// field's scalar form, if this is the top of a tower, with the name of its type.
fn element_spec(
    items: &mut Items,
    plan: &ElementPlan,
    scalars: Option<(&ScalarPlan, &str)>,
) -> String {
    let (degree, words) = (plan.degree, plan.degree.div_ceil(64));
    let product = match &plan.product {
        None => ABSENT.into(),
        Some(Product::Modular(plan)) => modular_product(items, plan),
        Some(Product::Mapped(plan)) => specialised(items, "Mapped", plan, degree, [words; 2]),
        Some(Product::Halves(plan)) => specialised(items, "Halves", plan, degree, [words; 2]),
        Some(Product::Cyclic(plan)) => specialised(items, "Cyclic", plan, degree, [words; 2]),
        Some(Product::CyclicTower(plan)) => specialised(
            items,
            "CyclicTower",
            plan,
            plan.base.short.parts().0,
            [words; 2],
        ),
        Some(Product::PolynomialTower(plan)) => tower(items, plan, words),
    };
    let square = match &plan.square {
        None => ABSENT.into(),
        Some(Square::Modular(plan)) => {
            specialised(items, "ModularSquare", plan, degree, [words; 2])
        }
        Some(Square::PolynomialTower(plan)) => tower(items, plan, words),
        Some(Square::Linear(map)) => linear(items, Some(map)),
    };
    let inverse = match &plan.inverse {
        None => ABSENT.into(),
        Some(Inverse::Chain(plan)) => specialised(items, "Chain", plan, degree, [words; 2]),
        Some(Inverse::Table(plan)) => specialised(items, "InverseTable", plan, degree, [words; 2]),
    };
    let [sqrt, solve, scale] =
        [&plan.sqrt, &plan.solve, &plan.scale].map(|map| linear(items, map.as_ref()));
    let into = linear(
        items,
        scalars.and_then(|(scalars, _)| scalars.into.as_ref()),
    );
    let back = linear(
        items,
        scalars.and_then(|(scalars, _)| scalars.back.as_ref()),
    );
    let below = plan
        .below
        .first()
        .map_or("Self".into(), |below| element_spec(items, below, None));
    let scalars = scalars.map_or("Self", |(_, name)| name);
    let [tail, constant, one, trace] =
        [plan.tail(), &plan.constant, &plan.one, &plan.trace].map(|words| words.emit(items));
    let (name, kind, runs) = (
        items.fresh_name("Elements"),
        plan.kind.emit(items),
        plan.runs[..].emit(items),
    );
    let (scratch, goes_through_scalars) = (plan.scratch, !plan.scalars.is_empty());
    let inverts_by_rotations = plan.inverts_by_rotations;
    items.source += &format!(
        "#[doc(hidden)] pub enum {name} {{}}
        impl p::ElementSpec for {name} {{
            const FACTS: p::Facts<'static> = p::Facts {{
                degree: {degree},
                kind: {kind},
                runs: {runs},
                tail: {tail},
                constant: {constant},
                one: {one},
                trace: {trace},
                scratch: {scratch},
                goes_through_scalars: {goes_through_scalars},
                inverts_by_rotations: {inverts_by_rotations},
            }};
            type Product = {product};
            type Square = {square};
            type Inverse = {inverse};
            type Sqrt = {sqrt};
            type Solve = {solve};
            type Scale = {scale};
            type IntoScalars = {into};
            type FromScalars = {back};
            type Below = {below};
            type Scalars = {scalars};
        }}"
    );
    name
}

/// The product, the square, the unreduced product and the remainder, on polynomials modulo `modulus`.
fn modular_operations(items: &mut Items, modulus: &Modulus) -> [String; 4] {
    let (degree, words) = (modulus.degree, modulus.degree.div_ceil(64));
    [
        modular_product(items, modulus),
        specialised(
            items,
            "ModularSquare",
            &ModularSquare(modulus.clone()),
            degree,
            [words; 2],
        ),
        specialised(items, "Modulus", modulus, degree, [words, 2 * words]),
        specialised(
            items,
            "Remainder",
            &Remainder(modulus.clone()),
            degree,
            [2 * words, words],
        ),
    ]
}

/// [`modular_operations`] for scalars of two halves, which are each reduced by `modulus`.
fn operations_on_halves(items: &mut Items, modulus: &Modulus) -> [String; 4] {
    let terms = || modulus.tail.terms.clone();
    let product = constant(
        items,
        "TwoHalves<false>",
        &TwoHalves::<false> { terms: terms() },
    );
    let square = constant(
        items,
        "TwoHalves<true>",
        &TwoHalves::<true> { terms: terms() },
    );
    [
        (&product, 4, 4),
        (&square, 4, 4),
        (&product, 4, 8),
        (&product, 8, 4),
    ]
    .map(|(plan, from, to)| format!("p::Specialised<{plan}, 0, {from}, {to}>"))
}

/// The items of `Spec` that concern single values.
pub(crate) fn associated_items(
    items: &mut Items,
    elements: &ElementPlan,
    (scalars, lazy): (&ScalarPlan, Option<&LazyScalars>),
) -> String {
    let [product, square, unreduced, remainder] = match (lazy, &scalars.plan.product) {
        (Some(lazy), _) if lazy.form.has_halves => operations_on_halves(items, &lazy.modulus),
        (Some(lazy), _) => modular_operations(items, &lazy.modulus),
        (None, Some(Product::Modular(modulus))) => {
            let [.., unreduced, remainder] = modular_operations(items, modulus);
            [ABSENT.into(), ABSENT.into(), unreduced, remainder]
        }
        (None, _) => unreachable!("packed scalars are in a polynomial basis"),
    };
    let lazy = lazy.map_or("p::None".into(), |lazy| {
        format!("p::Some(&{})", lazy.form.emit(items))
    });
    let scalar_spec = scalars
        .into
        .is_some()
        .then(|| element_spec(items, &scalars.plan, None));
    let elements = element_spec(
        items,
        elements,
        scalar_spec.as_deref().map(|name| (scalars, name)),
    );
    format!(
        "type Elements = {elements};
        const LAZY: p::Option<&'static p::Lazy> = {lazy};
        type LazyProduct = {product};
        type LazySquare = {square};
        type UnreducedProduct = {unreduced};
        type Remainder = {remainder};"
    )
}
