//! The equilibria at infinity of one system, with their eigenvalues and their types.

use blowup_compactify::{Chart, Complex, Equilibrium, System};
use blowup_poly::{Budget, Interrupted, Polynomial, Sign};

use crate::classification::Classification;
use crate::error::Error;
use crate::options::Options;
use crate::proof::check::is_tractable;
use crate::spelling::spelled;
use crate::stage::Stage;

/// A real part below this fraction of the largest eigenvalue counts as zero.
const NEUTRAL: f64 = 1e-9;

spelled! {
    /// The type of an equilibrium at infinity.
    EquilibriumKind {
        /// It attracts radially, and along the sphere.
        Sink = "sink",
        /// It attracts radially, and repels along the sphere in some direction.
        AttractingSaddle = "saddle, attracting radially",
        /// It repels radially, and along the sphere.
        Source = "source",
        /// It repels radially, and attracts along the sphere in some direction.
        RepellingSaddle = "saddle, repelling radially",
        /// Some eigenvalue has the real part zero.
        NotHyperbolic = "not hyperbolic",
    }
}

/// The sphere at infinity of one chart.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Infinity {
    /// The weights of the chart. A direction `z` stands for the curve `x_i = z_i · ρ^weights[i]`.
    pub weights: Vec<i64>,
    /// The order of the chart. If it is not positive, nothing blows up.
    pub order: i64,
    /// The isolated equilibria in the closed domain.
    pub equilibria: Vec<EquilibriumAtInfinity>,
    /// Whether there is a continuum of complex equilibria too. Then the list may be incomplete.
    pub has_continuum: bool,
}

/// One equilibrium at infinity. That it exists, and its signs, are exact. Its digits are numerical.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct EquilibriumAtInfinity {
    /// Its unit vector.
    pub direction: Vec<f64>,
    /// The exact sign of the radial eigenvalue. Negative attracts.
    pub radial_sign: Sign,
    /// The radial eigenvalue at the unit vector.
    pub radial_eigenvalue: f64,
    /// The eigenvalues along the sphere.
    pub tangential_eigenvalues: Vec<Complex<f64>>,
    /// Its type. With more than two states, that rests on the numerical eigenvalues.
    pub kind: EquilibriumKind,
}

impl Classification {
    /// The equilibria at infinity in the model's chart.
    ///
    /// ```
    /// use blowup_landscape::{EquilibriumKind, Model, Options, classify};
    ///
    /// let options = Options::default();
    /// let model: Model = "x' = x^2 \n y' = -x*y - y^2 \n domain x >= 0, y >= 0".parse()?;
    /// let infinity = classify::<f64>(&model, &[], &options)?.infinity(&options)?;
    ///
    /// let sink = infinity.equilibria.iter().find(|e| e.kind == EquilibriumKind::Sink);
    /// let sink = sink.expect("the x-axis attracts");
    /// assert!((sink.direction[0] - 1.0).abs() < 1e-12);
    /// assert!((sink.radial_eigenvalue + 1.0).abs() < 1e-12);
    /// assert!((sink.tangential_eigenvalues[0].re + 2.0).abs() < 1e-12);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// If the point is outside, the rates are not polynomial, a name in the leading part has no value,
    /// the equilibria are too many to find, or a limit of `options` is passed.
    pub fn infinity(&self, options: &Options) -> Result<Infinity, Error> {
        let budget = options.start().budget;
        let system = self.with_numbers(&budget)?;
        let blame = Stage::Verdicts.blame();

        let chart = Chart::for_system_within(&system, &budget).map_err(&blame)?;
        if !is_tractable(&chart) {
            return Err(Error::Picture(
                "the equilibria at infinity are too many to list".to_owned(),
            ));
        }
        Infinity::of(&chart, &budget).map_err(blame)
    }

    /// The system at the point with a number for each symbol. A name with no value is refused only if
    /// it stands in the leading part. Elsewhere it is put at 1.
    pub(super) fn with_numbers(&self, budget: &Budget) -> Result<System, Error> {
        let Some(system) = self.system() else {
            return Err(Error::Picture(
                "a point that is outside has no flow".to_owned(),
            ));
        };
        self.model.require_system()?;

        let chart = Chart::for_system_within(&system, budget).map_err(Stage::Verdicts.blame())?;
        let needed = [chart.leading_part(), chart.constraints()];
        for variable in needed.into_iter().flatten().flat_map(Polynomial::variables) {
            let symbol = variable
                .checked_sub(system.dimension())
                .map(|s| &self.model.symbols()[s]);
            if let Some(symbol) = symbol.filter(|symbol| symbol.enclosure().is_none()) {
                return Err(symbol.needed().into());
            }
        }

        let valued = self.model.with_unvalued_names_at_one()?;
        Ok(valued.rounded(&valued.system().try_at(&self.point, budget)?)?)
    }
}

impl Infinity {
    pub(super) fn of(chart: &Chart, budget: &Budget) -> Result<Self, Interrupted> {
        let found = chart.equilibria(budget)?;

        let mut equilibria = Vec::new();
        for equilibrium in found.isolated() {
            let direction = equilibrium.direction(chart);
            let eigenvalues = chart.tangential_eigenvalues_within(&direction, budget)?;
            let signs = match chart.dimension() {
                2 => Vec::from_iter(exact_tangential_sign(equilibrium, chart, budget)?),
                _ => signs_of(&eigenvalues, equilibrium.radial_eigenvalue(chart)),
            };

            equilibria.push(EquilibriumAtInfinity {
                direction,
                radial_sign: equilibrium.radial_sign(),
                radial_eigenvalue: equilibrium.radial_eigenvalue(chart),
                tangential_eigenvalues: eigenvalues,
                kind: kind(equilibrium.radial_sign(), &signs),
            });
        }

        Ok(Self {
            weights: chart.weights().to_vec(),
            order: chart.order(),
            equilibria,
            has_continuum: !found.continua().is_empty(),
        })
    }
}

/// The sign of the one eigenvalue along a circle. Under a constraint there is none.
fn exact_tangential_sign(
    equilibrium: &Equilibrium,
    chart: &Chart,
    budget: &Budget,
) -> Result<Option<Sign>, Interrupted> {
    let coefficients =
        chart.tangential_polynomial_within(equilibrium.rate(), Polynomial::clone, budget)?;
    match coefficients.as_ref().and_then(|all| all.get(1)) {
        Some(minus_trace) => Ok(Some(-equilibrium.point().sign_within(minus_trace, budget)?)),
        None => Ok(None),
    }
}

fn signs_of(eigenvalues: &[Complex<f64>], radial: f64) -> Vec<Sign> {
    let largest = eigenvalues
        .iter()
        .map(|value| value.norm())
        .fold(radial.abs(), f64::max);
    let sign = |value: &Complex<f64>| match value.re {
        real if real.abs() > NEUTRAL * largest => Sign::of(&real),
        _ => Sign::Zero,
    };
    eigenvalues.iter().map(sign).collect()
}

fn kind(radial: Sign, tangential: &[Sign]) -> EquilibriumKind {
    let are_alike = tangential.iter().all(|&sign| sign == radial);
    match radial {
        _ if tangential.contains(&Sign::Zero) => EquilibriumKind::NotHyperbolic,
        Sign::Zero => EquilibriumKind::NotHyperbolic,
        Sign::Negative if are_alike => EquilibriumKind::Sink,
        Sign::Negative => EquilibriumKind::AttractingSaddle,
        Sign::Positive if are_alike => EquilibriumKind::Source,
        Sign::Positive => EquilibriumKind::RepellingSaddle,
    }
}
