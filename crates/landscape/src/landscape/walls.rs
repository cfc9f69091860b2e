//! The verdicts on the boundaries of a landscape in one or two parameters.

use blowup_elim::real_solutions;
use blowup_poly::{Budget, Interrupted, Polynomial, Rational, Sign, simplest_near};

use super::Landscape;
use super::criterion::{self, Case};
use super::family::Family;
use super::region::{Gap, Ground, Region, WallPiece};
use super::strata::{Mark, Stratum, Survey, graph_of};
use crate::classification::Grey;
use crate::error::Error;
use crate::formula::Criterion;
use crate::options::{Method, Options, Run};
use crate::point::Sample;
use crate::proof::evidence::Evidence;
use crate::regions::{Arrangement, Membership, Partition};
use crate::stage::Stage;
use crate::verdict::{Theorem, Verdict};

/// The walls are decided if the degrees of the boundaries add up to at most this.
const MAX_TOTAL_DEGREE: u32 = 32;

/// What is proved on the boundaries themselves.
///
/// ```
/// use blowup_landscape::{Landscape, Model, Options};
///
/// let model: Model = "x' = a*x^3 + b*x^2 \n domain x > 0 \n sweep a, b".parse()?;
/// let landscape = Landscape::compute(&model, &Options::default())?;
/// let criterion = landscape.walls().and_then(|walls| walls.criterion()).unwrap();
/// assert!(criterion.holds_at(&[0.0, 1.0])?);
/// assert!(!criterion.holds_at(&[0.0, 0.0])?);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct Walls {
    pub(crate) pieces: Vec<WallPiece>,
    pub(crate) criterion: Option<Criterion>,
}

impl Walls {
    /// The arcs and points that make up the boundaries.
    pub fn pieces(&self) -> &[WallPiece] {
        &self.pieces
    }

    /// One condition for blow-up in the whole space, if every region and every piece is decided and
    /// the condition is short.
    pub fn criterion(&self) -> Option<&Criterion> {
        self.criterion.as_ref()
    }
}

impl Landscape {
    /// The verdicts on the boundaries. They are found on the first call.
    ///
    /// `None` unless the landscape is exact, has one or two parameters, and has boundaries whose
    /// degrees add up to at most 32.
    pub fn walls(&self) -> Option<&Walls> {
        self.walls_within(&Options::default()).ok()?
    }

    /// [`walls`](Self::walls), under the limits and the cancellation of `options`.
    ///
    /// # Errors
    /// If a limit is reached. The landscape is unharmed, and a later call starts afresh.
    pub fn walls_within(&self, options: &Options) -> Result<Option<&Walls>, Error> {
        if let Some(known) = self.walls.get() {
            return Ok(known.as_ref());
        }
        if !self.decides_walls() {
            return Ok(None);
        }

        let own = &self.classifier.options;
        let options = options
            .clone()
            .with_stability(own.stability)
            .with_cycles(own.cycles && self.regions.iter().any(turns_on_cycles))
            .with_strip_width(own.strip_width);
        let found = WallSearch::new(self, &options.start()).finish()?;
        Ok(self.walls.get_or_init(|| Some(found)).as_ref())
    }

    pub(super) fn decides_walls(&self) -> bool {
        let degrees = self.boundaries.iter().map(|b| b.polynomial().degree());

        self.method() == Method::Exact
            && self.model().axes().len() <= 2
            && self.omitted.polynomials().len() == 0
            && degrees.sum::<u32>() <= MAX_TOTAL_DEGREE
    }
}

/// Whether the proofs on cycles decided a region, or failed to. Otherwise the walls are spared their cost.
fn turns_on_cycles(region: &Region) -> bool {
    let theorem = match &region.ground {
        Ground::Saved { reason, .. } => reason.theorem,
        _ => region.evidence().map_or(Theorem::None, Evidence::theorem),
    };
    matches!(
        theorem,
        Theorem::NoApproach
            | Theorem::Averaging
            | Theorem::Dulac
            | Theorem::TrappingSet
            | Theorem::PeriodicOrbit
    )
}

/// The walls, and after them the hyperplanes of these parameters that are not among them.
pub(super) fn with_hyperplanes(
    walls: &[Polynomial],
    parameters: impl IntoIterator<Item = usize>,
) -> Vec<Polynomial> {
    let hyperplanes = parameters.into_iter().map(Polynomial::variable);
    let further = hyperplanes.filter(|hyperplane| !walls.contains(hyperplane));
    walls.iter().cloned().chain(further).collect()
}

/// The real singular points of a plane curve, if they are all rational and simple enough to guess.
fn singular_points(
    curve: &Polynomial,
    budget: &Budget,
) -> Result<Option<Vec<Vec<Rational>>>, Interrupted> {
    let equations = [curve.clone(), curve.derivative(0), curve.derivative(1)];
    let solutions = match real_solutions(&equations, 2, budget) {
        Ok(solutions) => solutions,
        Err(blowup_elim::Error::Interrupted(cause)) => return Err(cause),
        Err(_) => return Ok(None),
    };

    let mut points = Vec::new();
    for solution in solutions {
        let guess = |x: &f64| simplest_near(*x, 1e-12 * (1.0 + x.abs())).unwrap_or_default();
        let point: Vec<Rational> = solution.approximation().iter().map(guess).collect();

        let is_exact = equations.iter().all(|p| p.sign_at(&point) == Sign::Zero);
        if !is_exact || points.contains(&point) {
            return Ok(None);
        }
        points.push(point);
    }
    Ok(Some(points))
}

struct WallSearch<'a> {
    landscape: &'a Landscape,
    family: Family,
    /// The boundaries, and then the axes, which a criterion may need.
    walls: Vec<Polynomial>,
    run: &'a Run,
}

impl<'a> WallSearch<'a> {
    fn new(landscape: &'a Landscape, run: &'a Run) -> Self {
        let family = Family::of(landscape.model());
        let boundaries = landscape.boundaries.iter().map(|b| b.polynomial().clone());

        Self {
            walls: with_hyperplanes(&Vec::from_iter(boundaries), 0..family.dimension()),
            landscape,
            family,
            run,
        }
    }

    fn finish(self) -> Result<Walls, Error> {
        let strata = self.strata()?;
        let criterion = self.criterion(&strata).map_err(Stage::Regions.blame())?;
        Ok(Walls {
            pieces: self.pieces(strata),
            criterion,
        })
    }

    /// Whether a wall belongs to no region: it is a boundary, or the edge of a sign.
    fn is_between_regions(&self, wall: usize) -> bool {
        let is_edge = |v: usize| {
            self.family.signs[v].is_some() && self.walls[wall] == Polynomial::variable(v)
        };
        wall < self.landscape.boundaries.len() || (0..self.family.dimension()).any(is_edge)
    }

    fn strata(&self) -> Result<Vec<Stratum>, Error> {
        let mut survey = Survey::new(&self.family, &self.walls, self.run);
        for (parameter, condition) in self.family.conditions.iter().enumerate() {
            let hyperplane = Polynomial::variable(parameter);
            let position = self.walls.iter().position(|wall| *wall == hyperplane);
            if let (Some(wall), Some(condition)) = (position, condition) {
                survey.is_skipped[wall] = condition.is_strict();
            }
        }

        let between = (0..self.walls.len()).filter(|&wall| self.is_between_regions(wall));
        let (graphs, others): (Vec<usize>, Vec<usize>) =
            between.partition(|&wall| graph_of(&self.walls[wall]).is_some());

        for wall in graphs {
            survey.cover(wall)?;
            survey.is_skipped[wall] = true;
        }
        if self.family.dimension() == 1 && !others.is_empty() {
            survey.cover_line()?;
            survey
                .strata
                .retain(|s| s.walls.iter().any(|&wall| self.is_between_regions(wall)));
            return Ok(survey.strata);
        }

        for wall in others {
            if !self.add_isolated_points(wall, &mut survey)? {
                survey.cover(wall)?;
            }
        }
        Ok(survey.strata)
    }

    /// A curve with no arcs consists of singular points. Decides them, if that is so and they are
    /// rational.
    fn add_isolated_points(&self, wall: usize, survey: &mut Survey) -> Result<bool, Error> {
        if self
            .landscape
            .neighbours()
            .iter()
            .any(|pair| pair.wall == wall)
        {
            return Ok(false);
        }

        let points = singular_points(&self.walls[wall], &self.run.budget);
        let Some(points) = points.map_err(Stage::Regions.blame())? else {
            return Ok(false);
        };

        for point in &points {
            let is_through = |&wall: &usize| self.walls[wall].sign_at(point) == Sign::Zero;
            let walls: Vec<usize> = (0..self.walls.len()).filter(is_through).collect();
            if walls.iter().any(|&wall| survey.is_skipped[wall]) || !self.family.admits(point) {
                continue;
            }

            survey.strata.push(Stratum {
                dimension: 0,
                walls,
                mark: Mark::At(point.clone()),
                ground: self.ground_at(point)?,
                sides: Vec::new(),
            });
        }
        survey.is_skipped[wall] = true;
        Ok(true)
    }

    fn ground_at(&self, point: &[Rational]) -> Result<Ground, Error> {
        match self
            .landscape
            .classifier
            .find(point, Grey::Sharpen, self.run)
        {
            Ok(finding) => Ok(Ground::found(finding)),
            Err(Error::Pole | Error::ConstraintNotInvariant) => Ok(Ground::Untried(Gap::NoModel)),
            Err(Error::Model(_)) => Ok(Ground::Untried(Gap::NoGraph)),
            Err(other) => Err(other),
        }
    }

    /// The strata, with two arcs joined where no other wall crosses and the verdict stays.
    fn pieces(&self, strata: Vec<Stratum>) -> Vec<WallPiece> {
        let mut joined = Partition::new(strata.len());
        for (position, point) in strata.iter().enumerate() {
            let crossing = point
                .walls
                .iter()
                .filter(|&&wall| self.is_between_regions(wall));
            let agrees = |&side: &usize| strata[side].ground.verdict() == point.ground.verdict();

            if crossing.count() == 1 && point.sides.len() == 2 && point.sides.iter().all(agrees) {
                for &side in &point.sides {
                    joined.join(position, side);
                }
            }
        }

        let mut pieces = Vec::new();
        for class in joined.classes() {
            let first = &strata[class[0]];
            let listed = first
                .walls
                .iter()
                .filter(|&&wall| wall < self.landscape.boundaries.len());
            pieces.push(WallPiece {
                dimension: first.dimension,
                boundaries: listed.copied().collect(),
                sample: match &first.mark {
                    Mark::At(point) => Some(Sample(point.clone())),
                    _ => None,
                },
                ground: first.ground.clone(),
            });
        }
        pieces
    }

    fn criterion(&self, strata: &[Stratum]) -> Result<Option<Criterion>, Interrupted> {
        let with_a_model = strata
            .iter()
            .filter(|s| s.ground.verdict() != Verdict::Boundary);
        let of_strata = with_a_model.clone().map(|stratum| stratum.ground.verdict());
        let of_regions = self.landscape.regions.iter().map(|region| region.verdict());
        if !of_regions.chain(of_strata).all(Verdict::is_decided) {
            return Ok(None);
        }

        let mut cases = Vec::new();
        for point in self.points_of_regions()? {
            let arrangement = self.landscape.arrangement().expect("the method is exact");
            if let Ok(Membership::Region(region)) = arrangement.locate(&point) {
                cases.push(self.case(&point, &[], self.landscape.regions[region].verdict()));
            }
        }
        for stratum in with_a_model {
            let point = stratum.mark.point().expect("a decided stratum has a place");
            cases.push(self.case(point, &stratum.walls, stratum.ground.verdict()));
        }

        let names = self.landscape.model().parameters();
        criterion::describe(
            cases,
            &self.walls,
            &self.separating(),
            names,
            &self.run.budget,
        )
    }

    fn separating(&self) -> Vec<bool> {
        let mut separating = self.landscape.separating();
        separating.resize(self.walls.len(), false);
        separating
    }

    /// A point of each part into which the axes cut the regions, and of each part of an axis.
    fn points_of_regions(&self) -> Result<Vec<Vec<Rational>>, Interrupted> {
        let dimension = self.family.dimension();
        let open = Arrangement::of_polynomials(&self.walls, dimension, Method::Exact, self.run)?;

        let mut points: Vec<Vec<Rational>> =
            open.samples.into_iter().map(|sample| sample.0).collect();
        points.push(vec![Rational::default(); dimension]);
        if dimension == 1 {
            return Ok(points);
        }

        for zero in 0..2 {
            let on_axis = |wall: &Polynomial| wall.with_zeros(|v| v == zero).rename(|_| 0);
            let traces = self
                .walls
                .iter()
                .map(on_axis)
                .filter(|trace| !trace.is_zero());

            let line =
                Arrangement::of_polynomials(&Vec::from_iter(traces), 1, Method::Exact, self.run)?;
            for Sample(mut point) in line.samples {
                point.insert(zero, Rational::default());
                points.push(point);
            }
        }
        Ok(points)
    }

    /// The signs at a point, but for the walls that are known to vanish.
    fn case(&self, point: &[Rational], zeros: &[usize], verdict: Verdict) -> Case {
        let mut signs: Vec<Sign> = self.walls.iter().map(|wall| wall.sign_at(point)).collect();
        for &wall in zeros {
            signs[wall] = Sign::Zero;
        }

        Case {
            blows_up: verdict.blows_up(),
            signs,
        }
    }
}
