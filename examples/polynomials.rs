//! Parsing, factoring and real roots with `blowup-poly`.

use blowup_poly::{Rational, Variables};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let mut variables = Variables::new();
    let p = variables.parse("x^6 - 2*x^4*y^2 - x^2*y^2 + 2*y^4")?;
    for factor in p.factor() {
        println!(
            "factor {}, to the power {}",
            variables.display(&factor.polynomial),
            factor.multiplicity
        );
    }
    let on_a_line = p
        .specialize(1, &[Rational::from_integer(3.into())])
        .to_univariate()
        .ok_or("one variable is left")?;
    for root in on_a_line.real_roots() {
        println!(
            "at y = 3: a root near {}, where the slope is {:?}",
            root.to_f64(),
            root.sign_of(&on_a_line.derivative())
        );
    }
    Ok(())
}
