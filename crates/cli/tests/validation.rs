//! Validated blow-up times, as a user asks for them.

mod common;

use common::Folder;

#[test]
fn a_validated_time_holds_the_exact_one() {
    let folder = Folder::new();
    folder.put("s.ode", "x' = a*x^2\ndomain x > 0\n");
    let words = "simulate s.ode --at a=3/7 --from x=1/3 --validate";

    let validation = &folder.json(words)["validation"];
    let [earliest, latest] = ["earliest", "latest"].map(|end| validation[end].as_f64().unwrap());
    assert!(earliest < 7.0 && 7.0 < latest && latest - earliest < 1e-11);
    assert_eq!(validation["proved"], true);
    assert_eq!(validation["domain"], "stays");

    let line = format!(
        "validated: the solution blows up at a time in [{earliest}, {latest}], and stays in the domain"
    );
    assert!(folder.output(words).contains(&line));
    assert!(
        folder
            .json("simulate s.ode --at a=1 --from 1")
            .get("validation")
            .is_none()
    );
}

#[test]
fn a_solution_that_leaves_the_domain_or_lasts_says_so() {
    let folder = Folder::new();
    folder.put("s.ode", "x' = x^2\ny' = -1\ndomain y > 0\n");

    let leaves = "simulate s.ode --from 1,0.5 --validate";
    assert_eq!(folder.json(leaves)["validation"]["leaving_state"], "y");
    assert!(
        folder
            .output(leaves)
            .contains("but leaves the domain first")
    );

    let lasts = &folder.json("simulate s.ode --from 0.1,9 --until 2 --validate")["validation"];
    assert_eq!(lasts["proved"], false);
    assert_eq!(lasts["cause"], "lasts");
    assert_eq!(lasts["reached"], 2.0);
}

#[test]
fn a_witness_shows_its_proof() {
    let folder = Folder::new();
    folder.put("s.ode", "x' = x^2\n");
    assert!(
        folder
            .output("classify s.ode --verbose")
            .contains("proved: it blows up at a time in [")
    );

    let witness = &folder.json("classify s.ode")["witness"];
    let time = witness["initial"][0].as_f64().unwrap().recip();
    let [earliest, latest] =
        ["earliest", "latest"].map(|end| witness["proved"][end].as_f64().unwrap());
    assert!(earliest < time && time < latest);
    assert!(witness["error"].as_f64().unwrap() < 1e-11 * time);
}
