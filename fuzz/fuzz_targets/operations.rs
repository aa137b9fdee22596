//! Sequences of operations on a random tower, in three forms on every back end.
#![no_main]

use arbitrary::{Arbitrary, Result, Unstructured};
use ext_basis::{Backend, Bulk, Element, Error, Field, Form, SlicedForm, VectorForm};
use ext_basis_fuzz::{Words, degree, length, pack, repeat, run, tower, words};
use libfuzzer_sys::{Corpus, fuzz_target};
use verify::Reference;

fuzz_target!(|data: &[u8]| -> Corpus { run(data, check) });

/// Containers repeat this many values, which is prime to every lane count.
const DISTINCT: usize = 3;

/// Each updates the register x, and may read y and the scalar s.
#[derive(Arbitrary, Clone, Copy, Debug)]
enum Operation {
    Swap,
    Add,
    Mul,
    MulAdd,
    AddProduct,
    Scale,
    Square,
    Sqrt,
    Frobenius(u16),
    Pow(u64),
    Invert,
    Solve,
    SelectByTrace,
    /// By a scalar of the base field.
    MulBase,
    /// s + x + s·x².
    Quadratic,
}

struct Case {
    field: Field,
    len: usize,
    operations: Vec<Operation>,
    scalar: Words,
    base_scalar: Element,
    /// The reference's registers, at the start and after each operation.
    states: Vec<[Vec<Words>; 2]>,
    /// The sum of the last x, its inner product with y, and its polynomial at s.
    totals: [Words; 3],
}

fn check(input: &mut Unstructured) -> Result<()> {
    let degree = degree(input)?;
    let subject = tower(input, degree)?;
    let (field, reference) = (subject.field.clone(), subject.reference());
    let (len, scalar) = (length(input)?, words(input, degree)?);
    let base = ext_basis_fuzz::subject(field.base().name())
        .filter(|base| field.embed(&base.field.one()).is_ok());
    // After a change of basis, a field is its only level.
    let base = base.unwrap_or_else(|| subject.clone());
    let base_words = words(input, base.field.degree())?;
    let base_scalar = base.field.from_words(&base_words).unwrap();
    let mut register = || {
        (0..DISTINCT)
            .map(|_| words(input, degree))
            .collect::<Result<Vec<_>>>()
    };
    let mut states = vec![[register()?, register()?]];
    let operations: Vec<Operation> = input.arbitrary_iter()?.take(8).collect::<Result<_>>()?;
    for &operation in &operations {
        let [x, y] = states[states.len() - 1].clone();
        let next = |(x, y)| expected(reference, operation, x, y, [&scalar, &base_words]);
        states.push(match operation {
            Operation::Swap => [y, x],
            _ => [x.iter().zip(&y).map(next).collect(), y],
        });
    }
    let totals = totals(reference, &states[operations.len()], &scalar, len);
    let case = Case {
        field,
        len,
        operations,
        scalar,
        base_scalar,
        states,
        totals,
    };
    for backend in Backend::variants() {
        let field = case.field.with_backend(backend);
        (0..DISTINCT).for_each(|lane| case.on_elements(&field, lane).unwrap());
        case.on_containers::<SlicedForm>(&field).unwrap();
        case.on_containers::<VectorForm>(&field).unwrap();
    }
    Ok(())
}

fn expected(
    r: &Reference,
    operation: Operation,
    x: &Words,
    y: &Words,
    [s, base_s]: [&Words; 2],
) -> Words {
    let zero = vec![0; x.len()];
    match operation {
        Operation::Swap => y.clone(),
        Operation::Add => r.add(x, y),
        Operation::Mul => r.mul(x, y),
        Operation::MulAdd => r.add(&r.mul(x, y), y),
        Operation::AddProduct => r.add(x, &r.mul(y, y)),
        Operation::Scale => r.mul(x, s),
        Operation::Square => r.square(x),
        Operation::Sqrt => r.sqrt(x),
        Operation::Frobenius(k) => r.frobenius(x, k.into()),
        Operation::Pow(exponent) => r.pow(x, &[exponent]),
        Operation::Invert => r.invert(x).unwrap_or(zero),
        Operation::Solve => r.solve(x).unwrap_or(zero),
        Operation::SelectByTrace => if r.trace(x) { y } else { x }.clone(),
        Operation::MulBase => r.mul(x, base_s),
        Operation::Quadratic => r.add(&r.add(s, x), &r.mul(s, &r.square(x))),
    }
}

fn totals(r: &Reference, [x, y]: &[Vec<Words>; 2], scalar: &Words, len: usize) -> [Words; 3] {
    let mut totals = [(); 3].map(|()| vec![0; scalar.len()]);
    for lane in (0..DISTINCT).filter(|&lane| (lane..len).step_by(DISTINCT).count() % 2 == 1) {
        totals[0] = r.add(&totals[0], &x[lane]);
        totals[1] = r.add(&totals[1], &r.mul(&x[lane], &y[lane]));
    }
    for index in (0..len).rev() {
        totals[2] = r.add(&r.mul(&totals[2], scalar), &x[index % DISTINCT]);
    }
    totals
}

impl Case {
    fn on_elements(&self, field: &Field, lane: usize) -> Result<(), Error> {
        let (s, [x, y]) = (field.from_words(&self.scalar)?, &self.states[0]);
        let (mut x, mut y) = (field.from_words(&x[lane])?, field.from_words(&y[lane])?);
        for (&operation, [expected, _]) in self.operations.iter().zip(&self.states[1..]) {
            x = match operation {
                Operation::Swap => std::mem::replace(&mut y, x),
                Operation::Add => (x + &y)?,
                Operation::Mul => (x * &y)?,
                Operation::MulAdd => (x * &y + &y)?,
                Operation::AddProduct => (x + &y * &y)?,
                Operation::Scale => (x * &s)?,
                Operation::Square => x.square(),
                Operation::Sqrt => x.sqrt(),
                Operation::Frobenius(k) => x.frobenius(k.into()),
                Operation::Pow(exponent) => x.pow(&[exponent]),
                Operation::Invert => x.invert_or_zero(),
                Operation::Solve => x.solve_or_zero(),
                Operation::SelectByTrace => x.select(&y, x.trace())?,
                Operation::MulBase => x.mul_subfield(&self.base_scalar)?,
                Operation::Quadratic => (&s * x.square() + &x + &s)?,
            };
            assert_eq!(
                x.as_words(),
                expected[lane],
                "{operation:?} in {field} on {}",
                field.backend()
            );
        }
        Ok(())
    }

    fn on_containers<F: Form>(&self, field: &Field) -> Result<(), Error> {
        let context = || {
            format!(
                "{} of {} in {field} on {}",
                std::any::type_name::<F>(),
                self.len,
                field.backend()
            )
        };
        let load = |values| Bulk::<F>::from_words(field, &repeat(values, self.len));
        let s = field.from_words(&self.scalar)?;
        let (mut x, mut y) = (load(&self.states[0][0])?, load(&self.states[0][1])?);
        for (&operation, [expected, _]) in self.operations.iter().zip(&self.states[1..]) {
            match operation {
                Operation::Swap => std::mem::swap(&mut x, &mut y),
                Operation::Add => x.add_assign(&y)?,
                Operation::Mul => x.mul_assign(&y)?,
                Operation::MulAdd => x.mul_add_assign(&y, &y)?,
                Operation::AddProduct => x.add_product_assign(&y, &y)?,
                Operation::Scale => x.scale_assign(&s)?,
                Operation::Square => x.square_assign(),
                Operation::Sqrt => x.sqrt_assign(),
                Operation::Frobenius(k) => x.frobenius_assign(k.into()),
                Operation::Pow(exponent) => x.pow_assign(&[exponent]),
                Operation::Invert => x.invert_or_zero_assign(),
                Operation::Solve => x.solve_or_zero_assign(),
                Operation::SelectByTrace => x.select_assign(&y, &x.trace())?,
                Operation::MulBase => {
                    x = x.mul_subfield(&Bulk::splat(&self.base_scalar, self.len)?)?
                }
                Operation::Quadratic => {
                    x.horner_each_assign(&[s.clone(), field.one(), s.clone()])?
                }
            }
            assert_eq!(
                x.to_words(),
                repeat(expected, self.len),
                "{operation:?}: {}",
                context()
            );
        }
        let last = &self.states[self.operations.len()][0];
        let zeros = pack(self.len, |i| {
            last[i % DISTINCT].iter().all(|&word| word == 0)
        });
        assert_eq!(x.is_zero(), zeros, "{}", context());
        let totals = [x.sum(), x.inner_product(&y)?, x.horner(&s)?];
        assert_eq!(
            totals.map(|total| total.as_words().to_vec()),
            self.totals,
            "{}",
            context()
        );
        Ok(())
    }
}
