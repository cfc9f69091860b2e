//! Results in one line.

use std::collections::BTreeMap;
use std::fmt;

use crate::classification::Classification;
use crate::error::Error;
use crate::landscape::region::{Region, WallPiece};
use crate::landscape::{Landscape, Location, Zone};
use crate::options::{Method, Options};
use crate::verdict::Verdict;

/// A longer condition does not fit in a line.
const LONG_CONDITION: usize = 240;

/// A verdict as the subject of a sentence.
pub(super) fn in_words(verdict: Verdict) -> String {
    match verdict {
        Verdict::Undetermined => "no verdict".to_owned(),
        Verdict::BlowUp | Verdict::SustainedBlowUp | Verdict::SpiralBlowUp => {
            verdict.as_str().replace("-blow", " blow")
        }
        _ => verdict
            .as_str()
            .replace('-', " ")
            .replace("blow up", "blow-up"),
    }
}

pub(super) fn capitalised(sentence: &str) -> String {
    let mut letters = sentence.chars();
    let first = letters.next().into_iter().flat_map(char::to_uppercase);
    first.chain(letters).collect()
}

impl Landscape {
    /// The answer in one sentence, with its condition where that is short. A landscape displays as this.
    ///
    /// ```
    /// use blowup_landscape::{Landscape, Model, Options};
    ///
    /// let model: Model = "x' = a*x^3 - x \n sweep a".parse()?;
    /// let landscape = Landscape::compute(&model, &Options::default())?;
    /// assert_eq!(landscape.to_string(), "Blow-up if and only if a > 0.");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// If a limit of `options` is passed while the boundaries are decided.
    pub fn answer_within(&self, options: &Options) -> Result<String, Error> {
        let criterion = self
            .walls_within(options)?
            .and_then(|walls| walls.criterion());
        match criterion.map(|criterion| (criterion, criterion.alternatives())) {
            Some((_, [])) => return Ok("No blow-up, for any values of the parameters.".to_owned()),
            Some((_, [only])) if only.is_empty() => {
                return Ok("Blow-up, for all values of the parameters.".to_owned());
            }
            Some((criterion, _)) if criterion.to_string().len() <= LONG_CONDITION => {
                return Ok(format!("Blow-up if and only if {criterion}."));
            }
            _ => {}
        }

        let mut conditions = BTreeMap::new();
        for formula in self.formulas_within(options)? {
            let text = formula.to_string();
            if text.len() <= LONG_CONDITION {
                conditions.insert(formula.verdict(), text);
            }
        }
        Ok(self.by_verdict(&conditions))
    }

    /// The answer with no formula, which takes no work: how many regions each verdict has.
    pub fn tally(&self) -> String {
        self.by_verdict(&BTreeMap::new())
    }

    fn by_verdict(&self, conditions: &BTreeMap<Verdict, String>) -> String {
        let mut counts: BTreeMap<Verdict, usize> = BTreeMap::new();
        for region in &self.regions {
            *counts.entry(region.verdict()).or_default() += 1;
        }

        let total = self.regions.len();
        let clause = |(verdict, count): (&Verdict, &usize)| match conditions.get(verdict) {
            _ if *count == total => format!("{} everywhere", in_words(*verdict)),
            Some(condition) => format!("{} where {condition}", in_words(*verdict)),
            None => format!("{} in {count} of {total} regions", in_words(*verdict)),
        };
        let clauses: Vec<String> = counts.iter().map(clause).collect();

        let scope = match self.method() {
            Method::Exact if self.boundaries.is_empty() => "",
            Method::Exact => ", off the boundaries",
            _ => ", by a numerical map of the regions",
        };
        capitalised(&format!("{}{scope}.", clauses.join("; ")))
    }
}

impl fmt::Display for Landscape {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let answer = self.answer_within(&Options::default());
        f.write_str(&answer.unwrap_or_else(|_| self.tally()))
    }
}

/// The verdict, and its reason in one sentence.
impl fmt::Display for Classification {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}: {}", self.verdict(), self.reason())
    }
}

/// The verdict, the sample, and the reason in one sentence.
impl fmt::Display for Region {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(
            f,
            "{} at {}: {}",
            self.verdict(),
            self.sample(),
            self.reason()
        )
    }
}

impl fmt::Display for WallPiece {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match (self.dimension(), self.sample()) {
            (0, Some(point)) => write!(f, "{} at the point {point}", self.verdict()),
            (0, None) => write!(f, "{} at a point", self.verdict()),
            (_, Some(point)) => write!(f, "{} on the arc through {point}", self.verdict()),
            (_, None) => write!(f, "{} on a whole curve", self.verdict()),
        }
    }
}

impl fmt::Display for Location {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match (self.region(), self.on_boundary()) {
            (Some(region), _) => write!(f, "{} in region {region}", self.verdict()),
            (None, Some(verdict)) => write!(f, "{verdict} on a boundary"),
            (None, None) => write!(f, "{}", self.verdict()),
        }
    }
}

impl fmt::Display for Zone {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} in the regions {:?}", self.verdict, self.regions)
    }
}
