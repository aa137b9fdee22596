//! A field that was named at run time: its mathematics, and the plans that are made from that on first use.
//!
//! Only this file picks kernels at run time. So only a program that makes such a plan links every copy of its kernels.

use crate::encoding::Codec;
use crate::layouts::{BytePlanes, LayoutKind, Limbs, VectorLayout};
use ext_basis_compiler::{self as compiler, Binding, SharedRoutines};
use ext_basis_model::{iso::Hub, resolve, tower::Tower};
use gf2_core::plan::{ElementPlan, InnerProduct, SlicedPlan};
use std::sync::{Arc, OnceLock};

pub(crate) struct Named {
    pub(crate) tower: Tower,
    pub(crate) codec: Codec,
    hub: OnceLock<Hub>,
    elements: OnceLock<ElementPlan>,
    slices: OnceLock<ForSlices>,
    /// Indexed by [`LayoutKind`]. A plan is `None` if the field has no such layout.
    layouts: [OnceLock<Option<Box<dyn VectorLayout>>>; LayoutKind::COUNT],
    sliced_inner_product: OnceLock<Option<InnerProduct>>,
    /// The primes that divide the order of the multiplicative group.
    pub(crate) group_primes: OnceLock<Vec<u128>>,
    /// The coordinates of the least primitive element.
    pub(crate) least_primitive: OnceLock<u128>,
}

/// The parts of a [`SlicePlan`](gf2_core::plan::SlicePlan), with their kernels.
pub(crate) struct ForSlices {
    pub(crate) factors: Option<gf2_core::plan::FactorTable>,
    pub(crate) limbs: Option<Limbs>,
    pub(crate) bytes: Option<BytePlanes>,
}

/// No code is made at run time, so these are all the routines that a run-time field has.
fn routines() -> SharedRoutines {
    SharedRoutines(gf2_core::sliced::shared::ALL)
}

impl Named {
    pub(crate) fn new(tower: Tower) -> Arc<Self> {
        Arc::new(Self {
            codec: Codec {
                degree: tower.top().degree,
                is_normal: tower.is_normal_basis(),
            },
            tower,
            hub: OnceLock::new(),
            elements: OnceLock::new(),
            slices: OnceLock::new(),
            layouts: Default::default(),
            sliced_inner_product: OnceLock::new(),
            group_primes: OnceLock::new(),
            least_primitive: OnceLock::new(),
        })
    }

    pub(crate) fn hub(&self) -> &Hub {
        self.hub.get_or_init(|| Hub::new(self.tower.top()))
    }

    #[inline]
    pub(crate) fn elements(&self) -> &ElementPlan {
        self.elements.get().unwrap_or_else(|| self.plan_elements())
    }

    #[cold]
    fn plan_elements(&self) -> &ElementPlan {
        self.elements
            .get_or_init(|| compiler::elements(&self.tower, &self.hub, Binding::RunTime))
    }

    #[inline]
    pub(crate) fn slices(&self) -> &ForSlices {
        self.slices.get().unwrap_or_else(|| self.plan_slices())
    }

    #[cold]
    fn plan_slices(&self) -> &ForSlices {
        self.slices.get_or_init(|| {
            let plan = compiler::slices(&self.tower, &self.hub);
            ForSlices {
                factors: plan.factors,
                limbs: plan.limbs.map(Limbs::for_slices),
                bytes: plan.bytes.map(BytePlanes::for_slices),
            }
        })
    }

    /// The layout of this kind, if an earlier call has planned it.
    #[inline(always)]
    pub(crate) fn planned_layout(&self, kind: LayoutKind) -> Option<&dyn VectorLayout> {
        self.layouts[kind as usize].get()?.as_deref()
    }

    /// Plans the field's own bit planes, unless that is done.
    pub(crate) fn plan_own_planes(&self) {
        let plan = || {
            Some(Box::new(compiler::own_planes(
                &self.tower,
                &self.hub,
                &mut routines(),
            )) as _)
        };
        self.layouts[LayoutKind::Planes as usize].get_or_init(plan);
    }

    /// Plans the layout of this kind, unless that is done. Returns whether the field has it.
    pub(crate) fn plan_layout(&self, kind: LayoutKind) -> bool {
        let (tower, hub, slot) = (&self.tower, &self.hub, &self.layouts[kind as usize]);
        match kind {
            LayoutKind::Planes => self.plan_own_planes(),
            LayoutKind::HubPlanes => {
                slot.get_or_init(|| {
                    Some(Box::new(compiler::hub_planes(tower, hub, &mut routines())?))
                });
            }
            LayoutKind::Bytes => {
                let with_kernels =
                    |(plan, linear)| Box::new(BytePlanes::for_vectors(plan, linear)) as _;
                slot.get_or_init(|| compiler::bytes(tower.top(), hub).map(with_kernels));
            }
            LayoutKind::Limbs => {
                let with_kernels = |(plan, linear)| Box::new(Limbs::for_vectors(plan, linear)) as _;
                slot.get_or_init(|| compiler::limbs(tower.top(), hub).map(with_kernels));
            }
        }
        self.planned_layout(kind).is_some()
    }

    /// The programs for inner products in the field's own planes, whose other operations are `plan`.
    pub(crate) fn sliced_inner_product(&self, plan: &SlicedPlan) -> Option<&InnerProduct> {
        let programs =
            || compiler::sliced_inner_product(&self.tower, plan, &self.hub, &mut routines());
        self.sliced_inner_product.get_or_init(programs).as_ref()
    }
}

/// The run-time twin of a `field!` type, which is made on first use. The macro declares one of these as a static.
#[derive(Default)]
pub struct Twin(OnceLock<Arc<Named>>);

impl Twin {
    /// A twin that has not been made yet.
    pub const fn new() -> Self {
        Self(OnceLock::new())
    }

    #[inline]
    pub(crate) fn get(&self, name: &str) -> &Arc<Named> {
        self.0.get().unwrap_or_else(|| self.parse(name))
    }

    #[cold]
    fn parse(&self, name: &str) -> &Arc<Named> {
        self.0
            .get_or_init(|| Named::new(resolve::tower(name).expect("`field!` accepted the name")))
    }
}
