//! Each case beside its peer, in one process.
//!
//! `RUSTFLAGS="-C target-cpu=native" cargo bench --bench compare [--features mceliece,hqc,oqs,minisketch]`
//! `[-- [FILTER]... [--backend NAME] [--csv] [--chart=FILE]]`

mod cases;
mod chart;
#[path = "../common/mod.rs"]
mod common;
mod hash;
mod isal;
mod linear;
mod mceliece;
mod peers;
mod polynomials;
mod ring_peers;
mod single;
mod slice_peers;

use cases::Case;
use common::timer::{Job, races, rounded};
use ext_basis::Backend;

struct Row {
    case: String,
    ours: f64,
    peer: &'static str,
    theirs: f64,
}

impl Row {
    fn ratio(&self) -> f64 {
        self.theirs / self.ours
    }
}

/// Copies of each job, on data of their own: where data falls in the cache can cost a quarter.
const PLACEMENTS: usize = 3;

/// For each placement, the peer's job and then ours.
fn jobs(case: &Case) -> Option<Vec<Job>> {
    let mut jobs = Vec::new();
    for _ in 0..PLACEMENTS {
        let theirs = (case.theirs)()
            .inspect_err(|reason| eprintln!("{}: skipped, as {reason}", case.name))
            .ok()?;
        jobs.extend([theirs, (case.ours)()]);
    }
    Some(jobs)
}

fn main() -> std::io::Result<()> {
    common::use_one_thread();
    common::force_backend();
    if !peers::are_packed() {
        eprintln!(
            "Without flags the peers lack their fastest code, so the ratios flatter us. Run with RUSTFLAGS=\"-C target-cpu=native\"."
        );
    }
    let as_csv = std::env::args().any(|argument| argument == "--csv");
    if as_csv {
        println!("case,ours_ns,peer,peer_ns,ratio");
    } else {
        println!(
            "Back end {:?}; nanoseconds per element.\n",
            Backend::active()
        );
        println!("| case | field | ours | peer | peer's | ratio |\n|---|---|--:|---|--:|--:|");
    }
    let mut rows = Vec::new();
    let selected = cases::all()
        .into_iter()
        .filter(|case| common::is_selected(&case.name));
    let (cases, mut heats): (Vec<Case>, Vec<Vec<Job>>) = selected
        .filter_map(|case| jobs(&case).map(|jobs| (case, jobs)))
        .unzip();
    for (
        Case {
            name, field, peer, ..
        },
        times,
    ) in cases.into_iter().zip(races(&mut heats))
    {
        let [theirs, ours] = [0, 1].map(|side| {
            times[side..]
                .iter()
                .step_by(2)
                .copied()
                .fold(f64::INFINITY, f64::min)
        });
        let ratio = theirs / ours;
        if as_csv {
            println!("{name},{ours:.4},{peer},{theirs:.4},{ratio:.3}");
        } else {
            let [ours, theirs] = [ours, theirs].map(rounded);
            println!("| {name} | `{field}` | {ours} | {peer} | {theirs} | {ratio:.2} |");
        }
        rows.push(Row {
            case: name,
            ours,
            peer,
            theirs,
        });
    }
    let chart =
        std::env::args().find_map(|argument| argument.strip_prefix("--chart=").map(String::from));
    chart.map_or(Ok(()), |path| std::fs::write(path, chart::svg(&rows)))
}
