//! The walk down the Newton polygon, and into the polygon of each root that needs more terms.

use blowup_compactify::StateIndex;
use blowup_poly::{Interrupted, Rational, Sign};
use num_traits::{One, Signed};

use super::corners::{Corner, divisor, list_axis};
use super::edges::{Edge, list_families, sign_at};
use super::field::{Fraction, Stop, UNKNOWN, Watched};
use super::frame::{Face, Frame, Lead, Leading, Point};
use super::ledger::{End, Ledger, Path};
use super::plane::{Companion, Plane, Role};
use super::roots::{Root, real_roots};
use crate::proof::check::problem::Site;
use crate::proof::evidence::{Barrier, PuiseuxTerm, Tail};

/// The most terms of one branch.
const MAX_TERMS: usize = 128;
/// The work that all changes of frame may take together.
const WORK: usize = 3_000_000;

/// What an expansion is for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Goal {
    /// All branches. One is followed no further once the order of `u'/u` is this low, which is not
    /// above zero.
    Branches { floor: i64 },
    /// One barrier.
    Barrier,
    /// One barrier that is an invariant curve.
    InvariantCurve,
}

/// Lists the branches of a field in the site's plane.
pub(super) fn expand(site: Site, plane: &Plane, goal: Goal) -> Result<Ledger, Interrupted> {
    let mut expansion = Expansion {
        goal,
        work: WORK,
        ledger: Ledger::default(),
    };
    let domain = plane.system.domain();
    let states = site.system().dimension();

    for leader in 0..states {
        for heading in [Sign::Positive, Sign::Negative] {
            if domain[leader].is_some_and(|condition| !condition.admits(heading)) {
                continue;
            }
            let frame = Frame::new(site, plane, leader, heading);
            let path = Path {
                leader: StateIndex::new(leader),
                heading,
                terms: Vec::new(),
                condition: domain[1 - leader],
                watched: Watched::default(),
            };

            if states == 1 {
                expansion.line(&frame, &path)?;
                continue;
            }

            // Where both states grow alike, the first leads.
            if let Some(face) = frame.face(Rational::one()).filter(|_| leader == 0) {
                expansion.edge(&frame, &path, &face)?;
            }
            expansion.below(&frame, &path, &Rational::one())?;
        }
    }
    Ok(expansion.ledger)
}

/// Whether `u'/u` can be unbounded while `w = O(u^slope)`, if the denominator has the order `lag` there.
fn outpaces(frame: &Frame, slope: &Rational, lag: Option<Rational>) -> bool {
    let order = frame.order_along(slope, 0);
    order.is_some_and(|order| lag.is_none_or(|lag| order > lag))
}

fn may_be_fast_on(frame: &Frame, slope: &Rational) -> bool {
    outpaces(frame, slope, frame.lag_on(slope))
}

fn may_be_fast_below(frame: &Frame, bound: &Rational) -> bool {
    outpaces(frame, bound, frame.lag_below(bound))
}

struct Expansion {
    goal: Goal,
    work: usize,
    ledger: Ledger,
}

impl Expansion {
    fn is_done(&self) -> bool {
        !matches!(self.goal, Goal::Branches { .. }) && self.ledger.barrier.is_some()
    }

    /// With one state, the axis is all there is.
    fn line(&mut self, frame: &Frame, path: &Path) -> Result<(), Interrupted> {
        self.ledger.note_barrier(Barrier::HalfPlane, &path.watched);
        match frame.face(Rational::one()) {
            Some(face) => self.axis(frame, path, face.lowest()),
            None => Ok(()),
        }
    }

    fn axis(&mut self, frame: &Frame, path: &Path, lowest: &Point) -> Result<(), Interrupted> {
        let companions = frame.companions_on_the_axis();
        let time = companions.iter().find(|c| c.role == Role::Time);
        let is_fast = |speed: Lead| match time.map(|time| &time.value.exponents) {
            Some(lag) => lag.height > 0 || *speed.power > lag.power,
            None => speed.power.is_positive(),
        };
        let is_fast =
            frame.across_the_axis().is_none() && frame.along_the_axis().is_some_and(is_fast);
        self.watch_the_divisor(frame, path, &companions)?;

        let mut watched = path.watched.clone();
        let outcome = list_axis(frame, path, lowest, &mut self.ledger, &mut watched);
        self.ledger.close(is_fast, outcome, &watched)
    }

    /// A part is slow only for as long as the leading term of the denominator stays.
    fn watch_the_divisor(
        &mut self,
        frame: &Frame,
        path: &Path,
        companions: &[Companion<Leading>],
    ) -> Result<(), Interrupted> {
        let Some(time) = companions.iter().find(|c| c.role == Role::Time) else {
            return Ok(());
        };
        let mut watched = path.watched.clone();
        let outcome = frame.field.sign(&time.value.coefficient, &mut watched);
        self.ledger.close(true, outcome.map(drop), &watched)
    }

    /// The branches on which `w` is small beside `u^bound`.
    fn below(&mut self, frame: &Frame, path: &Path, bound: &Rational) -> Result<(), Interrupted> {
        let Some(mut above) = frame.face(bound.clone()) else {
            return Ok(());
        };

        loop {
            frame.field.site.budget.check()?;
            let below = frame.edge_below(&above);
            let corner = Corner {
                field: &frame.field,
                path,
                above: &above,
                below: below.as_ref(),
                companions: frame.companions_below(&above.slope),
            };
            self.watch_the_divisor(frame, path, &corner.companions)?;

            let mut watched = path.watched.clone();
            let outcome = corner.list(&mut self.ledger, &mut watched);
            self.ledger
                .close(may_be_fast_below(frame, &above.slope), outcome, &watched)?;

            let Some(edge) = below else { break };
            self.edge(frame, path, &edge)?;
            above = edge;
        }

        self.axis(frame, path, above.lowest())
    }

    /// The branches on which `w / u^slope` has a limit other than zero.
    fn edge(&mut self, frame: &Frame, path: &Path, face: &Face) -> Result<(), Interrupted> {
        let is_slow = !face.order.is_positive() && !frame.has_a_denominator();
        if is_slow && self.goal != Goal::InvariantCurve {
            self.ledger.note_barrier(Barrier::SlowSector, &path.watched);
        }
        if self.is_done() {
            return Ok(());
        }

        let mut watched = path.watched.clone();
        let outcome = self.limits(frame, path, face, &mut watched);
        self.ledger
            .close(may_be_fast_on(frame, &face.slope), outcome, &watched)
    }

    /// A limit is a root of the drift. If there is no drift, any number is a limit, and only the roots
    /// of the speed and of the companions need more terms.
    fn limits(
        &mut self,
        frame: &Frame,
        path: &Path,
        face: &Face,
        watched: &mut Watched,
    ) -> Result<(), Stop> {
        let drift = face.polynomial(|point| point.drift(&face.slope));
        let speed = face.polynomial(|point| point.along.clone());
        let has_drift = !drift.cofactor.is_zero();

        let companions = frame.companions_on(&face.slope);

        let mut special = drift.cofactor.clone();
        if !has_drift {
            let others = companions.iter().map(|c| &c.value.polynomial.cofactor);
            special = speed.cofactor.clone();
            for other in others {
                special = frame.field.times(&special, other)?;
            }
        }
        frame
            .field
            .sign(&special.with_zeros(|v| v == UNKNOWN), watched)?;
        if !has_drift {
            self.ledger.note_barrier(Barrier::InvariantCurve, watched);
        }

        let roots = real_roots(&frame.field, &special, watched)?;
        let edge = Edge {
            face,
            speed,
            companions,
        };
        if !has_drift {
            list_families(&frame.field, path, &edge, &roots, &mut self.ledger, watched)?;
        }

        for root in &roots {
            let mut own = path.watched.clone();
            own.extend(&root.watched);
            let limit = Limit {
                edge: &edge,
                root,
                is_simple: has_drift && root.multiplicity == 1,
            };
            let outcome = self.towards(frame, path, &limit, &mut own);
            self.ledger
                .close(may_be_fast_on(frame, &face.slope), outcome, &own)?;
        }
        Ok(())
    }

    /// The branches on which `w / u^slope` tends to one root.
    fn towards<'a>(
        &mut self,
        frame: &Frame<'a>,
        path: &Path,
        limit: &Limit<'_, 'a>,
        watched: &mut Watched,
    ) -> Result<(), Stop> {
        let Limit { edge, root, .. } = *limit;
        let face = edge.face;
        let side = root.field.sign(&root.value.numerator, watched)?;
        if !path.admits(side) || self.is_done() {
            return Ok(());
        }

        let speed = sign_at(&edge.speed, root, side, watched)?;
        let mut signs = Vec::with_capacity(edge.companions.len());
        for companion in &edge.companions {
            let sign = sign_at(&companion.value.polynomial, root, side, watched)?;
            if sign != Sign::Zero && !companion.role.admits(sign) {
                return Ok(());
            }
            signs.push(sign);
        }
        let is_settled = !signs.contains(&Sign::Zero);

        let mut longer = path.clone();
        longer.condition = None;
        longer.watched = watched.clone();
        longer.terms.push(PuiseuxTerm {
            coefficient: root
                .field
                .enclose(&root.value.numerator, &root.value.denominator)?,
            exponent: face.slope.clone(),
        });

        if speed != Sign::Zero {
            self.ledger.note_barrier(Barrier::InvariantCurve, watched);
        }
        if speed != Sign::Zero && is_settled {
            if let Some(order) = edge.outward_order(speed, &signs) {
                let end = End::of_order(Tail::Smaller, &order);
                self.ledger.note_branch(&longer, end, watched);
            }
            return Ok(());
        }

        let shifted = self.shift(&frame.over(root)?, &longer, &root.value, &face.slope)?;
        if limit.is_simple && is_settled {
            self.slow_manifold(shifted, longer, face.slope.clone(), watched)
        } else if self.ends_slowly(&shifted, &longer, &face.slope) {
            Ok(())
        } else {
            Ok(self.below(&shifted, &longer, &face.slope)?)
        }
    }

    fn shift<'a>(
        &mut self,
        frame: &Frame<'a>,
        path: &Path,
        coefficient: &Fraction,
        slope: &Rational,
    ) -> Result<Frame<'a>, Stop> {
        let cost = frame.cost_of_shift() * coefficient.numerator.term_count().max(1);
        if path.terms.len() > MAX_TERMS || cost > self.work {
            return Err(Stop::TooLarge);
        }
        self.work -= cost;
        frame.shifted(coefficient, slope)
    }

    /// Whether all below a bound is too slow to be worth more terms. If so, it is listed as one branch.
    fn ends_slowly(&mut self, frame: &Frame, path: &Path, bound: &Rational) -> bool {
        let Goal::Branches { floor } = self.goal else {
            return self.is_done();
        };
        let floor = frame
            .lag_below(bound)
            .map(|lag| lag + Rational::from_integer(floor.into()));
        match frame.order_along(bound, 0) {
            None => true,
            Some(order) if floor.is_some_and(|floor| order <= floor) => {
                self.ledger.note_branch(path, End::slow(), &path.watched);
                true
            }
            Some(_) => false,
        }
    }

    /// A simple root at which the speed vanishes has one expansion, that of a centre manifold. It is
    /// followed until the leading term of `u'/u` is known.
    fn slow_manifold(
        &mut self,
        mut frame: Frame,
        mut path: Path,
        mut bound: Rational,
        watched: &mut Watched,
    ) -> Result<(), Stop> {
        const HAS_A_RATE: &str = "the drift has a slope at a simple root";
        let rate = frame.towards_the_axis().expect(HAS_A_RATE);
        frame.field.sign(rate.coefficient, watched)?;
        self.ledger.note_barrier(Barrier::InvariantCurve, watched);

        // The companions have their leading terms by now.
        let companions = frame.companions_below(&bound);
        let Some(divisor) = divisor(&frame.field, &companions, Sign::Zero, watched)? else {
            return Ok(());
        };

        while !self.is_done() {
            let feed = frame.across_the_axis();
            if let Some(speed) = frame.along_the_axis() {
                let off_the_axis = frame.order_along(&bound, 1);
                if feed.is_none() || off_the_axis.is_none_or(|order| order <= *speed.power) {
                    let mut own = watched.clone();
                    let sign = frame.field.sign(speed.coefficient, &mut own);
                    let order = speed.power - &divisor.exponents.power;
                    if sign == Ok(divisor.sign) {
                        let tail = feed.map_or(Tail::None, |_| Tail::Smaller);
                        self.ledger
                            .note_branch(&path, End::of_order(tail, &order), &own);
                    }
                    let is_fast = order.is_positive();
                    return Ok(self.ledger.close(is_fast, sign.map(drop), &own)?);
                }
            }

            // With no feed and no speed, the axis consists of equilibria.
            let Some(feed) = feed else { break };
            if self.ends_slowly(&frame, &path, &bound) {
                break;
            }

            let rate = frame.towards_the_axis().expect(HAS_A_RATE);
            let slope = feed.power - rate.power;
            debug_assert!(slope < bound);
            let was_fast = may_be_fast_below(&frame, &bound);

            let step = frame
                .field
                .quotient(&-feed.coefficient, rate.coefficient, watched)
                .and_then(|next| {
                    path.terms.push(PuiseuxTerm {
                        coefficient: frame.field.enclose(&next.numerator, &next.denominator)?,
                        exponent: slope.clone(),
                    });
                    self.shift(&frame, &path, &next, &slope)
                });
            frame = match step {
                Ok(next) => next,
                Err(stop) => return Ok(self.ledger.close(was_fast, Err(stop), watched)?),
            };
            bound = slope;
        }
        Ok(())
    }
}

/// A root on an edge.
#[derive(Clone, Copy)]
struct Limit<'l, 'a> {
    edge: &'l Edge<'l>,
    root: &'l Root<'a>,
    /// Whether it is a simple root of the drift.
    is_simple: bool,
}
