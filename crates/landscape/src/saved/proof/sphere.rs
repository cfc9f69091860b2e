//! Certificates on the sphere at infinity, in a proof file.

use blowup_poly::{Rational, Variables};
use serde::{Deserialize, Serialize};

use super::read::{each, polynomial_in, rational};
use crate::error::Error;
use crate::proof::evidence as live;

#[derive(Serialize, Deserialize)]
pub(super) struct SphereProof {
    weights: Vec<i64>,
    #[serde(flatten)]
    extent: Extent,
}

#[derive(Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
enum Extent {
    Certificate(Certificate),
    Cover(Cover),
}

#[derive(Serialize, Deserialize)]
struct Certificate {
    units: Vec<String>,
    /// In `p0`, `p1`, … for the positive parts of the states, and `n0`, `n1`, … for the negative.
    function: String,
    #[serde(flatten)]
    claim: Claim,
}

#[derive(Serialize, Deserialize)]
#[serde(tag = "claim", rename_all = "kebab-case")]
enum Claim {
    Averaging { logarithms: Vec<String> },
    Dulac,
    Trap { exponent: i64, inside: Vec<String> },
}

#[derive(Serialize, Deserialize)]
struct Cover {
    centres: Vec<String>,
    radii: Vec<String>,
    scaling: Option<Vec<String>>,
    /// In `s0`, `s1`, … for the symbols.
    fences: Vec<String>,
    tiles: Vec<Tile>,
}

#[derive(Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
enum Tile {
    Halved(usize),
    Certified(Certificate),
    Fenced(usize),
    Beyond,
}

fn numbered(prefix: char, count: usize) -> impl Iterator<Item = String> {
    (0..count).map(move |number| format!("{prefix}{number}"))
}

fn part_names(states: usize) -> Variables {
    numbered('p', states).chain(numbered('n', states)).collect()
}

pub(super) fn texts(numbers: &[Rational]) -> Vec<String> {
    numbers.iter().map(ToString::to_string).collect()
}

pub(super) fn numbers(texts: &[String]) -> Result<Vec<Rational>, Error> {
    each(texts, |text| rational(text))
}

impl SphereProof {
    pub(super) fn of(proof: &live::SphereProof) -> Self {
        Self {
            weights: proof.weights.clone(),
            extent: match &proof.extent {
                live::Extent::Single(single) => Extent::Certificate(Certificate::of(single)),
                live::Extent::Cover(cover) => Extent::Cover(Cover::of(cover)),
            },
        }
    }

    pub(super) fn read(&self) -> Result<live::SphereProof, Error> {
        Ok(live::SphereProof {
            weights: self.weights.clone(),
            extent: match &self.extent {
                Extent::Certificate(single) => live::Extent::Single(single.read()?),
                Extent::Cover(cover) => live::Extent::Cover(cover.read()?),
            },
        })
    }
}

impl Certificate {
    fn of(certificate: &live::SphereCertificate) -> Self {
        let names = part_names(certificate.units.len());
        Self {
            units: texts(&certificate.units),
            function: names.display(&certificate.function).to_string(),
            claim: match &certificate.claim {
                live::Claim::Averaging { logarithms } => Claim::Averaging {
                    logarithms: texts(logarithms),
                },
                live::Claim::Dulac => Claim::Dulac,
                live::Claim::Trap { exponent, inside } => Claim::Trap {
                    exponent: *exponent,
                    inside: texts(inside),
                },
            },
        }
    }

    fn read(&self) -> Result<live::SphereCertificate, Error> {
        Ok(live::SphereCertificate {
            units: numbers(&self.units)?,
            function: polynomial_in(&part_names(self.units.len()), &self.function)?,
            claim: match &self.claim {
                Claim::Averaging { logarithms } => live::Claim::Averaging {
                    logarithms: numbers(logarithms)?,
                },
                Claim::Dulac => live::Claim::Dulac,
                Claim::Trap { exponent, inside } => live::Claim::Trap {
                    exponent: *exponent,
                    inside: numbers(inside)?,
                },
            },
        })
    }
}

impl Cover {
    fn of(cover: &live::Cover) -> Self {
        let names: Variables = numbered('s', cover.frame.radii.len()).collect();
        let tile = |tile: &live::Tile| match tile {
            live::Tile::Halved(axis) => Tile::Halved(*axis),
            live::Tile::Certified(certificate) => Tile::Certified(Certificate::of(certificate)),
            live::Tile::Fenced(fence) => Tile::Fenced(*fence),
            live::Tile::Beyond => Tile::Beyond,
        };

        let fences = cover.fences.iter();
        Self {
            centres: texts(&cover.frame.centres),
            radii: texts(&cover.frame.radii),
            scaling: cover.frame.scaling.as_deref().map(texts),
            fences: fences.map(|f| names.display(f).to_string()).collect(),
            tiles: cover.tiles.iter().map(tile).collect(),
        }
    }

    fn read(&self) -> Result<live::Cover, Error> {
        let names: Variables = numbered('s', self.radii.len()).collect();
        let tile = |tile: &Tile| {
            Ok(match tile {
                Tile::Halved(axis) => live::Tile::Halved(*axis),
                Tile::Certified(certificate) => live::Tile::Certified(certificate.read()?),
                Tile::Fenced(fence) => live::Tile::Fenced(*fence),
                Tile::Beyond => live::Tile::Beyond,
            })
        };

        Ok(live::Cover {
            frame: live::Frame {
                centres: numbers(&self.centres)?,
                radii: numbers(&self.radii)?,
                scaling: self.scaling.as_deref().map(numbers).transpose()?,
            },
            fences: each(&self.fences, |text| polynomial_in(&names, text))?,
            tiles: each(&self.tiles, tile)?,
        })
    }
}
