//! Validated blow-up times for a model, with its constants and the inequalities of its domain.

use blowup_poly::{Budget, Polynomial, Rational};
use num_traits::Zero;

use super::{BlowUpError, BlowUpSettings, DomainFate, ProvedBlowUp, enclose_blow_up};
use crate::{LinearInequality, Model, PointError, SignCondition, System};

impl Model {
    /// [`enclose_blow_up`] at one value of each swept parameter. The constants are the model's own,
    /// and the domain includes its linear inequalities.
    ///
    /// ```
    /// use blowup_compactify::Model;
    /// use blowup_compactify::validated::{BlowUpSettings, DomainFate};
    /// use blowup_poly::{Budget, Rational};
    ///
    /// let model: Model = "x' = x^2/pi \n domain x <= 5".parse()?;
    /// let start = [Rational::from_integer(1.into())];
    /// let settings = BlowUpSettings::default();
    /// let proved = model.enclose_blow_up(&[], &start, &settings, &Budget::unlimited())?;
    /// assert!((proved.earliest..proved.latest).contains(&std::f64::consts::PI));
    /// assert_eq!(proved.domain, DomainFate::BreaksInequality(0));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// As for [`enclose_blow_up`], and if the model is not polynomial.
    pub fn enclose_blow_up(
        &self,
        point: &[Rational],
        initial: &[Rational],
        settings: &BlowUpSettings,
        budget: &Budget,
    ) -> Result<ProvedBlowUp, BlowUpError> {
        let rates = match self.rates().try_at(point, budget) {
            Ok(rates) => rates,
            Err(PointError::Interrupted(cause)) => return Err(cause.into()),
            Err(_) => return Err(BlowUpError::Parameters),
        };
        let system = rates
            .polynomial_system()
            .ok_or(BlowUpError::NotPolynomial)?;
        let constants = self.symbols().iter().map(|symbol| symbol.enclosure());
        let settings = BlowUpSettings {
            constants: constants
                .collect::<Option<_>>()
                .ok_or(BlowUpError::Parameters)?,
            ..settings.clone()
        };

        let mut proved = enclose_blow_up(system, initial, &settings, budget)?;
        for (place, inequality) in rates.inequalities().iter().enumerate() {
            let fate = fate_under(inequality, system, initial, &settings, budget)?;
            proved.domain = proved.domain.and(match fate {
                DomainFate::Leaves(_) => DomainFate::BreaksInequality(place),
                fate => fate,
            });
        }
        Ok(proved)
    }
}

/// What becomes of one inequality `g ≥ 0`, or `g > 0`. The value of `g` is added as a last state
/// `s`, with that sign condition.
fn fate_under(
    inequality: &LinearInequality,
    system: &System,
    initial: &[Rational],
    settings: &BlowUpSettings,
    budget: &Budget,
) -> Result<DomainFate, BlowUpError> {
    let n = system.dimension();
    let form = inequality.polynomial();
    let Some(value) = form.try_evaluate(initial) else {
        return Ok(DomainFate::Unknown);
    };

    let make_room = |p: &Polynomial| p.rename(|variable| variable + usize::from(variable >= n));
    let mut field: Vec<Polynomial> = system.field().iter().map(make_room).collect();
    let mut speed = make_room(&system.derivative(form));

    // With `s` in place of one of its states, the feed of `s` is its speed on the face.
    let slope = |state: usize| {
        form.derivative(state)
            .as_constant()
            .filter(|a| !a.is_zero())
    };
    if let Some((state, slope)) = (0..n).find_map(|state| Some((state, slope(state)?))) {
        let correction = (Polynomial::variable(n) - form) * Polynomial::from(slope.recip());
        speed =
            speed.substitute_within(state, &(Polynomial::variable(state) + correction), budget)?;
    }
    field.push(speed);

    let mut domain = vec![None; n];
    domain.push(Some(if inequality.is_strict() {
        SignCondition::Positive
    } else {
        SignCondition::NonNegative
    }));

    let start = [initial, &[value]].concat();
    match enclose_blow_up(&system.with_states(field, domain), &start, settings, budget) {
        Ok(proved) => Ok(proved.domain),
        Err(cause @ BlowUpError::Interrupted(_)) => Err(cause),
        Err(_) => Ok(DomainFate::Unknown),
    }
}
