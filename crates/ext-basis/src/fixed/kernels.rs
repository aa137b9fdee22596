//! How slices, containers and maps reach the kernels of a `field!` type.
//!
//! Every table here is made in a constant, from the plans in the type's [`Spec`]. A crate therefore compiles and links a
//! kernel only if it calls a method that names it, and only in the copy that suits this field.

use super::{Gf, Spec};
use crate::field::element::{FieldElement, Sealed};
use crate::field::tiles::TileLayouts;
use crate::{Backend, Error, encoding::Codec, layouts::Limbs};
use gf2_core::plan::{FactorTable, PackedKernel};
#[cfg(feature = "alloc")]
use {
    crate::Field,
    crate::field::{element::SingleProducts, handle::Declared},
    crate::layouts::{LayoutKind, VectorLayout},
    gf2_core::plan::{InnerProduct, SlicedPlan},
};

#[cfg(feature = "alloc")]
type Layouts = [Option<&'static dyn VectorLayout>; LayoutKind::COUNT];

#[cfg(feature = "alloc")]
impl<S: Spec, const WORDS: usize> Gf<S, WORDS> {
    /// The same field as a value, for containers, transforms and maps. This costs nothing: the name is parsed only by a
    /// method that needs the field's mathematics, such as one that makes an `Element`.
    #[inline]
    pub fn field() -> Field {
        Field::declared(const { &Self::declared([None; LayoutKind::COUNT]) })
    }

    const fn declared(layouts: Layouts) -> Declared {
        Declared {
            name: S::NAME,
            codec: Self::CODEC,
            layouts,
            #[cfg(feature = "std")]
            twin: S::twin,
        }
    }

    /// The table of a `Sliced`.
    const PLANE_LAYOUTS: Layouts = {
        let mut layouts: Layouts = [None; LayoutKind::COUNT];
        layouts[LayoutKind::Planes as usize] = Some(S::PLANES);
        layouts
    };

    /// The table of a `Vector`: each layout that is the fastest on some back end of the target.
    const VECTOR_LAYOUTS: Layouts = {
        let mut layouts = Self::PLANE_LAYOUTS;
        if let Some(plans) = S::VECTORS {
            macro_rules! add {
                ($($kind:ident = $layout:expr;)*) => {$(
                    layouts[LayoutKind::$kind as usize] = match $layout {
                        Some(layout) if LayoutKind::$kind.is_ever_fastest(S::DEGREE, plans.hub_planes.is_some()) => Some(layout),
                        _ => None,
                    };
                )*};
            }
            add! {
                Planes = Some(S::PLANES);
                HubPlanes = plans.hub_planes;
                Bytes = plans.bytes;
                Limbs = plans.limbs;
            }
        }
        layouts
    };
}

impl<S: Spec, const WORDS: usize> FieldElement for Gf<S, WORDS> {}

impl<S: Spec, const WORDS: usize> Sealed for Gf<S, WORDS> {
    const DECLARED_DEGREE: usize = S::DEGREE;

    #[inline]
    fn words(&self) -> &[u64] {
        self.packed()
    }

    #[inline]
    fn words_mut(&mut self) -> &mut [u64] {
        self.stored_mut()
    }

    #[inline]
    fn check_same_field(&self, _: &Self) -> Result<(), Error> {
        Ok(())
    }

    #[inline]
    fn codec(&self) -> Codec {
        Self::CODEC
    }

    #[inline]
    fn backend_of(&self) -> Backend {
        Backend::active()
    }

    fn write_one(&self, out: &mut [u64]) {
        out.copy_from_slice(Self::ONE.packed());
    }

    #[inline(always)]
    fn write_product(&self, a: &[u64], b: &[u64], out: &mut [u64]) {
        self.elements()
            .product(&a[..WORDS], &b[..WORDS], &mut out[..WORDS]);
    }

    #[cfg(feature = "alloc")]
    #[inline]
    fn single_products(&self) -> impl SingleProducts {
        self.elements()
    }

    fn write_inverse(&self, a: &[u64], out: &mut [u64]) {
        self.elements()
            .invert_or_zero(&a[..WORDS], &mut out[..WORDS]);
    }

    #[inline]
    fn factor_table(&self) -> Option<&FactorTable> {
        S::FACTORS
    }

    #[inline]
    fn tile_layouts(&self) -> TileLayouts<'_> {
        const { TileLayouts::new(S::SLICE_LIMBS, S::SLICE_BYTES) }
    }

    #[inline]
    fn limbs_without_maps(&self) -> Option<(Limbs, Option<PackedKernel>)> {
        const {
            match S::SLICE_LIMBS {
                Some(limbs) => Some(limbs.without_maps()),
                None => None,
            }
        }
    }

    #[cfg(feature = "alloc")]
    fn field_of(&self) -> Field {
        Self::field()
    }

    #[cfg(feature = "alloc")]
    fn zero_in(field: &Field) -> Result<Self, Error> {
        if field.name() == S::NAME {
            Ok(Self::ZERO)
        } else {
            Err(Error::FieldMismatch.between([S::NAME, field.name()]))
        }
    }

    #[cfg(feature = "alloc")]
    #[inline]
    fn check_in(&self, _: &Field) -> Result<(), Error> {
        Ok(())
    }

    // This method and the next are never inlined, since each caller might get its own copy of the plans.
    #[cfg(feature = "alloc")]
    #[inline(never)]
    fn with_planes(field: &Field) -> Field {
        field.on_same_backend(Field::declared(
            const { &Self::declared(Self::PLANE_LAYOUTS) },
        ))
    }

    #[cfg(feature = "alloc")]
    #[inline(never)]
    fn with_vectors(field: &Field) -> (Field, LayoutKind) {
        #[cfg(feature = "std")]
        if const { S::VECTORS.is_none() } {
            return field.with_planned_vectors();
        }
        let field = field.on_same_backend(Field::declared(
            const { &Self::declared(Self::VECTOR_LAYOUTS) },
        ));
        let kind = LayoutKind::fastest(field.backend(), S::DEGREE, |kind| {
            field.layout(kind).is_some()
        });
        (field, kind)
    }

    #[cfg(feature = "alloc")]
    fn sliced_inner_product(&self, _: &SlicedPlan) -> Option<&InnerProduct> {
        S::INNER_PRODUCT
    }
}
