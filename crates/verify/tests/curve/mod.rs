//! Affine points of y² + xy = x³ + a₂x² + a₄x + a₆, by the textbook formulas.

use ext_basis::{Element, Error};

/// `None` is the point at infinity.
pub type Point = Option<(Element, Element)>;

pub struct Curve {
    pub a2: Element,
    pub a4: Element,
    pub a6: Element,
}

impl Curve {
    pub fn right_side(&self, x: &Element) -> Result<Element, Error> {
        ((x + &self.a2) * x + &self.a4) * x + &self.a6
    }

    pub fn contains(&self, x: &Element, y: &Element) -> Result<bool, Error> {
        Ok(((x + y) * y)? == self.right_side(x)?)
    }

    pub fn add(&self, p: &Point, q: &Point) -> Result<Point, Error> {
        let (Some((x1, y1)), Some((x2, y2))) = (p, q) else {
            return Ok(p.clone().or(q.clone()));
        };
        let slope = if x1 != x2 {
            (y1 + y2)?.divide_vartime(&(x1 + x2)?)?
        } else if (y1 + y2)? == *x1 {
            return Ok(None);
        } else {
            (x1.square() + y1 + &self.a4)?.divide_vartime(x1)?
        };
        let x3 = (slope.square() + &slope + x1 + x2 + &self.a2)?;
        let y3 = ((x1 + &x3) * slope + &x3 + y1)?;
        Ok(Some((x3, y3)))
    }

    /// The multiple by a scalar in hexadecimal.
    pub fn multiply(&self, point: &Point, scalar: &str) -> Result<Point, Error> {
        let digits = scalar
            .chars()
            .map(|digit| digit.to_digit(16).expect("a digit"));
        let mut bits = digits.flat_map(|digit| [8, 4, 2, 1].map(|bit| digit & bit != 0));
        bits.try_fold(None, |sum, bit| {
            let double = self.add(&sum, &sum)?;
            if bit {
                self.add(&double, point)
            } else {
                Ok(double)
            }
        })
    }
}
