//! Verdicts from certified numerical solutions of `F(z) = Λz`, where exact solving is slower or out of reach.
//!
//! One real solution that is enclosed strictly inside the domain proves blow-up. If as many disjoint enclosures are
//! found as Bézout's theorem allows, there is no other equilibrium at infinity, and none with `c = 0`.

mod large;
mod shortcut;

use blowup_compactify::SignCondition;
use blowup_homotopy::Enclosure;
use blowup_poly::Interval;

pub(crate) use large::large;
pub(crate) use shortcut::Shortcut;

/// Whether the enclosed solution is real, not zero, and strictly inside the domain.
fn proves_blow_up(enclosure: &Enclosure, domain: &[Option<SignCondition>]) -> bool {
    let (z, inside) = (
        enclosure.real_parts(),
        |(z, side): (&Interval, &Option<SignCondition>)| {
            side.is_none_or(|c| z.sign() == Some(c.sign()))
        },
    );
    enclosure.is_real() && z.iter().any(|z| z.sign().is_some()) && z.iter().zip(domain).all(inside)
}
