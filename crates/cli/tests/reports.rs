//! Reports, pages and pictures, as a reader meets them.

mod common;

use std::fs;

use common::Folder;

/// With x = gamma*x^2 and no predator the prey blows up. The predator stops that just if k1 >= gamma.
const GREEK: &str = "# 100% of $x$ & <b>{y}</b>
x' = gamma*x^2 - k1*x*y + mu_2
y' = -y + k1*x*y
par mu_2 = 1
sweep gamma, k1
domain x > 0, y > 0
";

#[test]
fn the_answer_comes_first_and_the_lists_wait_for_verbose() {
    let folder = Folder::new();
    let short = folder.output("landscape m.ode");
    let long = folder.output("landscape m.ode --verbose");

    let answer = Some("Blow-up if and only if e < 0 and e*f > 1.");
    assert_eq!(short.lines().next(), answer);
    assert_eq!(long.lines().next(), answer);
    assert!(!short.contains("blow-up at (") && long.contains("blow-up at ("));

    let short = folder.output("classify m.ode --at e=-2,f=-3");
    let long = folder.output("classify m.ode --at e=-2,f=-3 --verbose");
    assert_eq!(short.lines().next(), Some("blow-up"));
    assert!(short.contains("with the weights [1, 1]"), "{short}");
    assert!(!short.contains("from u=") && long.contains("from u="));
}

#[test]
fn a_page_sets_names_as_mathematics_and_keeps_a_title_as_text() {
    let folder = Folder::new();
    folder.put("g.ode", GREEK);
    folder.output("landscape g.ode --report page.tex");
    folder.output("landscape g.ode --report page.md");

    let theorem = r"${\gamma} > 0 \land {\gamma} - k_{1} > 0$";
    for page in ["page.tex", "page.md"].map(|name| folder.get(name)) {
        assert!(page.contains(theorem), "{page}");
        assert!(page.contains(r"{\gamma} x^{2} - k_{1} x y + 1"), "{page}");
        assert!(!page.replace(r"\gamma", "").contains("gamma"), "{page}");
        assert!(!page.contains("$x$ &") && !page.contains("<b>"), "{page}");
    }

    assert!(folder.get("page.tex").contains("{page-figure.pdf}"));
    let figure = fs::read(folder.path("page-figure.pdf")).unwrap();
    assert!(figure.starts_with(b"%PDF-"));
    assert!(folder.get("page-figure.svg").contains("γ − k₁ = 0"));

    let message = folder.error("landscape g.ode --report page.docx", 2);
    assert!(message.contains(".md or .tex"), "{message}");
}

#[test]
fn a_window_zooms_a_saved_landscape_as_it_does_a_fresh_one() {
    let folder = Folder::new();
    folder.output("landscape m.ode --json saved.json --svg whole.svg");
    folder.output("landscape m.ode --window e=-1..0,f=-40..0 --svg fresh.svg");
    folder.output("landscape saved.json --window e=-1..0,f=-40..0 --svg again.svg");

    assert_eq!(folder.get("fresh.svg"), folder.get("again.svg"));
    assert!(folder.get("fresh.svg").contains("−40") && !folder.get("whole.svg").contains("−40"));

    let message = folder.error("landscape saved.json --window q=0..1 --svg x.svg", 2);
    assert!(
        message.contains("`q` is not a swept parameter"),
        "{message}"
    );
}

#[test]
fn one_parameter_is_cut_at_exact_values() {
    let folder = Folder::new();
    folder.put("cut.ode", "x' = (a^2 - 2)*x^3\nsweep a = -4..4\n");
    folder.output("landscape cut.ode --svg cut.svg");

    let picture = folder.get("cut.svg");
    assert!(picture.contains(">√2<") && picture.contains(">−√2<"));
}

#[test]
fn a_portrait_needs_no_value_outside_the_leading_part() {
    let folder = Folder::new();
    folder.put(
        "lower.ode",
        "x' = d*x + x*y\ny' = x*y\ndomain x > 0, y > 0\n",
    );
    folder.output("classify lower.ode --svg disc.svg");
    assert!(folder.get("disc.svg").contains("drawn with d = 1"));

    folder.put("three.ode", "x' = y*z - d*x\ny' = x*z\nz' = x*y\n");
    folder.output("classify three.ode --svg sphere.svg");
    let sphere = folder.get("sphere.svg");
    assert!(sphere.contains("the norm grows") && !sphere.contains("drawn with"));
}

#[test]
fn a_saved_landscape_keeps_its_fractions_and_its_inequalities() {
    let folder = Folder::new();
    let models = [
        // Far out the rate is (a - 1)*x^2.
        (
            "x' = a*x^2 - x^3/(1 + x)\ndomain x > 0\nsweep a\n",
            "blow-up",
        ),
        (
            "x' = a*x^2\ny' = -y\ndomain x >= 0, y >= 0, x + y <= 3\nsweep a\n",
            "no-blow-up",
        ),
    ];
    folder.put("p.csv", "a\n0.5\n2\n");

    for (model, at_two) in models {
        folder.put("r.ode", model);
        folder.output("landscape r.ode --json r.json");
        assert_eq!(
            folder.output("landscape r.json --points p.csv"),
            format!("a,verdict\n0.5,no-blow-up\n2,{at_two}\n")
        );
    }
}
