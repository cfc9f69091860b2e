//! What the solver asks of a library of Gröbner bases.

use blowup_poly::{Budget, Interrupted, MonomialOrder, Polynomial};

/// The number of complex solutions of a system that has finitely many.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Count {
    /// Each solution counts once.
    pub distinct: usize,
    /// Each solution counts with its multiplicity.
    pub with_multiplicity: usize,
}

/// Gröbner bases over the rationals, for [`solve_checked`](crate::solve_checked), which has an example.
///
/// A method may decline a task that is too large with [`Interrupted::Memory`] or [`Interrupted::Degree`]. The solver
/// then returns what the paths found, and does not call it complete.
pub trait Algebra {
    /// The number of solutions in so many variables, or `None` if they are infinitely many.
    ///
    /// # Errors
    /// If the budget runs out, or the task is declined.
    fn count(
        &self,
        system: &[Polynomial],
        variables: usize,
        budget: &Budget,
    ) -> Result<Option<Count>, Interrupted>;

    /// The reduced Gröbner basis.
    ///
    /// # Errors
    /// If the budget runs out, or the task is declined.
    fn basis(
        &self,
        system: &[Polynomial],
        order: MonomialOrder,
        budget: &Budget,
    ) -> Result<Vec<Polynomial>, Interrupted>;

    /// Generators of the saturation `I : by^∞`.
    ///
    /// # Errors
    /// If the budget runs out, or the task is declined.
    fn saturate(
        &self,
        system: &[Polynomial],
        by: &Polynomial,
        budget: &Budget,
    ) -> Result<Vec<Polynomial>, Interrupted>;
}
