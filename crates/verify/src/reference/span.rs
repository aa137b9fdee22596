//! Gaussian elimination over GF(2).

use super::poly::Poly;

/// The span of a list of vectors.
#[derive(Clone, Debug, Default)]
pub(super) struct Span {
    /// At index i, a vector of degree i, and which members of the list sum to it.
    pivots: Vec<Option<(Poly, Poly)>>,
    listed: usize,
}

impl Span {
    /// What remains of `vector` after elimination, and which members were added to it.
    fn reduce(&self, vector: &Poly) -> (Poly, Poly) {
        let (mut rest, mut members) = (vector.clone(), Poly::zero());
        while let Some((pivot, sum)) = rest.degree().and_then(|i| self.pivots.get(i)?.as_ref()) {
            rest.add_shifted(pivot, 0);
            members.add_shifted(sum, 0);
        }
        (rest, members)
    }

    /// Which members sum to `vector`, if any do.
    pub fn express(&self, vector: &Poly) -> Option<Poly> {
        let (rest, members) = self.reduce(vector);
        rest.degree().is_none().then_some(members)
    }

    /// Appends `vector`. If it depends on the others, returns the members that sum to zero.
    pub fn push(&mut self, vector: &Poly) -> Option<Poly> {
        let (rest, members) = self.reduce(vector);
        let members = members.add(&Poly::monomial(self.listed));
        self.listed += 1;
        let Some(i) = rest.degree() else {
            return Some(members);
        };
        self.pivots.resize(self.pivots.len().max(i + 1), None);
        self.pivots[i] = Some((rest, members));
        None
    }
}

/// The minimal polynomial of θ, and the span of its powers, which writes values as polynomials in θ.
pub(super) fn minimal_polynomial(one: Poly, times_theta: impl Fn(&Poly) -> Poly) -> (Poly, Span) {
    let (mut powers, mut power) = (Span::default(), one);
    loop {
        if let Some(relation) = powers.push(&power) {
            return (relation, powers);
        }
        power = times_theta(&power);
    }
}
