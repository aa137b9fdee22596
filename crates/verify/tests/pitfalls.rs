//! Faults that users of other binary-field libraries have reported, each as a test of its kind,
//! on elements, bit-sliced batches and vectors, on every back end.

use ext_basis::{
    Backend, Block, Bulk, Element, Error, Field, Form, Order, Sliced, SlicedForm, Vector,
    VectorForm,
};
use verify::{Reference, Sample};

/// Degrees at and beside word boundaries, each in a polynomial basis and in another kind.
const BOUNDARIES: &str =
    "poly:8,4,3,1,0 gnb:2:1/witt normal:8,4,3,1,0:0xc0 poly:16,5,3,1,0 gnb:4:1/witt
    poly:32,7,3,2,0 normal:32 poly:63,1,0 gnb:63 poly:64,4,3,1,0 normal:64 poly:65,18,0 gnb:65:2
    poly:127,1,0 gnb:127 poly:128,7,2,1,0 normal:128 poly:129,5,0 gnb:129";

fn fields(names: &str) -> impl Iterator<Item = Field> {
    names.split_whitespace().map(|name| name.parse().unwrap())
}

fn on_every_backend(field: &Field) -> impl Iterator<Item = Field> {
    Backend::variants().map(|backend| field.with_backend(backend))
}

/// Zero, one, all ones, and each coordinate at a word's or the field's end.
fn edges(field: &Field) -> Vec<Vec<u64>> {
    let degree = field.degree();
    let with_bits = |test: &dyn Fn(usize) -> bool| {
        let mut words = vec![0; degree.div_ceil(64)];
        (0..degree).for_each(|i| words[i / 64] |= u64::from(test(i)) << (i % 64));
        words
    };
    let mut edges = vec![
        field.one().as_words().to_vec(),
        with_bits(&|_| true),
        with_bits(&|_| false),
    ];
    edges.extend([0, 1, 62, 63, 64, 127, degree - 1].map(|bit| with_bits(&|i| i == bit % degree)));
    edges
}

/// Asserts that an expression takes `$inputs` to `$expected`, in each form on each back end.
macro_rules! assert_maps {
    ($field:expr, $inputs:expr, |$x:ident| $body:expr, $expected:expr) => {{
        let (inputs, expected): (Vec<u64>, Vec<u64>) = ($inputs.concat(), $expected.concat());
        for field in on_every_backend(&$field) {
            let context = format!("{} in {field} on {}", stringify!($body), field.backend());
            let elements = inputs
                .chunks(field.degree().div_ceil(64))
                .map(|x| field.from_words(x).unwrap());
            let found: Vec<u64> = elements.flat_map(|$x| $body.as_words().to_vec()).collect();
            assert_eq!(found, expected, "elements: {context}");
            let $x = Sliced::from_words(&field, &inputs).unwrap();
            assert_eq!($body.to_words(), expected, "sliced: {context}");
            let $x = Vector::from_words(&field, &inputs).unwrap();
            assert_eq!($body.to_words(), expected, "vector: {context}");
        }
    }};
}

fn assert_traces(field: &Field, inputs: &[Vec<u64>], expected: &[bool]) {
    let mask = [expected
        .iter()
        .rfold(0, |mask, &bit| mask << 1 | u64::from(bit))];
    for field in on_every_backend(field) {
        let trace = |words: &Vec<u64>| bool::from(field.from_words(words).unwrap().trace());
        assert_eq!(
            inputs.iter().map(trace).collect::<Vec<_>>(),
            expected,
            "{field}"
        );
        assert_eq!(
            Sliced::from_words(&field, &inputs.concat())
                .unwrap()
                .trace(),
            mask,
            "{field}"
        );
        assert_eq!(
            Vector::from_words(&field, &inputs.concat())
                .unwrap()
                .trace(),
            mask,
            "{field}"
        );
    }
}

fn check_every_operation(sample: &Sample) {
    Backend::variants().for_each(|backend| sample.check(backend).unwrap());
}

#[test]
fn inverse_of_one_trace_and_shifts_at_word_boundaries() {
    for field in fields(BOUNDARIES) {
        let (reference, m) = (Reference::new(field.name()).unwrap(), field.degree());
        let (one, inputs) = ([reference.one()], edges(&field));
        assert_maps!(field, one, |x| x.invert().unwrap(), one);
        let traces: Vec<bool> = inputs.iter().map(|x| reference.trace(x)).collect();
        assert_traces(&field, &inputs, &traces);
        for k in [0, 1, 63, 64, 65, m - 1, m, m + 1, usize::MAX] {
            let images: Vec<_> = inputs.iter().map(|x| reference.frobenius(x, k)).collect();
            assert_maps!(field, inputs, |x| x.frobenius(k), images);
        }
    }
}

#[test]
fn overflow_checks_are_on() {
    let overflows = std::panic::catch_unwind(|| std::hint::black_box(u8::MAX) + 1).is_err();
    assert!(overflows || !cfg!(debug_assertions));
}

#[test]
fn degenerate_and_reducible_moduli_are_refused() {
    // Zero, one, x, a square, and products with no small factor or with factors of equal degree.
    for modulus in [
        "0x0",
        "0x1",
        "0",
        "0x2",
        "8,4,0",
        "256,246,144,9,0",
        "6,5,4,3,2,1,0",
    ] {
        for base in ["poly", "normal"] {
            assert!(
                Field::new(&format!("{base}:{modulus}")).is_err(),
                "{base}:{modulus}"
            );
        }
    }
    for name in ["0", "gnb:0", "gnb:0:1", "gnb:4:0", "0/as", "poly:", ""] {
        assert!(Field::new(name).is_err(), "{name}");
    }
    let message = Field::new("poly:256,246,144,9,0").unwrap_err().to_string();
    assert!(message.contains("reducible"), "{message}");
}

#[test]
fn dense_moduli_work_in_every_operation() {
    let names =
        "poly:4,3,2,1,0 poly:4,3,2,1,0/as:0x2 poly:0x1fffffffffffffff poly:0x7ffffffffffffffff
        poly:191,190,188,184,176,160,128,64,63,62,60,56,48,32,0";
    for field in fields(names) {
        check_every_operation(&Sample::random(&field, 3, 20, 1).unwrap());
    }
}

#[test]
fn fields_of_one_degree_live_together_across_threads() {
    // The threads also race to build each field's tables.
    let cases: Vec<(Field, u64)> = fields("poly:0x11b poly:0x11d").zip([0xe5, 0xe3]).collect();
    let start = std::sync::Barrier::new(4);
    std::thread::scope(|scope| {
        for thread in 0..4 {
            let (cases, start) = (&cases, &start);
            scope.spawn(move || {
                start.wait();
                for (field, product) in cases.iter().cycle().skip(thread).take(40) {
                    let two = field.from_words(&[0x02]).unwrap();
                    assert_maps!(field, [[0xff]], |x| x.times(&two), [[*product]]);
                }
            });
        }
    });
}

/// A product by one element, spelled alike in every form.
trait Times {
    fn times(&self, factor: &Element) -> Self;
}

impl Times for Element {
    fn times(&self, factor: &Element) -> Self {
        (self * factor).unwrap()
    }
}

impl<F: Form> Times for Bulk<F> {
    fn times(&self, factor: &Element) -> Self {
        (self * Self::splat(factor, self.len()).unwrap()).unwrap()
    }
}

#[test]
fn bits_at_or_above_the_degree_are_refused() {
    let is_excess = |error| matches!(error, Some(Error::ExcessBits { .. }));
    for field in fields(BOUNDARIES) {
        let (m, size) = (field.degree(), field.degree().div_ceil(64));
        for order in [Order::Native, Order::Fips] {
            for bit in [m, m + 1, m + 64, 5000] {
                let text = format!("{:x}{}", 1 << (bit % 4), "0".repeat(bit / 4));
                assert!(
                    is_excess(field.from_hex(&text, order).err()),
                    "{field}: {bit}"
                );
            }
        }
        for order in [Order::Native, Order::Fips, Order::Ghash, Order::Polyval] {
            let ones = field.from_bytes(&vec![0xff; m.div_ceil(8)], order);
            assert_eq!(is_excess(ones.err()), m % 8 != 0, "{field}");
        }
        for bit in m..64 * size {
            let mut words = vec![0; 3 * size];
            words[size + bit / 64] = 1 << (bit % 64);
            assert!(is_excess(field.from_words(&words[size..2 * size]).err()));
            for field in on_every_backend(&field) {
                assert!(is_excess(Sliced::from_words(&field, &words).err()));
                assert!(is_excess(Vector::from_words(&field, &words).err()));
            }
        }
    }
}

#[test]
fn impossible_operations_fail_and_zero_to_the_zero_is_one() {
    fn in_container<F: Form>(field: &Field, unsolvable: &Element) {
        // One bad element, last among good ones, fails the whole.
        let ending_in = |filler: Element, last: &Element| {
            let mut elements = vec![filler; 64];
            elements.push(last.clone());
            Bulk::<F>::new(field, &elements).unwrap()
        };
        let divisors = ending_in(field.one(), &field.zero());
        assert!(divisors.invert().into_option().is_none());
        assert!(divisors.divide(&divisors).unwrap().into_option().is_none());
        assert!(
            ending_in(field.zero(), unsolvable)
                .solve()
                .into_option()
                .is_none()
        );
    }
    for field in fields(BOUNDARIES) {
        let (zero, one) = (
            [field.zero().as_words().to_vec()],
            [field.one().as_words().to_vec()],
        );
        assert_maps!(field, zero, |x| x.pow(&[]), one);
        assert_maps!(field, zero, |x| x.pow(&[0, 0]), one);
        assert_maps!(field, zero, |x| x.pow(&edges(x.field())[1]), zero);
        let reference = Reference::new(field.name()).unwrap();
        let unit = |i: usize| {
            field.from_hex(
                &format!("{:x}{}", 1 << (i % 4), "0".repeat(i / 4)),
                Order::Native,
            )
        };
        let mut units = (0..field.degree()).rev().map(|i| unit(i).unwrap());
        let unsolvable = units.find(|x| reference.trace(x.as_words())).unwrap();
        for field in on_every_backend(&field) {
            let unsolvable = field.from_words(unsolvable.as_words()).unwrap();
            assert_eq!(unsolvable.solve_vartime(), Err(Error::NoSolution));
            assert_eq!(field.zero().invert_vartime(), Err(Error::DivisionByZero));
            assert_eq!(
                field.zero().divide_vartime(&field.zero()),
                Err(Error::DivisionByZero)
            );
            in_container::<SlicedForm>(&field, &unsolvable);
            in_container::<VectorForm>(&field, &unsolvable);
        }
    }
    assert!(Error::NoSolution.to_string().contains("trace 1"));
    assert!(
        Error::DivisionByZero
            .to_string()
            .contains("division by zero")
    );
}

#[test]
fn unused_lanes_never_reach_a_result() {
    fn in_container<F: Form>(field: &Field, len: usize) {
        let (zero, one) = (field.zero(), field.one());
        let zeros = Bulk::<F>::splat(&zero, len).unwrap();
        let ones = Bulk::<F>::new(field, &vec![one.clone(); len]).unwrap();
        // Each of these would put a one in an unused lane.
        for found in [
            Bulk::splat(&one, len).unwrap(),
            zeros.pow(&[0]),
            zeros.horner_each(std::slice::from_ref(&one)).unwrap(),
            zeros.select(&ones, &vec![!0; len.div_ceil(64)]).unwrap(),
            ones.invert()
                .expect("the zeros in unused lanes are no elements"),
        ] {
            let parity = if len % 2 == 1 { &one } else { &zero };
            assert_eq!((&found, &found.sum()), (&ones, parity), "{field}: {len}");
            assert_eq!(found.get(len), None);
        }
        assert_eq!(
            zeros
                .is_zero()
                .iter()
                .map(|word| word.count_ones() as usize)
                .sum::<usize>(),
            len
        );
    }
    for len in [0, 1, 63, 65, 511, 513] {
        for field in fields("poly:0x11b gnb:5:2/witt gnb:65:2") {
            check_every_operation(&Sample::random(&field, 2, len, 2).unwrap());
            for field in on_every_backend(&field) {
                in_container::<SlicedForm>(&field, len);
                in_container::<VectorForm>(&field, len);
                let planes = vec![Block::ONES; len.div_ceil(Block::BITS) * field.degree()];
                let all_ones = field.from_words(&edges(&field)[1]).unwrap();
                assert_eq!(
                    Sliced::from_planes(&field, len, &planes),
                    Sliced::splat(&all_ones, len)
                );
            }
        }
    }
}

#[test]
fn named_fields() {
    let data: serde_json::Value =
        serde_json::from_str(include_str!("../data/named-fields.json")).unwrap();
    let cases = data["fields"].as_array().unwrap();
    assert!(cases.len() > 20);
    for case in cases {
        let field: Field = case["field"].as_str().unwrap().parse().unwrap();
        let element = |key: &str| {
            field
                .from_hex(case[key].as_str().unwrap(), Order::Native)
                .unwrap()
        };
        let words = |key| [element(key).as_words().to_vec()];
        assert_eq!(case["degree"], field.degree());
        assert_eq!(field.one(), element("one"));
        assert_maps!(
            field,
            words("a"),
            |a| a.times(&element("b")),
            words("product")
        );
        assert_maps!(field, words("a"), |a| a.square(), words("a_squared"));
        assert_maps!(
            field,
            words("a"),
            |a| a.invert().unwrap(),
            words("a_inverse")
        );
        assert_traces(&field, &words("a"), &[case["a_trace"] == 1]);
    }
}
