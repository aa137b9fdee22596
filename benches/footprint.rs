//! Measures the stack and the tables that fields need, in KiB.
//!
//! `cargo bench --bench footprint`

use ext_basis::{Backend, Batch, BinaryField, Block, Field, Sliced, field};
use std::alloc::{GlobalAlloc, Layout, System};
use std::hint::black_box;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

static LIVE_BYTES: AtomicUsize = AtomicUsize::new(0);

#[global_allocator]
static COUNTING: Counting = Counting;

struct Counting;

// SAFETY: every call goes unchanged to the system's allocator.
unsafe impl GlobalAlloc for Counting {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        LIVE_BYTES.fetch_add(layout.size(), Relaxed);
        // SAFETY: the caller keeps the same contract.
        unsafe { System.alloc(layout) }
    }

    unsafe fn dealloc(&self, pointer: *mut u8, layout: Layout) {
        LIVE_BYTES.fetch_sub(layout.size(), Relaxed);
        // SAFETY: the caller keeps the same contract.
        unsafe { System.dealloc(pointer, layout) }
    }
}

/// The heap that `build` leaves in use.
fn kept<T>(build: impl FnOnce() -> T) -> usize {
    let before = LIVE_BYTES.load(Relaxed);
    drop(build());
    LIVE_BYTES.load(Relaxed) - before
}

/// How much of the stack below the caller has changed since the last call, which painted it.
#[inline(never)]
fn repaint() -> usize {
    const PAINT: u64 = 0x5a5a_1234_a5a5_4321;
    gf2_core::plan::with_stack::<32768, _>(|blocks| {
        // This function's own stack probes change one word in a page.
        let is_intact = |block: &&Block| block.0.iter().filter(|&&word| word != PAINT).count() <= 1;
        let used = blocks.len() - blocks.iter().take_while(is_intact).count();
        black_box(blocks).fill(Block([PAINT; 8]));
        used * size_of::<Block>()
    })
}

/// The deepest that `operation` goes on any back end, its result included.
fn stack<T>(operation: impl Fn() -> T) -> usize {
    let run: &dyn Fn() = &|| drop(black_box(operation()));
    let depth = |backend: Backend| {
        backend.force();
        repaint();
        black_box(run)();
        repaint()
    };
    Backend::variants().map(depth).max().unwrap_or(0)
}

fn row<F: BinaryField>() {
    let (a, batch) = (
        black_box(F::GENERATOR),
        &black_box(Batch::splat(&F::GENERATOR)),
    );
    let field = Field::new(F::NAME).expect("a declared field");
    let sizes = [
        kept(|| field.zero()),
        kept(|| <Sliced>::from_planes(&field, 0, &[])),
        stack(|| a * a),
        stack(|| a.invert_or_zero()),
        size_of::<Batch<F>>(),
        stack(|| batch * batch),
        stack(|| batch.invert_or_zero()),
    ];
    let cells = sizes.map(|bytes| format!(" {} |", bytes.div_ceil(1024)));
    println!("| `{}` |{}", F::NAME, cells.concat());
}

fn main() {
    macro_rules! rows {
        ($($name:literal),*) => {$({
            field!(F = $name);
            row::<F>();
        })*};
    }
    println!(
        "| field | element tables | batch tables | element `*` | element inverse | a `Batch` | batch `*` | batch inverse |"
    );
    println!("|---|---|---|---|---|---|---|---|");
    rows!(
        "poly:0x11b",
        "gnb:14:2/kummer",
        "gnb:163:4",
        "poly:233,74,0",
        "gnb:233:2",
        "poly:571,10,5,2,0",
        "gnb:571:10"
    );
}
