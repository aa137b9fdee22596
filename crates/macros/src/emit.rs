//! Plans as Rust constant expressions. `p` is the module of `ext-basis` that exports their types.

use gf2_core::plan::{
    Cyclic, CyclicTower, Mapped, Modulus, Op, Product, Program, Rounds, Rows, Small, Store, Tail,
    Term,
};
use gf2_core::plan::{LevelPlan, LinearMap, Plan};
use gf2_core::{Block, Dense, Sparse};

pub(crate) trait Emit {
    fn emit(&self) -> String;
}

/// A type of which a plan holds slices.
trait Item: Emit {
    fn name() -> String;
}

macro_rules! items {
    ($($type:ty => $name:literal),*) => {$(
        impl Item for $type {
            fn name() -> String {
                $name.into()
            }
        }
    )*};
}
items!(u32 => "u32", u64 => "u64", Block => "p::Block", Op => "p::Op", Dense => "p::Dense");
items!(Term => "(u32, u32)", Store<Term> => "p::Store<(u32, u32)>");
items!(Product => "p::Product", Program => "p::Program", LinearMap => "p::LinearMap");

impl<P: Item, M: Item> Item for LevelPlan<P, M> {
    fn name() -> String {
        format!("p::LevelPlan<{}, {}>", P::name(), M::name())
    }
}

fn slice<T: Item>(items: &[T]) -> String {
    let list: Vec<String> = items.iter().map(Emit::emit).collect();
    format!(
        "{{ static ITEMS: [{}; {}] = [{}]; p::Store::Static(&ITEMS) }}",
        T::name(),
        items.len(),
        list.join(",")
    )
}

/// `Type { field: …, … }`, for the fields of `$value`. The pattern makes sure that none is missed.
macro_rules! record {
    ($value:expr, $($type:ident)::+ { $($field:ident),* }) => {{
        let $($type)::+ { $($field),* } = $value else { unreachable!() };
        let fields = [$(format!("{}: {}", stringify!($field), $field.emit())),*];
        format!("p::{} {{ {} }}", stringify!($($type)::+), fields.join(", "))
    }};
}

macro_rules! emit {
    ($(impl$(<$($parameter:ident),*>)? for $type:ty, |$value:ident| $text:expr;)*) => {$(
        impl$(<$($parameter: Item),*>)? Emit for $type {
            #[allow(irrefutable_let_patterns)]
            fn emit(&self) -> String {
                let $value = self;
                $text
            }
        }
    )*};
}

emit! {
    impl for u32, |number| number.to_string();
    impl for u64, |number| number.to_string();
    impl for usize, |number| number.to_string();
    impl for bool, |flag| flag.to_string();
    impl for Term, |term| format!("{term:?}");
    impl for Small, |shape| record!(shape, Small { len, palindromic, blocks, constant_is_one });
    impl for CyclicTower, |product| record!(product, CyclicTower { base, factors, results });
    impl for Rows, |rows| format!("p::Rows::new({})", slice(rows.stream()));
    impl for Rounds, |rounds| match rounds {
        Rounds::Into { .. } => record!(rounds, Rounds::Into { order }),
        Rounds::Back { .. } => record!(rounds, Rounds::Back { order, len }),
        Rounds::Low { .. } => record!(rounds, Rounds::Low { len, back }),
    };
    impl for Block, |block| format!("p::Block({:?})", block.0);
    impl for gf2_core::plan::Kind, |kind| format!("p::Kind::{kind:?}");
    impl for gf2_core::plan::Region, |region| format!("p::Region::{region:?}");
    impl for gf2_core::plan::Place, |place| format!("({}, {})", place.0.emit(), place.1);
    impl<T> for Store<T>, |items| slice(items);
    impl for Op, |op| match op {
        Op::Rows { .. } => record!(op, Op::Rows { from, to, rows }),
        Op::Multiply { .. } => record!(op, Op::Multiply { a, b, len, to, spare }),
        Op::Small { .. } => record!(op, Op::Small { shape, order }),
        Op::Rounds { .. } => record!(op, Op::Rounds { rounds, from, to }),
        Op::Map { .. } => record!(op, Op::Map { table, from, to }),
    };
    impl for Program, |program| record!(program, Program { planes, scratch, ops, tables });
    impl for Dense, |table| {
        let (inputs, outputs, blocks) = table.parts();
        format!("p::Dense::from_parts({inputs}, {outputs}, {})", slice(blocks))
    };
    impl for Sparse, |table| {
        let (inputs, outputs, passes, blocks) = table.parts();
        format!("p::Sparse::from_parts({inputs}, {outputs}, {passes}, {})", slice(blocks))
    };
    impl for LinearMap, |table| match table {
        LinearMap::Dense(table) => format!("p::LinearMap::Dense({})", table.emit()),
        LinearMap::Sparse(table) => format!("p::LinearMap::Sparse({})", table.emit()),
    };
    impl for Tail, |value| match value {
        Tail::Short(terms) => format!("p::Tail::Short({})", terms.emit()),
        Tail::Word(word) => format!("p::Tail::Word({word})"),
        Tail::Barrett { .. } => record!(value, Tail::Barrett { tail, reciprocal }),
    };
    impl for Modulus, |modulus| record!(modulus, Modulus { degree, tail });
    impl for Cyclic, |product| record!(product, Cyclic { period, short, long, back });
    impl for Mapped, |product| record!(product, Mapped { into, modulus, back });
    impl for Product, |product| match product {
        Product::Modular(plan) => format!("p::Product::Modular({})", plan.emit()),
        Product::Cyclic(plan) => format!("p::Product::Cyclic({})", plan.emit()),
        Product::CyclicTower(plan) => format!("p::Product::CyclicTower({})", plan.emit()),
        Product::Mapped(plan) => format!("p::Product::Mapped({})", plan.emit()),
    };
    impl<P, M> for LevelPlan<P, M>, |level| record!(level, LevelPlan { degree, kind, product, square, scale });
    impl<P, M> for Plan<P, M>, |plan| record!(plan, Plan { levels, sqrt, solve, one, trace, scratch });
}

impl<T: Emit> Emit for Option<T> {
    fn emit(&self) -> String {
        self.as_ref().map_or("p::None".into(), |value| {
            format!("p::Some({})", value.emit())
        })
    }
}
