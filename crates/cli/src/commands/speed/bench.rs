//! The timed operations. Each runs once for the reference to check, then under the clock.

use super::clock::time;
use anyhow::{Result, ensure};
use ext_basis::{Block, Bulk, Element, Error, Field, Form};
use rand_core::{Rng, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;
use std::hint::black_box;
use verify::Reference;

#[derive(Clone, Copy)]
pub(super) enum Operation {
    Add,
    Multiply,
    Square,
    Sqrt,
    Invert,
}

impl Operation {
    pub(super) const ALL: [Self; 5] = [
        Self::Add,
        Self::Multiply,
        Self::Square,
        Self::Sqrt,
        Self::Invert,
    ];

    pub(super) fn name(self) -> &'static str {
        match self {
            Self::Add => "add",
            Self::Multiply => "multiply",
            Self::Square => "square",
            Self::Sqrt => "square root",
            Self::Invert => "invert",
        }
    }

    /// `Add` accumulates `a` into `out`; the others overwrite it.
    #[inline(always)]
    fn on_element(self, out: &mut Element, a: &Element, b: &Element) -> Result<(), Error> {
        match self {
            Self::Add => out.add_assign(a)?,
            Self::Multiply => out.assign_product(a, b)?,
            Self::Square => out.assign_square(a)?,
            Self::Sqrt => *out = a.sqrt(),
            Self::Invert => out.assign_inverse(a)?,
        }
        Ok(())
    }

    /// `Add` accumulates `a` into `out`, and `Sqrt` works on `out` in place.
    fn on_container<F: Form>(
        self,
        out: &mut Bulk<F>,
        a: &Bulk<F>,
        b: &Bulk<F>,
    ) -> Result<(), Error> {
        match self {
            Self::Add => out.add_assign(a)?,
            Self::Multiply => out.assign_product(a, b)?,
            Self::Square => out.assign_square(a)?,
            Self::Sqrt => out.sqrt_assign(),
            Self::Invert => out.assign_inverse(a)?,
        }
        Ok(())
    }
}

/// Random operands in one field.
pub(super) struct Bench {
    field: Field,
    reference: Reference,
    a: Vec<Element>,
    b: Vec<Element>,
    checked: usize,
}

impl Bench {
    pub(super) fn new(field: &Field) -> Result<Self> {
        let degree = field.degree();
        let len = Block::BITS * (1024 / degree).clamp(1, 8);
        let mut rng = Xoshiro256PlusPlus::seed_from_u64(0);
        let mut random = |_| {
            let bits = |first: usize| !0 >> (first + 64).saturating_sub(degree);
            let words: Vec<u64> = (0..degree)
                .step_by(64)
                .map(|first| rng.next_u64() & bits(first))
                .collect();
            field.from_words(&words)
        };
        Ok(Self {
            field: field.clone(),
            reference: Reference::new(field.name())?,
            a: (0..len).map(&mut random).collect::<Result<_, _>>()?,
            b: (0..len).map(&mut random).collect::<Result<_, _>>()?,
            checked: 0,
        })
    }

    /// The elements in a container.
    pub(super) fn len(&self) -> usize {
        self.a.len()
    }

    /// How many results the reference has confirmed.
    pub(super) fn checked(&self) -> usize {
        self.checked
    }

    /// Independent operations, which the CPU can overlap.
    pub(super) fn throughput(&mut self, operation: Operation) -> Result<f64> {
        let count = (8192 / self.field.degree()).min(32);
        let run = |results: &mut [Element]| {
            let mut operands = results.iter_mut().zip(&self.a).zip(&self.b);
            operands.try_for_each(|((out, a), b)| operation.on_element(out, a, b))
        };
        let mut results = self.b[..count].to_vec();
        run(&mut results)?;
        let mut scratch = results.clone();
        let nanoseconds = time(|| run(black_box(&mut scratch)))?;
        self.check(operation, "single elements", &results)?;
        Ok(nanoseconds / count as f64)
    }

    /// A chain in which each operation waits for the last.
    pub(super) fn latency(&self, operation: Operation) -> Result<f64> {
        let (mut x, mut y, b) = (self.a[0].clone(), self.a[1].clone(), &self.b[0]);
        let nanoseconds = time(|| {
            operation.on_element(black_box(&mut y), &x, b)?;
            operation.on_element(black_box(&mut x), &y, b)
        })?;
        Ok(nanoseconds / 2.0)
    }

    pub(super) fn container<F: Form>(&mut self, operation: Operation) -> Result<f64> {
        let (a, b) = (
            Bulk::<F>::new(&self.field, &self.a)?,
            Bulk::new(&self.field, &self.b)?,
        );
        let mut out = match operation {
            Operation::Sqrt => a.clone(),
            _ => b.clone(),
        };
        operation.on_container(&mut out, &a, &b)?;
        self.check(operation, "a container", &out.to_elements())?;
        Ok(time(|| operation.on_container(black_box(&mut out), &a, &b))? / self.len() as f64)
    }

    /// From packed words into a container and back.
    pub(super) fn transfer<F: Form>(&self) -> Result<f64> {
        let words: Vec<u64> = self.a.iter().flat_map(Element::as_words).copied().collect();
        let (mut values, mut back) = (Bulk::<F>::new(&self.field, &self.b)?, vec![0; words.len()]);
        let nanoseconds = time(|| {
            values.load_words(&words)?;
            values.store_words(black_box(&mut back))
        })?;
        ensure!(back == words, "loading and storing changed a value");
        Ok(nanoseconds / self.len() as f64)
    }

    /// Each check costs the reference one product, so that large fields stay quick.
    fn check(&mut self, operation: Operation, form: &str, results: &[Element]) -> Result<()> {
        let reference = &self.reference;
        let sample = (4096 / self.field.degree()).clamp(2, 16);
        for index in (0..results.len())
            .rev()
            .step_by((results.len() / sample) | 1)
        {
            let [a, b, result] =
                [&self.a[index], &self.b[index], &results[index]].map(Element::as_words);
            let agrees = match operation {
                Operation::Add => reference.add(a, b) == result,
                Operation::Multiply => reference.mul(a, b) == result,
                Operation::Square => reference.square(a) == result,
                Operation::Sqrt => reference.square(result) == a,
                Operation::Invert if a.iter().all(|&word| word == 0) => result == a,
                Operation::Invert => reference.mul(a, result) == reference.one(),
            };
            ensure!(
                agrees,
                "{} on {form} differs from the reference; run `ext-basis selftest {}`",
                operation.name(),
                self.field
            );
            self.checked += 1;
        }
        Ok(())
    }
}
