//! The types of `field!`. Their operations are generic, and so are compiled anew for each field.

use crate::watch::{Watch, hash, members, methods, print, serialize, type_of};
use crate::{Long, Short, slices};
use ext_basis::{
    Accumulator, Arithmetic, Batch, BinaryField, Isomorphism, Order, Scalar, Slices, Vector,
};
use rand_core::SeedableRng;
use rand_xoshiro::Xoshiro256PlusPlus;

const ORDER: Order = Order::Fips;

fn element<F: BinaryField>(watch: &mut Watch) -> F {
    F::from_words(&watch.secrets.words(F::DEGREE, 1)).unwrap()
}

fn rng() -> Xoshiro256PlusPlus {
    Xoshiro256PlusPlus::seed_from_u64(1)
}

/// The inherent methods that all three forms have.
macro_rules! any_form {
    ($watch:ident, $a:ident) => {
        let exponent = &$watch.secrets.words(64, 1);
        methods!($watch, $a:
            square(),
            sqrt(),
            frobenius(3),
            pow(exponent),
            pow_vartime([5]),
            invert(),
            invert_or_zero(),
            divide(&$a),
            trace(),
            solve(),
            solve_or_zero(),
            is_zero(),
            mul_subfield(&$a),
        );
        members!($watch, type_of(&$a) => powers: $a.powers().nth(2));
        arithmetic($a, $watch);
    };
}

/// What an element and a scalar have, and a batch has not.
macro_rules! single_value {
    ($watch:ident, $a:ident: $type:ty) => {
        let (text, json) = ($a.to_string(), serde_json::to_string(&$a).unwrap());
        methods!($watch, $a: select(&$a, 1.into()));
        members!($watch, type_of(&$a) =>
            embed: <$type>::embed(&$a),
            random: <$type>::random(&mut rng()),
            try_random: <$type>::try_random(&mut rng()),
            Field: <$type as ff::Field>::sqrt_ratio(&$a, &$a),
            Hash: hash(&$a),
            Display: print(format_args!("{}", $a)),
            FromStr: text.parse::<$type>().unwrap(),
            Serialize: serialize(&$a),
            Deserialize: serde_json::from_str::<$type>(&json).unwrap(),
        );
    };
}

/// A macro, since no bound gives a generic function the inherent methods of an element.
macro_rules! in_field {
    ($watch:ident, $field:ty, $map:ident) => {{
        let a = element::<$field>($watch);
        let (mut bytes, text) = (a.to_bytes(ORDER), a.to_hex(ORDER));
        any_form!($watch, a);
        single_value!($watch, a: $field);
        methods!($watch, a:
            as_words(),
            mul_generator(),
            write_bytes(ORDER, &mut bytes).unwrap(),
            to_bytes(ORDER).leak(),
            to_hex(ORDER).leak(),
        );
        members!($watch, "Gf" =>
            from_words: <$field>::from_words(*a.as_words()).unwrap(),
            from_bytes: <$field>::from_bytes(&bytes, ORDER).unwrap(),
            from_hex: <$field>::from_hex(&text, ORDER).unwrap(),
            coefficients: a.coefficients::<$field, 1>(),
            from_coefficients: <$field>::from_coefficients(&[a]),
            from_u128: <$field>::from_u128(a.as_words()[0].into()).unwrap(),
            From: <$field>::from(a.as_words()[0]),
        );
        binary_field(a, $watch);

        let scalar = Scalar::new(&a);
        any_form!($watch, scalar);
        single_value!($watch, scalar: Scalar<$field>);
        methods!($watch, scalar: to_element());
        members!($watch, "Scalar" =>
            new: Scalar::new(&a),
            From: <$field>::from(Scalar::from(a)),
            Arithmetic: Arithmetic::get(&scalar, 0),
        );
        accumulator(scalar, $watch);

        let batch = Batch::splat(&a);
        any_form!($watch, batch);
        batches(a, $map, $watch);
        many_values(a, $watch);

        let (values, mut json) = (Vector::splat(&a, 9).unwrap(), Vec::new());
        serde_json::to_writer(&mut json, &values).unwrap();
        members!($watch, "Bulk" =>
            Mul: (&values * a).unwrap(),
            Deserialize: serde_json::from_slice::<Vector<$field>>(&json).unwrap(),
        );
    }};
}

pub fn operations(
    short: &Isomorphism<Short, Short>,
    long: &Isomorphism<Long, Long>,
    watch: &mut Watch,
) {
    in_field!(watch, Short, short);
    in_field!(watch, Long, long);
}

/// The operators and the methods of [`Arithmetic`].
fn arithmetic<T: Arithmetic>(a: T, watch: &mut Watch) {
    let (mut out, b, element) = (a, a.square(), a.get(0).unwrap());
    let exponent = &watch.secrets.words(64, 1);
    members!(watch, type_of(&a) =>
        Add: a + b,
        Sub: a - b,
        Mul: a * b,
        Div: a / b,
        Neg: -a,
        AddAssign: out += b,
        SubAssign: out -= b,
        MulAssign: out *= b,
        Sum: [a, b].iter().sum::<T>(),
        Product: [a, b].iter().product::<T>(),
        Clone: Clone::clone(&a),
        Default: T::default(),
        PartialEq: a == b,
        ConstantTimeEq: a.ct_eq(&b),
        ConditionallySelectable: T::conditional_select(&a, &b, 1.into()),
        Debug: print(format_args!("{a:?}")),
    );
    members!(watch, "Arithmetic" =>
        splat: T::splat(&element),
        from_fn: T::from_fn(|_| element),
        mask_from_fn: T::mask_from_fn(|_| 1.into()),
        random: T::random(&mut rng()),
        get: a.get(0),
        select: a.select(&b, a.trace()),
        square: a.square(),
        mul_generator: a.mul_generator(),
        sqrt: a.sqrt(),
        frobenius: a.frobenius(3),
        pow: a.pow(exponent),
        pow_vartime: a.pow_vartime([5]),
        powers: a.powers().nth(2),
        invert: a.invert(),
        invert_or_zero: a.invert_or_zero(),
        divide: a.divide(&b),
        trace: a.trace(),
        solve: a.solve(),
        solve_or_zero: a.solve_or_zero(),
        is_zero: a.is_zero(),
    );
}

fn binary_field<F: BinaryField>(a: F, watch: &mut Watch) {
    let (mut bytes, text, exponent) = (
        a.to_bytes(ORDER),
        a.to_hex(ORDER),
        &watch.secrets.words(64, 1),
    );
    members!(watch, "Gf" => BinaryField: F::embed(&a));
    members!(watch, "BinaryField" =>
        as_words: a.as_words(),
        from_words: F::from_words(a.as_words()).unwrap(),
        from_bytes: F::from_bytes(&bytes, ORDER).unwrap(),
        from_hex: F::from_hex(&text, ORDER).unwrap(),
        write_bytes: a.write_bytes(ORDER, &mut bytes).unwrap(),
        to_bytes: a.to_bytes(ORDER).leak(),
        to_hex: a.to_hex(ORDER).leak(),
        embed: F::embed(&a),
        mul_subfield: a.mul_subfield(&a),
        select: BinaryField::select(&a, &a, 1.into()),
        square: BinaryField::square(&a),
        sqrt: BinaryField::sqrt(&a),
        frobenius: BinaryField::frobenius(&a, 3),
        pow: BinaryField::pow(&a, exponent),
        invert: BinaryField::invert(&a),
        invert_or_zero: BinaryField::invert_or_zero(&a),
        divide: BinaryField::divide(&a, &a),
        trace: BinaryField::trace(&a),
        solve: BinaryField::solve(&a),
        solve_or_zero: BinaryField::solve_or_zero(&a),
        is_zero: BinaryField::is_zero(&a),
    );
}

fn accumulator<F: BinaryField>(a: Scalar<F>, watch: &mut Watch) {
    let mut sum = Accumulator::<F>::default();
    methods!(watch, sum: add_product(&a, &a), total());
    members!(watch, "Accumulator" =>
        AddAssign: sum += a,
        AddAssign: sum += sum,
        Clone: Clone::clone(&sum),
        Default: Accumulator::<F>::default(),
        Debug: print(format_args!("{sum:?}")),
    );
}

fn batches<F: BinaryField>(a: F, map: &Isomorphism<F, F>, watch: &mut Watch) {
    let (mut out, other, mut elements) = (Batch::splat(&a), &Batch::splat(&a), vec![a; 512]);
    methods!(watch, out:
        store(&mut elements).unwrap(),
        get(1).unwrap(),
        planes(),
        planes_mut(),
        select(other, &other.trace()),
        assign_product(other, other),
        assign_square(other),
        assign_inverse(other),
        assign_inverse_or_zero(other),
        sum(),
        inner_product(other),
        horner(&a),
    );
    members!(watch, "Batch" =>
        new: Batch::new(&elements).unwrap(),
        splat: Batch::splat(&a),
        embed: Batch::<F>::embed(other),
        Mul: other * a,
        MulAssign: out *= a,
        Arithmetic: Arithmetic::get(other, 0),
    );
    methods!(watch, map: apply_batch(other));
}

/// What slices and containers do only with elements of a `field!` type.
fn many_values<F: BinaryField>(a: F, watch: &mut Watch) {
    let (elements, bytes) = (Slices::<F>::of_elements(), Slices::<F, u8>::of_bytes(ORDER));
    let (values, encoded) = (
        &mut [a; slices::LEN],
        &mut a.to_bytes(ORDER).repeat(slices::LEN),
    );
    slices::kernels(elements, values, &a, watch);
    methods!(watch, elements: assign_converted(values, &bytes, encoded).unwrap());
    methods!(watch, bytes: convert_assign(encoded, &bytes).unwrap());

    // These elements have no memory of their own, so they lie in the iterator's.
    let mut vector = Vector::new(&F::field(), values).unwrap();
    methods!(watch, vector: iter().next(), iter().last());
    members!(watch, "Bulk" => from_elements: Vector::from_elements(values).unwrap(), AddAssign: vector += a, MulAssign: vector *= a);
    let mut view = vector.view_mut(1..).unwrap();
    members!(watch, "ViewMut" => AddAssign: view += a, MulAssign: view *= a);
}
