//! The linear algebra of the search for certificates: the shapes that a function may have, the cone
//! of its coefficients, and the lift of a ray to functions of the parameters.

pub(super) mod allowance;
pub(super) mod cone;
pub(super) mod lift;
pub(super) mod memory;
pub(super) mod shapes;
pub(super) mod template;
