//! The source keeps its layers: each module imports only from those before it.

use std::fs;
use std::path::{Path, PathBuf};

const LAYERS: &[&str] = &[
    "spelling",
    "stage",
    "options",
    "error",
    "point",
    "verdict",
    "boundary",
    "formula",
    "proof::evidence",
    "proof::check",
    "proof::answer",
    "proof::search",
    "proof::obstacle",
    "proof",
    "discriminants",
    "regions",
    "constants",
    "subject",
    "landscape::family",
    "landscape::scatter",
    "landscape::refinement",
    "landscape::outline",
    "landscape::shortcut",
    "classification",
    "verification",
    "landscape",
    "report",
    "saved",
];

fn sources(folder: &Path) -> Vec<PathBuf> {
    let mut files = Vec::new();
    for entry in fs::read_dir(folder).unwrap() {
        let path = entry.unwrap().path();
        if path.is_dir() {
            files.extend(sources(&path));
        } else if !path.ends_with("lib.rs") && !path.ends_with("tests.rs") {
            files.push(path);
        }
    }
    files
}

/// The first layer that a module path lies in.
fn layer(path: &str) -> usize {
    let path = path.trim_end_matches(';');
    let is_in = |layer: &&str| format!("{path}::").starts_with(&format!("{layer}::"));
    LAYERS
        .iter()
        .position(is_in)
        .unwrap_or_else(|| panic!("`{path}` is in no layer"))
}

#[test]
fn no_module_imports_from_a_later_layer() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("src");
    let mut imports = 0;

    for file in sources(&root) {
        let relative = file.strip_prefix(&root).unwrap().with_extension("");
        let parts: Vec<_> = relative.iter().map(|part| part.to_str().unwrap()).collect();
        let own = layer(&parts.join("::"));

        let text = fs::read_to_string(&file).unwrap();
        let code = text.split("#[cfg(test)]\nmod tests {").next().unwrap();
        for line in code
            .lines()
            .filter(|line| !line.trim_start().starts_with("//"))
        {
            for path in line.replace("pub(in crate::", "").split("crate::").skip(1) {
                assert!(layer(path) <= own, "{}: {line}", file.display());
                imports += 1;
            }
        }
    }
    assert!(imports > 200, "{imports}");
}
