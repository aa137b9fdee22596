//! Prints `docs/images/cost.svg`: the cost of a product against the degree.

use ext_basis_model::name::MAX_DEGREE;
use ext_basis_model::picks::{Candidate, candidates};
use ext_basis_model::tower::BaseKind;
use std::collections::BTreeSet;

const LEAST_DEGREE: usize = 8;
const WIDTH: f64 = 340.0;
const TOP: f64 = 70.0;
const BOTTOM: f64 = 400.0;

/// A label, a colour, and the candidates whose cheapest is drawn.
type Series = (&'static str, &'static str, fn(&Candidate) -> bool);

const SERIES: [Series; 3] = [
    ("other normal basis", "#d55e00", |c| {
        c.steps.is_empty() && c.base == BaseKind::Normal
    }),
    ("best extended basis", "#0072b2", |c| !c.steps.is_empty()),
    ("optimal normal basis", "#009e73", |c| {
        c.steps.is_empty() && c.base != BaseKind::Normal
    }),
];

/// A plot of cost / m^`exponent`, with both axes logarithmic.
struct Panel {
    title: &'static str,
    left: f64,
    exponent: i32,
    range: (f64, f64),
    ticks: &'static [(f64, &'static str)],
}

const PANELS: [Panel; 2] = [
    Panel {
        title: "Operations in a bit-sliced product",
        left: 55.0,
        exponent: 0,
        range: (1e2, 1e8),
        ticks: &[
            (1e2, "100"),
            (1e3, "1 k"),
            (1e4, "10 k"),
            (1e5, "100 k"),
            (1e6, "1 M"),
            (1e7, "10 M"),
            (1e8, "100 M"),
        ],
    },
    Panel {
        title: "The same over m²: falling is subquadratic",
        left: 460.0,
        exponent: 2,
        range: (0.1, 30.0),
        ticks: &[
            (0.1, "0.1"),
            (0.3, "0.3"),
            (1.0, "1"),
            (3.0, "3"),
            (10.0, "10"),
            (30.0, "30"),
        ],
    },
];

impl Panel {
    fn x(&self, degree: usize) -> f64 {
        let octaves = |degree: usize| (degree as f64 / LEAST_DEGREE as f64).log2();
        self.left + WIDTH * octaves(degree) / octaves(MAX_DEGREE)
    }

    fn y(&self, value: f64) -> f64 {
        let (low, high) = self.range;
        BOTTOM - (BOTTOM - TOP) * (value / low).ln() / (high / low).ln()
    }

    fn point(&self, degree: usize, cost: f64) -> String {
        let value = cost / (degree as f64).powi(self.exponent);
        format!("{:.0} {:.0}", self.x(degree), self.y(value))
    }

    fn draw(&self, ranked: &[(usize, Vec<Candidate>)]) {
        let (left, middle) = (self.left, self.left + WIDTH / 2.0);
        text(middle, TOP - 14.0, "middle", self.title);
        text(middle, BOTTOM + 38.0, "middle", "degree m");
        for &(value, label) in self.ticks {
            let y = self.y(value);
            println!(r##"<path stroke="#ddd" d="M{left} {y:.0}h{WIDTH}"/>"##);
            text(left - 6.0, y + 4.0, "end", label);
        }
        for degree in (LEAST_DEGREE..=MAX_DEGREE).filter(|m| m.is_power_of_two()) {
            let x = self.x(degree);
            println!(r##"<path stroke="#ddd" d="M{x:.0} {TOP}V{BOTTOM}"/>"##);
            text(x, BOTTOM + 18.0, "middle", &degree.to_string());
        }
        let [from, to] = [LEAST_DEGREE, MAX_DEGREE].map(|m| self.point(m, (2 * m * m) as f64));
        println!(r##"<path stroke="#333" stroke-dasharray="5 4" d="M{from}L{to}"/>"##);
        for (_, colour, belongs) in SERIES {
            let dot = |(degree, candidates): &(usize, Vec<Candidate>)| {
                let cost = candidates.iter().find(|c| belongs(c))?.cost;
                Some(format!("M{}h.1", self.point(*degree, cost as f64)))
            };
            let dots: BTreeSet<String> = ranked.iter().filter_map(dot).collect();
            draw_dots(colour, 3, &String::from_iter(dots));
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

fn main() {
    println!(
        r##"<svg xmlns="http://www.w3.org/2000/svg" width="830" height="450" viewBox="0 0 830 450" font-family="sans-serif" font-size="12">
<title>The cost of a product against the degree</title>
<rect width="830" height="450" fill="#fff"/>"##
    );
    for (x, (label, colour, _)) in [70.0, 250.0, 430.0].into_iter().zip(SERIES) {
        draw_dots(colour, 9, &format!("M{x} 20h.1"));
        text(x + 10.0, 24.0, "start", label);
    }
    println!(r##"<path stroke="#333" stroke-dasharray="5 4" d="M610 20h24"/>"##);
    text(640.0, 24.0, "start", "2m², for comparison");
    let ranked: Vec<_> = (LEAST_DEGREE..=MAX_DEGREE)
        .map(|m| (m, candidates(m)))
        .collect();
    PANELS.iter().for_each(|panel| panel.draw(&ranked));
    println!("</svg>");
}
