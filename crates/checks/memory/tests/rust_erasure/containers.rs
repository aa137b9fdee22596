//! Containers and their views.

use crate::elements::element;
use crate::maps::Maps;
use crate::watch::{Watch, members, methods, print, serialize, type_of};
use ext_basis::subtle::ConstantTimeEq;
use ext_basis::{Bulk, Element, Field, Form, Order, Sliced};
use serde::de::DeserializeSeed;
use zeroize::Zeroize;

/// More than an iterator converts at once, and more than one word of a mask.
const LEN: usize = 70;
const ORDER: Order = Order::Fips;

pub fn container<F: Form>(field: &Field, len: usize, watch: &mut Watch) -> Bulk<F> {
    Bulk::from_words(field, &watch.secrets.words(field.degree(), len)).unwrap()
}

/// [`LEN`] secrets in each form that a method takes.
struct Operands<F: Form> {
    other: Bulk<F>,
    lower: Bulk<F>,
    value: Element,
    elements: Vec<Element>,
    words: Vec<u64>,
    bytes: Vec<u8>,
    mask: Vec<u64>,
}

/// The methods and traits that a container shares with both views.
macro_rules! reading {
    ($watch:ident, $values:ident, $operands:ident) => {
        let Operands { other, lower, value, elements, words, bytes, mask } = &mut $operands;
        methods!($watch, $values:
            field(),
            len(),
            is_empty(),
            get(1).unwrap(),
            iter().last(),
            // An iterator that is dropped early still holds elements.
            iter().next(),
            view(1..).unwrap(),
            split_at(1).unwrap(),
            store(elements).unwrap(),
            store_words(words).unwrap(),
            store_bytes(ORDER, bytes).unwrap(),
            to_elements().leak(),
            to_words().leak(),
            to_bytes(ORDER).leak(),
            trace().leak(),
            is_zero().leak(),
            sum(),
            inner_product(other).unwrap(),
            inner_product_bits(mask).unwrap(),
            inner_product_subfield(lower).unwrap(),
            horner(value).unwrap(),
            horner_each(&elements[..2]).unwrap(),
            interleave(other).unwrap(),
            deinterleave().unwrap(),
            fold(value).unwrap(),
            mul_add(other, other).unwrap(),
            mul_subfield(lower).unwrap(),
            scale(value).unwrap(),
            select(other, mask).unwrap(),
            divide(other).unwrap(),
            invert(),
            invert_or_zero(),
            solve(),
            solve_or_zero(),
            square(),
            sqrt(),
            frobenius(3),
            pow(&mask[..1]),
            pow_vartime([5]),
        );
        let same = &$values;
        members!($watch, type_of(&$values) =>
            ConstantTimeEq: $values.ct_eq(same),
            PartialEq: $values == *same,
            Debug: print(format_args!("{same:?}")),
        );
    };
}

/// The methods that a container shares with a writable view.
macro_rules! writing {
    ($watch:ident, $values:ident, $operands:ident) => {
        let Operands { other, lower, value, elements, words, bytes, mask } = &$operands;
        methods!($watch, $values:
            view_mut(1..).unwrap(),
            split_at_mut(1).unwrap(),
            set(1, value).unwrap(),
            fill(value).unwrap(),
            assign(other).unwrap(),
            load(elements).unwrap(),
            load_words(words).unwrap(),
            load_bytes(bytes, ORDER).unwrap(),
            assign_product(other, other).unwrap(),
            assign_square(other).unwrap(),
            assign_inverse(other).unwrap(),
            assign_inverse_or_zero(other).unwrap(),
            add_assign(other).unwrap(),
            mul_assign(other).unwrap(),
            mul_add_assign(other, other).unwrap(),
            add_product_assign(other, other).unwrap(),
            add_scaled(value, other).unwrap(),
            scale_assign(value).unwrap(),
            mul_subfield_assign(lower).unwrap(),
            divide_assign(other).unwrap(),
            select_assign(other, mask).unwrap(),
            horner_each_assign(&elements[..2]).unwrap(),
            square_assign(),
            sqrt_assign(),
            frobenius_assign(3),
            pow_assign(&mask[..1]),
            pow_vartime_assign([5]),
            invert_assign(),
            invert_or_zero_assign(),
            solve_assign(),
            solve_or_zero_assign(),
        );
    };
}

pub fn operations<F: Form>(maps: &Maps, watch: &mut Watch) {
    let field = maps.embedding.target();
    let other = container::<F>(field, LEN, watch);
    let mut operands = Operands {
        lower: container(maps.embedding.source(), LEN, watch),
        value: element(field, watch),
        elements: other.to_elements(),
        words: other.to_words(),
        bytes: other.to_bytes(ORDER),
        mask: watch.secrets.words(64, LEN.div_ceil(64)),
        other,
    };
    let mut whole = container::<F>(field, LEN, watch);
    reading!(watch, whole, operands);
    writing!(watch, whole, operands);
    only_containers(&operands, watch);

    // A view that starts within a chunk works on a copy of its range.
    let mut longer = container::<F>(field, LEN + 2, watch);
    let view = longer.view(1..=LEN).unwrap();
    reading!(watch, view, operands);
    methods!(watch, view: to_container());
    members!(watch, "View" =>
        Add: (view + view + view).unwrap(),
        Sub: (view - operands.other.view(..).unwrap() - view).unwrap(),
        Mul: (view * view * view, view * &operands.value),
        Clone: Clone::clone(&view),
        Serialize: serialize(&view),
    );

    let mut view = longer.view_mut(1..=LEN).unwrap();
    reading!(watch, view, operands);
    writing!(watch, view, operands);
    methods!(watch, view: to_container());
}

fn only_containers<F: Form>(operands: &Operands<F>, watch: &mut Watch) {
    let Operands {
        other,
        lower,
        value,
        elements,
        words,
        bytes,
        ..
    } = operands;
    let (field, mut values) = (other.field(), other.clone());
    let json = serde_json::to_string(&other.view(..2).unwrap()).unwrap();
    let sliced = Sliced::from_words(field, words).unwrap();
    members!(watch, "Bulk" =>
        new: Bulk::<F>::new(field, elements).unwrap(),
        from_words: Bulk::<F>::from_words(field, words).unwrap(),
        from_bytes: Bulk::<F>::from_bytes(field, bytes, ORDER).unwrap(),
        from_planes: <Sliced>::from_planes(field, LEN, sliced.planes()).unwrap(),
        splat: Bulk::<F>::splat(value, LEN).unwrap(),
        embed: Bulk::<F>::embed(field, lower).unwrap(),
        seed: Bulk::<F>::seed(field).deserialize(&mut serde_json::Deserializer::from_str(&json)).unwrap(),
        Add: (other + other + other.clone()).unwrap(),
        Sub: (other - &values - other.clone()).unwrap(),
        Mul: (other * other * other.clone(), other * value),
        AddAssign: { let mut sum = other + other; sum += other },
        SubAssign: { let mut sum = other + other; sum -= other },
        MulAssign: { let mut sum = other + other; sum *= other },
        Clone: values.clone_from(other),
        Serialize: serialize(other),
    );
    methods!(watch, sliced: planes());
    // Each way to grow must outgrow the container's memory, in chunks of up to 512 elements.
    let full = container::<F>(field, 512, watch);
    members!(watch, "Bulk" =>
        push: full.clone().push(value).unwrap(),
        extend: full.clone().extend(elements).unwrap(),
        extend_from: full.clone().extend_from(other).unwrap(),
        truncate: full.clone().truncate(0),
    );
    methods!(watch, values: fold_assign(value).unwrap(), truncate(3));
    members!(watch, "Bulk" => Zeroize: values.zeroize());
}
