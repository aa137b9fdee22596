//! Each case beside its peer, in one process.
//!
//! `RUSTFLAGS="-C target-cpu=native" cargo bench --bench compare [-- [FILTER]... [--csv] [--chart=FILE]]`

mod chart;
#[path = "../common/mod.rs"]
mod common;
mod peers;

use common::openssl::Operation::{self, Invert, Mul, Square};
use common::timer::{Job, races};
use common::work;
use ext_basis::{Backend, BinaryField, SlicedForm, VectorForm, field};
use peers::Peer;

field!(Kummer42 = "gnb:14:2/kummer");
field!(Normal163 = "gnb:163:4");
field!(Normal233 = "gnb:233:2");
field!(Normal409 = "gnb:409:4");
field!(Normal571 = "gnb:571:10");
field!(Poly233 = "poly:233,74,0");

struct Case {
    name: &'static str,
    field: &'static str,
    operation: Operation,
    /// Elements in a run: so few that the operands stay in the first-level cache, where they can.
    count: usize,
    /// Our throughput, and for single elements also our latency.
    ours: fn(&Case) -> Vec<Job>,
    peer: Peer,
    goal: f64,
}

fn cases() -> Vec<Case> {
    let sliced = |name, field, operation, count, peer, goal| {
        let ours = |case: &Case| {
            vec![work::container::<SlicedForm>(
                &common::field(case.field),
                case.operation,
                case.count,
            )]
        };
        Case {
            name,
            field,
            operation,
            count,
            ours,
            peer,
            goal,
        }
    };
    let vector = |name, field, operation, count, peer, goal| {
        let ours = |case: &Case| {
            vec![work::container::<VectorForm>(
                &common::field(case.field),
                case.operation,
                case.count,
            )]
        };
        Case {
            name,
            field,
            operation,
            count,
            ours,
            peer,
            goal,
        }
    };
    fn element<F: BinaryField>(name: &'static str, operation: Operation, goal: f64) -> Case {
        let ours = |case: &Case| work::elements::<F>(case.operation, case.count).into();
        Case {
            name,
            field: F::NAME,
            operation,
            count: 32,
            ours,
            peer: Peer::OpenSsl,
            goal,
        }
    }
    vec![
        sliced(
            "sliced-mul-12",
            "gnb:6:2/as",
            Mul,
            4096,
            Peer::PackedPoly64,
            3.0,
        ),
        sliced(
            "sliced-mul-42",
            "gnb:14:2/kummer",
            Mul,
            512,
            Peer::Poly64,
            1.8,
        ),
        sliced(
            "sliced-mul-78",
            "gnb:26:2/kummer",
            Mul,
            512,
            Peer::Ghash128,
            1.25,
        ),
        sliced("sliced-mul-131", "gnb:131:2", Mul, 512, Peer::OpenSsl, 10.0),
        sliced("sliced-mul-233", "gnb:233:2", Mul, 512, Peer::OpenSsl, 3.5),
        sliced(
            "sliced-sqr-42",
            "gnb:14:2/kummer",
            Square,
            1536,
            Peer::PackedPoly64,
            5.0,
        ),
        sliced(
            "sliced-sqr-131",
            "gnb:131:2",
            Square,
            512,
            Peer::PackedPoly192,
            5.0,
        ),
        sliced(
            "sliced-inv-42",
            "gnb:14:2/kummer",
            Invert,
            512,
            Peer::Poly64,
            15.0,
        ),
        element::<Kummer42>("element-mul-42", Mul, 3.0),
        element::<Normal163>("element-mul-163", Mul, 1.5),
        element::<Normal233>("element-mul-233", Mul, 2.0),
        element::<Normal409>("element-mul-409", Mul, 1.0),
        element::<Normal571>("element-mul-571", Mul, 0.25),
        element::<Normal233>("element-sqr-233", Square, 30.0),
        element::<Normal233>("element-inv-233", Invert, 12.0),
        element::<Poly233>("element-mul-poly-233", Mul, 5.0),
        vector(
            "vector-mul-42",
            "gnb:14:2/kummer",
            Mul,
            1024,
            Peer::PackedPoly64,
            1.1,
        ),
        vector(
            "vector-mul-64",
            "normal:16/witt",
            Mul,
            1024,
            Peer::PackedPoly64,
            1.0,
        ),
        vector("vector-mul-128", "128", Mul, 512, Peer::PackedGhash128, 1.1),
        vector(
            "vector-mul-163",
            "gnb:163:4",
            Mul,
            256,
            Peer::PackedPoly192,
            1.0,
        ),
        vector("vector-mul-233", "gnb:233:2", Mul, 256, Peer::GFb254, 2.3),
        vector(
            "vector-mul-571",
            "gnb:571:10",
            Mul,
            128,
            Peer::OpenSsl,
            15.0,
        ),
        vector(
            "vector-inv-64",
            "normal:16/witt",
            Invert,
            4096,
            Peer::BatchInverse,
            1.5,
        ),
        Case {
            ours: |case| vec![work::typed_vector::<Normal233>(case.count, true)],
            ..vector(
                "vector-roundtrip-233",
                Normal233::NAME,
                Mul,
                256,
                Peer::OpenSsl,
                3.0,
            )
        },
    ]
}

struct Row {
    case: &'static str,
    ours: f64,
    latency: Option<f64>,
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
    let (degree, mut jobs) = (common::field(case.field).degree(), Vec::new());
    for _ in 0..PLACEMENTS {
        let Some(peer) = case.peer.job(case.operation, degree, case.count) else {
            eprintln!(
                "{}: skipped, as OpenSSL's libcrypto was not found (Debian: libssl-dev)",
                case.name
            );
            return None;
        };
        jobs.extend([peer].into_iter().chain((case.ours)(case)));
    }
    Some(jobs)
}

fn main() -> std::io::Result<()> {
    if !peers::are_packed() {
        eprintln!(
            "The peers' packed types are missing, so the ratios flatter us. Run with RUSTFLAGS=\"-C target-cpu=native\"."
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
        println!(
            "| case | field | ours | latency | peer | peer's | ratio | goal |\n|---|---|--:|--:|---|--:|--:|--:|"
        );
    }
    let mut rows = Vec::new();
    let selected = cases()
        .into_iter()
        .filter(|case| common::is_selected(case.name));
    let (cases, mut heats): (Vec<Case>, Vec<Vec<Job>>) = selected
        .filter_map(|case| jobs(&case).map(|jobs| (case, jobs)))
        .unzip();
    for (case, times) in cases.iter().zip(races(&mut heats)) {
        let kinds = times.len() / PLACEMENTS;
        let least = |kind| {
            times[kind..]
                .iter()
                .step_by(kinds)
                .copied()
                .fold(f64::INFINITY, f64::min)
        };
        let times: Vec<f64> = (0..kinds).map(least).collect();
        let row = Row {
            case: case.name,
            ours: times[1],
            latency: times.get(2).copied(),
            peer: case.peer.name(),
            theirs: times[0],
        };
        let (
            Row {
                ours, peer, theirs, ..
            },
            ratio,
        ) = (&row, row.ratio());
        if as_csv {
            println!("{},{ours:.4},{peer},{theirs:.4},{ratio:.3}", case.name);
        } else {
            let [ours, theirs] = [*ours, *theirs].map(common::timer::rounded);
            let latency = row.latency.map(common::timer::rounded).unwrap_or_default();
            println!(
                "| {} | `{}` | {ours} | {latency} | {peer} | {theirs} | {ratio:.2} | {} |",
                case.name, case.field, case.goal
            );
        }
        rows.push(row);
    }
    let chart =
        std::env::args().find_map(|argument| argument.strip_prefix("--chart=").map(String::from));
    chart.map_or(Ok(()), |path| std::fs::write(path, chart::svg(&rows)))
}
