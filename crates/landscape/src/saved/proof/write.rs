//! From a proof to the types of its file.

mod planar;
mod rates;

use blowup_compactify::StateIndex;
use blowup_poly::{Bracket, Monomial, Polynomial, Univariate, Variables, from_f64};
use num_complex::Complex64;

use super::orbit::OrbitProof;
use super::sphere::SphereProof;
use super::version_1 as v1;
use crate::proof::evidence::{
    Block, BoundedCoordinate, Census, Direction, Equilibria, Equilibrium, Evidence, ExactBalance,
    GrowthStep, Mean, Pair, Positive, QuadraticForm, StatePower, Tie, Top,
};
use crate::verification::Proof;

pub(super) fn file(proof: &Proof) -> v1::ProofFile {
    // A symbol such as `sqrt(2)` has no name that a polynomial could hold.
    let mut names: Variables = proof.states.iter().collect();
    for number in 1..=proof.symbols {
        let mut name = format!("symbol_{number}");
        while names.index(&name).is_some() {
            name.push('_');
        }
        names.insert(&name);
    }

    let mut point = Vec::with_capacity(proof.point.len());
    for (name, value) in proof.parameters.iter().zip(&proof.point) {
        point.push(v1::Assignment {
            name: name.clone(),
            value: value.to_string(),
        });
    }

    v1::ProofFile {
        format: v1::FORMAT.to_owned(),
        format_version: v1::VERSION,
        verdict: proof.verdict.to_string(),
        theorem: proof.evidence.theorem().to_string(),
        states: proof.states.clone(),
        point,
        set: proof.overrides.set.clone(),
        domain: proof.overrides.domain.clone(),
        symbols: names.names()[proof.states.len()..].to_vec(),
        stand_ins: proof.stand_ins.iter().map(ToString::to_string).collect(),
        evidence: Writer {
            names,
            states: proof.states.len(),
        }
        .evidence(&proof.evidence),
    }
}

struct Writer {
    /// The states, then the symbols.
    names: Variables,
    states: usize,
}

impl Writer {
    fn evidence(&self, evidence: &Evidence) -> v1::Evidence {
        match evidence {
            Evidence::LinearGrowth(weights) => v1::Evidence::LinearGrowth {
                weights: weights.clone(),
            },
            Evidence::StableManifold(found) => v1::Evidence::StableManifold(direction(found)),
            Evidence::Sink(found) => v1::Evidence::Sink(direction(found)),
            Evidence::Saddles(saddles) => v1::Evidence::Saddles {
                census: census(&saddles.census),
                reached: equilibrium(&saddles.reached),
            },
            Evidence::NoApproach(all) => v1::Evidence::NoApproach(census(all)),
            Evidence::Planar(all) => v1::Evidence::Planar(census(all)),
            Evidence::LotkaVolterra(all) => v1::Evidence::LotkaVolterra(census(all)),
            Evidence::InvasionGraph(all) => v1::Evidence::InvasionGraph(census(all)),
            Evidence::Index(all) => v1::Evidence::Index(census(all)),
            Evidence::Floquet(cycle) => v1::Evidence::Floquet {
                weights: cycle.weights.clone(),
                exponent: bounds(&cycle.exponent),
            },
            Evidence::Puiseux(branches) => v1::Evidence::NewtonPuiseux(self.branches(branches)),
            Evidence::ReturnMap(map) => v1::Evidence::ReturnMap(self.return_map(map)),
            Evidence::SlowBalance(slow) => v1::Evidence::SlowBalance {
                fast: slow.fast.iter().map(|&state| self.state(state)).collect(),
                balance: exact(&slow.balance),
            },
            Evidence::Coordinates(change) => v1::Evidence::Coordinates {
                new: self.polynomials(&change.new),
                old: self.polynomials(&change.old),
                evidence: Box::new(self.evidence(&change.evidence)),
            },
            Evidence::InvariantPlane(plane) => v1::Evidence::InvariantPlane {
                graph: self.polynomials(&plane.graph),
                pair: self.pair(&plane.pair),
            },
            Evidence::Envelope(steps) => v1::Evidence::Envelope {
                steps: steps.iter().map(|step| self.envelope_step(step)).collect(),
            },
            Evidence::LiftedBalance(lifted) => v1::Evidence::LiftedBalance {
                sides: lifted.sides.iter().map(|side| side.unit()).collect(),
                balance: exact(&lifted.balance),
            },
            Evidence::OnFaces(on) => v1::Evidence::Faces {
                faces: on.faces.iter().map(|face| self.face(face)).collect(),
                evidence: Box::new(self.evidence(&on.evidence)),
            },
            Evidence::Driver(pair) => v1::Evidence::Driver(self.pair(pair)),
            Evidence::Cascade(cascade) => v1::Evidence::Cascade {
                pairs: cascade.pairs.iter().map(|pair| self.pair(pair)).collect(),
                steps: cascade.steps.iter().map(|step| self.step(step)).collect(),
            },
            Evidence::DominantBalance(balance) => v1::Evidence::DominantBalance(exact(balance)),
            Evidence::EnclosedBalance(balance) => v1::Evidence::EnclosedBalance {
                weights: balance.weights.clone(),
                blocks: balance
                    .blocks
                    .iter()
                    .map(|block| self.block(block))
                    .collect(),
            },
            Evidence::GrowthCertificate(steps) => v1::Evidence::GrowthCertificate {
                steps: steps.iter().map(|step| self.step(step)).collect(),
            },
            Evidence::Sphere(proof) => v1::Evidence::Sphere(SphereProof::of(proof)),
            Evidence::PeriodicOrbit(proof) => v1::Evidence::PeriodicOrbit(OrbitProof::of(proof)),
        }
    }

    fn pair(&self, pair: &Pair) -> v1::Pair {
        let states = pair.states.map(|state| self.state(state));
        let symbols = &self.names.names()[self.states..];
        let inner = Self {
            names: states.iter().chain(symbols).collect(),
            states: states.len(),
        };
        v1::Pair {
            evidence: Box::new(inner.evidence(&pair.evidence)),
            states,
        }
    }

    fn state(&self, state: StateIndex) -> String {
        self.names.names()[state.position()].clone()
    }

    fn polynomial(&self, polynomial: &Polynomial) -> String {
        self.names.display(polynomial).to_string()
    }

    fn polynomials(&self, polynomials: &[Polynomial]) -> Vec<String> {
        polynomials.iter().map(|p| self.polynomial(p)).collect()
    }

    fn monomial(&self, monomial: &Monomial) -> String {
        self.polynomial(&monomial.clone().into())
    }

    fn positive(&self, coefficient: &Positive) -> Vec<String> {
        self.polynomials(&coefficient.summands)
    }

    fn block(&self, block: &Block) -> v1::Block {
        v1::Block {
            states: block
                .states
                .iter()
                .map(|&state| self.state(state))
                .collect(),
            centre: block.centre.iter().map(|&value| double(value)).collect(),
        }
    }

    fn step(&self, step: &GrowthStep) -> v1::GrowthStep {
        let power = |power: &StatePower| v1::Power {
            state: self.state(power.state),
            exponent: power.exponent,
        };
        let top = match &step.top {
            Top::Powers(all) => {
                v1::Top::Coefficients(all.iter().map(|c| self.positive(c)).collect())
            }
            Top::Form(form) => v1::Top::Form(self.form(form)),
        };

        let mut dissipative = Vec::new();
        for term in &step.dissipation.monomials {
            dissipative.push(v1::Dissipative {
                monomial: self.monomial(&term.monomial),
                coefficient: self.positive(&term.coefficient),
            });
        }

        v1::GrowthStep {
            powers: step.powers.iter().map(power).collect(),
            top,
            lower: self.polynomial(&step.lower),
            dissipative,
            means: step
                .dissipation
                .means
                .iter()
                .map(|mean| self.mean(mean))
                .collect(),
            dissipative_form: step.dissipation.form.as_ref().map(|form| self.form(form)),
            ties: step.ties.iter().map(|tie| self.tie(tie)).collect(),
        }
    }

    fn form(&self, form: &QuadraticForm) -> v1::Form {
        v1::Form {
            basis: form
                .basis
                .iter()
                .map(|monomial| self.monomial(monomial))
                .collect(),
            gram: form.gram.iter().map(|row| self.polynomials(row)).collect(),
        }
    }

    fn mean(&self, mean: &Mean) -> v1::Mean {
        v1::Mean {
            first: self.monomial(&mean.first),
            second: self.monomial(&mean.second),
            ratio: mean.ratio.to_string(),
            coefficient: self.positive(&mean.coefficient),
        }
    }

    fn tie(&self, tie: &Tie) -> v1::Tie {
        let mut parts = Vec::with_capacity(tie.parts.len());
        for part in &tie.parts {
            parts.push(v1::Part {
                monomial: self.monomial(&part.monomial),
                exponent: self.polynomial(&part.coefficient),
            });
        }
        v1::Tie {
            monomial: self.monomial(&tie.monomial),
            scale: self.polynomial(&tie.scale),
            logarithms: self.polynomials(&tie.logarithms),
            parts,
        }
    }
}

/// The exact value of a finite double.
pub(super) fn double(value: f64) -> String {
    from_f64(value).unwrap_or_default().to_string()
}

fn bounds(bracket: &Bracket) -> v1::Bounds {
    v1::Bounds {
        low: bracket.low.to_string(),
        high: bracket.high.to_string(),
    }
}

fn equilibrium(equilibrium: &Equilibrium) -> v1::Equilibrium {
    let coordinate = |coordinate: &BoundedCoordinate| v1::Coordinate {
        sign: coordinate.sign.unit(),
        bounds: coordinate.bounds.as_ref().map(bounds),
    };
    v1::Equilibrium {
        coordinates: equilibrium.coordinates.iter().map(coordinate).collect(),
        radial_sign: equilibrium.radial.unit(),
    }
}

fn direction(direction: &Direction) -> v1::Direction {
    v1::Direction {
        weights: direction.weights.clone(),
        equilibrium: equilibrium(&direction.equilibrium),
    }
}

fn census(census: &Census) -> v1::Census {
    let complex = |z: &Complex64| v1::ComplexNumber {
        re: double(z.re),
        im: double(z.im),
    };
    let equilibria = match &census.equilibria {
        Equilibria::Listed(all) => v1::Equilibria::Listed(all.iter().map(equilibrium).collect()),
        Equilibria::Enclosed(all) => v1::Equilibria::Enclosed(
            all.iter()
                .map(|z| z.iter().map(complex).collect())
                .collect(),
        ),
    };
    v1::Census {
        weights: census.weights.clone(),
        equilibria,
    }
}

fn exact(balance: &ExactBalance) -> v1::ExactBalance {
    let narrowing = &balance.narrowing;
    let unknowns: Variables = v1::unknown_names(narrowing.unknown_count()).collect();
    let coefficients = |p: &Univariate| p.coefficients().iter().map(ToString::to_string).collect();
    let point = balance.solution.to_algebraic();

    v1::ExactBalance {
        weights: narrowing.weights.clone(),
        unknowns: narrowing.unknowns.clone(),
        slices: narrowing
            .slices
            .iter()
            .map(|p| unknowns.display(p).to_string())
            .collect(),
        eliminant: coefficients(&point.eliminant),
        denominator: coefficients(&point.denominator),
        numerators: point.numerators.iter().map(coefficients).collect(),
        root: v1::Bounds {
            low: point.low.to_string(),
            high: point.high.to_string(),
        },
    }
}
