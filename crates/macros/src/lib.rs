//! Internal to `ext-basis`: its `field!` macro. Nothing here is a stable interface.
#![forbid(unsafe_code)]

mod conditions;
mod elements;
mod emit;
mod layouts;
mod routines;

use emit::Items;
use ext_basis_circuit::Family;
use ext_basis_compiler::{self as compiler, Binding};
use ext_basis_model::resolve;
use ext_basis_model::tower::Tower;
use layouts::Heap;
use proc_macro::{Delimiter, Group, Ident, Span, TokenStream, TokenTree};
use std::sync::OnceLock;

/// `field!`, where `ext-basis` has neither `alloc` nor `std`. A macro cannot see another crate's features, so that crate
/// picks one of these three.
#[proc_macro]
pub fn declare_without_heap(input: TokenStream) -> TokenStream {
    declare(input, Heap::None)
}

/// `field!`, where `ext-basis` has `alloc` but not `std`.
#[proc_macro]
pub fn declare_with_alloc(input: TokenStream) -> TokenStream {
    declare(input, Heap::Alloc)
}

/// `field!`, where `ext-basis` has `std`.
#[proc_macro]
pub fn declare_with_std(input: TokenStream) -> TokenStream {
    declare(input, Heap::Std)
}

/// Declares a field type. The input is six groups: the target's family of routines, the path of `ext_basis`, the
/// attributes, the visibility, the type's name and the field's.
fn declare(input: TokenStream, heap: Heap) -> TokenStream {
    let groups: Vec<TokenStream> = input.into_iter().map(contents).collect();
    let [family, path, attributes, visibility, type_name, literal] = &groups[..] else {
        return compile_error("use `ext_basis::field!`", Span::call_site());
    };
    // Under a condition, all the items come and go together, and a field that is left out is never planned.
    let (conditions, others) = conditions::split(attributes.clone());
    if !conditions.is_empty() {
        let arguments = [family, path, &others, visibility, type_name, literal]
            .map(|part| TokenTree::from(Group::new(Delimiter::Parenthesis, part.clone())));
        let call = "__CONDITIONS __PATH::__private::declare! { __ARGUMENTS }"
            .parse()
            .expect("these are tokens");
        return substitute(
            call,
            &[
                ("__CONDITIONS", &conditions),
                ("__PATH", path),
                ("__ARGUMENTS", &arguments.into_iter().collect()),
            ],
        );
    }
    let literal = literal.clone().into_iter().flat_map(contents).next();
    let span = literal
        .as_ref()
        .map_or_else(Span::call_site, TokenTree::span);
    let Some(Ok(name)) = literal.map(|literal| litrs::StringLit::parse(literal.to_string())) else {
        return compile_error(
            "the name of a field must be a string, such as \"gnb:233:2\"",
            span,
        );
    };
    let tower = match resolve::tower(name.value()) {
        Ok(tower) => tower,
        Err(error) => return compile_error(&error.to_string(), span),
    };
    let Some(family) = Family::from_name(&family.to_string()) else {
        return compile_error("use `ext_basis::field!`", Span::call_site());
    };
    let source = declaration(
        &tower,
        family,
        heap,
        type_name.to_string().trim_start_matches("r#"),
    );
    let substitutions = [
        ("__PATH", path),
        ("__ATTRIBUTES", attributes),
        ("__VISIBILITY", visibility),
        ("__TYPE", type_name),
    ];
    substitute(
        source
            .parse()
            .expect("the emitted source has balanced tokens"),
        &substitutions,
    )
}

fn declaration(tower: &Tower, family: Family, heap: Heap, type_name: &str) -> String {
    let (top, name, hub) = (tower.top(), &tower.name, OnceLock::new());
    let (degree, words) = (top.degree, top.degree.div_ceil(64));
    let elements = compiler::elements(tower, &hub, Binding::Constant);
    let (scalars, lazy) = compiler::scalars(tower, &hub, &elements);
    let generator = top.generator.to_words(words);
    let mut scalar_generator = match (&scalars.into, hub.get()) {
        (Some(_), Some(hub)) => hub.to_hub.apply(&top.generator).to_words(words),
        _ => generator.clone(),
    };
    if let Some(lazy) = &lazy {
        lazy.form
            .unpack(&scalar_generator.clone(), &mut scalar_generator);
    }
    let (mut items, mut printer) = (Items::default(), routines::Printer::new(family, degree));
    let single_values =
        elements::associated_items(&mut items, &elements, (&scalars, lazy.as_ref()));
    let (sliced, sum) = (
        compiler::sliced(tower, &hub, &mut printer),
        compiler::sliced_sum(degree, &mut printer),
    );
    let [product, square, sum] = [
        (&sliced.top().product, false),
        (&sliced.top().square, false),
        (&sum, true),
    ]
    .map(|(program, is_sum)| routines::on_stack(&mut items, program, is_sum));
    let planes = match heap {
        Heap::None => gf2_core::plan::PlanePlan { sliced, maps: None },
        Heap::Alloc | Heap::Std => compiler::with_addend(sliced, tower, &hub, &mut printer),
    };
    let scratch = planes.sliced.scratch;
    let layouts = layouts::constants(&mut items, &mut printer, (tower, &hub), &planes, heap);
    let spec = format!("__{type_name}Spec");
    let mut items = items.source + &printer.source.text;
    for bits in [8, 16, 32, 64, 128] {
        for (marker, holds) in [("Holds", degree >= bits), ("FitsIn", degree <= bits)] {
            if holds {
                items += &format!("impl p::{marker}<u{bits}> for {spec} {{}}");
            }
        }
    }
    format!(
        "__ATTRIBUTES __VISIBILITY type __TYPE = __PATH::Gf<{spec}, {words}>;
        #[doc(hidden)]
        __VISIBILITY enum {spec} {{}}
        #[allow(long_running_const_eval)]
        const _: () = {{
            use __PATH::__private::prelude as p;
            {items}
            impl p::Spec for {spec} {{
                const NAME: &'static str = {name:?};
                const DEGREE: usize = {degree};
                const GENERATOR: &'static [u64] = &{generator:?};
                const SCALAR_GENERATOR: Self::Words = {scalar_generator:?};
                const BATCH_OF_ONES: Self::PlaneArray = p::splat_planes(<Self::Elements as p::ElementSpec>::FACTS.one);
                type Words = [u64; {words}];
                type UnreducedWords = [u64; 2 * {words}];
                type PlaneArray = [p::Block; {degree}];
                type Scratch = [p::Block; {scratch}];
                type BatchProduct = {product};
                type BatchSquare = {square};
                type BatchSum = {sum};
                {single_values}
                {layouts}
            }}
        }};"
    )
}

fn contents(tree: TokenTree) -> TokenStream {
    match tree {
        TokenTree::Group(group) => group.stream(),
        other => other.into(),
    }
}

/// Puts the caller's own tokens, with their spans, in place of the placeholders. None is in brackets.
fn substitute(source: TokenStream, substitutions: &[(&str, &TokenStream)]) -> TokenStream {
    let replace = |tree: TokenTree| match &tree {
        TokenTree::Ident(ident) => {
            let name = ident.to_string();
            let found = substitutions
                .iter()
                .find(|(placeholder, _)| *placeholder == name);
            found.map_or_else(|| tree.into(), |(_, tokens)| (*tokens).clone())
        }
        TokenTree::Group(group) if group.delimiter() == Delimiter::Brace => TokenTree::from(
            Group::new(Delimiter::Brace, substitute(group.stream(), substitutions)),
        )
        .into(),
        _ => TokenStream::from(tree),
    };
    source.into_iter().map(replace).collect()
}

fn compile_error(message: &str, span: Span) -> TokenStream {
    let call: TokenStream = format!("!{{{message:?}}}")
        .parse()
        .expect("a quoted string is a token");
    let tokens = std::iter::once(Ident::new("compile_error", span).into()).chain(call);
    let respan = |mut token: TokenTree| {
        token.set_span(span);
        token
    };
    tokens.map(respan).collect()
}
