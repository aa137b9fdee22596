//! A multiplication table as SVG.

use ext_basis::Table;
use std::io::{self, Write};

const MARGIN: usize = 12;
const HEADING: usize = 48;
/// Small tables are enlarged to about this many pixels.
const SIDE: usize = 480;
/// What fits on a line of that width.
const HEADING_CHARACTERS: usize = 56;

/// Draws the ones as squares, row 0 on top, with a grid around blocks of `block` rows.
/// The title must hold no markup, as no resolved name does.
pub(crate) fn draw(
    table: &Table,
    block: usize,
    title: &str,
    out: &mut dyn Write,
) -> io::Result<()> {
    let size = table.size();
    let cell = SIDE.div_ceil(size);
    let (width, height) = (size * cell + 2 * MARGIN, size * cell + HEADING + MARGIN);
    let mut heading: String = title.chars().take(HEADING_CHARACTERS).collect();
    if heading.len() < title.len() {
        heading.push('…');
    }
    writeln!(
        out,
        r##"<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" viewBox="0 0 {width} {height}" font-family="sans-serif">
<title>{title}</title>
<rect width="{width}" height="{height}" fill="#fff"/>
<text x="{MARGIN}" y="20" font-size="14">{heading}</text>
<text x="{MARGIN}" y="38" font-size="12" fill="#555">{size} × {size}, weight {}</text>
<g transform="translate({MARGIN} {HEADING}) scale({cell})" shape-rendering="crispEdges">"##,
        table.weight()
    )?;
    for (i, row) in table.rows().enumerate() {
        let bits: Vec<bool> = (0..size)
            .map(|j| row[j / 64] >> (j % 64) & 1 == 1)
            .collect();
        write!(out, r##"<path fill="#1b4f8a" d=""##)?;
        let mut j = 0;
        for run in bits.chunk_by(|a, b| a == b) {
            if run[0] {
                write!(out, "M{j} {i}h{0}v1h-{0}z", run.len())?;
            }
            j += run.len();
        }
        writeln!(out, r#""/>"#)?;
    }
    // A grid finer than this would hide the ones.
    let spacing = if block * cell >= 16 { block } else { size };
    write!(
        out,
        r##"<path stroke="#999" stroke-width="{:.4}" d=""##,
        1.0 / cell as f64
    )?;
    for line in (0..=size).step_by(spacing) {
        write!(out, "M0 {line}h{size}M{line} 0v{size}")?;
    }
    writeln!(out, "\"/>\n</g>\n</svg>")
}
