//! A chart, its equilibria at infinity, and one solution, with `blowup-compactify`.

use blowup_compactify::{Chart, Model, simulate};
use blowup_poly::Budget;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let model: Model = "u' = u^2 - v \n v' = u^3/3 - u".parse()?;
    let chart = Chart::for_system(model.system());
    println!("weights {:?}, order {}", chart.weights(), chart.order());
    for equilibrium in chart.equilibria(&Budget::unlimited())?.isolated() {
        let (direction, radial) = (
            equilibrium.direction(&chart),
            equilibrium.radial_eigenvalue(&chart),
        );
        println!(
            "{direction:.4?}: radial {radial:.4}, tangential {:.4}",
            equilibrium.tangential_eigenvalues(&chart)[0].re
        );
    }
    println!("{:?}", simulate(model.system(), &[5.0, 1.0], 10.0)?.outcome);
    Ok(())
}
