//! The changes of basis around a product: each coefficient goes to a polynomial, and each
//! unreduced coefficient of the result comes back.

use super::karatsuba::{Pieces, Polynomial};
use super::linear::{Linear, Tables};
use super::palindromic::{FromPowers, IntoPowers};
use super::shape::Shape;
use super::tower::{length, store};
use super::writer::Writer;
use crate::heap::IntoStore;
use crate::pending::Pending;
use ext_basis_model::algebra::{Matrix, Quotient};
use ext_basis_model::iso::Hub;
use ext_basis_model::tower::{BaseKind, Tower};
use gf2_core::plan::{Region, Rounds};

enum Into {
    /// The coordinates are a polynomial already.
    Nothing,
    InRegisters,
    Rounds(IntoPowers),
    Map(Linear),
}

enum Back {
    InRegisters,
    Rounds(FromPowers),
    Map(Linear),
    /// A reduction by the hub's modulus, and the map out of the hub.
    ThroughHub([Linear; 2]),
}

pub(super) struct Basis<'a> {
    tower: &'a Tower,
    /// Where the products are, if not in the powers of the base's generator.
    hub: Option<&'a Hub>,
    into: Into,
    /// The way back, from sums of this length.
    back: Option<(usize, Back)>,
    pub(super) tables: Tables,
}

/// The coordinates of `count` powers of x modulo `quotient`, from x^`first` on.
fn powers(quotient: &Quotient, first: usize, count: usize) -> Matrix {
    let powers = quotient.powers(&quotient.x()).skip(first).take(count);
    Matrix::from_images(quotient.degree(), powers.collect())
}

impl<'a> Basis<'a> {
    pub(super) fn new(tower: &'a Tower, hub: Option<&'a Hub>) -> Self {
        let (base, mut tables) = (&tower.levels[0], Tables::default());
        let into = match (tower.base, hub) {
            (_, Some(hub)) => Into::Map(Linear::best(&hub.to_hub, false, &mut tables)),
            (BaseKind::Polynomial, _) => Into::Nothing,
            (BaseKind::Gaussian { t: 2 }, _) if Rounds::fit_registers(base.degree) => {
                Into::InRegisters
            }
            (BaseKind::Gaussian { t: 2 }, _) if base.degree > 2 => {
                Into::Rounds(IntoPowers::new(base.degree))
            }
            _ => {
                // From α¹ to αⁿ, as type 1 is sparsest there.
                let from_powers = powers(&base.quotient, 1, base.degree).then(&base.from_power);
                let matrix = from_powers.inverse().expect("α has full degree");
                Into::Map(Linear::best(&matrix, false, &mut tables))
            }
        };
        Self {
            tower,
            hub,
            into,
            back: None,
            tables,
        }
    }

    /// The pieces of the `count` coefficients of both operands.
    pub(super) fn factors(
        &self,
        writer: &mut Writer,
        shape: &Shape,
        count: usize,
    ) -> [Polynomial; 2] {
        let (n, stride) = (self.tower.levels[0].degree as u32, shape.padded() as u32);
        let (piece, count) = (writer.piece, count as u32);
        let buffers = [(); 2].map(|()| writer.reserve((count * stride) as usize));
        let starts =
            |buffer: u32| (0..count).map(move |index| (index * n, buffer + index * stride));
        let padding = buffers
            .into_iter()
            .flat_map(starts)
            .flat_map(|(_, to)| to + n..to + stride);
        writer.rows(
            Region::A,
            Region::Scratch,
            padding.map(|plane| (plane, Vec::new())).collect(),
        );
        [(Region::A, buffers[0]), (Region::B, buffers[1])].map(|(region, buffer)| {
            match &self.into {
                Into::Nothing => {
                    // Leaves read whole pieces from the operand itself.
                    let whole = n / piece * piece;
                    for (from, to) in starts(buffer) {
                        (0..whole)
                            .step_by(piece as usize)
                            .for_each(|i| writer.alias(to + i, (region, from + i)));
                    }
                    let copies = starts(buffer)
                        .flat_map(|(from, to)| (whole..n).map(move |i| (to + i, vec![from + i])));
                    writer.rows(region, Region::Scratch, copies.collect());
                }
                Into::InRegisters => writer.rounds(Rounds::Into {
                    n,
                    count,
                    from: (region, 0),
                    to: buffer,
                    stride,
                }),
                Into::Rounds(rounds) => {
                    starts(buffer).for_each(|(from, to)| rounds.apply(writer, (region, from), to))
                }
                Into::Map(map) => {
                    let places =
                        starts(buffer).map(|(from, to)| [(region, from), (Region::Scratch, to)]);
                    map.apply(writer, &Vec::from_iter(places));
                }
            }
            let pieces = |(_, to): (u32, u32)| {
                (0..stride)
                    .step_by(piece as usize)
                    .map(move |i| Pieces::from([to + i]))
            };
            starts(buffer).flat_map(pieces).collect()
        })
    }

    fn way_back(&mut self, len: usize) -> Back {
        let base = &self.tower.levels[0];
        let (n, tables) = (base.degree, &mut self.tables);
        match (&self.into, self.hub) {
            (_, Some(hub)) => {
                let reduction = powers(&Quotient::new(hub.modulus.clone()), 0, len);
                Back::ThroughHub(
                    [&reduction, &hub.from_hub].map(|map| Linear::best(map, true, tables)),
                )
            }
            (Into::InRegisters, _) if len < 2 * n + Rounds::SLACK => Back::InRegisters,
            (Into::InRegisters | Into::Rounds(_), _) => Back::Rounds(FromPowers::new(n, len)),
            (into, _) => {
                let first = if matches!(into, Into::Nothing) { 0 } else { 2 };
                let matrix = powers(&base.quotient, first, len).then(&base.from_power);
                Back::Map(Linear::best(&matrix, true, tables))
            }
        }
    }

    /// Writes the result, whose unreduced coefficients are `sums`.
    pub(super) fn reduce(&mut self, writer: &mut Writer, sums: &[Pending]) {
        let (n, len) = (
            self.tower.levels[0].degree,
            sums.iter().map(length).max().unwrap_or(0),
        );
        if self.back.as_ref().is_none_or(|&(known, _)| known != len) {
            self.back = Some((len, self.way_back(len)));
        }
        let Some((_, back)) = &self.back else { return };
        let outputs = (0..).step_by(n).map(|first| (Region::Output, first));
        let terms = |sum: &Pending| Vec::from_iter(sum.iter().copied()).into_store();
        match back {
            Back::InRegisters => {
                for (sum, to) in sums.iter().zip(outputs) {
                    writer.rounds(Rounds::Back {
                        n: n as u32,
                        terms: terms(sum),
                        to,
                    });
                }
            }
            Back::Rounds(rounds) => {
                for (sum, to) in sums.iter().zip(outputs) {
                    rounds.apply(writer, terms(sum), sums.len() == 1, to);
                }
            }
            Back::Map(map) => {
                let stored = store(writer, sums, |_| len).into_iter().zip(outputs);
                map.apply(
                    writer,
                    &Vec::from_iter(stored.map(|(sum, to)| [(Region::Scratch, sum.first), to])),
                );
            }
            Back::ThroughHub([reduction, map]) => {
                let [from, middle] = [store(writer, sums, |_| len)[0].first, writer.reserve(n)]
                    .map(|first| (Region::Scratch, first));
                reduction.apply(writer, &[[from, middle]]);
                map.apply(writer, &[[middle, (Region::Output, 0)]]);
            }
        }
    }
}
