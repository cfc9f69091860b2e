//! Krawczyk's test: a proof that a square system has exactly one solution near a point.
//!
//! For any matrix `Y`, if `z − Y·g(z)` maps a polydisc strictly into itself and contracts it, then `g`
//! has exactly one zero there. `Y` is an inverse of the Jacobian in floating point. Only the size of
//! the polydisc depends on how good it is.

use std::ops::{Add, Mul, Sub};

use blowup_poly::{Budget, Interrupted, Interval, Monomial, Polynomial};
use num_complex::Complex64;

/// A radius is this multiple of what the first-order terms ask for.
const MARGIN: f64 = 4.0;
/// So many times the polydisc is widened before the test gives up.
const INFLATIONS: usize = 4;

/// An enclosure of a complex number.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Rectangle {
    pub(super) re: Interval,
    pub(super) im: Interval,
}

impl Rectangle {
    fn around(centre: Complex64, radius: f64) -> Self {
        Self {
            re: Interval::around(centre.re, radius),
            im: Interval::around(centre.im, radius),
        }
    }

    fn midpoint(self) -> Complex64 {
        Complex64::new(self.re.midpoint(), self.im.midpoint())
    }

    /// A number at least as large as the modulus.
    fn size(self) -> Interval {
        Interval::from(self.re.magnitude()) + Interval::from(self.im.magnitude())
    }

    pub(super) fn excludes_zero(self) -> bool {
        self.re.sign().is_some() || self.im.sign().is_some()
    }
}

impl From<Interval> for Rectangle {
    fn from(re: Interval) -> Self {
        Self {
            re,
            im: Interval::default(),
        }
    }
}

impl Add for Rectangle {
    type Output = Self;
    fn add(self, other: Self) -> Self {
        Self {
            re: self.re + other.re,
            im: self.im + other.im,
        }
    }
}

impl Sub for Rectangle {
    type Output = Self;
    fn sub(self, other: Self) -> Self {
        Self {
            re: self.re - other.re,
            im: self.im - other.im,
        }
    }
}

impl Mul for Rectangle {
    type Output = Self;
    fn mul(self, other: Self) -> Self {
        Self {
            re: self.re * other.re - self.im * other.im,
            im: self.re * other.im + self.im * other.re,
        }
    }
}

/// A term in the unknowns, with an enclosed coefficient.
struct EnclosedTerm {
    monomial: Monomial,
    coefficient: Interval,
}

/// A square system at fixed values of its parameters.
pub(super) struct SquareSystem {
    equations: Vec<Vec<EnclosedTerm>>,
}

/// An entry of the Jacobian that is not always zero.
struct Entry {
    row: usize,
    column: usize,
    value: Rectangle,
}

impl SquareSystem {
    /// The first variables are the unknowns, one for each equation. The parameters come next.
    pub(super) fn new(equations: &[Polynomial], parameters: &[Interval]) -> Self {
        let unknowns = equations.len();
        let enclose = |equation: &Polynomial| {
            let mut terms: Vec<EnclosedTerm> = Vec::with_capacity(equation.term_count());
            for term in equation.enclosed_terms() {
                let mut coefficient = term.coefficient;
                for power in term.monomial.powers() {
                    if let Some(parameter) = power.variable().checked_sub(unknowns) {
                        coefficient = coefficient * parameters[parameter].pow(power.exponent());
                    }
                }

                let monomial = term.monomial.retain(|v| v < unknowns);
                match terms.iter_mut().find(|known| known.monomial == monomial) {
                    Some(known) => known.coefficient = known.coefficient + coefficient,
                    None => terms.push(EnclosedTerm {
                        monomial,
                        coefficient,
                    }),
                }
            }
            terms
        };
        Self {
            equations: equations.iter().map(enclose).collect(),
        }
    }

    /// Rectangles that hold exactly one solution, which is simple, and is real if the centre is.
    pub(super) fn enclose(
        &self,
        centre: &[Complex64],
        budget: &Budget,
    ) -> Result<Option<Vec<Rectangle>>, Interrupted> {
        let size = self.equations.len();
        debug_assert_eq!(centre.len(), size);

        let polydisc = |radii: &[f64]| -> Vec<Rectangle> {
            let discs = centre.iter().zip(radii);
            discs
                .map(|(&z, &radius)| Rectangle::around(z, radius))
                .collect()
        };
        let point = polydisc(&vec![0.0; size]);
        let Some(inverse) = inverse(size, &self.jacobian(&point), budget)? else {
            return Ok(None);
        };

        let residuals = self.values(&point);
        let newton_step = |row: &[Rectangle]| {
            let products = row.iter().zip(&residuals).map(|(&y, &g)| y * g);
            products.fold(Rectangle::default(), Add::add).size()
        };
        let steps: Vec<Interval> = inverse.chunks(size).map(newton_step).collect();

        let mut radii: Vec<f64> = steps.iter().map(|step| MARGIN * step.magnitude()).collect();
        for _ in 0..INFLATIONS {
            let region = polydisc(&radii);
            let jacobian = self.jacobian(&region);

            let mut images = Vec::with_capacity(size);
            for (row, multipliers) in inverse.chunks(size).enumerate() {
                budget.check()?;
                images.push((steps[row] + spread(row, multipliers, &jacobian, &radii)).magnitude());
            }

            if images
                .iter()
                .zip(&radii)
                .all(|(image, radius)| image < radius)
            {
                return Ok(Some(region));
            }
            radii = images.iter().map(|image| MARGIN * image).collect();
        }
        Ok(None)
    }

    /// The determinant of the Jacobian of three equations, on a region.
    pub(super) fn determinant_of_three(&self, region: &[Rectangle]) -> Rectangle {
        let mut matrix = [[Rectangle::default(); 3]; 3];
        for entry in self.jacobian(region) {
            matrix[entry.row][entry.column] = entry.value;
        }

        let [a, b, c] = matrix;
        a[0] * (b[1] * c[2] - b[2] * c[1])
            + a[1] * (b[2] * c[0] - b[0] * c[2])
            + a[2] * (b[0] * c[1] - b[1] * c[0])
    }

    fn values(&self, region: &[Rectangle]) -> Vec<Rectangle> {
        let value = |terms: &Vec<EnclosedTerm>| {
            let values = terms.iter().map(|term| term.value(region, None));
            values.fold(Rectangle::default(), Add::add)
        };
        self.equations.iter().map(value).collect()
    }

    fn jacobian(&self, region: &[Rectangle]) -> Vec<Entry> {
        let mut entries: Vec<Entry> = Vec::new();
        for (row, terms) in self.equations.iter().enumerate() {
            let start = entries.len();
            for term in terms {
                for power in term.monomial.powers() {
                    let column = power.variable();
                    let value = term.value(region, Some(column));
                    match entries[start..]
                        .iter_mut()
                        .find(|entry| entry.column == column)
                    {
                        Some(entry) => entry.value = entry.value + value,
                        None => entries.push(Entry { row, column, value }),
                    }
                }
            }
        }
        entries
    }
}

impl EnclosedTerm {
    /// The term's value on a region, or that of its derivative by one of its own unknowns.
    fn value(&self, region: &[Rectangle], derivative: Option<usize>) -> Rectangle {
        let mut value = Rectangle::from(self.coefficient);
        for power in self.monomial.powers() {
            let mut exponent = power.exponent();
            if derivative == Some(power.variable()) {
                if exponent > 1 {
                    value = value * Interval::from(f64::from(exponent)).into();
                }
                exponent -= 1;
            }
            for _ in 0..exponent {
                value = value * region[power.variable()];
            }
        }
        value
    }
}

/// One row of `|I − Y·J|·radii`.
fn spread(row: usize, multipliers: &[Rectangle], jacobian: &[Entry], radii: &[f64]) -> Interval {
    let mut defects = vec![Rectangle::default(); radii.len()];
    defects[row] = Interval::from(1.0).into();
    for entry in jacobian {
        defects[entry.column] = defects[entry.column] - multipliers[entry.row] * entry.value;
    }

    let terms = defects.iter().zip(radii);
    terms
        .map(|(defect, &radius)| defect.size() * Interval::from(radius))
        .sum()
}

/// An inverse of the midpoints, row by row, by Gauss–Jordan elimination. Any matrix would be sound.
fn inverse(
    size: usize,
    jacobian: &[Entry],
    budget: &Budget,
) -> Result<Option<Vec<Rectangle>>, Interrupted> {
    let mut rows = vec![vec![Complex64::ZERO; 2 * size]; size];
    for (i, row) in rows.iter_mut().enumerate() {
        row[size + i] = Complex64::ONE;
    }
    for entry in jacobian {
        rows[entry.row][entry.column] = entry.value.midpoint();
    }

    for column in 0..size {
        budget.check()?;
        let weight = |i: usize| rows[i][column].l1_norm();
        let best = (column..size).max_by(|&a, &b| weight(a).total_cmp(&weight(b)));
        let Some(best) = best.filter(|&best| weight(best).is_normal()) else {
            return Ok(None);
        };
        rows.swap(column, best);

        let mut pivot_row = std::mem::take(&mut rows[column]);
        let scale = pivot_row[column].finv();
        for entry in &mut pivot_row[column..] {
            *entry *= scale;
        }
        for row in rows.iter_mut().filter(|row| !row.is_empty()) {
            let factor = row[column];
            if factor != Complex64::ZERO {
                for (entry, above) in row[column..].iter_mut().zip(&pivot_row[column..]) {
                    *entry -= factor * above;
                }
            }
        }
        rows[column] = pivot_row;
    }

    let entries = rows.iter().flat_map(|row| &row[size..]);
    Ok(Some(
        entries
            .map(|&entry| Rectangle::around(entry, 0.0))
            .collect(),
    ))
}
