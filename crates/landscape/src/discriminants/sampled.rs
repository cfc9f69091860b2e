//! The discriminants as pseudo-witness sets, with no elimination, and their real points on lines
//! across the window.

use blowup_compactify::{Axis, Chart};
use blowup_homotopy::{Complex, Complex64, Error, Program, PseudoWitnessSet, Settings};
use blowup_poly::{Interrupted, Matrix, Polynomial};

use super::strata::hurwitz_determinant;
use crate::boundary::Kind;
use crate::options::Run;
use crate::proof::check::{Stratum, is_tractable};
use crate::stage::Stage;

/// So many horizontal lines, and as many vertical ones, are intersected with each boundary.
const SCAN_LINES: usize = 64;
/// A point with an imaginary part below this fraction of the window is real, and a residual this small is zero.
const NEGLIGIBLE: f64 = 1e-7;

/// A discriminant, known by its points.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct SampledBoundary {
    /// Which discriminant it is.
    pub kind: Kind,
    /// The degree of its curve.
    pub degree: usize,
    /// Its real points on the scan lines, inside the window.
    pub points: Vec<[f64; 2]>,
}

/// `n + 1` equations whose projection is a piece of a discriminant, and constraints that its points must meet too.
struct Incidence {
    kind: Kind,
    equations: Vec<Polynomial>,
    constraints: Vec<Polynomial>,
}

impl Incidence {
    /// The equilibria of a stratum with this rate, at which one more polynomial vanishes.
    fn new(stratum: &Stratum, kind: Kind, rate: i64, last: Polynomial) -> Self {
        let mut equations = stratum.equations(rate);
        let constraints = equations.split_off(stratum.support().len());
        equations.push(last);

        Self {
            kind,
            equations,
            constraints,
        }
    }

    fn holds_a_parameter(&self) -> bool {
        let unknowns = self.equations.len() - 1;
        self.equations.iter().any(|p| p.variable_bound() > unknowns)
    }

    /// `None` if the paths could not be tracked.
    fn witness_set(&self, settings: &Settings) -> Result<Option<PseudoWitnessSet>, Interrupted> {
        let mut set = match PseudoWitnessSet::new(&self.equations, 2, settings) {
            Ok(set) => set,
            Err(Error::Interrupted(cause)) => return Err(cause),
            Err(_) => return Ok(None),
        };

        let constraints = Program::new(&self.constraints, self.equations.len() + 1);
        set.retain(|point: &[Complex64]| {
            let values = constraints.values(point.iter().map(|&x| Complex::<f64>::splat(x)));
            values.iter().all(|h| h.re.hypot(h.im) < NEGLIGIBLE)
        });
        Ok(Some(set))
    }
}

/// An affine hyperplane with nothing special about it, which picks one point from each ray.
fn hyperplane(unknowns: usize) -> Polynomial {
    let mut sum = Polynomial::from(-13);
    for v in 0..unknowns {
        let coefficient = 7 + (v * v * 11 + v * 5) as i64 % 23;
        sum += Polynomial::from(coefficient) * Polynomial::variable(v);
    }
    sum
}

fn incidences_on(
    stratum: &Stratum,
    chart: &Chart,
    run: &Run,
) -> Result<Vec<Incidence>, Interrupted> {
    let support = stratum.support();
    let at_rate_one = |kind, last| Incidence::new(stratum, kind, 1, last);
    let mut all = vec![Incidence::new(
        stratum,
        Kind::Radial,
        0,
        hyperplane(support.len()),
    )];

    let square = &stratum.equations(1)[..support.len()];
    let mut monomials = square.iter().flat_map(Polynomial::monomials);
    if monomials.any(|m| m.retain(|v| v < support.len()).degree() > 1) {
        all.push(at_rate_one(
            Kind::Algebraic,
            Matrix::jacobian(square).determinant(),
        ));
    }

    for (own, &state) in support.iter().enumerate() {
        if chart.domain()[state].is_some() {
            all.push(at_rate_one(Kind::Positive, Polynomial::variable(own)));
        } else if chart.per_capita(state).is_some() {
            all.push(at_rate_one(Kind::Algebraic, Polynomial::variable(own)));
        }
    }

    if run.options.stability
        && let Some(hurwitz) = hurwitz_determinant(stratum, &run.budget)?
        && !hurwitz.is_constant()
    {
        all.push(at_rate_one(Kind::Stability, hurwitz));
    }
    Ok(all)
}

fn incidences(chart: &Chart, run: &Run) -> Result<Vec<Incidence>, Interrupted> {
    let mut all = Vec::new();
    if chart.order() <= 0 || !is_tractable(chart) || !chart.uses_only(chart.dimension() + 2) {
        return Ok(all);
    }

    for stratum in Stratum::all(chart) {
        all.extend(incidences_on(&stratum, chart, run)?);
    }
    all.retain(Incidence::holds_a_parameter);
    Ok(all)
}

/// A horizontal or a vertical line across the window. The lines are offset, so that none is an axis.
struct Line<'a> {
    axes: &'a [Axis],
    index: usize,
}

impl Line<'_> {
    /// The point at this fraction of the way along.
    fn at(&self, along: f64) -> [f64; 2] {
        let across = ((self.index / 2) as f64 + 0.4871) / SCAN_LINES as f64;
        if self.index.is_multiple_of(2) {
            [self.axes[0].at(along), self.axes[1].at(across)]
        } else {
            [self.axes[0].at(across), self.axes[1].at(along)]
        }
    }

    /// The fractions at which a curve meets it.
    fn crossings(&self, set: &PseudoWitnessSet) -> Result<Vec<f64>, Interrupted> {
        let [start, end] = [self.at(0.0), self.at(1.0)];
        let points = set.intersect(&start, &[end[0] - start[0], end[1] - start[1]])?;

        let is_inside = |s: &Complex64| s.im.abs() < NEGLIGIBLE && (0.0..=1.0).contains(&s.re);
        let inside = points.into_iter().flatten().filter(is_inside);
        Ok(inside.map(|s| s.re).collect())
    }

    /// A point between each two neighbouring crossings.
    fn between(&self, mut crossings: Vec<f64>) -> Vec<[f64; 2]> {
        crossings.sort_by(f64::total_cmp);

        let gaps = crossings.windows(2);
        let wide = gaps.filter(|gap| gap[1] - gap[0] > 100.0 * NEGLIGIBLE);
        wide.map(|gap| self.at(0.5 * (gap[0] + gap[1]))).collect()
    }
}

/// What the scan lines show.
pub(crate) struct Scan {
    pub(crate) boundaries: Vec<SampledBoundary>,
    /// A point between each two crossings of each line.
    pub(crate) between: Vec<[f64; 2]>,
    /// Whether no path failed.
    pub(crate) is_complete: bool,
}

pub(crate) fn scan(chart: &Chart, axes: &[Axis], run: &Run) -> Result<Scan, Interrupted> {
    let incidences = incidences(chart, run)?;
    let settings = Settings::default()
        .with_seed(run.options.seed)
        .with_budget(run.budget.clone());
    let sets = run.map(Stage::Discriminants, &incidences, |incidence| {
        incidence.witness_set(&settings)
    })?;

    let mut is_complete = true;
    let mut boundaries = Vec::new();
    let mut curves = Vec::new();
    for (incidence, set) in incidences.iter().zip(sets) {
        is_complete &= set.as_ref().is_some_and(|set| set.failures() == 0);
        if let Some(set) = set.filter(|set| set.degree() > 0) {
            boundaries.push(SampledBoundary {
                kind: incidence.kind,
                degree: set.degree(),
                points: Vec::new(),
            });
            curves.push(set);
        }
    }

    let lines: Vec<Line> = (0..2 * SCAN_LINES)
        .map(|index| Line { axes, index })
        .collect();
    let crossings = run.map(Stage::Discriminants, &lines, |line| {
        let of_curves = curves.iter().map(|curve| line.crossings(curve));
        of_curves.collect::<Result<Vec<_>, _>>()
    })?;

    let mut between = Vec::new();
    for (line, of_curves) in lines.iter().zip(crossings) {
        for (boundary, fractions) in boundaries.iter_mut().zip(&of_curves) {
            boundary
                .points
                .extend(fractions.iter().map(|&along| line.at(along)));
        }
        between.extend(line.between(of_curves.concat()));
    }
    Ok(Scan {
        boundaries,
        between,
        is_complete,
    })
}
