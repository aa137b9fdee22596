//! The sizes that the documentation promises.

use ext_basis::{
    AdditiveFft, Backend, Bulk, Element, Field, Form, Order, SlicedForm, Slices, Unit, VectorForm,
};
use memory::{Secrets, usage};

const KIB: usize = 1024;

/// Each field on every back end, since that decides a vector's layout and a slice's kernels.
fn fields(names: &str) -> impl Iterator<Item = Field> {
    let fields = names.split(' ').map(|name| Field::new(name).unwrap());
    fields.flat_map(|field| Backend::variants().map(move |backend| field.with_backend(backend)))
}

fn container<F: Form>(field: &Field, len: usize) -> Bulk<F> {
    Bulk::from_words(field, &Secrets::random().words(field.degree(), len)).unwrap()
}

/// The heap that a transform owns. The field outlives it, so the field's own tables do not count.
fn owned(fft: AdditiveFft) -> usize {
    usage(|| fft).freed
}

/// The heap that the first transform of a container adds to the transform's own.
fn added_by_first_use<F: Form>(field: &Field, size: usize) -> usize {
    let new = || AdditiveFft::new(field, size).unwrap();
    let (used, mut values) = (new(), Bulk::<F>::splat(&field.one(), size).unwrap());
    used.forward(&mut values, &field.one()).unwrap();
    owned(used) - owned(new())
}

#[test]
fn a_new_transform_has_small_tables() {
    for name in ["poly:0x11b", "ghash", "poly:607,105,0"] {
        let field = Field::new(name).unwrap();
        for k in [0, 1, 8, 20, 31]
            .into_iter()
            .filter(|&k| k <= field.degree())
        {
            let bytes = owned(AdditiveFft::new(&field, 1 << k).unwrap());
            let bound = k * (k + 1) * 8 * field.degree().div_ceil(64) + 8 * KIB;
            assert!(bytes <= bound, "{field}, 2^{k} points: {bytes} bytes");
        }
    }
}

#[test]
fn each_layout_adds_bounded_tables_to_a_transform() {
    for field in
        fields("poly:0x11b poly:16,12,3,1,0 gnb:14:2/kummer poly:64,4,3,1,0 ghash poly:607,105,0")
    {
        // From 2¹⁴ points on, every layout has all the layers that need tables.
        for size in [3, 10, 14].map(|k| 1 << field.degree().min(k)) {
            let added = [
                added_by_first_use::<SlicedForm>,
                added_by_first_use::<VectorForm>,
            ]
            .map(|added| added(&field, size));
            let bound = 700 * field.degree() + 64 * KIB;
            assert!(
                added.iter().all(|&bytes| bytes <= bound),
                "{field} on {}, {size} points: {added:?}",
                field.backend()
            );
        }
    }
}

#[test]
fn the_example_of_a_transforms_tables_is_true() {
    let bytes = added_by_first_use::<SlicedForm>(&"ghash".parse().unwrap(), 1024);
    assert_eq!(bytes.div_ceil(KIB), 121);
}

/// Every operation of containers that works in place and takes no divisor.
fn in_place<F: Form>(values: &mut Bulk<F>, other: &Bulk<F>, mask: &[u64]) {
    let factor = &other.get(0).unwrap();
    let results = [
        values.add_assign(other),
        values.mul_assign(other),
        values.assign_product(other, other),
        values.assign_square(other),
        values.assign_inverse(other),
        values.mul_add_assign(other, other),
        values.add_product_assign(other, other),
        values.add_scaled(factor, other),
        values.scale_assign(factor),
        values.mul_subfield_assign(other),
        values.select_assign(other, mask),
        values.horner_each_assign(std::slice::from_ref(factor)),
        values
            .view_mut(512..)
            .unwrap()
            .mul_assign(&other.view(512..).unwrap()),
    ];
    assert!(results.iter().all(Result::is_ok));
    values.square_assign();
    values.sqrt_assign();
    values.frobenius_assign(3);
    values.pow_assign(&[]);
    values.pow_vartime_assign([5]);
    values.invert_or_zero_assign();
    values.solve_or_zero_assign();
}

/// This also shows that the thread's scratch memory does not grow with the length.
#[test]
fn operations_in_place_need_no_more_memory_for_longer_containers() {
    fn peak<F: Form>(field: &Field, len: usize) -> usize {
        let (mut values, other) = (container::<F>(field, len), container(field, len));
        let mask = vec![1; len / 64];
        usage(|| in_place(&mut values, &other, &mask)).peak
    }
    for field in fields("poly:0x11b gnb:14:2/kummer ghash") {
        for peak in [peak::<SlicedForm>, peak::<VectorForm>] {
            // The first run builds the field's tables and the thread's scratch.
            let [_, short, long] = [1024, 1024, 8192].map(|len| peak(&field, len));
            assert_eq!(short, long, "{field} on {}", field.backend());
        }
    }
}

/// Every kernel of slices that gives back no element, and then those that do. It says what each group allocated.
fn kernels<U: Unit>(slices: &Slices<Element, U>, values: &[U], factor: &Element) -> [usize; 2] {
    let (out, prepared) = (&mut values.to_vec(), slices.prepare(factor).unwrap());
    let [matrix, polynomial] =
        [4, SLICE_LEN / 2].map(|count| &values[..values.len() / SLICE_LEN * count]);
    let scratch = &mut vec![0; ext_basis::polynomial_scratch_words(4096, SLICE_LEN)];
    let in_place = usage(|| {
        slices
            .matrix_mul(&mut out[..matrix.len()], matrix, matrix, [2, 2, 2], scratch)
            .unwrap();
        slices
            .matrix_invert(&mut out[..matrix.len()], matrix, 2, scratch)
            .unwrap();
        slices
            .polynomial_mul(out, polynomial, polynomial, scratch)
            .unwrap();
        slices
            .polynomial_interpolate(out, polynomial, polynomial, SLICE_LEN / 2, scratch)
            .unwrap();
        slices.add_assign(out, values).unwrap();
        slices.assign_product(out, values, values).unwrap();
        slices.mul_assign(out, values).unwrap();
        slices.scale_assign(out, factor).unwrap();
        slices.add_scaled(out, factor, values).unwrap();
        slices
            .assign_matrix_product(&mut [&mut *out], std::slice::from_ref(factor), &[values])
            .unwrap();
        slices.invert_or_zero_assign(out).unwrap();
        prepared.scale_assign(out).unwrap();
        prepared.add_scaled(out, values).unwrap();
    });
    let giving = usage(|| {
        slices.inner_product(out, values).unwrap();
        slices
            .inner_product_bits(values, &[5; SLICE_LEN / 64])
            .unwrap();
        slices.prepare(factor).unwrap();
    });
    [in_place.allocated, giving.allocated]
}

/// The elements in a slice: enough for whole steps of every kernel.
const SLICE_LEN: usize = 192;

#[test]
fn slices_need_no_heap_and_little_stack() {
    for field in fields(
        "poly:0x11b poly:16,12,3,1,0 gnb:14:2/kummer ghash gnb:233:2 poly:571,10,5,2,0 poly:607,105,0",
    ) {
        let values = container::<VectorForm>(&field, SLICE_LEN);
        let (words, bytes, factor) = (
            values.to_words(),
            values.to_bytes(Order::Fips),
            values.sum(),
        );
        let (of_words, of_bytes) = (field.word_slices(), field.byte_slices(Order::Fips));
        let run = || {
            [
                kernels(&of_words, &words, &factor),
                kernels(&of_bytes, &bytes, &factor),
            ]
        };
        // A thread that outgrows its stack ends the process, and is named in the message.
        let place = format!("{field} on {}", field.backend());
        let thread = std::thread::Builder::new()
            .name(place.clone())
            .stack_size(64 * KIB);
        let allocated = std::thread::scope(|scope| thread.spawn_scoped(scope, run).unwrap().join());
        for [in_place, giving] in allocated.unwrap() {
            assert_eq!((in_place, giving > 0), (0, field.degree() > 576), "{place}");
        }
    }
}

#[test]
fn a_declared_field_plans_nothing_at_run_time() {
    ext_basis::field!(F = "gnb:14:2/kummer");
    let field = usage(|| (F::field().degree(), F::field() == F::field()));
    assert_eq!(field.allocated, 0);
    // The thread keeps its scratch. After that, a vector of another type allocates only its blocks.
    ext_basis::field!(Longer = "gnb:26:2/kummer");
    ext_basis::Vector::from_elements(&[Longer::ONE]).unwrap();
    let vector = usage(|| ext_basis::Vector::from_elements(&[F::ONE; 8]).unwrap());
    assert!(vector.allocated <= 42 * 64, "{} bytes", vector.allocated);
}
