//! Files of points with faults: each costs its row, or is reported with its line.

mod common;

use common::Folder;

const COMMANDS: [&str; 2] = [
    "classify m.ode --points p.csv",
    "landscape m.ode --points p.csv",
];

#[test]
fn a_fault_is_reported_on_its_line_with_any_line_ending() {
    let folder = Folder::new();
    for (text, cause) in [
        ("Title\n\ne,f\n\n1,2\n\n\n3,x\n", "line 8: `x`"),
        ("e,f,note\n1,2,\"a\n\nb\"\n3,x,\n", "line 5: `x`"),
        ("\"a\nnote\",e,f\n,1,2\n,3,x", "line 4: `x`"),
        (
            "e,f,note\n1,2,ok\n1,2,\"open\n3,4,lost\n",
            "line 3: a quote",
        ),
        ("e,f,note\n1,2,\"open\n3,4,\"closed\"\n", "line 2: a quote"),
        ("e,f\n1,\"2", "line 2: a quote"),
        ("\ne,f,\"note\n1,2,a\n", "line 2: a quote"),
    ] {
        for ending in ["\n", "\r\n", "\r"] {
            folder.put("p.csv", text.replace('\n', ending));
            for command in COMMANDS {
                let message = folder.error(command, 2);
                assert!(message.contains(cause), "{text:?} {ending:?}: {message}");
            }
        }
    }
}

#[test]
fn quoted_cells_pass_through() {
    let folder = Folder::new();
    folder.put(
        "p.csv",
        "e,f,note\n-2,-3,\"a \"\"b\"\",\r\nc\"\n2,3,5\" disc\n",
    );
    assert_eq!(
        folder.output(COMMANDS[0]),
        "e,f,note,verdict\n-2,-3,\"a \"\"b\"\",\r\nc\",blow-up\n2,3,\"5\"\" disc\",no-blow-up\n"
    );
}

#[test]
fn a_cell_with_no_value_costs_only_its_row() {
    let folder = Folder::new();
    for cell in ["", " ", "NaN", "nan", "NA", "#N/A", "-inf"] {
        folder.put("p.csv", format!("e,f\n-2,-3\n1,{cell}\n2,3\n"));
        for command in COMMANDS {
            let run = folder.warned(command);
            let rows = format!("-2,-3,blow-up\n1,{cell},undetermined\n2,3,no-blow-up\n");
            assert_eq!(run.printed, format!("e,f,verdict\n{rows}"));
            assert!(matches!(&run.warnings[..], [only] if only.contains("line 3: column `f`")));
        }
    }

    folder.put("p.csv", "f\n\"\"\n-3\n");
    let run = folder.warned("classify m.ode --points p.csv --json p.json");
    assert_eq!(run.printed, "f,verdict\n,undetermined\n-3,blow-up\n");
    let document: serde_json::Value = serde_json::from_str(&folder.get("p.json")).unwrap();
    assert_eq!(document["points"][0]["point"], serde_json::json!([null]));
}

#[test]
fn a_row_at_a_pole_is_undetermined_with_a_warning() {
    let folder = Folder::new();
    folder.put("m.ode", "x' = x^3/a\n");
    folder.put("p.csv", "a\n0\n1\n");

    let run = folder.warned(COMMANDS[0]);
    assert_eq!(run.printed, "a,verdict\n0,undetermined\n1,blow-up\n");
    assert!(matches!(&run.warnings[..], [only] if only.contains("line 2")));
}

#[test]
fn a_column_of_a_fixed_parameter_does_not_serve_its_swept_twin() {
    let folder = Folder::new();
    folder.put("m.ode", "x' = (r + R)*x^3\npar r = 1, R = 1\nsweep R\n");
    folder.put("p.csv", "r\n-5\n");
    folder.error(COMMANDS[1], 2);

    folder.put("p.csv", "r,R\n-5,2\n");
    assert_eq!(folder.output(COMMANDS[0]), "r,R,verdict\n-5,2,no-blow-up\n");
    assert_eq!(folder.output(COMMANDS[1]), "r,R,verdict\n-5,2,blow-up\n");
}
