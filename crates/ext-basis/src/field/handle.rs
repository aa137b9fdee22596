//! [`Field`]: a handle on either kind of field.

#[cfg(feature = "std")]
use super::named::{Named, Twin};
use crate::encoding::Codec;
use crate::layouts::{LayoutKind, VectorLayout};
use crate::{Backend, Error};
use core::{fmt, hash};
#[cfg(feature = "std")]
use std::sync::Arc;

/// GF(2^m) with a basis, as a value. Clones are cheap, and share their tables.
///
/// `Field::new` parses a name at run time, which needs the feature `std`. The `field()` of a [`field!`](crate::field)
/// type costs nothing, and needs only `alloc`.
///
/// A name is a base and any number of steps, up to degree 4096:
///
/// | base | meaning |
/// |---|---|
/// | `gnb:N[:T]` | the Gaussian normal basis of type T, by default the least |
/// | `normal:MODULUS[:ELEMENT]` | the normal basis that ELEMENT generates modulo MODULUS |
/// | `normal:N` | the lightest normal basis known |
/// | `poly:MODULUS` | a polynomial basis; MODULUS is `163,7,6,3,0`, `0x11b` or `x^4+x+1` |
/// | `aes`, `ghash` | short for `poly:8,4,3,1,0` and `poly:128,7,2,1,0` |
/// | `wiedemann:M`, `binius:M` | the tower of Binius and Plonky3, for M a power of two |
/// | `M` | the library's pick for GF(2^M) |
///
/// | step | adjoins |
/// |---|---|
/// | `/as[:C]` | y² = y + C |
/// | `/kummer[:C]` | y³ = C |
/// | `/witt`, `/witt:paper` | a Witt vector of length 2, for degree 4 |
/// | `/ext:y^2+0x2*y+0x80` | a root of any monic irreducible polynomial |
/// | `/basis:V0,V1,…` | nothing, but bit i becomes the coefficient of Vi |
///
/// Two fields are equal if their resolved names are. The tables for each form of values are built
/// when its first value is.
///
/// ```
/// use ext_basis::{Field, Order};
///
/// let field: Field = "gnb:14:2/kummer".parse()?;
/// let a = field.from_hex("0x30b7ed4d57d", Order::Native)?;
/// assert_eq!((&a * a.invert_vartime()?)?, field.one());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone)]
#[doc(alias("GF", "GaloisField", "FiniteField"))]
pub struct Field(Source);

/// The two kinds of field, each with the back end that the handle was given, if any. Outside the enum, that would make every
/// `Element` a word longer.
#[derive(Clone)]
enum Source {
    Declared(Option<Backend>, &'static Declared),
    #[cfg(feature = "std")]
    Named(Option<Backend>, Arc<Named>),
}

/// A field that `field!` declared, as a constant.
///
/// A type has several of these, which differ in their layouts. The one that its `field()` gives has none, and a
/// container swaps that for one with the layouts that it can take. So a program links only the layouts that it uses.
pub(crate) struct Declared {
    pub(crate) name: &'static str,
    pub(crate) codec: Codec,
    /// Indexed by [`LayoutKind`].
    pub(crate) layouts: [Option<&'static dyn VectorLayout>; LayoutKind::COUNT],
    /// Where the same field is kept once its name has been parsed, for the methods that need its mathematics.
    #[cfg(feature = "std")]
    pub(crate) twin: fn() -> &'static Twin,
}

impl Field {
    #[inline]
    pub(crate) const fn declared(declared: &'static Declared) -> Self {
        Self(Source::Declared(None, declared))
    }

    #[inline]
    fn own_backend(&self) -> Option<Backend> {
        match self.0 {
            Source::Declared(backend, _) => backend,
            #[cfg(feature = "std")]
            Source::Named(backend, _) => backend,
        }
    }

    #[inline]
    fn with_own_backend(self, backend: Option<Backend>) -> Self {
        Self(match self.0 {
            Source::Declared(_, declared) => Source::Declared(backend, declared),
            #[cfg(feature = "std")]
            Source::Named(_, named) => Source::Named(backend, named),
        })
    }

    /// The address of what this handle refers to. Handles with the same address are equal.
    #[inline]
    fn address(&self) -> *const () {
        match &self.0 {
            Source::Declared(_, declared) => core::ptr::from_ref(*declared).cast(),
            #[cfg(feature = "std")]
            Source::Named(_, named) => Arc::as_ptr(named).cast(),
        }
    }

    /// The field `other`, on the back end of this one.
    #[inline]
    pub(crate) fn on_same_backend(&self, other: Self) -> Self {
        other.with_own_backend(self.own_backend())
    }

    /// The resolved name, which spells out what the library picked and parses to this field.
    #[inline]
    pub fn name(&self) -> &str {
        match &self.0 {
            Source::Declared(_, declared) => declared.name,
            #[cfg(feature = "std")]
            Source::Named(_, named) => &named.tower.name,
        }
    }

    /// The degree m over GF(2).
    #[inline]
    pub fn degree(&self) -> usize {
        self.codec().degree
    }

    /// The same field, whose values compute on `backend` whatever [`Backend::active`] is.
    /// An operation runs on the back end of its first operand.
    #[must_use]
    pub fn with_backend(&self, backend: Backend) -> Self {
        self.clone().with_own_backend(Some(backend))
    }

    /// The back end that this field's values compute on.
    #[inline]
    pub fn backend(&self) -> Backend {
        self.own_backend().unwrap_or_else(Backend::active)
    }

    #[inline]
    pub(crate) fn codec(&self) -> Codec {
        match &self.0 {
            Source::Declared(_, declared) => declared.codec,
            #[cfg(feature = "std")]
            Source::Named(_, named) => named.codec,
        }
    }

    /// The words in an element.
    #[inline]
    pub(crate) fn words(&self) -> usize {
        self.degree().div_ceil(64)
    }

    /// A layout that this handle has been given, or for which a plan has been made. This method never makes a plan, so
    /// that containers do not link the planner.
    #[inline(always)]
    pub(crate) fn layout(&self, kind: LayoutKind) -> Option<&dyn VectorLayout> {
        match &self.0 {
            Source::Declared(_, declared) => declared.layouts[kind as usize],
            #[cfg(feature = "std")]
            Source::Named(_, named) => named.planned_layout(kind),
        }
    }

    #[inline]
    pub(crate) fn check_same(&self, other: &Self) -> Result<(), Error> {
        if self == other {
            Ok(())
        } else {
            Err(Error::FieldMismatch.between([self.name(), other.name()]))
        }
    }

    /// Refuses a field that is not a level of this tower.
    pub(crate) fn check_level(&self, lower: &Self) -> Result<(), Error> {
        if super::levels::is_level_of(lower.name(), self.name()) {
            Ok(())
        } else {
            Err(Error::NotSubfield.between([lower.name(), self.name()]))
        }
    }
}

#[cfg(feature = "std")]
impl Field {
    pub(crate) fn from_named(named: Arc<Named>) -> Self {
        Self(Source::Named(None, named))
    }

    /// The field's mathematics and its run-time plans. For a declared field, the first call parses its name. Whatever
    /// calls this links the parser.
    #[inline]
    pub(crate) fn named(&self) -> &Arc<Named> {
        match &self.0 {
            Source::Named(_, named) => named,
            Source::Declared(_, declared) => declared.named(),
        }
    }
}

#[cfg(feature = "std")]
impl Declared {
    /// This is not inlined, so that the operations of run-time elements stay short.
    #[inline(never)]
    fn named(&self) -> &Arc<Named> {
        (self.twin)().get(self.name)
    }
}

impl PartialEq for Field {
    #[inline]
    fn eq(&self, other: &Self) -> bool {
        // Most comparisons are of a field with its own clone, and every operation makes one.
        #[cold]
        fn have_one_name(a: &Field, b: &Field) -> bool {
            a.name() == b.name()
        }
        self.address() == other.address() || have_one_name(self, other)
    }
}

impl Eq for Field {}

impl hash::Hash for Field {
    fn hash<H: hash::Hasher>(&self, state: &mut H) {
        self.name().hash(state);
    }
}

/// The resolved name.
impl fmt::Display for Field {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

impl fmt::Debug for Field {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Field").field(&self.name()).finish()
    }
}
