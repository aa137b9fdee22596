//! Where a field's kernels for single values come from: a plan made at run time, or the types that
//! `field!` declares. The algorithms above them are the same.

use core::marker::PhantomData;
use gf2_core::plan::{Kind, Operation, Squarings, with_stack};
use gf2_core::{Backend, Block};

/// The parts of an [`ElementPlan`](gf2_core::plan::ElementPlan) that are not kernels.
#[derive(Clone, Copy)]
pub struct Facts<'a> {
    /// The degree over GF(2).
    pub degree: usize,
    /// The kind of basis, or of the step that made this level.
    pub kind: Kind,
    /// In a polynomial basis, the runs of squarings that have a table, longest first.
    pub runs: &'a [Squarings],
    /// In a polynomial basis, the terms of the modulus below xᵐ.
    pub tail: &'a [u64],
    /// The step's constant C. In a polynomial basis, the square root of x instead.
    pub constant: &'a [u64],
    /// The coordinates of one.
    pub one: &'a [u64],
    /// The mask of the coordinates that sum to the trace.
    pub trace: &'a [u64],
    /// Words of scratch that suffice for any operation.
    pub scratch: usize,
    /// Whether long chains of products are faster in the scalar form.
    pub goes_through_scalars: bool,
    /// On `avx512:gfni`, invert in the normal basis instead of converting to scalars.
    pub inverts_by_rotations: bool,
}

impl Facts<'_> {
    /// Whether a product by a value of the level of degree `subfield_degree` should go coefficient by coefficient,
    /// rather than embed the value and take one whole product. Cutting coefficients out is slow, so they must be few,
    /// and the whole product must be long or take dense maps.
    pub(crate) const fn multiplies_coefficients(&self, subfield_degree: usize) -> bool {
        let count = self.degree / subfield_degree;
        let longest_whole = match (self.kind, self.goes_through_scalars) {
            (Kind::Foreign, _) => 128,
            (_, true) => 256,
            (_, false) => 640,
        };
        self.degree > longest_whole && count <= 3 || self.degree > 640 && count <= 16
    }
}

/// Declares the kernels that a plan may have: the method, the type in [`ElementSpec`], and how a
/// run-time plan finds and calls it.
macro_rules! kernels {
    ($($method:ident: $type:ident = |$plan:ident| $find:expr, ($($operand:ident),*);)*) => {
        /// An [`ElementPlan`](gf2_core::plan::ElementPlan) as types. Implemented by `field!` alone.
        pub trait ElementSpec: 'static {
            /// The parts of the plan that are not kernels.
            const FACTS: Facts<'static>;
            $(
                /// The kernel of this name in the plan, or `Absent` if the level has none.
                type $type: Operation;
            )*
            /// The level below, or `Self` if no operation goes through that level.
            type Below: ElementSpec;
            /// The scalar form, or `Self` if the coordinates are those of the scalar form already.
            type Scalars: ElementSpec;
        }

        /// The kernels of one level. Each method runs its kernel, or `otherwise` if there is none.
        /// For a compile-time field, only the one of the two that runs is compiled.
        pub(crate) trait Kernels: Copy {
            type Below: Kernels;
            type Scalars: Kernels;
            /// The facts, if they are constants.
            const KNOWN: Option<Facts<'static>>;

            fn facts(&self) -> Facts<'_>;
            fn backend(self) -> Backend;
            fn below(self) -> Self::Below;
            fn scalars(self) -> Self::Scalars;
            /// Lends the scratch memory that the facts ask for.
            fn with_scratch(self, work: impl FnMut(&mut [u64]));
            $(fn $method(self, $($operand: &[u64],)* out: &mut [u64], otherwise: impl FnOnce(&mut [u64]));)*
        }

        impl<S: ElementSpec> Kernels for Declared<S> {
            type Below = Declared<S::Below>;
            type Scalars = Declared<S::Scalars>;
            const KNOWN: Option<Facts<'static>> = Some(S::FACTS);

            #[inline(always)]
            fn facts(&self) -> Facts<'_> {
                S::FACTS
            }

            #[inline]
            fn backend(self) -> Backend {
                Backend::active()
            }

            #[inline(always)]
            fn below(self) -> Self::Below {
                Declared::NEW
            }

            #[inline(always)]
            fn scalars(self) -> Self::Scalars {
                Declared::NEW
            }

            #[inline]
            fn with_scratch(self, mut work: impl FnMut(&mut [u64])) {
                // Up to 40 words of scratch can live in registers, as long as they are a plain array.
                if const { S::FACTS.scratch <= 40 } {
                    work(&mut [0; 40]);
                } else {
                    on_stack(S::FACTS.scratch, &mut work);
                }
            }

            $(#[inline(always)]
            fn $method(self, $($operand: &[u64],)* out: &mut [u64], otherwise: impl FnOnce(&mut [u64])) {
                if const { S::$type::EXISTS } {
                    let operands = [$($operand),*];
                    S::$type::run(operands[0], operands[operands.len() - 1], out);
                } else {
                    otherwise(out);
                }
            })*
        }

        #[cfg(feature = "std")]
        impl Kernels for Planned<'_> {
            type Below = Self;
            type Scalars = Self;
            const KNOWN: Option<Facts<'static>> = None;

            #[inline(always)]
            fn facts(&self) -> Facts<'_> {
                let plan = self.plan;
                Facts {
                    degree: plan.degree,
                    kind: plan.kind,
                    runs: &plan.runs,
                    tail: plan.tail(),
                    constant: &plan.constant,
                    one: &plan.one,
                    trace: &plan.trace,
                    scratch: plan.scratch,
                    goes_through_scalars: !plan.scalars.is_empty(),
                    inverts_by_rotations: plan.inverts_by_rotations,
                }
            }

            #[inline]
            fn backend(self) -> Backend {
                self.backend
            }

            #[inline]
            fn below(self) -> Self {
                Self { plan: &self.plan.below[0], ..self }
            }

            #[inline]
            fn scalars(self) -> Self {
                Self { plan: &self.plan.scalars[0].plan, ..self }
            }

            #[inline]
            fn with_scratch(self, mut work: impl FnMut(&mut [u64])) {
                on_stack(self.plan.scratch, &mut work);
            }

            $(#[inline(always)]
            fn $method(self, $($operand: &[u64],)* out: &mut [u64], otherwise: impl FnOnce(&mut [u64])) {
                let $plan = self.plan;
                match $find {
                    Some(kernel) => kernel.apply(self.backend, $($operand,)* out),
                    None => otherwise(out),
                }
            })*
        }
    };
}

kernels! {
    product: Product = |plan| &plan.product, (a, b);
    square: Square = |plan| &plan.square, (a);
    inverse: Inverse = |plan| &plan.inverse, (a);
    sqrt: Sqrt = |plan| &plan.sqrt, (a);
    solve: Solve = |plan| &plan.solve, (a);
    scale: Scale = |plan| &plan.scale, (a);
    map_into_scalars: IntoScalars = |plan| &plan.scalars[0].into, (a);
    map_from_scalars: FromScalars = |plan| &plan.scalars[0].back, (a);
}

/// The kernels of a compile-time field, on the active back end.
pub(crate) struct Declared<S>(PhantomData<S>);

impl<S> Declared<S> {
    pub(crate) const NEW: Self = Self(PhantomData);
}

impl<S> Clone for Declared<S> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<S> Copy for Declared<S> {}

/// The kernels of a run-time field.
#[cfg(feature = "std")]
#[derive(Clone, Copy)]
pub(crate) struct Planned<'a> {
    pub(crate) backend: Backend,
    pub(crate) plan: &'a gf2_core::plan::ElementPlan,
}

/// Lends `work` at least `words` words of scratch on the stack, which are not cleared.
#[inline]
fn on_stack(words: usize, work: &mut dyn FnMut(&mut [u64])) {
    #[inline(never)]
    fn lend<const BLOCKS: usize>(work: &mut dyn FnMut(&mut [u64])) {
        with_stack::<BLOCKS, _>(|blocks| work(Block::as_words_mut(blocks)));
    }
    // The tallest tower of the largest degree needs under 2048 words.
    if words <= 256 {
        lend::<32>(work)
    } else {
        lend::<256>(work)
    }
}
