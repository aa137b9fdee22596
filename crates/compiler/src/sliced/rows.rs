//! Sums of planes in the form that [`Rows`] reads.

use crate::heap::IntoStore;
use gf2_core::plan::Rows;

/// A target plane and the planes that sum to it.
pub(super) type Row = (u32, Vec<u32>);

/// The fewest consecutive rows, each one plane after the last, that are encoded as one run.
const LEAST_RUN: usize = 4;

/// Encodes layers of rows, in order. The rows of one layer do not depend on each other, so they are grouped by width.
pub(super) fn encode(layers: impl Iterator<Item = Vec<Row>>) -> Rows {
    let (mut stream, mut group) = (Vec::new(), 0);
    for mut rows in layers {
        rows.iter_mut()
            .for_each(|(_, sources)| sources.sort_unstable());
        let follows = |a: &Row, b: &Row| {
            a.0 + 1 == b.0 && a.1.iter().map(|source| source + 1).eq(b.1.iter().copied())
        };
        let mut entries: Vec<(u32, &[Row])> = Vec::new();
        for run in rows.chunk_by(follows) {
            let width = run[0].1.len() as u32;
            match run.len() {
                LEAST_RUN.. => entries.push((width + Rows::RUNS, run)),
                _ => entries.extend(run.chunks(1).map(|row| (width, row))),
            }
        }
        entries.sort_by_key(|&(kind, _)| kind);
        for (kind, run) in entries {
            if stream.get(group) != Some(&kind) {
                group = stream.len();
                stream.extend([kind, 0]);
            }
            stream[group + 1] += 1;
            let (len, (target, sources)) =
                ((kind >= Rows::RUNS).then_some(run.len() as u32), &run[0]);
            let planes = len.iter().chain([target]).chain(sources);
            stream.extend(planes.map(|planes| planes * Rows::PLANE));
        }
    }
    Rows::new(stream.into_store())
}
