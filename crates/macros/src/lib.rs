//! Internal to `ext-basis`: its `field!` macro. Nothing here is a stable interface.
#![forbid(unsafe_code)]

mod emit;

use emit::Emit;
use ext_basis_model::resolve;
use ext_basis_model::tower::Tower;
use proc_macro::{Delimiter, Group, Ident, Span, TokenStream, TokenTree};

/// Declares a field type. Its input is five groups: the path of `ext_basis`, the attributes, the
/// visibility, the type's name and the field's.
#[proc_macro]
pub fn declare(input: TokenStream) -> TokenStream {
    let groups: Vec<TokenStream> = input.into_iter().map(contents).collect();
    let [path, attributes, visibility, type_name, literal] = &groups[..] else {
        return compile_error("use `ext_basis::field!`", Span::call_site());
    };
    let literal = literal.clone().into_iter().flat_map(contents).next();
    let span = literal
        .as_ref()
        .map_or_else(Span::call_site, TokenTree::span);
    let text = literal
        .map(|literal| literal.to_string())
        .unwrap_or_default();
    let tower = match resolve::tower(
        text.trim_start_matches("r\"")
            .trim_start_matches("r#")
            .trim_matches(['"', '#']),
    ) {
        Ok(tower) => tower,
        Err(error) => return compile_error(&error.to_string(), span),
    };
    let source = declaration(&tower, type_name.to_string().trim_start_matches("r#"));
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

fn declaration(tower: &Tower, type_name: &str) -> String {
    let (top, name, sliced) = (tower.top(), &tower.name, ext_basis_compiler::sliced(tower));
    let (degree, words, scratch) = (top.degree, top.degree.div_ceil(64), sliced.scratch);
    let is_normal = tower.is_normal_basis();
    let (one, generator) = (top.one.to_words(words), top.generator.to_words(words));
    let (packed, sliced) = (ext_basis_compiler::elements(tower).emit(), sliced.emit());
    let spec = format!("__{type_name}Spec");
    format!(
        "__ATTRIBUTES __VISIBILITY type __TYPE = __PATH::Gf<{spec}, {words}>;
        #[doc(hidden)]
        #[allow(non_camel_case_types)]
        __VISIBILITY enum {spec} {{}}
        #[allow(long_running_const_eval)]
        const _: () = {{
            use __PATH::__private::{{Spec, prelude as p}};
            static PACKED: p::ElementPlan = {packed};
            static SLICED: p::SlicedPlan = {sliced};
            impl Spec for {spec} {{
                const NAME: &'static str = {name:?};
                const DEGREE: usize = {degree};
                const IS_NORMAL: bool = {is_normal};
                const ONE: &'static [u64] = &{one:?};
                const GENERATOR: &'static [u64] = &{generator:?};
                type PlaneArray = [p::Block; {degree}];
                type Scratch = p::Stack<{scratch}>;
                #[inline]
                fn elements() -> &'static p::ElementPlan {{ &PACKED }}
                #[inline]
                fn sliced() -> &'static p::SlicedPlan {{ &SLICED }}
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
