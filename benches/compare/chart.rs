//! The ratios as an SVG bar chart, on a logarithmic axis.

use crate::Row;

pub fn svg(rows: &[Row]) -> String {
    const ROW: usize = 20;
    let x = |ratio: f64| 300.0 + 48.0 * ratio.log2();
    let (bottom, even) = (40 + ROW * rows.len(), x(1.0));
    let mut parts = vec![format!(
        r##"<svg xmlns="http://www.w3.org/2000/svg" width="820" height="{}" font-family="sans-serif" font-size="12">
<rect width="100%" height="100%" fill="#fff"/>
<text x="10" y="20" font-size="14">The peer's time divided by ours: right of 1, ext-basis leads</text>"##,
        bottom + 28
    )];
    for ratio in [0.25, 1.0, 4.0, 16.0, 64.0] {
        let (x, colour) = (x(ratio), if ratio == 1.0 { "#333" } else { "#ddd" });
        parts.push(format!(
            r#"<path d="M{x} 34V{bottom}" stroke="{colour}"/><text x="{x}" y="{}" text-anchor="middle">{ratio}</text>"#,
            bottom + 16
        ));
    }
    for (row, top) in rows.iter().zip((40..).step_by(ROW)) {
        let (end, colour) = (
            x(row.ratio()),
            if row.ratio() >= 1.0 {
                "#2a6fb0"
            } else {
                "#d9622b"
            },
        );
        let (left, width, label, line) = (
            end.min(even),
            (end - even).abs(),
            end.max(even) + 6.0,
            top + 11,
        );
        parts.push(format!(
            r#"<text x="10" y="{line}">{}</text><rect x="{left:.1}" y="{top}" width="{width:.1}" height="14" fill="{colour}"/><text x="{label:.1}" y="{line}">{:.2} × {}</text>"#,
            row.case, row.ratio(), row.peer.replace('<', "&lt;")
        ));
    }
    parts.join("\n") + "\n</svg>\n"
}
