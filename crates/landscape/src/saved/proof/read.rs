//! From the types of a proof file to a proof. This checks the spelling, and none of the mathematics.

mod planar;
mod rates;

use std::fmt::Display;

use blowup_compactify::{Overrides, StateIndex};
use blowup_elim::{AlgebraicPoint, RealSolution, finite};
use blowup_poly::{
    Bracket, Budget, Integer, Monomial, Polynomial, Rational, Sign, Term, Univariate, Variables,
    to_f64,
};
use num_complex::Complex64;

use super::version_1 as v1;
use crate::error::Error;
use crate::proof::evidence::{
    Block, BoundedCoordinate, Cascade, Census, Coordinates, Cycle, Direction, Dissipation,
    EnclosedBalance, Equilibria, Equilibrium, Evidence, ExactBalance, GrowthStep, InvariantPlane,
    LiftedBalance, Mean, Narrowing, OnFaces, Pair, Positive, QuadraticForm, Saddles, SlowBalance,
    StatePower, Tie, Top,
};
use crate::stage::Stage;
use crate::verification::Proof;

/// The most characters of one number. Longer ones would take seconds just to read.
const MAX_NUMBER_LENGTH: usize = 200_000;
/// So many characters of a faulty text are quoted.
const QUOTED: usize = 40;

pub(super) fn damaged(cause: impl Display) -> Error {
    Error::DamagedProof(cause.to_string())
}

fn not_a(what: &str, text: &str) -> Error {
    let start: String = text.chars().take(QUOTED).collect();
    damaged(format!("`{start}` is not {what}"))
}

/// Reads each item of a list.
pub(super) fn each<T, U>(
    items: &[T],
    read: impl Fn(&T) -> Result<U, Error>,
) -> Result<Vec<U>, Error> {
    items.iter().map(read).collect()
}

pub(super) fn proof(file: v1::ProofFile, budget: &Budget) -> Result<Proof, Error> {
    let names: Variables = file.states.iter().chain(&file.symbols).collect();
    if names.names().len() != file.states.len() + file.symbols.len() {
        return Err(damaged("two of its variables have the same name"));
    }

    let reader = Reader {
        names,
        states: file.states.len(),
        budget,
    };
    let evidence = reader.evidence(&file.evidence)?;
    if file.theorem != evidence.theorem().as_str() {
        return Err(damaged("its `theorem` is not that of its evidence"));
    }

    let mut overrides = Overrides::default();
    overrides.set = file.set;
    overrides.domain = file.domain;
    Ok(Proof {
        verdict: file.verdict.parse().map_err(damaged)?,
        evidence,
        parameters: file.point.iter().map(|given| given.name.clone()).collect(),
        point: each(&file.point, |given| rational(&given.value))?,
        symbols: file.symbols.len(),
        stand_ins: each(&file.stand_ins, |text| rational(text))?,
        states: file.states,
        overrides,
    })
}

struct Reader<'a> {
    /// The states, then the symbols.
    names: Variables,
    states: usize,
    budget: &'a Budget,
}

impl Reader<'_> {
    fn evidence(&self, evidence: &v1::Evidence) -> Result<Evidence, Error> {
        Ok(match evidence {
            v1::Evidence::LinearGrowth { weights } => Evidence::LinearGrowth(weights.clone()),
            v1::Evidence::StableManifold(found) => Evidence::StableManifold(direction(found)?),
            v1::Evidence::Sink(found) => Evidence::Sink(direction(found)?),
            v1::Evidence::Saddles {
                census: all,
                reached,
            } => Evidence::Saddles(Saddles {
                census: census(all)?,
                reached: equilibrium(reached)?,
            }),
            v1::Evidence::NoApproach(all) => Evidence::NoApproach(census(all)?),
            v1::Evidence::Planar(all) => Evidence::Planar(census(all)?),
            v1::Evidence::LotkaVolterra(all) => Evidence::LotkaVolterra(census(all)?),
            v1::Evidence::InvasionGraph(all) => Evidence::InvasionGraph(census(all)?),
            v1::Evidence::Index(all) => Evidence::Index(census(all)?),
            v1::Evidence::Floquet { weights, exponent } => Evidence::Floquet(Cycle {
                weights: weights.clone(),
                exponent: bounds(exponent)?,
            }),
            v1::Evidence::NewtonPuiseux(branches) => Evidence::Puiseux(self.branches(branches)?),
            v1::Evidence::ReturnMap(map) => Evidence::ReturnMap(self.return_map(map)?),
            v1::Evidence::SlowBalance { fast, balance } => Evidence::SlowBalance(SlowBalance {
                fast: each(fast, |name| self.state(name))?,
                balance: self.exact(balance)?,
            }),
            v1::Evidence::Coordinates { new, old, evidence } => {
                Evidence::Coordinates(Coordinates {
                    new: self.polynomials(new)?,
                    old: self.polynomials(old)?,
                    evidence: Box::new(self.evidence(evidence)?),
                })
            }
            v1::Evidence::InvariantPlane { graph, pair } => {
                Evidence::InvariantPlane(InvariantPlane {
                    graph: self.polynomials(graph)?,
                    pair: self.pair(pair)?,
                })
            }
            v1::Evidence::Envelope { steps } => {
                Evidence::Envelope(each(steps, |step| self.envelope_step(step))?)
            }
            v1::Evidence::LiftedBalance { sides, balance } => {
                Evidence::LiftedBalance(LiftedBalance {
                    sides: each(sides, |&unit| sign(unit))?,
                    balance: self.exact(balance)?,
                })
            }
            v1::Evidence::Faces { faces, evidence } => Evidence::OnFaces(OnFaces {
                faces: each(faces, |face| self.face(face))?,
                evidence: Box::new(self.evidence(evidence)?),
            }),
            v1::Evidence::Driver(pair) => Evidence::Driver(self.pair(pair)?),
            v1::Evidence::Cascade { pairs, steps } => Evidence::Cascade(Cascade {
                pairs: each(pairs, |pair| self.pair(pair))?,
                steps: each(steps, |step| self.step(step))?,
            }),
            v1::Evidence::DominantBalance(balance) => {
                Evidence::DominantBalance(self.exact(balance)?)
            }
            v1::Evidence::EnclosedBalance { weights, blocks } => {
                Evidence::EnclosedBalance(EnclosedBalance {
                    weights: weights.clone(),
                    blocks: each(blocks, |block| self.block(block))?,
                })
            }
            v1::Evidence::GrowthCertificate { steps } => {
                Evidence::GrowthCertificate(each(steps, |step| self.step(step))?)
            }
            v1::Evidence::Sphere(proof) => Evidence::Sphere(proof.read()?),
            v1::Evidence::PeriodicOrbit(proof) => Evidence::PeriodicOrbit(proof.read()?),
        })
    }

    fn pair(&self, pair: &v1::Pair) -> Result<Pair, Error> {
        let states = [self.state(&pair.states[0])?, self.state(&pair.states[1])?];
        if states[0] == states[1] {
            return Err(damaged("a pair names one state twice"));
        }

        let symbols = &self.names.names()[self.states..];
        let inner = Reader {
            names: pair.states.iter().chain(symbols).collect(),
            states: states.len(),
            budget: self.budget,
        };
        Ok(Pair {
            states,
            evidence: Box::new(inner.evidence(&pair.evidence)?),
        })
    }

    fn state(&self, name: &str) -> Result<StateIndex, Error> {
        let position = self
            .names
            .index(name)
            .filter(|&position| position < self.states);
        position
            .map(StateIndex::new)
            .ok_or_else(|| not_a("one of its states", name))
    }

    fn polynomial(&self, text: &str) -> Result<Polynomial, Error> {
        self.budget.check().map_err(Stage::Verdicts.blame())?;
        polynomial_in(&self.names, text)
    }

    fn polynomials(&self, texts: &[String]) -> Result<Vec<Polynomial>, Error> {
        each(texts, |text| self.polynomial(text))
    }

    fn monomial(&self, text: &str) -> Result<Monomial, Error> {
        let polynomial = self.polynomial(text)?;
        match polynomial.monomials().next() {
            Some(first) if polynomial == first.clone().into() => Ok(first.clone()),
            _ => Err(not_a("a monomial", text)),
        }
    }

    fn positive(&self, summands: &[String]) -> Result<Positive, Error> {
        Ok(Positive {
            summands: self.polynomials(summands)?,
        })
    }

    fn block(&self, block: &v1::Block) -> Result<Block, Error> {
        Ok(Block {
            states: each(&block.states, |name| self.state(name))?,
            centre: each(&block.centre, |text| double(text))?,
        })
    }

    fn exact(&self, balance: &v1::ExactBalance) -> Result<ExactBalance, Error> {
        let root = bounds(&balance.root)?;
        let point = AlgebraicPoint {
            eliminant: univariate(&balance.eliminant)?,
            low: root.low,
            high: root.high,
            denominator: univariate(&balance.denominator)?,
            numerators: each(&balance.numerators, |coefficients| univariate(coefficients))?,
        };
        let unknowns: Variables = v1::unknown_names(point.numerators.len()).collect();
        let narrowing = Narrowing {
            weights: balance.weights.clone(),
            unknowns: balance.unknowns.clone(),
            slices: each(&balance.slices, |text| polynomial_in(&unknowns, text))?,
        };

        let solution = finite(RealSolution::from_algebraic(&point, self.budget));
        match solution.map_err(Stage::Verdicts.blame())? {
            Some(solution) => Ok(ExactBalance {
                narrowing,
                solution,
            }),
            None => Err(Error::Rejected(
                "the eliminant has just one root in its interval, and the denominator is not zero there",
            )),
        }
    }

    fn step(&self, step: &v1::GrowthStep) -> Result<GrowthStep, Error> {
        let power = |power: &v1::Power| {
            Ok(StatePower {
                state: self.state(&power.state)?,
                exponent: power.exponent,
            })
        };
        let dissipative = |term: &v1::Dissipative| {
            Ok(Term {
                monomial: self.monomial(&term.monomial)?,
                coefficient: self.positive(&term.coefficient)?,
            })
        };
        let top = match &step.top {
            v1::Top::Coefficients(all) => Top::Powers(each(all, |c| self.positive(c))?),
            v1::Top::Form(form) => Top::Form(self.form(form)?),
        };

        Ok(GrowthStep {
            powers: each(&step.powers, power)?,
            top,
            lower: self.polynomial(&step.lower)?,
            dissipation: Dissipation {
                monomials: each(&step.dissipative, dissipative)?,
                means: each(&step.means, |mean| self.mean(mean))?,
                form: step
                    .dissipative_form
                    .as_ref()
                    .map(|form| self.form(form))
                    .transpose()?,
            },
            ties: each(&step.ties, |tie| self.tie(tie))?,
        })
    }

    fn form(&self, form: &v1::Form) -> Result<QuadraticForm, Error> {
        Ok(QuadraticForm {
            basis: each(&form.basis, |text| self.monomial(text))?,
            gram: each(&form.gram, |row| self.polynomials(row))?,
        })
    }

    fn mean(&self, mean: &v1::Mean) -> Result<Mean, Error> {
        Ok(Mean {
            first: self.monomial(&mean.first)?,
            second: self.monomial(&mean.second)?,
            ratio: rational(&mean.ratio)?,
            coefficient: self.positive(&mean.coefficient)?,
        })
    }

    fn tie(&self, tie: &v1::Tie) -> Result<Tie, Error> {
        let part = |part: &v1::Part| {
            Ok(Term {
                monomial: self.monomial(&part.monomial)?,
                coefficient: self.polynomial(&part.exponent)?,
            })
        };
        Ok(Tie {
            monomial: self.monomial(&tie.monomial)?,
            scale: self.polynomial(&tie.scale)?,
            logarithms: self.polynomials(&tie.logarithms)?,
            parts: each(&tie.parts, part)?,
        })
    }
}

pub(super) fn polynomial_in(names: &Variables, text: &str) -> Result<Polynomial, Error> {
    let mut own = Variables::new();
    let polynomial = own.parse(text).map_err(|_| not_a("a polynomial", text))?;

    let positions: Option<Vec<usize>> = own.names().iter().map(|name| names.index(name)).collect();
    let positions = positions.ok_or_else(|| not_a("a polynomial in the file's variables", text))?;
    Ok(polynomial.rename(|v| positions[v]))
}

fn integer(text: &str) -> Result<Integer, Error> {
    if text.len() > MAX_NUMBER_LENGTH {
        return Err(damaged(format!(
            "a number is past the limit of {MAX_NUMBER_LENGTH} digits"
        )));
    }
    text.parse().map_err(|_| not_a("a whole number", text))
}

pub(super) fn rational(text: &str) -> Result<Rational, Error> {
    let (numerator, denominator) = text.split_once('/').unwrap_or((text, "1"));
    let denominator = integer(denominator)?;
    if Sign::of(&denominator) != Sign::Positive {
        return Err(not_a("a fraction", text));
    }
    Ok(blowup_poly::ratio(&integer(numerator)?, &denominator))
}

pub(super) fn double(text: &str) -> Result<f64, Error> {
    Ok(to_f64(&rational(text)?))
}

fn univariate(coefficients: &[String]) -> Result<Univariate, Error> {
    coefficients.iter().map(|text| integer(text)).collect()
}

fn sign(unit: i64) -> Result<Sign, Error> {
    match unit {
        -1..=1 => Ok(Sign::of(&unit)),
        _ => Err(not_a("a sign", &unit.to_string())),
    }
}

fn bounds(bounds: &v1::Bounds) -> Result<Bracket, Error> {
    Ok(Bracket {
        low: rational(&bounds.low)?,
        high: rational(&bounds.high)?,
    })
}

fn equilibrium(equilibrium: &v1::Equilibrium) -> Result<Equilibrium, Error> {
    let coordinate = |coordinate: &v1::Coordinate| {
        Ok(BoundedCoordinate {
            sign: sign(coordinate.sign)?,
            bounds: coordinate.bounds.as_ref().map(bounds).transpose()?,
        })
    };
    Ok(Equilibrium {
        coordinates: each(&equilibrium.coordinates, coordinate)?,
        radial: sign(equilibrium.radial_sign)?,
    })
}

fn direction(direction: &v1::Direction) -> Result<Direction, Error> {
    Ok(Direction {
        weights: direction.weights.clone(),
        equilibrium: equilibrium(&direction.equilibrium)?,
    })
}

fn census(census: &v1::Census) -> Result<Census, Error> {
    let complex = |z: &v1::ComplexNumber| Ok(Complex64::new(double(&z.re)?, double(&z.im)?));
    let equilibria = match &census.equilibria {
        v1::Equilibria::Listed(all) => Equilibria::Listed(each(all, equilibrium)?),
        v1::Equilibria::Enclosed(all) => Equilibria::Enclosed(each(all, |z| each(z, complex))?),
    };
    Ok(Census {
        weights: census.weights.clone(),
        equilibria,
    })
}
