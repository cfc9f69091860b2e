//! The proof that a witness blows up.

use blowup_compactify::validated::{BlowUpError, BlowUpSettings, DomainFate};
use blowup_poly::{Budget, Interrupted, Rational, parse_rational};

use super::{Claim, Witness};

/// A witness is an extra, so its proof gets about a tenth of a second at most. With a few states it
/// takes some hundredths of this.
const WORK: usize = 40_000_000;

/// Tries to prove that a witness whose blow-up attracts does blow up. Its time and error then follow
/// the enclosure.
pub(super) fn validate(
    witness: &mut Witness,
    claim: &Claim,
    budget: &Budget,
) -> Result<(), Interrupted> {
    let as_printed = |x: &f64| parse_rational(&format!("{x:e}"));
    let initial: Option<Vec<Rational>> = witness.initial.iter().map(as_printed).collect();
    let Some(initial) = initial.filter(|_| witness.attracting) else {
        return Ok(());
    };

    let Ok(model) = claim.model.with_unvalued_names_at_one() else {
        return Ok(());
    };

    let mut settings = BlowUpSettings::default();
    settings.horizon = 2.0 * witness.time;
    settings.weights = claim.reason.balance.as_ref().map(|b| b.weights.clone());
    settings.work = WORK;

    let proved = match model.enclose_blow_up(claim.point, &initial, &settings, budget) {
        Ok(proved) => proved,
        Err(BlowUpError::Interrupted(cause)) => return Err(cause),
        Err(_) => return Ok(()),
    };

    // A start that misses a constraint by its rounding is on another solution than the witness.
    if proved.domain != DomainFate::StartsOutside {
        witness.time = witness.time.clamp(proved.earliest, proved.latest);
        witness.error = (witness.time - proved.earliest)
            .max(proved.latest - witness.time)
            .next_up();
        witness.proved = Some(proved);
    }
    Ok(())
}

#[cfg(feature = "serde")]
pub(super) fn serialize<S: serde::Serializer>(
    proved: &Option<blowup_compactify::validated::ProvedBlowUp>,
    serializer: S,
) -> Result<S::Ok, S::Error> {
    use serde::Serialize;

    #[derive(Serialize)]
    struct Fields {
        earliest: f64,
        latest: f64,
        domain: &'static str,
    }

    let fields = proved.map(|proved| Fields {
        earliest: proved.earliest,
        latest: proved.latest,
        domain: proved.domain.name(),
    });
    fields.serialize(serializer)
}
