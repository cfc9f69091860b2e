//! The chart's verdict at many points of one model, by parameter homotopy.

use std::sync::Arc;

use blowup_compactify::{Axis, Chart, Model, SignCondition, System};
use blowup_homotopy::{
    Certifier, Complex, Complex64, Enclosure, PolynomialFamily, Program, Settings, solve, transport,
};
use blowup_poly::{Interval, Matrix, Memo, Polynomial, Rational, Sign};

use super::proves_blow_up;
use crate::Verdict;
use crate::theorems::recurrence::{self, Equilibria};

/// The most paths that are tracked for each point.
const MAX_PATHS: f64 = 130.0;
/// The window is cut into at most so many cells. The paths to a point start at an anchor, just off the centre of its cell.
const ANCHORS: usize = 256;

/// All nonzero solutions at one complex parameter value.
#[derive(Debug)]
struct Anchor {
    parameters: Vec<Complex64>,
    solutions: Vec<Vec<Complex64>>,
}

impl Anchor {
    fn moved(&self, family: &PolynomialFamily, parameters: Vec<Complex64>) -> Option<Self> {
        let ends = transport(
            family,
            &self.solutions,
            &self.parameters,
            &parameters,
            &Settings::default(),
        )
        .ok()?;
        Some(Self {
            parameters,
            solutions: ends.into_iter().collect::<Option<_>>()?,
        })
    }
}

/// The repelling equilibria strictly inside the domain, each with the sign of its index.
struct Interior(Vec<(Vec<Sign>, Option<Sign>)>);

impl Equilibria for Interior {
    fn count(&self) -> usize {
        self.0.len()
    }

    fn signs(&self, e: usize) -> &[Sign] {
        &self.0[e].0
    }

    fn repels(&self, _: usize) -> bool {
        true
    }

    fn index(&self, e: usize) -> Option<Sign> {
        self.0[e].1
    }

    fn invasion(&self, _: usize, _: usize) -> Option<Sign> {
        None
    }
}

/// The solutions at one generic complex parameter value, from which those at any other are a short way off.
#[derive(Debug)]
pub(crate) struct Shortcut {
    system: System,
    chart: Chart,
    family: PolynomialFamily,
    certifier: Certifier,
    base: Arc<Anchor>,
    axes: Vec<Axis>,
    /// By the index of the cell along each axis.
    anchors: Memo<Vec<u16>, Arc<Anchor>>,
    /// The Jacobian determinant, whose sign is the index in three states.
    determinant: Program,
}

impl Shortcut {
    /// `None` unless the Poincaré chart has its full number of simple equilibria, none of them on an invariant hyperplane.
    pub(crate) fn new(model: &Model) -> Option<Self> {
        let system = model.system();
        let (chart, n, m) = (
            Chart::for_system(system),
            system.dimension(),
            system.parameter_count(),
        );
        let paths = (chart.order() as f64 + 1.0).powi(n as i32);
        let plain = chart.order() > 0
            && chart.weights().iter().all(|&a| a == 1)
            && chart.constraints().is_empty()
            && chart.uses_only(n + m);
        (plain && m > 0 && paths <= MAX_PATHS && (0..n).all(|i| chart.per_capita(i).is_none()))
            .then_some(())?;
        let (equations, settings, mut rng) = (
            chart.residual(&Polynomial::one()),
            Settings::default(),
            fastrand::Rng::with_seed(3),
        );
        let real: Vec<f64> = (0..m)
            .map(|_| f64::from(rng.i32(300..1000)) / 512.0)
            .collect();
        let values: Vec<Rational> = real
            .iter()
            .filter_map(|&x| Rational::from_float(x))
            .collect();
        let found = solve(
            &equations
                .iter()
                .map(|p| p.specialize(n, &values))
                .collect::<Vec<_>>(),
            &settings,
        )
        .ok()?
        .solutions;
        let nonzero: Vec<_> = found
            .into_iter()
            .filter(|s| s.enclosure.is_some() && s.point.iter().any(|z| z.norm() > 1e-30))
            .map(|s| s.point)
            .collect();
        let (family, base) = (
            PolynomialFamily::new(&equations, m),
            (0..m)
                .map(|_| {
                    Complex64::from_polar(1.5, 0.7 + 1.7 * rng.f64())
                        * if rng.bool() { 1.0 } else { -1.0 }
                })
                .collect::<Vec<_>>(),
        );
        let start = Anchor {
            parameters: real.iter().map(Complex64::from).collect(),
            solutions: nonzero,
        };
        let base = Arc::new(
            start
                .moved(&family, base)
                .filter(|base| base.solutions.len() as f64 + 1.0 == paths)?,
        );
        let determinant = Program::new(
            &Vec::from_iter((n == 3).then(|| Matrix::jacobian(&equations).determinant())),
            n + m,
        );
        let certifier = Certifier::new(&equations, m);
        Some(Self {
            system: system.clone(),
            family,
            certifier,
            base,
            axes: model.axes().to_vec(),
            anchors: Memo::default(),
            determinant,
            chart,
        })
    }

    /// The anchor of the nearest cell.
    fn anchor(&self, point: &[Interval]) -> Arc<Anchor> {
        let cells = ((ANCHORS as f64).powf(1.0 / self.axes.len() as f64) + 1e-9).floor();
        let width = |axis: &Axis| (axis.at(1.0) - axis.at(0.0)) / cells;
        let index = |(x, axis): (&Interval, &Axis)| {
            ((x.midpoint() - axis.at(0.0)) / width(axis)).clamp(0.0, cells - 1.0) as u16
        };
        self.anchors
            .get(point.iter().zip(&self.axes).map(index).collect(), |cell| {
                let coordinate = |((&index, axis), base): ((&u16, &Axis), &Complex64)| {
                    Complex64::new(
                        axis.at((f64::from(index) + 0.5) / cells),
                        0.3 * base.im * width(axis),
                    )
                };
                let parameters = cell
                    .iter()
                    .zip(&self.axes)
                    .zip(&self.base.parameters)
                    .map(coordinate)
                    .collect();
                self.base
                    .moved(&self.family, parameters)
                    .map_or_else(|| self.base.clone(), Arc::new)
            })
    }

    /// What the chart proves, if enclosures are enough to show it.
    pub(crate) fn verdict(&self, point: &[Rational]) -> Option<Verdict> {
        let (parameters, domain): (Vec<Interval>, _) =
            (point.iter().map(Interval::from).collect(), || {
                self.chart.domain().iter().copied()
            });
        let target: Vec<Complex64> = parameters.iter().map(|p| p.midpoint().into()).collect();
        let anchor = self.anchor(&parameters);
        let ends = transport(
            &self.family,
            &anchor.solutions,
            &anchor.parameters,
            &target,
            &Settings::default(),
        )
        .ok()?;
        // One solution in the domain is enough, so those that look like one are certified first.
        let looks_inside = |(z, side): (&Complex64, Option<SignCondition>)| {
            z.im.abs() <= 1e-8 * z.re.abs()
                && side.is_none_or(|c| z.re * c.sign().unit() as f64 > 0.0)
        };
        let (likely, others): (Vec<_>, Vec<_>) = ends
            .iter()
            .flatten()
            .partition(|z| z.iter().zip(domain()).all(looks_inside));
        let mut enclosures = Vec::with_capacity(ends.len());
        for enclosure in likely
            .into_iter()
            .chain(others)
            .filter_map(|z| self.certifier.certify(z, &parameters))
        {
            if proves_blow_up(&enclosure, self.chart.domain()) {
                return Some(Verdict::BlowUp);
            }
            enclosures.push(enclosure);
        }
        let off_origin = |e: &Enclosure| {
            e.centre()
                .iter()
                .zip(e.radii())
                .any(|(z, r)| z.re.abs().max(z.im.abs()) > *r)
        };
        let apart = |(i, e): (usize, &Enclosure)| {
            off_origin(e)
                && enclosures[..i]
                    .iter()
                    .all(|other| e.is_disjoint_from(other))
        };
        // With an odd order, the repelling equilibria are the antipodes of the attracting ones.
        (self.chart.order() % 2 == 1
            && enclosures.len() == ends.len()
            && enclosures.iter().enumerate().all(apart))
        .then_some(())?;
        let mut interior = Vec::new();
        for z in enclosures
            .iter()
            .filter(|e| e.is_real())
            .map(Enclosure::real_parts)
        {
            let signs: Vec<Sign> = z
                .iter()
                .map(|z| z.sign().map(|sign| -sign))
                .collect::<Option<_>>()?;
            if signs
                .iter()
                .zip(domain())
                .all(|(&sign, condition)| condition.is_none_or(|c| c.admits(sign)))
            {
                let arguments = z.iter().chain(&parameters).map(|&re| Complex {
                    re,
                    im: Interval::default(),
                });
                interior.push((
                    signs,
                    self.determinant
                        .values(arguments)
                        .first()
                        .map_or(Some(Sign::Zero), |value| value.re.sign()),
                ));
            }
        }
        interior
            .iter()
            .all(|equilibrium| equilibrium.1.is_some())
            .then_some(())?;
        match recurrence::no_blow_up(&self.system, &self.chart, &Interior(interior)) {
            Some(_) => Some(Verdict::NoBlowUp),
            None => Some(Verdict::NoDirectionalBlowUp),
        }
    }
}
