//! Itoh and Tsujii's inverse, as a chain of Frobenius powers and products. It takes zero to zero.
//!
//! With βₖ = a^(2ᵏ − 1), the inverse is the square of βₘ₋₁, and βⱼ₊ₖ is βⱼ^(2ᵏ)·βₖ.

use ext_basis_model::algebra::Bits;

/// What a link multiplies by, after its squarings.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Factor {
    /// The value that the link started from.
    Itself,
    /// The operand of the whole chain.
    Operand,
}

/// One step from the value so far, which starts as the operand, to the next.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Link {
    pub(crate) squarings: usize,
    /// Only the last link has none.
    pub(crate) factor: Option<Factor>,
}

/// The chain for a field of this degree.
pub(crate) fn chain(degree: usize) -> Vec<Link> {
    let (goal, mut links) = ((degree - 1).max(1), Vec::new());
    let mut link = |squarings, factor| links.push(Link { squarings, factor });
    for bit in (0..goal.ilog2()).rev() {
        link(goal >> (bit + 1), Some(Factor::Itself));
        if goal >> bit & 1 == 1 {
            link(1, Some(Factor::Operand));
        }
    }
    link(1, None);
    links
}

/// Runs `links` on any kind of value. `context` is for the two operations, which take their operands after it.
pub(crate) fn follow<C, V: Clone>(
    links: &[Link],
    (context, operand): (&mut C, V),
    frobenius: impl Fn(&mut C, &V, usize) -> V,
    multiply: impl Fn(&mut C, &V, &V) -> V,
) -> V {
    links.iter().fold(operand.clone(), |value, link| {
        let power = frobenius(context, &value, link.squarings);
        match link.factor {
            Some(Factor::Itself) => multiply(context, &power, &value),
            Some(Factor::Operand) => multiply(context, &power, &operand),
            None => power,
        }
    })
}

/// Whether `links` raise to the power 2ᵐ − 2. In GF(2), where that is zero, the power must be positive.
pub(crate) fn inverts(links: &[Link], degree: usize) -> bool {
    // Exponents that share no bit add as their bits do.
    let add = |is_exact: &mut bool, a: &Bits, b: &Bits| {
        let sum = a ^ b;
        *is_exact &= sum.weight() == a.weight() + b.weight();
        sum
    };
    let mut is_exact = true;
    let exponent = follow(
        links,
        (&mut is_exact, Bits::unit(0)),
        |_, exponent, k| exponent.shl(k),
        add,
    );
    is_exact && exponent == Bits::all_ones((degree - 1).max(1)).shl(1)
}

#[test]
fn every_chain_inverts_in_its_own_degree_and_no_other() {
    for degree in 2..=1024 {
        assert!(
            inverts(&chain(degree), degree) && !inverts(&chain(degree), degree + 1),
            "{degree}"
        );
    }
}
