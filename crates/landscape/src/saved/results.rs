//! Results as plain data for serde. Rationals and polynomials are text. These are written, and not read
//! back: a landscape and a proof are the two things that are.

use blowup_poly::Rational;
use serde::{Deserialize, Deserializer, Serialize, Serializer};
use serde_json::{Value, json};

use crate::boundary::Boundary;
use crate::classification::Classification;
use crate::formula::{Criterion, Formula};
use crate::landscape::region::{Region, WallPiece};
use crate::landscape::{Location, Walls, Zone};
use crate::options::Options;
use crate::point::Sample;
use crate::report::edges::ExitFace;
use crate::report::infinity::{EquilibriumAtInfinity, Infinity};
use crate::report::picture::Outline;
use crate::verification::Proof;

macro_rules! serialized_as {
    ($($type:ty: |$value:ident| $data:expr;)*) => {$(
        impl Serialize for $type {
            fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
                let $value = self;
                $data.serialize(serializer)
            }
        }
    )*};
}

fn texts(numbers: &[Rational]) -> Vec<String> {
    numbers.iter().map(Rational::to_string).collect()
}

serialized_as! {
    Sample: |sample| texts(sample);
    ExitFace: |exit| json!({ "face": exit.face, "point": texts(&exit.point) });
    Zone: |zone| json!({ "verdict": zone.verdict, "regions": zone.regions });
    Outline: |outline| json!({ "verdict": outline.verdict, "rings": outline.rings });
    Boundary: |boundary| json!({ "polynomial": boundary.to_string(), "kinds": boundary.kinds() });
    Criterion: |criterion| json!({ "text": criterion.to_string(), "latex": criterion.latex() });
    Walls: |walls| json!({ "pieces": walls.pieces(), "criterion": walls.criterion() });
    Formula: |formula| json!({
        "verdict": formula.verdict(),
        "text": formula.to_string(),
        "latex": formula.latex(),
    });
    Location: |location| json!({
        "verdict": location.verdict(),
        "region": location.region(),
        "on_boundary": location.on_boundary(),
    });
    Region: |region| json!({
        "verdict": region.verdict(),
        "sample": region.sample(),
        "reason": region.reason(),
        "neighbours": region.neighbours(),
    });
    WallPiece: |piece| json!({
        "verdict": piece.verdict(),
        "dimension": piece.dimension(),
        "boundaries": piece.boundaries(),
        "sample": piece.sample(),
        "reason": piece.reason(),
    });
    Classification: |answer| json!({
        "states": answer.model.states(),
        "point": texts(&answer.point),
        "verdict": answer.verdict(),
        "reason": answer.reason(),
    });
    Infinity: |infinity| json!({
        "weights": infinity.weights,
        "order": infinity.order,
        "equilibria": infinity.equilibria,
        "has_continuum": infinity.has_continuum,
    });
    EquilibriumAtInfinity: |equilibrium| json!({
        "direction": equilibrium.direction,
        "radial_sign": equilibrium.radial_sign.unit(),
        "radial_eigenvalue": equilibrium.radial_eigenvalue,
        "tangential_eigenvalues": Vec::from_iter(
            equilibrium.tangential_eigenvalues.iter().map(|z| json!({ "re": z.re, "im": z.im }))
        ),
        "kind": equilibrium.kind,
    });
    Proof: |proof| proof.file();
}

impl<'de> Deserialize<'de> for Proof {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let text = Value::deserialize(deserializer)?.to_string();
        Self::from_json(&text, &Options::default()).map_err(serde::de::Error::custom)
    }
}
