//! A cover: the fences keep every path from the point inside the certified boxes.

use blowup_poly::{Monomial, Polynomial, Sign};

use super::require_certificate;
use super::space::{Patch, Space};
use crate::boundary::{Condition, Kind};
use crate::proof::check::failure::{Failure, given, require};
use crate::proof::check::problem::Site;
use crate::proof::evidence::{Cover, Tile};

/// The conditions off which every connected set around the point lies in certified boxes.
pub(super) fn check(site: Site, cover: &Cover) -> Result<Vec<Condition>, Failure> {
    require(site.is_region(), "a cover speaks of a set of parameters")?;
    let space = Space::new(site.chart(), &cover.frame, site.point.len())?;
    let place = given(space.place_of(site.point), "the point lies on a ray")?;

    let is_sound =
        |fence: &Polynomial| space.can_fence(fence) && fence.sign_at(site.point) == Sign::Positive;
    require(
        cover.fences.iter().all(is_sound),
        "each fence is a function on the cube, and is positive at the point",
    )?;

    let mut certified = Vec::new();
    let mut beyond = Vec::new();
    for (patch, tile) in leaves(&space, &cover.tiles)? {
        match tile {
            Tile::Certified(certificate) => {
                require_certificate(site, &space.field_on(&patch, site.budget)?, certificate)?;
                certified.push(patch);
            }
            Tile::Fenced(fence) => {
                let fence = given(cover.fences.get(*fence), "each box names one of the fences")?;
                require(
                    space.is_fenced(fence, &patch, site.budget)?,
                    "each fence is nowhere positive on its boxes",
                )?;
            }
            Tile::Beyond | Tile::Halved(_) => beyond.push(patch),
        }
    }

    require(
        certified.iter().any(|patch| patch.contains(&place)),
        "the point lies in a certified box",
    )?;
    for patch in &certified {
        site.budget.check()?;
        require(
            !beyond.iter().any(|other| patch.touches(other)),
            "each box that touches a certified one is certified or fenced",
        )?;
    }
    Ok(conditions(&space, &cover.fences))
}

/// The boxes that are not halved. They fill the surface of the cube.
fn leaves<'t>(space: &Space, tiles: &'t [Tile]) -> Result<Vec<(Patch, &'t Tile)>, Failure> {
    const HYPOTHESIS: &str = "the boxes fill the surface of the cube";
    let mut waiting = space.faces();
    waiting.reverse();

    let mut leaves = Vec::new();
    for tile in tiles {
        let patch = given(waiting.pop(), HYPOTHESIS)?;
        if let Tile::Halved(axis) = tile {
            let [lower, upper] = given(patch.halves(*axis), HYPOTHESIS)?;
            waiting.extend([upper, lower]);
        } else {
            leaves.push((patch, tile));
        }
    }
    require(waiting.is_empty(), HYPOTHESIS)?;
    Ok(leaves)
}

fn conditions(space: &Space, fences: &[Polynomial]) -> Vec<Condition> {
    // Any fence of a space of rays vanishes at the origin, which lies on no ray.
    if fences.is_empty() && space.is_of_rays() {
        let square = |&j: &usize| Polynomial::from(Monomial::power(j, 2));
        let norm: Polynomial = space.parameters().iter().map(square).sum();
        return vec![Condition::new(&norm, 0, Kind::Degree)];
    }

    let condition = |fence| Condition::new(fence, 0, Kind::Strip);
    fences.iter().map(condition).collect()
}
