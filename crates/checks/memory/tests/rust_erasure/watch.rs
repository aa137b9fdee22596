//! Runs operations, and notes which of them free memory that is not cleared.

use memory::{Secrets, usage};
use std::collections::BTreeSet;
use std::fmt::{self, Write};
use std::hash::{DefaultHasher, Hash};

/// Operations are named as in `operations.txt`.
pub struct Watch {
    pub secrets: Secrets,
    pub seen: BTreeSet<String>,
    pub exposing: BTreeSet<String>,
}

impl Watch {
    pub fn new(secrets: Secrets) -> Self {
        Self {
            secrets,
            seen: BTreeSet::new(),
            exposing: BTreeSet::new(),
        }
    }

    pub fn run(&mut self, owner: &str, member: &str, operation: &mut dyn FnMut()) {
        let name = format!("{owner}::{member}");
        if usage(operation).uncleared > 0 {
            self.exposing.insert(name.clone());
        }
        self.seen.insert(name);
    }
}

/// The name of a value's type, with no path and no parameters.
pub fn type_of<T>(_: &T) -> &'static str {
    let path = std::any::type_name::<T>().split('<').next().unwrap();
    path.rsplit("::").next().unwrap()
}

/// Watches methods of one value. Their results are dropped under watch too, after any further calls: `unwrap()`
/// shows that the work ran, and `leak()` keeps a `Vec` or a `String`, which is the caller's to clear.
macro_rules! methods {
    ($watch:ident, $value:ident: $($method:ident $arguments:tt $(.$then:ident())*),* $(,)?) => {$(
        $watch.run($crate::watch::type_of(&$value), stringify!($method), &mut || {
            _ = std::hint::black_box($value.$method $arguments $(.$then())*)
        });
    )*};
}

/// Watches the traits and the constructors of the type named `$owner`, each through an expression that uses it.
macro_rules! members {
    ($watch:ident, $owner:expr => $($member:ident: $operation:expr),* $(,)?) => {$(
        $watch.run($owner, stringify!($member), &mut || _ = std::hint::black_box($operation));
    )*};
}
pub(crate) use {members, methods};

/// Formats text and keeps none of it, so that any heap in use is the library's.
pub fn print(text: fmt::Arguments) {
    struct Discard;

    impl Write for Discard {
        fn write_str(&mut self, _: &str) -> fmt::Result {
            Ok(())
        }
    }
    Discard.write_fmt(text).unwrap();
}

/// Serialises a value, and keeps nothing.
pub fn serialize(value: &impl serde::Serialize) {
    serde_json::to_writer(std::io::sink(), value).unwrap();
}

pub fn hash(value: &impl Hash) {
    value.hash(&mut DefaultHasher::new());
}
