//! Proof files, and the signs of parameters, through the command.

mod common;

use common::Folder;

#[test]
fn a_proof_holds_for_its_model_alone() {
    let folder = Folder::new();
    folder.output("classify m.ode --at f=-3 --proof p.json");
    assert!(folder.output("verify m.ode p.json").contains("blow-up"));

    // The same evidence, where the two species do not help each other enough.
    let message = folder.error("verify m.ode p.json --set f=-1/4", 1);
    assert!(message.contains("fails at this step"), "{message}");

    folder.put("other.ode", "u' = -u^3\nv' = -v^3\npar f=1");
    let message = folder.error("verify other.ode p.json", 1);
    assert!(message.contains("fails at this step"), "{message}");
}

#[test]
fn a_damaged_proof_file_is_told_from_a_false_one() {
    let folder = Folder::new();
    folder.output("classify m.ode --proof p.json");
    let proof = folder.get("p.json");

    for text in [
        &proof[..proof.len() / 2],
        "",
        "[]",
        &proof.replace("evidence", "other"),
    ] {
        folder.put("bad.json", text);
        assert!(
            folder
                .error("verify m.ode bad.json", 2)
                .contains("bad.json")
        );
    }

    folder.put("false.json", proof.replace("\"no-blow-up\"", "\"blow-up\""));
    folder.error("verify m.ode false.json", 1);
}

#[test]
fn a_point_that_breaks_a_sign_is_outside() {
    let folder = Folder::new();
    folder.put("p.csv", "e,f\n-2,-3\n-2,3\n-2,0\n");
    let expected = "e,f,verdict\n-2,-3,blow-up\n-2,3,outside\n-2,0,outside\n";

    for command in ["classify", "landscape"] {
        let words = format!("{command} m.ode --domain u>0,v>0,f<0 --points p.csv");
        assert_eq!(folder.output(&words), expected, "{command}");
    }
    assert!(
        folder
            .output("classify m.ode --domain f<0")
            .starts_with("outside")
    );
}

#[test]
fn the_report_ends_with_the_criterion() {
    let report = Folder::new().output("landscape m.ode");
    assert!(
        report.contains("blow-up if and only if e < 0 and e*f > 1"),
        "{report}"
    );
}
