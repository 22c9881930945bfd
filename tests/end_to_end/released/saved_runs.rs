//! The release's saved runs open whole, and the unfinished ones resume.

use std::fs;

use serde_json::{Value, json};

use super::{assert_same_samples, is_same_point, stored_export, stored_path, stored_text};
use crate::harness::{CIRCLE, Folder};
use crate::oracle::Pairs;

const CUBIC: &str = "x^2 - y; x*y - z; x*z - y^2;";

/// A folder with these equations, and a copy of each `NAME.transect` of the release.
fn folder_with(equations: &str, names: &[&str]) -> Folder {
    let folder = Folder::with(equations);
    for file in names.iter().map(|name| format!("{name}.transect")) {
        fs::copy(stored_path("saved").join(&file), folder.path(&file)).unwrap();
    }
    folder
}

/// Expects the planes of a saved run to be the release's, and the first `kept` to be so bit for bit.
#[track_caller]
fn assert_goes_on(folder: &Folder, name: &str, released: &str, kept: usize) {
    folder.run(&format!("export {name}.transect --out found.json --force")).exits(0);
    let (found, released) = (folder.export("found.json"), stored_export(released));
    assert_same_samples(&found, &released);
    assert_eq!(found.witness_sets[..kept], released.witness_sets[..kept]);
}

/// The rows of the table of paths. Their timings tell a stored plane from one computed again.
fn path_rows(folder: &Folder, name: &str, status: i32) -> Vec<String> {
    folder.run(&format!("export {name}.transect --paths paths.csv --force")).exits(status);
    folder.text("paths.csv").lines().skip(1).map(String::from).collect()
}

fn components(json: &str) -> Vec<Value> {
    serde_json::from_str::<Value>(json).unwrap()["components"].as_array().unwrap().clone()
}

#[test]
fn finished_runs_and_witness_sets_open_whole() {
    for name in ["run", "real", "witness"] {
        let folder = folder_with("", &[name]);
        folder.run(&format!("export {name}.transect --out found.json")).exits(0);
        assert_eq!(folder.export("found.json"), stored_export(&format!("saved/{name}.json")));
        folder.run(&format!("report {name}.transect --out page.html")).exits(0);
    }
}

#[test]
fn a_witness_set_and_a_run_are_inputs() {
    for name in ["witness", "run"] {
        let folder = folder_with("", &[name]);
        folder.run(&format!("sample {name}.transect --planes 8 --seed 5 --out s.json")).exits(0);
        assert_same_samples(&folder.export("s.json"), &stored_export("saved/run.json"));
    }
}

#[test]
fn an_unfinished_run_resumes() {
    let folder = folder_with(CUBIC, &["run-unfinished"]);
    let stored = path_rows(&folder, "run-unfinished", 1);
    assert_eq!(stored.len(), 4 * 3);
    folder
        .run("sample input --seed 5 --out run-unfinished.transect --resume")
        .exits(0)
        .says("began under another release");
    assert_goes_on(&folder, "run-unfinished", "saved/run.json", 4);
    assert!(path_rows(&folder, "run-unfinished", 0).starts_with(&stored));
}

#[test]
fn a_run_resumes_from_its_witness_set_found_again() {
    let folder = folder_with(CUBIC, &["run-unfinished"]);
    folder.run("witness input --seed 5 --out first.transect").exits(0);
    folder.run("sample first.transect --seed 5 --out run-unfinished.transect --resume").exits(0);
    assert_goes_on(&folder, "run-unfinished", "saved/run.json", 4);
}

#[test]
fn a_run_does_not_resume_from_another_component_of_its_degree() {
    let folder = folder_with("(x^2 + y^2 - 1)*(x*y - 3);", &["conic"]);
    let resume = |component: usize| {
        let witness = format!("witness input --component {component} --out first.transect --force");
        folder.run(&witness).exits(0);
        folder.run("sample first.transect --seed 5 --planes 3 --out conic.transect --resume")
    };
    resume(1).exits(2).says("another witness set");
    resume(0).exits(0);
}

#[test]
fn a_finished_run_is_extended_twice() {
    let folder = folder_with(CUBIC, &["run"]);
    for planes in [12, 20] {
        let extend = format!("sample input --seed 5 --planes {planes} --out run.transect --resume");
        folder.run(&extend).exits(0);
    }
    folder.run("export run.transect --out extended.json").exits(0);
    folder.run("sample input --seed 5 --planes 20 --out straight.json").exits(0);
    let extended = folder.export("extended.json");
    assert_same_samples(&extended, &folder.export("straight.json"));
    assert_eq!(extended.witness_sets[..8], stored_export("saved/run.json").witness_sets);
}

#[test]
fn an_unfinished_real_run_resumes_in_its_fitted_ball() {
    let folder = folder_with(CIRCLE, &["real-unfinished"]);
    let resume = "sample input --real --points 24 --seed 5 --out real-unfinished.transect --resume";
    let summary = folder.run(&format!("{resume} --json")).exits(0).summary();
    assert_eq!(summary["ball"]["center"], json!([0.0, 0.0]));
    assert_eq!(summary["ball"]["radius"], 1.2);
    assert_goes_on(&folder, "real-unfinished", "saved/real.json", 5);
}

#[test]
fn shards_resume_and_merge_with_new_ones() {
    let folder = folder_with(CUBIC, &["shard-1", "shard-2-unfinished"]);
    let sample = "sample input --planes 8 --seed 5 --resume";
    folder.run(&format!("{sample} --shard 2/3 --out shard-2-unfinished.transect")).exits(0);
    folder.run(&format!("{sample} --shard 3/3 --out shard-3.transect")).exits(0);
    let shards = "shard-1.transect shard-2-unfinished.transect shard-3.transect";
    folder.run(&format!("merge {shards} --out whole.transect")).exits(0).says("different releases");
    assert_goes_on(&folder, "whole", "saved/run.json", 3);
}

#[test]
fn a_finished_run_stays_as_it_is_when_it_is_resumed() {
    for (equations, name, options) in [(CUBIC, "run", ""), (CIRCLE, "real", "--real --points 24")] {
        let folder = folder_with(equations, &[name]);
        folder
            .run(&format!("sample input --seed 5 {options} --out {name}.transect --resume"))
            .exits(0);
        let file = format!("{name}.transect");
        assert!(
            folder.bytes(&file) == fs::read(stored_path("saved").join(&file)).unwrap(),
            "{name}"
        );
    }
}

#[test]
fn an_incomplete_witness_set_keeps_its_doubt() {
    let (folder, doubt) = (folder_with("", &["incomplete"]), "fail the trace test");
    folder.run("export incomplete.transect --out found.json").exits(1).says(doubt);
    assert_eq!(folder.export("found.json"), stored_export("saved/incomplete.json"));
    for command in ["witness", "sample"] {
        folder.run(&format!("{command} incomplete.transect --json")).exits(1).finds(1, 1);
    }
}

#[test]
fn a_finished_decomposition_opens_whole() {
    let folder = folder_with("z*(x^2 - y)^2; z*(z - 1)*(z + 2);", &["decomposition"]);
    let released = components(&stored_text("saved/decomposition.json"));
    folder.run("decompose input --seed 5 --out decomposition.transect --resume").exits(0);
    folder.run("export decomposition.transect --out found.json").exits(0);
    let found = components(&folder.text("found.json"));
    assert_eq!(found.len(), released.len());
    for (found, released) in found.iter().zip(&released) {
        for (field, value) in released.as_object().unwrap() {
            assert_eq!(&found[field], value, "{field}");
        }
    }

    // A double parabola, which must be deflated again. The variables are z, x and y.
    folder
        .run("sample decomposition.transect --component 2 --out s.json --json")
        .exits(0)
        .finds(1, 2);
    let height = released[2]["points"][0][0][0].as_f64().unwrap();
    let mut points = folder.export("s.json").witness_sets.into_iter().flat_map(|set| set.points);
    assert!(points.all(|point| is_same_point(&point[..1].to_vec(), &vec![[height, 0.0]])));
}

#[test]
fn an_unfinished_decomposition_resumes() {
    let folder = folder_with("x^8 + y - 2; y^8 - x - 3;", &["decomposition-unfinished"]);
    folder
        .run("decompose input --seed 5 --out decomposition-unfinished.transect --resume")
        .exits(0);
    folder.run("export decomposition-unfinished.transect --out resumed.json").exits(0);
    folder.run("decompose input --seed 5 --out straight.json").exits(0);
    let [resumed, straight] = ["resumed.json", "straight.json"].map(|file| {
        let point = |component: &Value| serde_json::from_value(component["points"][0].clone());
        components(&folder.text(file)).iter().map(point).collect::<Result<Vec<Pairs>, _>>().unwrap()
    });
    assert_eq!((resumed.len(), straight.len()), (64, 64));
    assert!(resumed.iter().zip(&straight).all(|(a, b)| is_same_point(a, b)));
}

#[test]
fn an_intersection_is_sampled_on_the_planes_of_the_release() {
    let folder = folder_with("", &["intersection"]);
    folder.run("sample intersection.transect --planes 2 --out s.json").exits(0);
    let released = stored_export("saved/intersection-samples.json");
    assert_same_samples(&folder.export("s.json"), &released);
}
