//! Fast, constant-time arithmetic in binary fields GF(2^m): normal bases, polynomial bases, and
//! the Artin-Schreier, Witt and Kummer extensions of T. Ezome and M. Sall, *On finite field
//! arithmetic in characteristic 2*.
//!
//! One string names a field with its basis. Declare it at compile time, or parse it at run time:
//!
//! ```
//! ext_basis::field!(Gf42 = "gnb:14:2/kummer");
//! let (a, b) = (Gf42::GENERATOR, Gf42::from_words([0x2a])?);
//! let c = a * b + a.square();
//!
//! let field: ext_basis::Field = "gnb:14:2/kummer".parse()?;
//! let (a, b) = (field.generator(), field.from_words(&[0x2a])?);
//! assert_eq!((&a * &b + a.square())?.as_words(), c.as_words());
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! An operation has the same name and the same result on every form of values. One value is a [`Gf`] or an
//! [`Element`], or for long computations a [`Scalar`]. Many are bit planes in a [`Batch`] or a [`Sliced`], or a
//! [`Vector`] in the CPU's best layout.
//!
//! [`Slices`] works in place on your own arrays and byte buffers, with no heap, also on matrices and polynomials.
//! [`AdditiveFft`] transforms
//! those and containers, and an [`Embedding`] mixes a field with its subfields.
//!
//! An algorithm over [`Arithmetic`] runs on `Gf`, `Scalar` and `Batch`, which need no heap.
//! [`Sliced`], [`Vector`] and [`Isomorphism`] take either kind of element. The SIMD kernels are
//! chosen at run time: see [`Backend`].
//!
//! # Features
//!
//! - `alloc`: containers, their views and the FFT, for [`field!`] types.
//! - `std` (default): also all that is named at run time. It compiles every kernel, which makes a cold build longer.
//! - `fields`: the ready-made types in `fields`.
//! - `rayon`: long containers, long transforms and exhaustive searches use all cores.
//! - `ff`, `rand_core`, `serde`, `zeroize`: those crates' traits.
#![cfg_attr(not(feature = "std"), no_std)]
#![forbid(unsafe_code)]

#[cfg(feature = "alloc")]
extern crate alloc;

mod algorithms;
#[cfg(feature = "alloc")]
mod bulk;
mod encoding;
mod error;
#[cfg(feature = "alloc")]
mod fft;
mod field;
mod fixed;
mod layouts;
#[cfg(feature = "std")]
mod maps;
#[cfg(feature = "std")]
mod runtime;
#[cfg(feature = "std")]
pub mod search;
mod slices;

#[cfg(feature = "alloc")]
pub use bulk::{
    Bulk, Form, Sliced, SlicedForm, Values, ValuesMut, Vector, VectorForm, View, ViewMut,
};
pub use encoding::Order;
pub use error::Error;
#[cfg(feature = "alloc")]
pub use fft::AdditiveFft;
pub use field::element::FieldElement;
#[cfg(feature = "alloc")]
pub use field::handle::Field;
#[cfg(feature = "fields")]
pub use fixed::fields;
pub use fixed::{Accumulator, Arithmetic, Batch, BinaryField, Gf, Scalar};
pub use gf2_core::{Backend, Block, Error as BackendError, cyclic};
#[cfg(feature = "std")]
pub use maps::{Embedding, Isomorphism};
#[cfg(feature = "std")]
pub use runtime::{Element, NameError, Table};
#[cfg(feature = "alloc")]
pub use slices::PreparedMatrix;
pub use slices::{Prepared, Slices, Unit, matrix_scratch_words, polynomial_scratch_words};
pub use subtle;

/// What the macros expand to. Not a stable interface.
#[doc(hidden)]
pub mod __private {
    core::cfg_select! {
        feature = "std" => { pub use ext_basis_macros::declare_with_std as declare; }
        feature = "alloc" => { pub use ext_basis_macros::declare_with_alloc as declare; }
        _ => { pub use ext_basis_macros::declare_without_heap as declare; }
    }
    pub use gf2_core::__with_family as with_family;

    pub mod prelude {
        pub use crate::algorithms::kernels::{ElementSpec, Facts};
        #[cfg(feature = "std")]
        pub use crate::field::named::Twin;
        pub use crate::fixed::{FitsIn, Holds, Spec, VectorPlans, splat_planes};
        pub use crate::layouts::{BytePlanes, Limbs};
        pub use core::option::Option::{self, None, Some};
        pub use gf2_core::plan::{
            Absent, AesMaps, ByteModulus, Call, Chain, ChainStep, Constant, Cyclic, CyclicTower,
            Factor, FactorTable, FourWords, Halves, InBasis, InnerProduct, Interpreted,
            InverseTable, Karatsuba, Kind, Lazy, LimbModulus, LinearMap, LinearOperations, Map,
            Mapped, ModularSquare, Modulus, OnStack, Op, PlanePlan, PolynomialTower, Program,
            Region, Remainder, Rows, ScaledSum, Shared, SlicedLevel, SlicedPlan, SlicedRun,
            Specialised, Squarings, Store, Sums, TwoHalves,
        };
        pub use gf2_core::sliced::{routine::*, shared};
        pub use gf2_core::{Block, Dense, Sparse};
    }

    /// The value of `constant!`. This runs in a constant, where a panic is a compile error.
    pub const fn expect_constant<T: Copy>(result: Result<T, crate::Error>) -> T {
        match result {
            Ok(value) => value,
            Err(crate::Error::ExcessBits { .. }) => {
                panic!("the value has bits at or above the field's degree")
            }
            Err(crate::Error::LengthMismatch { .. }) => {
                panic!("this order needs two digits for every byte")
            }
            Err(_) => panic!("the text is not hexadecimal"),
        }
    }
}
