//! Prints `docs/images/gates.svg`: the gates of a product against the degree, for each kind of basis.

use anyhow::Result;
use ext_basis::search::{Search, Shape};
use ext_basis_cli::gates::{optimal_names, picked_names, polynomial_names, ranked};
use ext_basis_gates::Products;
use ext_basis_model::measures::Objective;
use std::ops::RangeInclusive;

const DEGREES: RangeInclusive<usize> = 6..=128;
const WIDTH: f64 = 340.0;
const TOP: f64 = 70.0;
const BOTTOM: f64 = 400.0;

/// The label and the colour of each kind of basis.
const KINDS: [(&str, &str); 4] = [
    ("best polynomial basis", "#555555"),
    ("other normal basis", "#d55e00"),
    ("optimal normal basis", "#009e73"),
    ("best extended basis", "#0072b2"),
];

/// A degree, and the fewest gates of each kind that it has.
type Row = (usize, [Option<usize>; 4]);

fn row(products: &mut Products, degree: usize) -> Result<Row> {
    let names = |search: Search| {
        Ok::<_, anyhow::Error>(Vec::from_iter(
            search.run()?.iter().map(|basis| basis.name().to_owned()),
        ))
    };
    let optimal = optimal_names(degree, Objective::Normal);
    let other = if optimal.is_empty() {
        names(Search::new(degree).shape(Shape::Normal).limit(1))?
    } else {
        Vec::new()
    };
    let mut extended = [names(Search::new(degree))?, picked_names(degree)].concat();
    extended.retain(|name| name.contains('/'));
    let mut gates = [None; 4];
    for (fewest, names) in
        gates
            .iter_mut()
            .zip([polynomial_names(degree), other, optimal, extended])
    {
        *fewest = ranked(products, names, 1)?.pop().map(|(_, gates)| gates);
    }
    Ok((degree, gates))
}

/// A plot whose vertical axis is logarithmic.
struct Panel {
    title: &'static str,
    left: f64,
    /// Whether the gates are divided by those of the best polynomial basis.
    is_relative: bool,
    ticks: &'static [f64],
}

const PANELS: [Panel; 2] = [
    Panel {
        title: "ANDs and XORs in a product",
        left: 55.0,
        is_relative: false,
        ticks: &[50.0, 100.0, 300.0, 1000.0, 3000.0, 10_000.0, 25_000.0],
    },
    Panel {
        title: "The same over the best polynomial basis's",
        left: 460.0,
        is_relative: true,
        ticks: &[0.8, 0.9, 1.0, 1.2, 1.5, 2.0],
    },
];

impl Panel {
    fn x(&self, degree: usize) -> f64 {
        self.left + WIDTH * degree as f64 / *DEGREES.end() as f64
    }

    fn y(&self, value: f64) -> f64 {
        let (low, high) = (self.ticks[0], self.ticks[self.ticks.len() - 1]);
        BOTTOM - (BOTTOM - TOP) * (value / low).ln() / (high / low).ln()
    }

    fn draw(&self, rows: &[Row]) {
        let (left, middle) = (self.left, self.left + WIDTH / 2.0);
        text(middle, TOP - 14.0, "middle", self.title);
        text(middle, BOTTOM + 38.0, "middle", "degree m");
        for &value in self.ticks {
            let y = self.y(value);
            println!(r##"<path stroke="#ddd" d="M{left} {y:.0}h{WIDTH}"/>"##);
            text(left - 6.0, y + 4.0, "end", &value.to_string());
        }
        for degree in (0..=*DEGREES.end()).step_by(16) {
            let x = self.x(degree);
            println!(r##"<path stroke="#ddd" d="M{x:.0} {TOP}V{BOTTOM}"/>"##);
            text(x, BOTTOM + 18.0, "middle", &degree.to_string());
        }
        for (kind, (_, colour)) in KINDS.iter().enumerate() {
            let dot = |(degree, gates): &Row| {
                let value = gates[kind]? as f64
                    / if self.is_relative {
                        gates[0]? as f64
                    } else {
                        1.0
                    };
                Some(format!("M{:.0} {:.0}h.1", self.x(*degree), self.y(value)))
            };
            draw_dots(colour, 4, &String::from_iter(rows.iter().filter_map(dot)));
        }
    }
}

fn text(x: f64, y: f64, anchor: &str, text: &str) {
    println!(r#"<text x="{x:.0}" y="{y:.0}" text-anchor="{anchor}">{text}</text>"#);
}

fn draw_dots(colour: &str, size: u32, path: &str) {
    println!(
        r#"<path stroke="{colour}" stroke-width="{size}" stroke-linecap="round" d="{path}"/>"#
    );
}

fn main() -> Result<()> {
    let products = &mut Products::default();
    let rows = DEGREES
        .map(|degree| row(products, degree))
        .collect::<Result<Vec<_>>>()?;
    println!(
        r##"<svg xmlns="http://www.w3.org/2000/svg" width="830" height="450" viewBox="0 0 830 450" font-family="sans-serif" font-size="12">
<title>The gates of a product against the degree</title>
<rect width="830" height="450" fill="#fff"/>"##
    );
    for (x, (label, colour)) in [70.0, 250.0, 430.0, 610.0].into_iter().zip(KINDS) {
        draw_dots(colour, 9, &format!("M{x} 20h.1"));
        text(x + 10.0, 24.0, "start", label);
    }
    PANELS.iter().for_each(|panel| panel.draw(&rows));
    println!("<!-- degree, and the gates of each kind in the legend's order");
    for (degree, gates) in &rows {
        println!(
            "{degree} {}",
            gates
                .map(|gates| gates.map_or("-".into(), |gates| gates.to_string()))
                .join(" ")
        );
    }
    println!("-->\n</svg>");
    Ok(())
}
