//! No memory that held a secret is given back without being cleared.

use extbasis::*;
use std::alloc::{GlobalAlloc, Layout, System};
use std::ptr::null_mut;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

/// In a polynomial basis, elements with every coordinate set look like this in every layout.
const SECRET: [u8; 16] = [0xff; 16];

static EXPOSED: AtomicUsize = AtomicUsize::new(0);

struct Inspector;

// SAFETY: the system's allocator does the work.
unsafe impl GlobalAlloc for Inspector {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        // SAFETY: the caller's promise. The memory starts as zeros, so that all of it can be read later.
        unsafe { System.alloc_zeroed(layout) }
    }

    unsafe fn dealloc(&self, memory: *mut u8, layout: Layout) {
        // SAFETY: by the caller's promise, `alloc` gave these bytes.
        let bytes = unsafe { std::slice::from_raw_parts(memory, layout.size()) };
        EXPOSED.fetch_add(bytes.as_chunks().0.contains(&SECRET).into(), Relaxed);
        // SAFETY: the caller's promise.
        unsafe { System.dealloc(memory, layout) }
    }
}

#[global_allocator]
static ALLOCATOR: Inspector = Inspector;

/// How many blocks that hold the secret `work` frees. It runs twice, since building a field's tables frees many
/// ones that are public.
fn exposed(work: impl Fn()) -> usize {
    work();
    EXPOSED.store(0, Relaxed);
    work();
    EXPOSED.load(Relaxed)
}

/// One test, since the allocator belongs to the whole process.
#[test]
fn replaced_and_regrown_buffers_are_cleared() {
    const COUNT: usize = 600;
    let (secrets, small) = (vec![!0u64; 2 * COUNT], [2, 0]);
    assert_eq!(exposed(|| drop(std::hint::black_box(secrets.clone()))), 1);

    let field: ext_basis::Field = "ghash".parse().unwrap();
    let resize = || {
        let mut vector = ext_basis::Vector::from_words(&field, &secrets).unwrap();
        vector.extend_from(&vector.clone()).unwrap();
        vector.view_mut(3..900).unwrap().square_assign();
        vector.truncate(5);
        vector = (&vector + &vector).unwrap();
        assert_eq!(vector.sum(), field.zero());
    };
    assert_eq!(exposed(resize), 0);

    let (mut f, mut v) = (null_mut(), null_mut());
    // SAFETY: the handles are live, and each buffer has the length passed with it.
    unsafe {
        assert_eq!(
            ext_basis_field_new(&mut f, c"ghash".as_ptr(), null_mut(), 0),
            EXT_BASIS_OK
        );
        assert_eq!(ext_basis_vector_new(&mut v, f, COUNT), EXT_BASIS_OK);
        let replace = || {
            let (load, mut out) = (
                || ext_basis_vector_load(v, secrets.as_ptr(), 2 * COUNT),
                [0; 2 * COUNT],
            );
            let statuses = [
                load(),
                ext_basis_vector_splat(v, small.as_ptr(), 2),
                load(),
                ext_basis_vector_mul_subfield(v, v),
                load(),
                ext_basis_vector_add(v, v),
                ext_basis_frobenius(f, out.as_mut_ptr(), secrets.as_ptr(), 2 * COUNT, 0),
            ];
            assert_eq!(statuses, [EXT_BASIS_OK; 7]);
        };
        assert_eq!(exposed(replace), 0);
        ext_basis_vector_free(v);
        ext_basis_field_free(f);
    }
}
