//! A landscape, its formulas and a witness, with `blowup-landscape`.

use blowup_landscape::{Landscape, Options, View};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let landscape =
        Landscape::compute(&blowup_examples::model("tumour-host"), &Options::default())?;
    for region in landscape.regions() {
        println!(
            "{} at {}: {}",
            region.verdict(),
            region.sample(),
            region.reason()
        );
        if let Some(witness) = landscape.witness(region) {
            println!(
                "  the solution from {:?} blows up at time {}",
                witness.initial, witness.time
            );
        }
    }
    landscape
        .formulas()
        .iter()
        .for_each(|formula| println!("{}: {formula}", formula.verdict()));
    print!(
        "{}",
        landscape.picture(&View::default())?.to_terminal(false)
    );
    Ok(())
}
