//! With the feature `zeroize`, no public operation frees memory that holds a secret.

mod containers;
mod declared;
mod elements;
mod maps;
mod slices;
mod watch;

use ext_basis::{Backend, Field, Isomorphism, SlicedForm, VectorForm, field};
use memory::Secrets;
use std::collections::BTreeSet;
use watch::Watch;

/// A field of bytes, two whose elements lie in line, and two whose elements have memory of their own.
const FIELDS: [&str; 5] = [
    "poly:0x11b",
    "ghash",
    "gnb:14:2/kummer",
    "poly:607,105,0",
    "gnb:293:2/as",
];

field!(Short = "poly:128,7,2,1,0");
field!(Long = "poly:607,105,0");

#[derive(Default)]
struct Findings {
    /// The operations that have been watched.
    seen: BTreeSet<String>,
    /// For each field and back end, those that freed a block without clearing it.
    failures: Vec<String>,
}

impl Findings {
    /// Runs `operations` on zeros and on random secrets.
    fn inspect(&mut self, place: &str, operations: impl Fn(&mut Watch)) {
        // The first use of a field builds its tables, which frees much that is public.
        let mut watch = Watch::new(Secrets::Zeros);
        operations(&mut watch);
        watch.exposing.clear();
        operations(&mut watch);
        watch.secrets = Secrets::random();
        operations(&mut watch);
        self.seen.append(&mut watch.seen);
        if !watch.exposing.is_empty() {
            self.failures.push(format!("{place}: {:?}", watch.exposing));
        }
    }

    fn in_run_time_field(&mut self, field: &Field) {
        let maps = maps::Maps::new(field);
        self.inspect(&format!("{field} on {}", field.backend()), |watch| {
            elements::operations(&maps, watch);
            containers::operations::<SlicedForm>(&maps, watch);
            containers::operations::<VectorForm>(&maps, watch);
            slices::operations(field, watch);
            maps::operations(&maps, watch);
        });
    }

    /// Panics unless each public operation has been watched, or else handles no secret.
    fn assert_complete(&self) {
        let all = Vec::from_iter(include_str!("../../operations.txt").lines());
        let public = || {
            include_str!("public.txt")
                .lines()
                .filter(|line| !line.starts_with('#'))
                .flat_map(str::split_whitespace)
        };
        let covers =
            |entry: &str, name: &str| name == entry || name.split("::").next() == Some(entry);
        let is_public = |name: &str| public().any(|entry| covers(entry, name));
        let missed = Vec::from_iter(
            all.iter()
                .filter(|&&name| !self.seen.contains(name) && !is_public(name)),
        );
        assert!(
            missed.is_empty(),
            "watch {missed:?} in this test, or list them in public.txt if they handle no secret"
        );
        let named = self.seen.iter().map(String::as_str).chain(public());
        let unknown =
            Vec::from_iter(named.filter(|entry| !all.iter().any(|name| covers(entry, name))));
        assert!(unknown.is_empty(), "operations.txt lacks {unknown:?}");
    }
}

fn inspect_everything() {
    let mut findings = Findings::default();
    for field in FIELDS.map(|name| Field::new(name).unwrap()) {
        // The best back end and the plainest have every layout between them.
        for backend in [Backend::variants().next(), Backend::variants().last()] {
            findings.in_run_time_field(&field.with_backend(backend.unwrap()));
        }
    }
    let (short, long) = (Isomorphism::between(), Isomorphism::between());
    findings.inspect("declared fields", |watch| {
        declared::operations(&short, &long, watch)
    });
    assert!(findings.failures.is_empty(), "{:#?}", findings.failures);
    findings.assert_complete();
}

#[test]
fn every_operation_clears_what_it_frees() {
    // Unoptimised, a function holds many copies of a long batch.
    let thread = std::thread::Builder::new().stack_size(64 << 20);
    thread.spawn(inspect_everything).unwrap().join().unwrap();
}
