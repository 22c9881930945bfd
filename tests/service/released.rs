//! The data folder that release 0.1.0 left: its results open whole, and its jobs go on.

use std::fs;
use std::path::{Path, PathBuf};

use serde_json::Value;
use tempfile::TempDir;

use crate::harness::Server;

/// How far a point may be from the release's, relative to its length if that is over 1.
const AGREEMENT: f64 = 1e-10;

fn stored(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/released").join(name)
}

fn stored_json(name: &str) -> Value {
    serde_json::from_slice(&fs::read(stored(name)).unwrap()).unwrap()
}

/// A server on a copy of the folder, and its jobs: a finished `sample` and `decompose`, and then an
/// interrupted one of each.
fn started() -> (Server, [String; 4]) {
    let folder = TempDir::new().unwrap();
    let data = folder.path().join("data");
    fs::create_dir_all(data.join("results")).unwrap();
    fs::copy(stored("service/jobs.sqlite"), data.join("jobs.sqlite")).unwrap();
    for result in stored("service/results").read_dir().unwrap().map(Result::unwrap) {
        fs::copy(result.path(), data.join("results").join(result.file_name())).unwrap();
    }
    let server = Server::start_in(folder, "");
    let jobs = server.get("/v1/jobs").is(200).json();
    let ids = jobs.as_array().unwrap().iter().rev().map(|job| job["id"].as_str().unwrap().into());
    (server, Vec::from_iter(ids).try_into().unwrap())
}

/// The real and imaginary parts of each point of a witness set.
fn points(set: &Value) -> Vec<Vec<f64>> {
    let points: Vec<Vec<[f64; 2]>> = serde_json::from_value(set["points"].clone()).unwrap();
    points.into_iter().map(Vec::into_flattened).collect()
}

fn is_same_point(found: &[f64], released: &[f64]) -> bool {
    let length = released.iter().map(|x| x * x).sum::<f64>().sqrt();
    let squares = found.iter().zip(released).map(|(x, y)| (x - y).powi(2));
    squares.sum::<f64>().sqrt() <= AGREEMENT * length.max(1.0)
}

#[test]
fn finished_jobs_give_their_results() {
    let (server, [sample, decompose, ..]) = started();
    assert_eq!(server.ends(&sample, "done")["summary"]["points"], 24);
    for (id, file, list, length) in [
        (sample, "saved/run.json", "witness_sets", 8),
        (decompose, "saved/decomposition.json", "components", 3),
    ] {
        let (found, released) = (server.result(&id, "json").is(200).json(), stored_json(file));
        assert_eq!(found[list].as_array().unwrap().len(), length);
        for index in 0..length {
            for (field, value) in released[list][index].as_object().unwrap() {
                assert_eq!(&found[list][index][field], value, "{field} of {file}");
            }
        }
    }
}

#[test]
fn an_interrupted_sample_keeps_its_planes_and_gains_the_rest() {
    let (server, [_, _, id, _]) = started();
    assert_eq!(server.ends(&id, "done")["summary"]["complete"], true);
    let (found, released) =
        (server.result(&id, "json").is(200).json(), stored_json("saved/run.json"));
    assert_eq!(found["witness_sets"].as_array().unwrap().len(), 8);
    for index in 0..8 {
        let (found, released) = (&found["witness_sets"][index], &released["witness_sets"][index]);
        assert_eq!((&found["offset"], &found["basis"]), (&released["offset"], &released["basis"]));
        let (found, released) = (points(found), points(released));
        assert!(released.iter().all(|old| found.iter().any(|new| is_same_point(new, old))));
        assert!(index >= 4 || found == released, "stored plane {index} has changed");
    }

    // Planes that were computed again would have other timings.
    fs::copy(stored(&format!("service/results/{id}.transect")), server.path("old.transect"))
        .unwrap();
    server.command_line("export old.transect --paths old.csv");
    let old = fs::read_to_string(server.path("old.csv")).unwrap();
    assert_eq!(old.lines().count(), 1 + 4 * 3);
    assert!(server.result(&id, "paths").is(200).text().starts_with(&old));
}

#[test]
fn an_interrupted_decomposition_is_finished() {
    let (server, [.., id]) = started();
    let summary = &server.ends(&id, "done")["summary"];
    assert_eq!(summary["complete"], true);
    assert_eq!(summary["components"].as_array().unwrap().len(), 64);
}
