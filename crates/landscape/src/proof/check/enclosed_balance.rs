//! `dominant-balance`, from enclosures: a real solution of `F(z) = Λz` strictly inside the domain.

use blowup_compactify::Chart;
use blowup_poly::Polynomial;
use num_complex::Complex64;

use super::bezout::enclosed_parameters;
use super::conclusion::Conclusion;
use super::failure::{Failure, given, require};
use super::krawczyk::SquareSystem;
use super::problem::Site;
use crate::proof::evidence::EnclosedBalance;
use crate::verdict::Verdict;

pub(super) fn check(site: Site, balance: &EnclosedBalance) -> Result<Conclusion, Failure> {
    let chart = site.chart();
    let parameters = enclosed_parameters(site)?;
    let present = present_states(chart, balance)?;

    let residual = chart.residual(&Polynomial::one());
    let on_support = |state: usize| residual[state].with_zeros(|v| present.get(v) == Some(&false));
    for state in (0..chart.dimension()).filter(|&state| !present[state]) {
        require(
            chart.domain()[state].is_none() && on_support(state).is_zero(),
            "a state in no block is not restricted, and its equation holds at zero",
        )?;
    }

    let mut grows = false;
    for block in &balance.blocks {
        let states: Vec<usize> = block.states.iter().map(|state| state.position()).collect();
        let equations = given(
            block_equations(&states, chart.dimension(), on_support),
            "the leading part does not couple the blocks",
        )?;

        let centre: Vec<Complex64> = block.centre.iter().map(Complex64::from).collect();
        let region = given(
            SquareSystem::new(&equations, &parameters).enclose(&centre, site.budget)?,
            "Krawczyk's test encloses a solution",
        )?;

        for (&state, z) in states.iter().zip(&region) {
            let sign = z.re.sign();
            require(
                chart.domain()[state].is_none_or(|side| sign == Some(side.sign())),
                "the solution lies strictly inside the domain",
            )?;
            grows |= sign.is_some();
        }
    }
    require(grows, "the solution is not zero")?;

    Ok(Conclusion::unconditional(Verdict::BlowUp))
}

/// For each state, whether some block holds it.
fn present_states(chart: &Chart, balance: &EnclosedBalance) -> Result<Vec<bool>, Failure> {
    let mut present = vec![false; chart.dimension()];
    for block in &balance.blocks {
        require(
            !block.states.is_empty()
                && block.states.is_sorted()
                && block.states.len() == block.centre.len(),
            "a block has states in increasing order, and a coordinate for each",
        )?;
        for state in &block.states {
            require(
                present.get(state.position()) == Some(&false),
                "the blocks hold states of the model, each once",
            )?;
            present[state.position()] = true;
        }
    }
    Ok(present)
}

/// The equations of some states in those states alone, which are numbered from zero, with the
/// parameters after them. Each is divided by its own state where that is possible. `None` if they
/// hold another state.
pub(crate) fn block_equations(
    states: &[usize],
    dimension: usize,
    residual: impl Fn(usize) -> Polynomial,
) -> Option<Vec<Polynomial>> {
    let renumber = |variable: usize| match variable.checked_sub(dimension) {
        Some(parameter) => Some(states.len() + parameter),
        None => states.binary_search(&variable).ok(),
    };

    let mut equations = Vec::with_capacity(states.len());
    for &state in states {
        let equation = residual(state);
        let equation = equation
            .exact_div(&Polynomial::variable(state))
            .unwrap_or(equation);
        if equation
            .variables()
            .into_iter()
            .any(|v| renumber(v).is_none())
        {
            return None;
        }
        equations.push(equation.rename(|v| renumber(v).unwrap_or(v)));
    }
    Some(equations)
}
