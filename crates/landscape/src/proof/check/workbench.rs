//! A site, with what the checker has already worked out there.

use std::cell::{OnceCell, RefCell};
use std::rc::Rc;

use blowup_poly::{Bracket, Interrupted};
use num_complex::Complex64;

use super::bezout::{EnclosedEquilibria, enclose_all};
use super::failure::{Failure, given, require};
use super::problem::{Guarantee, Site};
use super::puiseux::{self, Ledger};
use super::residues::floquet_exponent;
use super::survey::Survey;

/// The place where evidence is checked. Several theorems share one solution of the chart.
pub(crate) struct Workbench<'a> {
    site: Site<'a>,
    survey: OnceCell<Option<Survey<'a>>>,
    exponent: OnceCell<Option<Bracket>>,
    branches: OnceCell<Option<Ledger>>,
    enclosed: RefCell<Option<Rc<EnclosedEquilibria>>>,
}

impl<'a> Workbench<'a> {
    pub(crate) fn new(site: Site<'a>) -> Self {
        debug_assert_eq!(site.point.len(), site.system().parameter_count());
        Self {
            site,
            survey: OnceCell::new(),
            exponent: OnceCell::new(),
            branches: OnceCell::new(),
            enclosed: RefCell::new(None),
        }
    }

    pub(crate) fn site(&self) -> Site<'a> {
        self.site
    }

    /// The chart's equilibria, if they can be found exactly.
    pub(crate) fn survey(&self) -> Result<Option<&Survey<'a>>, Interrupted> {
        if let Some(known) = self.survey.get() {
            return Ok(known.as_ref());
        }
        let survey = Survey::new(self.site)?;
        Ok(self.survey.get_or_init(|| survey).as_ref())
    }

    /// The same, if they speak for the whole scope.
    pub(super) fn binding_survey(&self) -> Result<&Survey<'a>, Failure> {
        require(
            self.site.scope.keeps(Guarantee::Equilibria),
            "the boundaries account for every change of the equilibria at infinity",
        )?;
        given(
            self.survey()?,
            "the chart has a positive order, exact coefficients, and few enough equilibria to find",
        )
    }

    /// Bounds of one sign on the Floquet exponent over 4π, if infinity is a planar cycle.
    pub(crate) fn floquet_exponent(&self) -> Result<Option<&Bracket>, Interrupted> {
        if let Some(known) = self.exponent.get() {
            return Ok(known.as_ref());
        }
        let exponent = match self.survey()? {
            Some(survey) if is_cycle(survey) => floquet_exponent(survey.chart(), self.site.budget)?,
            _ => None,
        };
        Ok(self.exponent.get_or_init(|| exponent).as_ref())
    }

    /// The branches at infinity, if the system is a plane.
    pub(crate) fn branches(&self) -> Result<Option<&Ledger>, Interrupted> {
        if let Some(known) = self.branches.get() {
            return Ok(known.as_ref());
        }
        let ledger = puiseux::ledger(self.site)?;
        Ok(self.branches.get_or_init(|| ledger).as_ref())
    }

    /// The equilibria that these points account for.
    pub(super) fn enclosed(
        &self,
        centres: &[Vec<Complex64>],
    ) -> Result<Rc<EnclosedEquilibria>, Failure> {
        if let Some(known) = &*self.enclosed.borrow()
            && known.centres == centres
        {
            return Ok(known.clone());
        }
        let enclosed = Rc::new(enclose_all(self.site, centres)?);
        self.enclosed.replace(Some(enclosed.clone()));
        Ok(enclosed)
    }
}

/// Whether the domain is the whole plane, and its infinity has no real equilibrium.
pub(crate) fn is_cycle(survey: &Survey) -> bool {
    let chart = survey.site.chart();
    chart.dimension() == 2
        && chart.constraints().is_empty()
        && chart.domain().iter().all(Option::is_none)
        && survey.equilibria().is_empty()
        && survey.continuum().is_none()
}
