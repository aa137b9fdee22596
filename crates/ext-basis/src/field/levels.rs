//! Which fields are levels of a tower.

/// Whether the field named `lower` is a level of the one named `upper`, which keeps its coordinates. Both names
/// are resolved.
pub(crate) const fn is_level_of(lower: &str, upper: &str) -> bool {
    let (lower, upper) = (lower.as_bytes(), upper.as_bytes());
    let mut same = 0;
    while same < lower.len() && same < upper.len() && lower[same] == upper[same] {
        same += 1;
    }
    if same < lower.len() || same < upper.len() && upper[same] != b'/' {
        return false;
    }
    // Of all the steps, only `basis` starts with a b.
    while same < upper.len() && !(upper[same] == b'/' && upper[same + 1] == b'b') {
        same += 1;
    }
    same == upper.len()
}

/// Panics unless `lower` is a level of `upper`. It runs in a constant, where a panic is a compile error. The compiler's note points to the call of
/// the function that holds the constant, so each public function holds its own.
pub(crate) const fn assert_level(lower: &str, upper: &str) {
    /// Long names are cut short.
    const SHOWN: usize = 200;
    if is_level_of(lower, upper) {
        return;
    }
    let parts = [
        "the field `",
        lower,
        "` is not a level of the tower `",
        upper,
        "`",
    ];
    let (mut message, mut len, mut part) = ([0; 3 * SHOWN], 0, 0);
    while part < parts.len() {
        let (bytes, mut i) = (parts[part].as_bytes(), 0);
        while i < bytes.len() && i < SHOWN {
            message[len] = bytes[i];
            (len, i) = (len + 1, i + 1);
        }
        part += 1;
    }
    match str::from_utf8(message.split_at(len).0) {
        Ok(message) => panic!("{}", message),
        Err(_) => panic!("resolved names are ASCII"),
    }
}
