//! Verdicts from certified numerical solutions of `F(z) = Λz`, where exact solving is slower or out of reach.
//!
//! One real solution that is enclosed strictly inside the domain proves blow-up. If as many disjoint enclosures are
//! found as Bézout's theorem allows, there is no other equilibrium at infinity, and none with `c = 0`.

use blowup_compactify::{Chart, SignCondition, System};
use blowup_homotopy::{
    Certifier, Complex, Complex64, Enclosure, PolynomialFamily, Program, Settings, solve, transport,
};
use blowup_poly::{Interrupted, Interval, Matrix, Polynomial, Rational, Sign};
use nalgebra::{DMatrix, DVector};

use super::balance::{blocks, dominant_balance};
use super::recurrence::{self, Equilibria};
use super::{Analysis, Decision};
use crate::options::Run;
use crate::{Balance, Verdict};

/// The most paths that are tracked for each point, and for one block of a large model.
const MAX_PATHS: [f64; 2] = [130.0, 5000.0];
/// A block with more paths is searched by Newton's method from so many starts.
const NEWTON_STARTS: usize = 24;

fn is_inside(z: &[Interval], domain: impl IntoIterator<Item = Option<SignCondition>>) -> bool {
    z.iter().zip(domain).all(|(z, condition)| condition.is_none_or(|c| z.sign() == Some(c.sign())))
}

fn is_nonzero(z: &[Interval]) -> bool {
    z.iter().any(|z| z.sign().is_some())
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
    base: Vec<Complex64>,
    /// All nonzero solutions at `base`.
    solutions: Vec<Vec<Complex64>>,
    /// The Jacobian determinant, whose sign is the index in three states.
    determinant: Program,
}

impl Shortcut {
    /// `None` unless the Poincaré chart has its full number of simple equilibria, none of them on an invariant hyperplane.
    pub(crate) fn new(system: &System) -> Option<Self> {
        let (chart, n, m) = (Chart::for_system(system), system.dimension(), system.parameter_count());
        let paths = (chart.order() as f64 + 1.0).powi(n as i32);
        let plain = chart.order() > 0
            && chart.weights().iter().all(|&a| a == 1)
            && chart.constraints().is_empty()
            && chart.uses_only(n + m);
        (plain && m > 0 && paths <= MAX_PATHS[0] && (0..n).all(|i| chart.per_capita(i).is_none()))
            .then_some(())?;
        let (equations, settings, mut rng) =
            (chart.residual(&Polynomial::one()), Settings::default(), fastrand::Rng::with_seed(3));
        let real: Vec<f64> = (0..m).map(|_| f64::from(rng.i32(300..1000)) / 512.0).collect();
        let values: Vec<Rational> = real.iter().filter_map(|&x| Rational::from_float(x)).collect();
        let found = solve(&equations.iter().map(|p| p.specialize(n, &values)).collect::<Vec<_>>(), &settings)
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
                    Complex64::from_polar(1.5, 0.7 + 1.7 * rng.f64()) * if rng.bool() { 1.0 } else { -1.0 }
                })
                .collect::<Vec<_>>(),
        );
        let moved = transport(
            &family,
            &nonzero,
            &real.iter().map(Complex64::from).collect::<Vec<_>>(),
            &base,
            &settings,
        )
        .ok()?;
        let solutions =
            moved.into_iter().collect::<Option<Vec<_>>>().filter(|all| all.len() as f64 + 1.0 == paths)?;
        let determinant = Program::new(
            &Vec::from_iter((n == 3).then(|| Matrix::jacobian(&equations).determinant())),
            n + m,
        );
        let certifier = Certifier::new(&equations, m);
        Some(Self { system: system.clone(), family, certifier, base, solutions, determinant, chart })
    }

    /// What the chart proves, if enclosures are enough to show it.
    pub(crate) fn verdict(&self, point: &[Rational]) -> Option<Verdict> {
        let (parameters, domain): (Vec<Interval>, _) =
            (point.iter().map(Interval::from).collect(), || self.chart.domain().iter().copied());
        let target: Vec<Complex64> = parameters.iter().map(|p| p.midpoint().into()).collect();
        let ends =
            transport(&self.family, &self.solutions, &self.base, &target, &Settings::default()).ok()?;
        let enclosures: Vec<Enclosure> =
            ends.iter().filter_map(|z| self.certifier.certify(z.as_ref()?, &parameters)).collect();
        let real: Vec<Vec<Interval>> =
            enclosures.iter().filter(|e| e.is_real()).map(Enclosure::real_parts).collect();
        if real.iter().any(|z| is_nonzero(z) && is_inside(z, domain())) {
            return Some(Verdict::BlowUp);
        }
        let off_origin =
            |e: &Enclosure| e.centre().iter().zip(e.radii()).any(|(z, r)| z.re.abs().max(z.im.abs()) > *r);
        let apart = |(i, e): (usize, &Enclosure)| {
            off_origin(e) && enclosures[..i].iter().all(|other| e.is_disjoint_from(other))
        };
        // With an odd order, the repelling equilibria are the antipodes of the attracting ones.
        (self.chart.order() % 2 == 1
            && enclosures.len() == self.solutions.len()
            && enclosures.iter().enumerate().all(apart))
        .then_some(())?;
        let mut interior = Vec::new();
        for z in real {
            let signs: Vec<Sign> = z.iter().map(|z| z.sign().map(|sign| -sign)).collect::<Option<_>>()?;
            if signs.iter().zip(domain()).all(|(&sign, condition)| condition.is_none_or(|c| c.admits(sign))) {
                let arguments =
                    z.iter().chain(&parameters).map(|&re| Complex { re, im: Interval::default() });
                interior.push((
                    signs,
                    self.determinant
                        .values(arguments)
                        .first()
                        .map_or(Some(Sign::Zero), |value| value.re.sign()),
                ));
            }
        }
        interior.iter().all(|equilibrium| equilibrium.1.is_some()).then_some(())?;
        match recurrence::no_blow_up(&self.system, &self.chart, &Interior(interior)) {
            Some(_) => Some(Verdict::NoBlowUp),
            None => Some(Verdict::NoDirectionalBlowUp),
        }
    }
}

/// Real solutions of a block by Newton's method, from starts in the domain.
fn by_newton(
    equations: &[Polynomial],
    sides: &[Option<SignCondition>],
    run: &Run,
) -> Result<Vec<Vec<Complex64>>, Interrupted> {
    let (n, program) = (equations.len(), Program::with_jacobian(equations, equations.len(), equations.len()));
    let starts: Vec<u64> = (0..NEWTON_STARTS as u64).collect();
    let found = run.map(crate::Stage::Verdicts, &starts, |&start| {
        let (mut rng, size) = (fastrand::Rng::with_seed(start), 4f64.powi(start as i32 % 6 - 3));
        let mut z = DVector::from_fn(n, |i, _| {
            size * sides[i].map_or(if start % 4 < 3 { 1.0 } else { -1.0 }, |c| c.sign().unit() as f64)
                * (1.0 + rng.f64() * (start / 12) as f64)
        });
        for _ in 0..40 {
            let values = program.real_values(z.as_slice());
            let Some(step) = DMatrix::from_row_slice(n, n, &values[n..])
                .lu()
                .solve(&DVector::from_column_slice(&values[..n]))
            else {
                break;
            };
            z -= &step;
            if step.norm() <= 1e-13 * z.norm() {
                return Ok(Some(z.iter().map(Complex64::from).collect()));
            }
        }
        Ok(None)
    })?;
    Ok(found.into_iter().flatten().collect())
}

/// Blow-up of a system with no parameters that is too large for exact solving. Each block of states that the leading
/// part couples is solved by itself.
pub(crate) fn large(analysis: &Analysis, run: &Run) -> Result<Option<Decision>, Interrupted> {
    let (chart, n) = (&analysis.chart, analysis.system.dimension());
    if crate::discriminants::strata::is_tractable(chart)
        || !chart.constraints().is_empty()
        || !chart.uses_only(n)
    {
        return Ok(None);
    }
    let (residual, mut z) = (chart.residual(&Polynomial::one()), vec![0.0; n]);
    for block in blocks(chart) {
        let own = |p: &Polynomial| {
            p.with_zeros(|v| block.binary_search(&v).is_err()).rename(|v| block.partition_point(|&w| w < v))
        };
        let equations: Vec<_> = block
            .iter()
            .map(|&i| own(&residual[i].exact_div(&Polynomial::variable(i)).unwrap_or(residual[i].clone())))
            .collect();
        let (sides, certifier): (Vec<_>, _) =
            (block.iter().map(|&i| chart.domain()[i]).collect(), Certifier::new(&equations, 0));
        let admissible = |e: Enclosure| {
            e.is_real()
                .then(|| e.real_parts())
                .filter(|z| is_nonzero(z) && is_inside(z, sides.iter().copied()))
        };
        let mut found = by_newton(&equations, &sides, run)?
            .iter()
            .find_map(|point| admissible(certifier.certify(point, &[])?));
        if found.is_none() && equations.iter().map(|p| f64::from(p.degree())).product::<f64>() <= MAX_PATHS[1]
        {
            found = match solve(&equations, &Settings::default().with_budget(run.budget.clone())) {
                Err(blowup_homotopy::Error::Interrupted(cause)) => return Err(cause),
                result => {
                    result.into_iter().flat_map(|all| all.solutions).find_map(|s| admissible(s.enclosure?))
                }
            };
        }
        found.iter().flatten().zip(&block).for_each(|(value, &i)| z[i] = value.midpoint());
    }
    // A state that was left at zero must be free to be zero.
    let proved = z.iter().any(|&z| z != 0.0) && (0..n).all(|i| z[i] != 0.0 || chart.domain()[i].is_none());
    let balance = Balance { weights: chart.weights().to_vec(), order: chart.order(), coefficients: z };
    Ok(proved.then(|| {
        let mut reason = dominant_balance(analysis, balance);
        reason.facts.push("the solution is enclosed by Krawczyk's test".to_owned());
        Decision::new(Verdict::BlowUp, reason)
    }))
}
