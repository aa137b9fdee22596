//! One level of a tower: a field with its basis, modelled as a single quotient of GF(2)\[x\].

use crate::algebra::{Bits, Matrix, Quotient};

/// The relation that a step's root y satisfies.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum StepKind {
    /// y² = y + C
    Quadratic,
    /// y³ = C
    Cubic,
}

impl StepKind {
    /// The degree over the level below.
    pub fn degree(self) -> usize {
        match self {
            StepKind::Quadratic => 2,
            StepKind::Cubic => 3,
        }
    }
}

/// How a level extends the one below.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Step {
    /// The relation.
    pub kind: StepKind,
    /// Its constant C, in the coordinates of the level below.
    pub constant: Bits,
}

/// A field with its basis. Elements are coordinates unless a field's doc says otherwise.
#[derive(Clone, Debug)]
pub struct Level {
    /// The degree over GF(2).
    pub degree: usize,
    /// The resolved name of the field up to this level; `None` in the middle of a `witt` step.
    pub name: Option<String>,
    /// The step that leads here; `None` at the base, be it foreign.
    pub step: Option<Step>,
    /// The field's one. Its bit 0 is set, except perhaps after a `basis` step.
    pub one: Bits,
    /// α, x, or the root adjoined last. A root may lie in a proper subfield.
    pub generator: Bits,
    /// The same field in a power basis. At a base that is not foreign, x is the generator.
    pub quotient: Quotient,
    /// From coordinates to the power basis.
    pub to_power: Matrix,
    /// From the power basis to coordinates.
    pub from_power: Matrix,
    /// The [`square_matrix`](Self::square_matrix), once it has been asked for. Most plans need it.
    pub(super) square: std::sync::OnceLock<Matrix>,
}

impl Level {
    /// The unnamed polynomial basis of a field.
    pub fn polynomial(quotient: Quotient) -> Level {
        let degree = quotient.degree();
        Level {
            square: Default::default(),
            degree,
            name: None,
            step: None,
            one: Bits::unit(0),
            generator: quotient.x(),
            quotient,
            to_power: Matrix::identity(degree),
            from_power: Matrix::identity(degree),
        }
    }

    /// An unnamed base level, from the coordinates of g⁰, g¹, … for an element g of full degree.
    pub(super) fn from_powers(degree: usize, powers: impl Iterator<Item = Bits>) -> Level {
        let mut powers: Vec<Bits> = powers.take(degree + 1).collect();
        let (one, generator) = (powers[0].clone(), powers[1].clone());
        let highest = powers.remove(degree);
        let from_power = Matrix::from_images(degree, powers);
        let to_power = from_power.inverse().expect("the element has full degree");
        let quotient = Quotient::new(to_power.apply(&highest) ^ &Bits::unit(degree));
        Level {
            square: Default::default(),
            degree,
            name: None,
            step: None,
            one,
            generator,
            quotient,
            to_power,
            from_power,
        }
    }

    /// The product.
    pub fn mul(&self, a: &Bits, b: &Bits) -> Bits {
        let product = self
            .quotient
            .mul(&self.to_power.apply(a), &self.to_power.apply(b));
        self.from_power.apply(&product)
    }

    /// Whether `a` is a cube.
    pub fn is_cube(&self, a: &Bits) -> bool {
        self.quotient.is_cube(&self.to_power.apply(a))
    }

    /// The map a ↦ c·a.
    pub fn mul_matrix(&self, c: &Bits) -> Matrix {
        let first = self.to_power.apply(c);
        self.in_coordinates(first, |image| self.quotient.mul_x(image))
    }

    /// The map a ↦ a².
    pub fn square_matrix(&self) -> Matrix {
        let ring = &self.quotient;
        let matrix = || self.in_coordinates(Bits::unit(0), |image| ring.mul_x(&ring.mul_x(image)));
        self.square.get_or_init(matrix).clone()
    }

    /// The map a ↦ √a.
    pub fn square_root_matrix(&self) -> Matrix {
        let inverse = self.square_matrix().inverse();
        inverse.expect("squaring is one to one in a field")
    }

    /// The map to coordinates from a polynomial in the power basis's x, which need not be reduced. It has `len`
    /// coefficients, the first of which is that of x^`first`.
    pub fn unreduced_to_coordinates(&self, first: usize, len: usize) -> Matrix {
        self.quotient
            .reduction_matrix(first, len)
            .then(&self.from_power)
    }

    /// The vector whose inner product with an element is its trace.
    pub fn trace_mask(&self) -> Bits {
        let basis = self.to_power.images();
        Bits::from_ones((0..self.degree).filter(|&i| self.quotient.trace(&basis[i])))
    }

    /// The first basis element with trace 1.
    pub fn first_of_trace_one(&self) -> Bits {
        Bits::from_ones(self.trace_mask().ones().take(1))
    }

    /// A linear map that sends each a of trace 0 to the z with z² + z = a that lacks the lowest bit of one.
    pub fn solve_matrix(&self) -> Matrix {
        // On the z that lack that bit, z² + z is a bijection onto trace 0. Let the bit fill the gap.
        let bit = self.one.ones().next().expect("one is not zero");
        let mut images = self.square_matrix().images().to_vec();
        images
            .iter_mut()
            .enumerate()
            .for_each(|(i, image)| image.flip(i));
        images[bit] = self.first_of_trace_one();
        let inverse = Matrix::from_images(self.degree, images).inverse();
        let inverse = inverse.expect("z² + z vanishes only at 0 and 1");
        let roots = inverse
            .images()
            .iter()
            .map(|z| z ^ &z.slice(bit, 1).shl(bit));
        Matrix::from_images(self.degree, roots.collect())
    }

    /// The map that, in the power basis, sends 1 to `first`, and xⁱ⁺¹ to `next` of xⁱ's image.
    fn in_coordinates(&self, first: Bits, next: impl Fn(&Bits) -> Bits) -> Matrix {
        let images = std::iter::successors(Some(first), |image| Some(next(image)));
        let map = Matrix::from_images(self.degree, images.take(self.degree).collect());
        self.to_power.then(&map).then(&self.from_power)
    }
}
