//! Pseudo-witness sets (Hauenstein and Sommese): a hypersurface known only as the projection of a variety.

use blowup_poly::{Budget, InputError, Interrupted, Polynomial, Rational};
use num_complex::Complex64;

use crate::bundle::EFFORTS;
use crate::distinct::{coincident, duplicates};
use crate::family::transport_with;
use crate::program::admit_variables;
use crate::scalar::on_circle;
use crate::tracker::Point;
use crate::{Error, PolynomialFamily, Settings, solve, transport};

/// The points of a variety over one line, which stand for the hypersurface that it projects to.
///
/// ```
/// use blowup_homotopy::{PseudoWitnessSet, Settings};
/// use blowup_poly::Variables;
///
/// // The discriminant of a cubic, without its equation.
/// let equations = Variables::new().parse_lines("x^3 + p*x + q \n 3*x^2 + p")?;
/// let set = PseudoWitnessSet::new(&equations, 2, &Settings::default())?;
/// assert_eq!(set.degree(), 3);
/// // On the line p = -3 it has the points q = ±2.
/// let points = set.intersect(&[-3.0, 0.0], &[0.0, 1.0])?;
/// assert_eq!(points.iter().flatten().filter(|q| (q.norm() - 2.0).abs() < 1e-9).count(), 2);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct PseudoWitnessSet {
    /// The unknowns are the eliminated variables and the place `s` on the line `a + s·b`; the parameters are `a` and `b`.
    family: PolynomialFamily,
    line: Vec<Complex64>,
    points: Vec<Point>,
    failures: usize,
    settings: Settings,
}

impl PseudoWitnessSet {
    /// For `n + 1` equations, whose first `n` variables are projected away and whose next `dimension` are kept.
    /// Components along which the equations are singular are not seen.
    ///
    /// # Errors
    /// If an equation has more variables, there are too many paths, or the budget runs out.
    pub fn new(
        equations: &[Polynomial],
        dimension: usize,
        settings: &Settings,
    ) -> Result<Self, Error> {
        let budget = &settings.budget;
        let n = equations.len().saturating_sub(1);
        admit_variables(dimension.saturating_mul(2).saturating_add(n + 1), budget)?;
        InputError::check_variables(equations, n + dimension)?;

        let mut rng = fastrand::Rng::with_seed(settings.seed);
        let x = Polynomial::variable;
        let on_line = |v: usize| {
            if v < n {
                x(v)
            } else {
                x(v + 1) + x(n) * x(v + 1 + dimension)
            }
        };
        let system: Vec<_> = equations
            .iter()
            .map(|p| p.compose_within(on_line, budget))
            .collect::<Result<_, _>>()?;
        let numbers: Vec<f64> = (0..2 * dimension)
            .map(|_| f64::from(rng.i32(512..2048) * if rng.bool() { 1 } else { -1 }) / 1024.0)
            .collect();
        let exact: Vec<Rational> = numbers
            .iter()
            .filter_map(|&a| Rational::from_float(a))
            .collect();
        let on_one_line: Vec<_> = system
            .iter()
            .map(|p| p.specialize_within(n + 1, &exact, budget))
            .collect::<Result<_, _>>()?;
        let found = match solve(&on_one_line, settings) {
            // An equation or a variable is missing, so no component is both regular and a hypersurface.
            Err(Error::NotSquare { .. }) => Default::default(),
            result => result?,
        };
        let mut points: Vec<_> = found
            .solutions
            .iter()
            .map(|s| s.enclosure.as_ref().map(|_| s.point.clone()))
            .collect();
        let places: Vec<_> = points
            .iter()
            .map(|point| Some(vec![point.as_ref()?[n]]))
            .collect();
        for index in duplicates(&coincident(&places, 1e-8, budget)?) {
            points[index] = None;
        }
        // A complex line is generic for every real one, so later paths need no detour.
        let (real, line): (Vec<Complex64>, Vec<Complex64>) = numbers
            .iter()
            .map(|&a| (Complex64::from(a), a * on_circle(&mut rng)))
            .unzip();
        let family = PolynomialFamily::new_within(&system, 2 * dimension, budget)?;
        let moved = transport(
            &family,
            &points.into_iter().flatten().collect::<Vec<_>>(),
            &real,
            &line,
            settings,
        )?;
        let failures = found.failures() + moved.iter().filter(|point| point.is_none()).count();
        Ok(Self {
            family,
            line,
            points: moved.into_iter().flatten().collect(),
            failures,
            settings: settings.clone(),
        })
    }

    /// Keeps the components on which `keep` holds. It gets the eliminated variables, then the kept ones.
    pub fn retain(&mut self, keep: impl Fn(&[Complex64]) -> bool) {
        let (base, direction) = self.line.split_at(self.line.len() / 2);
        self.points.retain(|point| {
            let (eliminated, place) = point.split_at(point.len() - 1);
            keep(
                &eliminated
                    .iter()
                    .copied()
                    .chain(base.iter().zip(direction).map(|(a, b)| a + place[0] * b))
                    .collect::<Vec<_>>(),
            )
        });
    }

    /// The degree of the hypersurface.
    pub fn degree(&self) -> usize {
        self.points.len()
    }

    /// How many paths failed while the set was made. If any did, the degree may be too low.
    pub fn failures(&self) -> usize {
        self.failures
    }

    /// The values of `s` at which `base + s·direction` is on the hypersurface, one for each degree.
    /// `None` stands for a point at infinity, a singular one, or a failed path.
    ///
    /// # Errors
    /// As [`intersect_within`](Self::intersect_within), under the budget that the set was made with.
    pub fn intersect(
        &self,
        base: &[f64],
        direction: &[f64],
    ) -> Result<Vec<Option<Complex64>>, Interrupted> {
        self.intersect_within(base, direction, &self.settings.budget)
    }

    /// [`intersect`](Self::intersect) under another budget, so that a set outlives its own.
    ///
    /// # Errors
    /// Unless both vectors have one finite coordinate for each dimension, or if the budget runs out.
    pub fn intersect_within(
        &self,
        base: &[f64],
        direction: &[f64],
        budget: &Budget,
    ) -> Result<Vec<Option<Complex64>>, Interrupted> {
        if base.len() != direction.len() {
            return Err(Interrupted::Input(InputError::Length));
        }
        let line: Vec<Complex64> = base.iter().chain(direction).map(Complex64::from).collect();
        if !line.iter().all(|x| x.is_finite()) {
            return Err(Interrupted::Input(InputError::NotFinite));
        }

        let settings = self.settings.clone().with_budget(budget.clone());
        let route = [&self.line[..], &line];
        let ends = transport_with(&self.family, &self.points, route, &EFFORTS[..1], &settings)?;
        Ok(ends.into_iter().map(|end| end?.pop()).collect())
    }
}
