//! Arithmetic in a tower, level by level.

use super::{FieldOps, itoh_tsujii, pow, take};
use gf2_core::plan::{Kind, LevelPlan, Plan};

/// How one form of values runs the parts of a plan.
pub(crate) trait Representation: Copy {
    type Word: Copy;
    type Product: 'static;
    type Map: 'static;

    /// The words in a value of `degree` coordinates.
    fn len(degree: usize) -> usize;
    fn product(
        self,
        product: &Self::Product,
        a: &[Self::Word],
        b: &[Self::Word],
        out: &mut [Self::Word],
        scratch: &mut [Self::Word],
    );
    fn map(
        self,
        map: &Self::Map,
        a: &[Self::Word],
        out: &mut [Self::Word],
        scratch: &mut [Self::Word],
    );
    fn rotate(self, degree: usize, a: &[Self::Word], amount: usize, out: &mut [Self::Word]);
    fn add(self, sum: &mut [Self::Word], addend: &[Self::Word]);
    fn select(self, target: &mut [Self::Word], other: &[Self::Word], mask: u64);
    /// Sets `out` to the element with these coordinates.
    fn splat(coordinates: &[u64], out: &mut [Self::Word]);
    /// Copies out the `index`th run of `degree` coordinates.
    fn get_block(whole: &[Self::Word], index: usize, degree: usize, out: &mut [Self::Word]);
    /// Blocks must be set in ascending order.
    fn set_block(whole: &mut [Self::Word], index: usize, degree: usize, block: &[Self::Word]);
}

/// A level of a tower, for one form.
pub(crate) struct Stepwise<'a, F: Representation> {
    pub(crate) form: F,
    pub(crate) plan: &'a Plan<F::Product, F::Map>,
    height: usize,
}

impl<F: Representation> Clone for Stepwise<'_, F> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<F: Representation> Copy for Stepwise<'_, F> {}

type Words<'a, F> = &'a [<F as Representation>::Word];
type Out<'a, F> = &'a mut [<F as Representation>::Word];

impl<'a, F: Representation> Stepwise<'a, F> {
    /// The whole field.
    #[inline]
    pub(crate) fn new(form: F, plan: &'a Plan<F::Product, F::Map>) -> Self {
        Self {
            form,
            plan,
            height: plan.levels.len() - 1,
        }
    }

    #[inline]
    pub(crate) fn level(self) -> &'a LevelPlan<F::Product, F::Map> {
        &self.plan.levels[self.height]
    }

    #[inline]
    pub(crate) fn degree(self) -> usize {
        self.level().degree
    }

    fn below(self) -> Self {
        Self {
            height: self.height - 1,
            ..self
        }
    }

    /// Multiplies an element of the level below by the step's constant.
    fn scale(self, a: Words<F>, out: Out<F>, scratch: Out<F>) {
        self.form.map(
            self.level().scale.as_ref().expect("a step has a constant"),
            a,
            out,
            scratch,
        );
    }

    fn split<'s, const N: usize>(
        self,
        whole: Words<F>,
        scratch: Out<'s, F>,
    ) -> ([Out<'s, F>; N], Out<'s, F>) {
        let degree = self.below().degree();
        let (mut blocks, scratch) = take::<_, N>(scratch, F::len(degree));
        for (index, block) in blocks.iter_mut().enumerate() {
            F::get_block(whole, index, degree, block);
        }
        (blocks, scratch)
    }

    /// Three products for (a₀ + a₁y)(b₀ + b₁y), with y² = y + C.
    fn mul_quadratic(self, a: Words<F>, b: Words<F>, out: Out<F>, scratch: Out<F>) {
        let (below, form) = (self.below(), self.form);
        let ([a0, a1], scratch) = self.split(a, scratch);
        let ([b0, b1], scratch) = self.split(b, scratch);
        let ([p0, t, u], scratch) = take(scratch, a0.len());
        below.mul(a0, b0, p0, scratch);
        below.mul(a1, b1, t, scratch);
        self.scale(t, u, scratch);
        form.add(u, p0);
        F::set_block(out, 0, below.degree(), u);
        form.add(a0, a1);
        form.add(b0, b1);
        below.mul(a0, b0, t, scratch);
        form.add(t, p0);
        F::set_block(out, 1, below.degree(), t);
    }

    /// Six products, with y³ = C.
    fn mul_cubic(self, a: Words<F>, b: Words<F>, out: Out<F>, scratch: Out<F>) {
        let (below, form) = (self.below(), self.form);
        let (a, scratch) = self.split::<3>(a, scratch);
        let (b, scratch) = self.split::<3>(b, scratch);
        let (mut p, scratch) = take::<_, 3>(scratch, a[0].len());
        let ([t, u, cross], scratch) = take(scratch, a[0].len());
        for (i, p) in p.iter_mut().enumerate() {
            below.mul(a[i], b[i], p, scratch);
        }
        for (block, i, j) in [(0, 1, 2), (1, 0, 1), (2, 0, 2)] {
            for (sum, terms) in [(&mut *t, &a), (&mut *u, &b)] {
                sum.copy_from_slice(terms[i]);
                form.add(sum, terms[j]);
            }
            below.mul(t, u, cross, scratch);
            form.add(cross, p[i]);
            form.add(cross, p[j]);
            // `cross` is aᵢbⱼ + aⱼbᵢ; the block also takes one product of equal indices.
            let (scaled, plain): (Option<Words<F>>, Words<F>) = match block {
                0 => (Some(cross), p[0]),
                1 => (Some(p[2]), cross),
                _ => (None, cross),
            };
            match scaled {
                Some(term) => self.scale(term, t, scratch),
                None => t.copy_from_slice(p[1]),
            }
            form.add(t, plain);
            F::set_block(out, block, below.degree(), t);
        }
    }

    /// The inverse, or zero for zero, with the same work either way.
    pub(crate) fn invert(self, a: Words<F>, out: Out<F>, scratch: Out<F>) {
        match self.level().kind {
            Kind::Normal | Kind::Polynomial => itoh_tsujii(self, self.degree(), a, out, scratch),
            Kind::Quadratic => self.invert_quadratic(a, out, scratch),
            Kind::Cubic => self.invert_cubic(a, out, scratch),
        }
    }

    /// The conjugate is a₀ + a₁ + a₁y, and the norm a₀(a₀ + a₁) + Ca₁².
    fn invert_quadratic(self, a: Words<F>, out: Out<F>, scratch: Out<F>) {
        let (below, form) = (self.below(), self.form);
        let ([a0, a1], scratch) = self.split(a, scratch);
        let ([sum, t, norm], scratch) = take(scratch, a0.len());
        sum.copy_from_slice(a0);
        form.add(sum, a1);
        below.frobenius(a1, 1, t, scratch);
        self.scale(t, norm, scratch);
        below.mul(a0, sum, t, scratch);
        form.add(norm, t);
        self.divide_by_norm([sum, a1], norm, t, out, scratch);
    }

    /// The product of the conjugates is c = (a₀² + Ca₁a₂, Ca₂² + a₀a₁, a₁² + a₀a₂), and the norm
    /// a₀c₀ + C(a₂c₁ + a₁c₂).
    fn invert_cubic(self, a: Words<F>, out: Out<F>, scratch: Out<F>) {
        let (below, form) = (self.below(), self.form);
        let ([a0, a1, a2], scratch) = self.split(a, scratch);
        let ([c0, c1, c2, t, norm], scratch) = take(scratch, a0.len());
        below.mul(a1, a2, t, scratch);
        self.scale(t, c0, scratch);
        below.frobenius(a0, 1, t, scratch);
        form.add(c0, t);

        below.frobenius(a2, 1, t, scratch);
        self.scale(t, c1, scratch);
        below.mul(a0, a1, t, scratch);
        form.add(c1, t);

        below.frobenius(a1, 1, c2, scratch);
        below.mul(a0, a2, t, scratch);
        form.add(c2, t);

        below.mul(a2, c1, t, scratch);
        below.mul(a1, c2, norm, scratch);
        form.add(t, norm);
        self.scale(t, norm, scratch);
        below.mul(a0, c0, t, scratch);
        form.add(norm, t);
        self.divide_by_norm([c0, c1, c2], norm, t, out, scratch);
    }

    fn divide_by_norm<const N: usize>(
        self,
        blocks: [Words<F>; N],
        norm: Out<F>,
        inverse: Out<F>,
        out: Out<F>,
        scratch: Out<F>,
    ) {
        let below = self.below();
        below.invert(norm, inverse, scratch);
        for (index, block) in blocks.into_iter().enumerate() {
            below.mul(block, inverse, norm, scratch);
            F::set_block(out, index, below.degree(), norm);
        }
    }

    /// Multiplies each block of `a` by `factor`, an element of the level of this degree.
    pub(crate) fn mul_subfield(
        self,
        a: Words<F>,
        degree: usize,
        factor: Words<F>,
        out: Out<F>,
        scratch: Out<F>,
    ) {
        let height = self
            .plan
            .levels
            .iter()
            .position(|level| level.degree == degree);
        let subfield = Self {
            height: height.expect("the caller matched the level by name"),
            ..self
        };
        let ([block, product], scratch) = take(scratch, factor.len());
        for index in 0..self.degree() / degree {
            F::get_block(a, index, degree, block);
            subfield.mul(block, factor, product, scratch);
            F::set_block(out, index, degree, product);
        }
    }

    /// Applies an operation of one operand in the whole field.
    pub(crate) fn apply(self, operation: Unary, a: Words<F>, out: Out<F>, scratch: Out<F>) {
        match operation {
            Unary::Frobenius(k) => match (k % self.degree(), &self.plan.sqrt) {
                (k, Some(sqrt)) if k + 1 == self.degree() => self.form.map(sqrt, a, out, scratch),
                (k, _) => self.frobenius(a, k, out, scratch),
            },
            Unary::Invert => self.invert(a, out, scratch),
            Unary::Solve => self.form.map(&self.plan.solve, a, out, scratch),
            Unary::Pow(exponent) => {
                F::splat(&self.plan.one, out);
                pow(self, a, exponent, out, scratch);
            }
        }
    }
}

/// An operation of one operand.
#[derive(Clone, Copy)]
pub(crate) enum Unary<'a> {
    /// a^(2^k); k = m - 1 is the square root.
    Frobenius(usize),
    /// Zero stays zero.
    Invert,
    /// The result means nothing for trace 1.
    Solve,
    Pow(&'a [u64]),
}

impl<F: Representation> FieldOps for Stepwise<'_, F> {
    type Word = F::Word;

    #[inline]
    fn mul(self, a: Words<F>, b: Words<F>, out: Out<F>, scratch: Out<F>) {
        match (&self.level().product, self.level().kind) {
            (Some(product), _) => self.form.product(product, a, b, out, scratch),
            (None, Kind::Cubic) => self.mul_cubic(a, b, out, scratch),
            (None, _) => self.mul_quadratic(a, b, out, scratch),
        }
    }

    #[inline]
    fn frobenius(self, a: Words<F>, k: usize, out: Out<F>, scratch: Out<F>) {
        let level = self.level();
        match &level.square {
            _ if k == 0 => out.copy_from_slice(a),
            Some(square) if k == 1 => self.form.map(square, a, out, scratch),
            Some(square) if level.kind != Kind::Normal => {
                let ([spare], scratch) = take(scratch, a.len());
                // Start in the buffer from which the last squaring lands in `out`.
                let (mut current, mut next) = if k % 2 == 1 {
                    (out, spare)
                } else {
                    (spare, out)
                };
                self.form.map(square, a, current, scratch);
                for _ in 1..k {
                    self.form.map(square, current, next, scratch);
                    core::mem::swap(&mut current, &mut next);
                }
            }
            _ => self.form.rotate(level.degree, a, k, out),
        }
    }

    fn select(self, target: Out<F>, other: Words<F>, mask: u64) {
        self.form.select(target, other, mask);
    }
}
