//! Landscapes that release 0.1.0 saved. They hold the model only as text, and their regions belong to
//! that release's reading of it. Some of its verdicts were wrong.

use blowup_compactify::Model;

use super::damage::damaged;
use super::{model, v1};
use crate::error::Error;

/// Reads the model as that release did, and adds a note if the verdicts cannot be relied on.
pub(super) fn migrate(saved: &mut v1::Saved) -> Result<Model, Error> {
    let overrides = model::overrides(&saved.model);
    let model = Model::parse_as_first_release(&saved.model.source, &overrides).map_err(damaged)?;

    if let Some(doubt) = doubt(saved, &model) {
        saved.notes.push(format!(
            "This landscape was saved by blowup 0.1.0, and its verdicts may be wrong: {doubt}. \
             Compute it again from the model file."
        ));
    }
    Ok(model)
}

fn doubt(saved: &v1::Saved, model: &Model) -> Option<String> {
    let system = model.system();
    if !system.constraints().is_empty() {
        return Some("that release missed boundaries under a constraint".to_owned());
    }

    match Model::parse_with(model.source(), model.overrides()) {
        Err(error) => return Some(format!("this release refuses its model ({})", error.kind())),
        Ok(current) if !have_the_same_equations(model, &current) => {
            return Some("this release reads its model differently".to_owned());
        }
        Ok(_) => {}
    }

    let has_domain = system.domain().iter().any(Option::is_some);
    if has_domain && verdicts(saved).any(speaks_of_stability) {
        return Some("that release judged stability without regard to the domain".to_owned());
    }
    None
}

fn have_the_same_equations(first: &Model, second: &Model) -> bool {
    first.system() == second.system()
        && first.axes() == second.axes()
        && first.symbols() == second.symbols()
}

fn verdicts(saved: &v1::Saved) -> impl Iterator<Item = v1::Verdict> {
    let corners = match &saved.membership {
        v1::Membership::Sampled(grid) => grid.corners.as_slice(),
        _ => &[],
    };

    let of_regions = saved.regions.iter().map(|region| region.verdict);
    of_regions.chain(corners.iter().map(|run| run.0))
}

fn speaks_of_stability(verdict: v1::Verdict) -> bool {
    matches!(
        verdict,
        v1::Verdict::SustainedBlowUp | v1::Verdict::Bursting
    )
}
