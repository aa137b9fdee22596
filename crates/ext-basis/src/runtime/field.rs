//! A field parsed from its name.

use super::orders::Group;
use crate::algorithms::elements::Elements;
use crate::algorithms::kernels::Planned;
use crate::encoding::Codec;
use crate::{Backend, Error, error::clash};
use ext_basis_compiler::{Binding, InnerProduct, PlanePlan, SharedRoutines, VectorPlan};
use ext_basis_model::iso::Hub;
use ext_basis_model::resolve;
use ext_basis_model::tower::Tower;
use gf2_core::plan::{ByteModulus, ElementPlan, LimbModulus, SlicePlan};
use std::collections::BTreeMap;
use std::sync::{Arc, Mutex, OnceLock, PoisonError};
use std::{fmt, hash, str::FromStr};

/// GF(2^m) with a basis, named at run time. Clones are cheap, and share their tables.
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
pub struct Field {
    shared: Arc<Shared>,
    backend: Option<Backend>,
}

struct Shared {
    tower: Tower,
    codec: Codec,
    sliced_cost: u64,
    elements: OnceLock<ElementPlan>,
    own_planes: OnceLock<PlanePlan>,
    hub_planes: OnceLock<PlanePlan>,
    sliced_inner_product: OnceLock<Option<InnerProduct>>,
    hub: OnceLock<Hub>,
    limbs: OnceLock<Option<VectorPlan<LimbModulus>>>,
    bytes: OnceLock<Option<VectorPlan<ByteModulus>>>,
    slices: OnceLock<SlicePlan>,
    group: OnceLock<Group>,
}

impl Field {
    /// Builds the field with this name.
    ///
    /// # Errors
    /// If the name is malformed, beyond a limit, or names no field.
    pub fn new(name: &str) -> Result<Self, NameError> {
        resolve::tower(name)
            .map(Self::from_tower)
            .map_err(NameError)
    }

    pub(crate) fn from_tower(tower: Tower) -> Self {
        let is_normal = tower.is_normal_basis();
        let shared = Shared {
            codec: Codec {
                degree: tower.top().degree,
                is_normal,
            },
            sliced_cost: ext_basis_model::cost::of_tower(&tower),
            tower,
            elements: OnceLock::new(),
            own_planes: OnceLock::new(),
            hub_planes: OnceLock::new(),
            sliced_inner_product: OnceLock::new(),
            hub: OnceLock::new(),
            limbs: OnceLock::new(),
            bytes: OnceLock::new(),
            slices: OnceLock::new(),
            group: OnceLock::new(),
        };
        Self {
            shared: Arc::new(shared),
            backend: None,
        }
    }

    /// The one run-time twin of a compile-time field.
    pub(crate) fn declared(name: &'static str) -> Self {
        static TWINS: Mutex<BTreeMap<&str, Field>> = Mutex::new(BTreeMap::new());
        let mut twins = TWINS.lock().unwrap_or_else(PoisonError::into_inner);
        twins
            .entry(name)
            .or_insert_with(|| Self::new(name).expect("`field!` accepted the name"))
            .clone()
    }

    /// The resolved name, which spells out what the library picked and parses to this field.
    pub fn name(&self) -> &str {
        &self.shared.tower.name
    }

    /// The degree m over GF(2).
    pub fn degree(&self) -> usize {
        self.shared.codec.degree
    }

    /// The field before the last step, or `None` if there is no step.
    pub fn below(&self) -> Option<Self> {
        self.tower().below().map(|tower| self.related(tower))
    }

    /// The field before any step.
    pub fn base(&self) -> Self {
        if self.name().contains('/') {
            self.related(self.tower().bottom().up_to(0))
        } else {
            self.clone()
        }
    }

    fn related(&self, tower: Tower) -> Self {
        Self {
            backend: self.backend,
            ..Self::from_tower(tower)
        }
    }

    /// The same field, whose values compute on `backend` whatever [`Backend::active`] is.
    /// An operation runs on the back end of its first operand.
    #[must_use]
    pub fn with_backend(&self, backend: Backend) -> Self {
        Self {
            shared: self.shared.clone(),
            backend: Some(backend),
        }
    }

    /// The back end that this field's values compute on.
    #[inline]
    pub fn backend(&self) -> Backend {
        self.backend.unwrap_or_else(Backend::active)
    }

    #[inline]
    pub(crate) fn check_same(&self, other: &Self) -> Result<(), Error> {
        if self == other {
            Ok(())
        } else {
            Err(clash::remember(
                Error::FieldMismatch,
                [self.name(), other.name()],
            ))
        }
    }

    pub(crate) fn check_level(&self, lower: &Self) -> Result<(), Error> {
        if crate::field::levels::is_level_of(lower.name(), self.name()) {
            Ok(())
        } else {
            Err(clash::remember(
                Error::NotSubfield,
                [lower.name(), self.name()],
            ))
        }
    }

    /// The words in an element.
    #[inline]
    pub(crate) fn words(&self) -> usize {
        self.degree().div_ceil(64)
    }

    pub(crate) fn codec(&self) -> Codec {
        self.shared.codec
    }

    pub(crate) fn tower(&self) -> &Tower {
        &self.shared.tower
    }

    pub(crate) fn sliced_cost(&self) -> u64 {
        self.shared.sliced_cost
    }

    #[inline]
    pub(crate) fn elements(&self) -> Elements<Planned<'_>> {
        self.elements_on(self.backend())
    }

    #[inline]
    pub(crate) fn elements_on(&self, backend: Backend) -> Elements<Planned<'_>> {
        let Shared {
            elements,
            tower,
            hub,
            ..
        } = &*self.shared;
        let plan =
            elements.get_or_init(|| ext_basis_compiler::elements(tower, hub, Binding::RunTime));
        Elements(Planned { backend, plan })
    }

    #[inline]
    pub(crate) fn own_planes(&self) -> &PlanePlan {
        let plan =
            || ext_basis_compiler::own_planes(self.tower(), &self.shared.hub, &mut routines());
        self.shared.own_planes.get_or_init(plan)
    }

    #[inline]
    pub(crate) fn hub_planes(&self) -> &PlanePlan {
        let plan =
            || ext_basis_compiler::hub_planes(self.tower().top(), self.hub(), &mut routines());
        self.shared.hub_planes.get_or_init(plan)
    }

    pub(crate) fn sliced_inner_product(&self) -> Option<&InnerProduct> {
        let sliced = &self.own_planes().sliced;
        let plan = || {
            ext_basis_compiler::sliced_inner_product(
                self.tower(),
                sliced,
                &self.shared.hub,
                &mut routines(),
            )
        };
        self.shared.sliced_inner_product.get_or_init(plan).as_ref()
    }

    pub(super) fn group(&self) -> Result<&Group, Error> {
        Group::check_degree(self.degree())
            .map(|()| self.shared.group.get_or_init(|| Group::new(self.degree())))
    }

    pub(crate) fn hub(&self) -> &Hub {
        self.shared.hub.get_or_init(|| Hub::new(self.tower().top()))
    }

    #[inline]
    pub(crate) fn slice_plan(&self) -> &SlicePlan {
        self.shared
            .slices
            .get_or_init(|| ext_basis_compiler::slices(self.tower(), &self.shared.hub))
    }

    #[inline]
    pub(crate) fn byte_plan(&self) -> Option<&VectorPlan<ByteModulus>> {
        self.shared
            .bytes
            .get_or_init(|| ext_basis_compiler::bytes(self.tower().top(), self.hub()))
            .as_ref()
    }

    #[inline]
    pub(crate) fn limb_plan(&self) -> Option<&VectorPlan<LimbModulus>> {
        self.shared
            .limbs
            .get_or_init(|| ext_basis_compiler::limbs(self.tower().top(), self.hub()))
            .as_ref()
    }
}

/// No code is made at run time, so these are all that a run-time field has.
fn routines() -> SharedRoutines {
    SharedRoutines(gf2_core::sliced::shared::ALL)
}

impl FromStr for Field {
    type Err = NameError;

    fn from_str(name: &str) -> Result<Self, NameError> {
        Self::new(name)
    }
}

impl PartialEq for Field {
    #[inline]
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.shared, &other.shared) || self.name() == other.name()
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

/// Why a name is no field. Its message gives the reason, and any suggestion.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct NameError(pub(crate) ext_basis_model::NameError);

impl NameError {
    /// A nearby name that works, where there is one.
    pub fn suggestion(&self) -> Option<&str> {
        self.0.suggestion()
    }
}

impl fmt::Display for NameError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

impl std::error::Error for NameError {}
