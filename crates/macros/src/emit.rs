//! Plans as Rust constant expressions. `p` is the module of `ext-basis` that exports their types.

use gf2_core::plan::{
    AesMaps, ByteModulus, Call, Chain, ChainStep, Cyclic, CyclicTower, Factor, FactorTable,
    FourWords, Halves, InBasis, InnerProduct, Interpreted, InverseTable, Karatsuba, Kind, Lazy,
    LimbModulus, LinearMap, LinearOperations, Map, Mapped, ModularSquare, Modulus, Op, Place,
    PlanePlan, PolynomialTower, Program, Region, Remainder, Routine, Rows, ScaledSum, SlicedLevel,
    SlicedPlan, SlicedRun, Squarings, Store, Sums, Term, TwoHalves,
};
use gf2_core::{Block, Dense, Sparse};
use std::collections::BTreeMap;

/// The items that expressions refer to.
#[derive(Default)]
pub(crate) struct Items {
    pub(crate) source: String,
    names: usize,
    tables: BTreeMap<Vec<u64>, String>,
    programs: BTreeMap<String, String>,
}

impl Items {
    /// A name that no other item has.
    pub(crate) fn fresh_name(&mut self, prefix: &str) -> String {
        self.names += 1;
        format!("{prefix}{}", self.names)
    }

    /// The name of a constant for this program. A level's product is also part of the next level's.
    fn program(&mut self, expression: String) -> String {
        if !self.programs.contains_key(&expression) {
            let name = self.fresh_name("PROGRAM");
            self.source += &format!("const {name}: p::Program = {expression};");
            self.programs.insert(expression.clone(), name);
        }
        self.programs[&expression].clone()
    }

    /// The expression for a table. A table is a static, so that a program holds it once, and not at all if no operation in use
    /// needs it. The rest of a plan is constants, into which the optimiser can see.
    fn table(&mut self, blocks: &[Block]) -> String {
        let words = Block::as_words(blocks);
        if !self.tables.contains_key(words) {
            let name = self.fresh_name("TABLE");
            self.source += &format!(
                "static {name}: [p::Block; {}] = p::Block::from_le_bytes(b\"",
                blocks.len()
            );
            // This runs unoptimised over megabytes, so it calls no function for each byte.
            let (bytes, mut text) = (
                gf2_core::plan::as_bytes(words),
                b"\\x00".repeat(8 * words.len()),
            );
            let (digits, escapes, mut index) = (b"0123456789abcdef", &mut text[..], 0);
            let (len, reversal) = (bytes.len(), if cfg!(target_endian = "big") { 7 } else { 0 });
            while index < len {
                let byte = bytes[index ^ reversal] as usize;
                escapes[4 * index + 2] = digits[byte >> 4];
                escapes[4 * index + 3] = digits[byte & 15];
                index += 1;
            }
            self.source += str::from_utf8(&text).expect("the escapes are ASCII");
            self.source += "\");";
            self.tables.insert(words.to_vec(), name);
        }
        format!("p::Store::Static(&{})", self.tables[words])
    }
}

pub(crate) trait Emit {
    fn emit(&self, items: &mut Items) -> String;
}

/// `Type { field: …, … }`, for the fields of `$value`. The pattern makes sure that none is missed.
macro_rules! record {
    ($value:expr, $items:expr, $($type:ident)::+ { $($field:ident),* }) => {{
        let $($type)::+ { $($field),* } = $value else { unreachable!() };
        let fields = [$(format!("{}: {}", stringify!($field), $field.emit($items))),*];
        format!("p::{} {{ {} }}", stringify!($($type)::+), fields.join(", "))
    }};
}

macro_rules! emit {
    ($(impl$([$($parameters:tt)*])? for $type:ty, |$value:ident, $items:pat_param| $text:expr;)*) => {$(
        impl$(<$($parameters)*>)? Emit for $type {
            #[allow(irrefutable_let_patterns)]
            fn emit(&self, $items: &mut Items) -> String {
                let $value = self;
                $text
            }
        }
    )*};
}

/// Types whose fields are all public.
macro_rules! records {
    ($($type:ident $fields:tt)*) => {
        emit! {$(impl for $type, |value, items| record!(value, items, $type $fields);)*}
    };
}

records! {
    AesMaps { into, back }
    ByteModulus { planes }
    Call { plain, adding, from, to, spare }
    InnerProduct { sums, accumulate, finish }
    LinearOperations { sqrt, solve, trace }
    PlanePlan { sliced, maps }
    Cyclic { period, short, long, back }
    CyclicTower { base, factors, results }
    Factor { words, terms }
    FactorTable { matrices, columns }
    Halves { modulus, relation, into, back }
    Chain { modulus, lazy, steps, tables }
    ChainStep { operand, table, applications, squarings, factor, result }
    InverseTable { inverses, aes }
    Lazy { degree, terms, has_halves }
    Mapped { into, modulus, back, aes }
    Modulus { degree, tail, reciprocal, folds_twice, aes }
    Karatsuba { len, depth, leaves, from, to, spare }
    Map { table, places, without_gfni }
    ScaledSum { target, products, constant, is_short }
    SlicedLevel { degree, kind, product, square, runs, scale }
    SlicedPlan { levels, sqrt, solve, one, trace, scratch }
    SlicedRun { count, program }
    Sums { from, to, rows }
    Squarings { count, table }
}

emit! {
    impl for u32, |number, _| number.to_string();
    impl for u64, |number, _| number.to_string();
    impl for usize, |number, _| number.to_string();
    impl for bool, |flag, _| flag.to_string();
    impl for Term, |term, _| format!("{term:?}");
    impl for Kind, |kind, _| format!("p::Kind::{kind:?}");
    impl for Region, |region, _| format!("p::Region::{region:?}");
    impl for Place, |place, items| format!("({}, {})", place.0.emit(items), place.1);
    impl[T: Emit] for [T], |values, items| {
        let list: Vec<String> = values.iter().map(|value| value.emit(items)).collect();
        format!("const {{ &[{}] }}", list.join(","))
    };
    impl[T: Emit] for Store<T>, |values, items| format!("p::Store::Static({})", values[..].emit(items));
    impl[T: Emit] for Option<T>, |option, items| match option {
        Some(value) => format!("p::Some({})", value.emit(items)),
        None => "p::None".into(),
    };
    impl for Rows, |rows, _| {
        // The block is sound because `rows` was made by `Rows::new`, which checked it.
        format!("unsafe {{ p::Rows::from_checked(&{:?}, {:?}) }}", rows.stream(), rows.reach())
    };
    impl[T: Emit, const N: usize] for [T; N], |values, items| {
        format!("[{}]", values.each_ref().map(|value| value.emit(items)).join(","))
    };
    impl for &Routine, |routine, _| format!("&{}", routine.name());
    impl[T: Emit] for Interpreted<T>, |step, items| format!("p::Interpreted::new({})", step.step.emit(items));
    impl for Op, |op, items| match op {
        Op::Call(call) => format!("p::Op::Call({})", call.emit(items)),
        Op::Inner { .. } => record!(op, items, Op::Inner { from, to, spare }),
        Op::Karatsuba(step) => format!("p::Op::Karatsuba({})", step.emit(items)),
        Op::Sums(step) => format!("p::Op::Sums({})", step.emit(items)),
        Op::Map(step) => format!("p::Op::Map({})", step.emit(items)),
    };
    impl for Program, |program, items| {
        let [ops, inner] = [program.ops().emit(items), program.inner().emit(items)].map(|list| format!("p::Store::Static({list})"));
        items.program(format!("p::Program::new({}, {}, {}, {ops}, {inner})", program.planes(), program.scratch(), program.is_packed()))
    };
    impl[M: Emit] for InBasis<M>, |basis, items| record!(basis, items, InBasis { modulus, maps });
    impl for LimbModulus, |modulus, _| format!("p::LimbModulus::new({}, {:?}).unwrap()", modulus.degree(), modulus.terms());
    impl for Store<Block>, |blocks, items| items.table(blocks);
    impl for Dense, |table, items| {
        let (inputs, outputs, blocks) = table.parts();
        format!("p::Dense::from_parts({inputs}, {outputs}, {})", items.table(blocks))
    };
    impl for Sparse, |table, items| {
        let (inputs, outputs, passes, blocks) = table.parts();
        format!("p::Sparse::from_parts({inputs}, {outputs}, {passes}, {})", items.table(blocks))
    };
    impl for LinearMap, |map, items| match map {
        LinearMap::Dense(table) => format!("p::LinearMap::Dense({})", table.emit(items)),
        LinearMap::Sparse(table) => format!("p::LinearMap::Sparse({})", table.emit(items)),
    };
    impl for ModularSquare, |square, items| format!("p::ModularSquare({})", square.0.emit(items));
    impl for Remainder, |remainder, items| format!("p::Remainder({})", remainder.0.emit(items));
    impl for FourWords, |kernel, items| format!("p::FourWords({})", kernel.0.emit(items));
    impl[const IS_SQUARE: bool] for TwoHalves<IS_SQUARE>, |halves, items| record!(halves, items, TwoHalves { terms });
    impl[const IS_SQUARE: bool] for PolynomialTower<IS_SQUARE>, |tower, items| {
        record!(tower, items, PolynomialTower { modulus, factors, plain, scaled })
    };
}
