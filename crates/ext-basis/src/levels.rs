//! Which fields are levels of a tower.

/// Whether the field named `lower` is a level of the one named `upper`. Both names are resolved.
pub(crate) const fn is_level_of(lower: &str, upper: &str) -> bool {
    let (lower, upper) = (lower.as_bytes(), upper.as_bytes());
    let mut same = 0;
    while same < lower.len() && same < upper.len() && lower[same] == upper[same] {
        same += 1;
    }
    same == lower.len() && (same == upper.len() || upper[same] == b'/')
}
