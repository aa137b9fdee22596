//! The `cfg`s among a declaration's attributes.

use crate::contents;
use proc_macro::{Delimiter, Group, TokenStream, TokenTree};

/// The attributes that are conditions, and the others.
pub(crate) fn split(attributes: TokenStream) -> (TokenStream, TokenStream) {
    let (mut conditions, mut others) = (TokenStream::new(), TokenStream::new());
    // An attribute is a `#` and its brackets.
    for attribute in Vec::from_iter(attributes).chunks_exact(2) {
        let body = Vec::from_iter(
            contents(attribute[1].clone())
                .into_iter()
                .flat_map(without_wrapper),
        );
        for (kept, are_conditions) in [(&mut conditions, true), (&mut others, false)] {
            if let Some(part) = part(&body, are_conditions) {
                kept.extend([
                    attribute[0].clone(),
                    Group::new(Delimiter::Bracket, part).into(),
                ]);
            }
        }
    }
    (conditions, others)
}

/// `macro_rules` passes an attribute on in invisible brackets.
fn without_wrapper(tree: TokenTree) -> TokenStream {
    match tree {
        TokenTree::Group(group) if group.delimiter() == Delimiter::None => group
            .stream()
            .into_iter()
            .flat_map(without_wrapper)
            .collect(),
        other => other.into(),
    }
}

/// What is left of an attribute with only its conditions, or with none. A `cfg_attr` may have both.
fn part(attribute: &[TokenTree], are_conditions: bool) -> Option<TokenStream> {
    let name = attribute.first()?.to_string();
    let [keyword, TokenTree::Group(arguments)] = attribute else {
        return (!are_conditions).then(|| attribute.iter().cloned().collect());
    };
    if name != "cfg_attr" {
        return ((name == "cfg") == are_conditions).then(|| attribute.iter().cloned().collect());
    }
    let arguments = Vec::from_iter(arguments.stream());
    let is_comma = |tree: &TokenTree| matches!(tree, TokenTree::Punct(mark) if *mark == ',');
    let (predicate, rest) = arguments.split_at(arguments.iter().position(is_comma)? + 1);
    let comma = &predicate[predicate.len() - 1];
    let kept: TokenStream = rest
        .split(is_comma)
        .filter_map(|inner| part(inner, are_conditions))
        .flat_map(|inner| inner.into_iter().chain([comma.clone()]))
        .collect();
    let arguments = predicate.iter().cloned().chain(kept.clone()).collect();
    (!kept.is_empty()).then(|| {
        [
            keyword.clone(),
            Group::new(Delimiter::Parenthesis, arguments).into(),
        ]
        .into_iter()
        .collect()
    })
}
