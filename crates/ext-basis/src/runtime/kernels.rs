//! How slices, containers and maps reach the kernels of a run-time element's field.

use super::Element;
use crate::algorithms::kernels::Kernels;
use crate::field::element::{FieldElement, Sealed, SingleProducts};
use crate::field::tiles::TileLayouts;
use crate::layouts::{LayoutKind, Limbs};
use crate::{Backend, Error, Field, encoding::Codec};
use gf2_core::plan::FactorTable;
use gf2_core::plan::{InnerProduct, PackedKernel, SlicedPlan};

impl FieldElement for Element {}

impl Sealed for Element {
    const DECLARED_DEGREE: usize = 0;

    #[inline]
    fn words(&self) -> &[u64] {
        self.as_words()
    }

    #[inline]
    fn words_mut(&mut self) -> &mut [u64] {
        self.as_words_mut()
    }

    #[inline]
    fn check_same_field(&self, other: &Self) -> Result<(), Error> {
        self.field().check_same(other.field())
    }

    #[inline]
    fn codec(&self) -> Codec {
        self.field().codec()
    }

    #[inline]
    fn backend_of(&self) -> Backend {
        self.field().backend()
    }

    fn write_one(&self, out: &mut [u64]) {
        out.copy_from_slice(self.field().elements().0.facts().one);
    }

    #[inline]
    fn write_product(&self, a: &[u64], b: &[u64], out: &mut [u64]) {
        self.field().elements().product(a, b, out);
    }

    #[inline]
    fn single_products(&self) -> impl SingleProducts {
        self.field().elements()
    }

    fn write_inverse(&self, a: &[u64], out: &mut [u64]) {
        self.field().elements().invert_or_zero(a, out);
    }

    #[inline]
    fn factor_table(&self) -> Option<&FactorTable> {
        self.field().named().slices().factors.as_ref()
    }

    fn tile_layouts(&self) -> TileLayouts<'_> {
        let slices = self.field().named().slices();
        TileLayouts::new(slices.limbs.as_ref(), slices.bytes.as_ref())
    }

    fn limbs_without_maps(&self) -> Option<(Limbs, Option<PackedKernel>)> {
        self.field()
            .named()
            .slices()
            .limbs
            .as_ref()
            .map(Limbs::without_maps)
    }

    fn field_of(&self) -> Field {
        self.field().clone()
    }

    fn zero_in(field: &Field) -> Result<Self, Error> {
        Ok(field.zero())
    }

    #[inline]
    fn check_in(&self, field: &Field) -> Result<(), Error> {
        field.check_same(self.field())
    }

    fn with_planes(field: &Field) -> Field {
        field.with_planned_planes()
    }

    fn with_vectors(field: &Field) -> (Field, LayoutKind) {
        field.with_planned_vectors()
    }

    fn sliced_inner_product(&self, plan: &SlicedPlan) -> Option<&InnerProduct> {
        self.field().named().sliced_inner_product(plan)
    }
}
