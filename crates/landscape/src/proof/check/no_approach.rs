//! `no-approach`: a directional blow-up would converge to an equilibrium at infinity.

use super::census::Unapproachable;
use super::conclusion::Conclusion;
use super::failure::Failure;
use super::workbench::Workbench;
use crate::proof::evidence::Census;
use crate::verdict::Verdict;

pub(super) fn check(bench: &Workbench, census: &Census) -> Result<Conclusion, Failure> {
    Unapproachable::check(bench, census)?.conclude(Verdict::NoDirectionalBlowUp)
}
