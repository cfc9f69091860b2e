//! The discriminants as pseudo-witness sets, with no elimination, and their real points on lines across the window.

use blowup_compactify::{Axis, Chart};
use blowup_homotopy::{Complex, Complex64, Error, Program, PseudoWitnessSet, Settings};
use blowup_poly::{Interrupted, Matrix, Polynomial};

use crate::discriminants::strata::hurwitz_determinant;
use crate::options::Run;
use crate::proof::check::{Stratum, is_tractable};
use crate::{Kind, Stage};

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

fn incidences(chart: &Chart, run: &Run) -> Result<Vec<Incidence>, Interrupted> {
    let mut all = Vec::new();
    for stratum in Stratum::all(chart) {
        let support = stratum.support();
        let mut add = |kind, rate, last: Polynomial| {
            let mut equations = stratum.equations(rate);
            let constraints = equations.split_off(support.len());
            all.push(Incidence {
                kind,
                equations: equations.into_iter().chain([last]).collect(),
                constraints,
            });
        };
        let hyperplane: Polynomial = (0..support.len())
            .map(|v| {
                Polynomial::from(7 + (v * v * 11 + v * 5) as i64 % 23) * Polynomial::variable(v)
            })
            .sum();
        add(Kind::Radial, 0, hyperplane - Polynomial::from(13));
        let square = &stratum.equations(1)[..support.len()];
        if square
            .iter()
            .flat_map(Polynomial::monomials)
            .any(|m| m.retain(|v| v < support.len()).degree() > 1)
        {
            add(Kind::Algebraic, 1, Matrix::jacobian(square).determinant());
        }
        for (own, &state) in support.iter().enumerate() {
            match (chart.domain()[state], chart.per_capita(state)) {
                (Some(_), _) => add(Kind::Positive, 1, Polynomial::variable(own)),
                (None, Some(_)) => add(Kind::Algebraic, 1, Polynomial::variable(own)),
                (None, None) => {}
            }
        }
        if run.options.stability
            && let Some(hurwitz) = hurwitz_determinant(&stratum, &run.budget)?
            && !hurwitz.is_constant()
        {
            add(Kind::Stability, 1, hurwitz);
        }
    }
    all.retain(|incidence| {
        incidence
            .equations
            .iter()
            .any(|p| p.variable_bound() >= incidence.equations.len())
    });
    Ok(all)
}

/// The boundaries, a point between each two crossings of each scan line, and whether no path failed.
pub(super) struct Scan {
    pub(super) boundaries: Vec<SampledBoundary>,
    pub(super) between: Vec<[f64; 2]>,
    pub(super) complete: bool,
}

pub(super) fn scan(chart: &Chart, axes: &[Axis], run: &Run) -> Result<Scan, Interrupted> {
    let usable = chart.order() > 0 && is_tractable(chart) && chart.uses_only(chart.dimension() + 2);
    let incidences = if usable {
        incidences(chart, run)?
    } else {
        Vec::new()
    };
    let settings = Settings::default()
        .with_seed(run.options.seed)
        .with_budget(run.budget.clone());
    let sets = run.map(
        Stage::Discriminants,
        &incidences,
        |incidence| match PseudoWitnessSet::new(&incidence.equations, 2, &settings) {
            Ok(mut set) => {
                let constraints =
                    Program::new(&incidence.constraints, incidence.equations.len() + 1);
                let holds = |x: &[Complex64]| {
                    constraints
                        .values(x.iter().map(|&x| Complex::<f64>::splat(x)))
                        .iter()
                        .all(|h| h.re.hypot(h.im) < NEGLIGIBLE)
                };
                set.retain(holds);
                Ok(Some(set))
            }
            Err(Error::Interrupted(cause)) => Err(cause),
            Err(_) => Ok(None),
        },
    )?;
    // A place on a line is a fraction of the window. The lines are offset, so that none is an axis.
    let place = |line: usize, along: f64| {
        let across = ((line / 2) as f64 + 0.4871) / SCAN_LINES as f64;
        if line.is_multiple_of(2) {
            [axes[0].at(along), axes[1].at(across)]
        } else {
            [axes[0].at(across), axes[1].at(along)]
        }
    };
    let crossings = run.map(
        Stage::Discriminants,
        &(0..2 * SCAN_LINES).collect::<Vec<_>>(),
        |&line| {
            let (base, end) = (place(line, 0.0), place(line, 1.0));
            let real = |set: &Option<PseudoWitnessSet>| {
                let points = set.as_ref().map_or(Ok(Vec::new()), |set| {
                    set.intersect(&base, &[end[0] - base[0], end[1] - base[1]])
                })?;
                Ok(points
                    .into_iter()
                    .flatten()
                    .filter(|s| s.im.abs() < NEGLIGIBLE && (0.0..=1.0).contains(&s.re))
                    .map(|s| s.re)
                    .collect())
            };
            sets.iter().map(real).collect::<Result<Vec<Vec<f64>>, _>>()
        },
    )?;
    let boundary = |(index, set): (usize, &Option<PseudoWitnessSet>)| {
        let points = crossings
            .iter()
            .enumerate()
            .flat_map(|(line, found)| found[index].iter().map(move |&s| place(line, s)))
            .collect();
        Some(SampledBoundary {
            kind: incidences[index].kind,
            degree: set.as_ref()?.degree(),
            points,
        })
        .filter(|b| b.degree > 0)
    };
    let mut between = Vec::new();
    for (line, found) in crossings.iter().enumerate() {
        let mut places = found.concat();
        places.sort_by(f64::total_cmp);
        between.extend(
            places
                .windows(2)
                .filter(|pair| pair[1] - pair[0] > 100.0 * NEGLIGIBLE)
                .map(|pair| place(line, 0.5 * (pair[0] + pair[1]))),
        );
    }
    let complete = sets
        .iter()
        .all(|set| set.as_ref().is_some_and(|set| set.failures() == 0));
    Ok(Scan {
        boundaries: sets.iter().enumerate().filter_map(boundary).collect(),
        between,
        complete,
    })
}
