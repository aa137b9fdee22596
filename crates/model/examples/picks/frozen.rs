//! The lines of `tests/picks.txt`.

use ext_basis_model::picks;

/// The degrees whose picks are written out.
pub const WELL_KNOWN: [usize; 40] = [
    1, 2, 3, 4, 6, 8, 12, 13, 16, 18, 24, 32, 42, 48, 54, 64, 72, 78, 96, 113, 127, 128, 131, 160,
    163, 192, 233, 254, 256, 283, 384, 409, 512, 571, 1024, 1458, 2048, 2400, 3072, 4096,
];

/// The degree and its pick.
pub fn pick(m: usize) -> String {
    format!(
        "{m} {}",
        picks::pick(m).expect("the degree is within the limits")
    )
}

/// The FNV-1a hash of the picks up to degree `last`.
pub fn digest(last: usize) -> String {
    let bytes = (1..=last).flat_map(|m| (pick(m) + "\n").into_bytes());
    let hash = bytes.fold(0xcbf2_9ce4_8422_2325_u64, |hash, byte| {
        (hash ^ u64::from(byte)).wrapping_mul(0x100_0000_01b3)
    });
    format!("1..={last} {hash:#018x}")
}
