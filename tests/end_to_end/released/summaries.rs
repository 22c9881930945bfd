//! Every field of the release's JSON summaries, and every column of its tables, is still there.

use serde::Deserialize;
use serde_json::{Value, json};

use super::stored_cases;
use crate::harness::{CIRCLE, Folder};

#[derive(Deserialize)]
struct Case {
    command: String,
    summary: Value,
}

/// The places in `released` at which `found` has nothing, or a value of another type.
fn losses(released: &Value, found: &Value, place: &str) -> Vec<String> {
    match (released, found) {
        (Value::Object(fields), Value::Object(_)) => fields
            .iter()
            .flat_map(|(name, old)| match (found.get(name), format!("{place}.{name}")) {
                (Some(new), place) => losses(old, new, &place),
                (None, place) => vec![place],
            })
            .collect(),
        (Value::Null, _) => Vec::new(),
        (Value::Array(items), Value::Array(_)) => match items.first() {
            Some(item) => losses(item, &found[0], &format!("{place}[0]")),
            None => Vec::new(),
        },
        (Value::Number(old), Value::Number(new)) if old.is_f64() == new.is_f64() => Vec::new(),
        (Value::Bool(_), Value::Bool(_)) | (Value::String(_), Value::String(_)) => Vec::new(),
        _ => vec![place.to_owned()],
    }
}

fn folder() -> Folder {
    let folder = Folder::with("x^2 - y; x*y - z; x*z - y^2;");
    folder.write("circle.txt", CIRCLE);
    folder.write("grid.toml", "systems = [\"circle.txt\"]");
    folder
}

#[test]
fn summaries_keep_their_fields() {
    // Later commands read the files of earlier ones.
    let folder = folder();
    for Case { command, summary } in stored_cases("interface/summaries.jsonl") {
        let found = folder.run(&format!("{command} --json")).exits(0).summary();
        assert_eq!(losses(&summary, &found, "summary"), [""; 0], "{command}");
    }
}

#[test]
fn tables_keep_their_columns_in_place() {
    for (command, header) in [
        ("sample circle.txt --out", "plane,path,x_re,x_im,y_re,y_im"),
        ("sample circle.txt --real --out", "plane,path,x,y"),
        ("decompose circle.txt --out", "component,path,x_re,x_im,y_re,y_im"),
        (
            "sample circle.txt --paths",
            "plane,path,steps,iterations,retracked,residual,condition,microseconds",
        ),
    ] {
        let folder = folder();
        folder.run(&format!("{command} table.csv")).exits(0);
        let table = folder.text("table.csv");
        let columns: Vec<_> = table.lines().next().unwrap().split(',').collect();
        assert!(columns.starts_with(&Vec::from_iter(header.split(','))), "{command}: {columns:?}");
    }
}

#[test]
fn a_new_field_passes_and_a_lost_or_retyped_one_fails() {
    let released = json!({"paths": 1, "components": [{"degree": 2}]});
    let against = |found| losses(&released, &found, "");
    assert!(against(json!({"paths": 7, "new": 0, "components": [{"degree": 3}]})).is_empty());
    assert_eq!(against(json!({"paths": 1, "components": [{}]})), [".components[0].degree"]);
    assert_eq!(against(json!({"paths": 1.0, "components": [{"degree": 2}]})), [".paths"]);
}
