//! Crashes, clean stops, and the data of earlier releases.

use std::fs;
use std::path::Path;
use std::process::Command;

use serde_json::json;
use tempfile::TempDir;

use crate::harness::{CIRCLE, Server, eventually, example};

#[test]
fn a_killed_server_goes_on_from_its_saved_planes_to_the_same_bytes() {
    let (mut server, input) = (Server::start("--threads 1"), example("griffis-duffy.txt"));
    let (options, key) = (json!({"planes": 6000, "seed": 3}), [("Idempotency-Key", "k")]);
    let accepted = server.post("sample", &input, options.clone(), &key).is(202).json();
    let id = accepted["id"].as_str().unwrap();
    server.restart();
    assert_eq!(server.post("sample", &input, options, &key).is(202).json(), accepted);
    let (file, mut saved) = (server.path(&format!("data/results/{id}.transect")), Vec::new());
    for share in [0.1, 0.3] {
        assert_eq!(server.passes(id, share)["state"], "running");
        server.kill();
        saved = fs::read(&file).unwrap();
        server.restart();
    }
    assert_eq!(server.ends(id, "done")["summary"]["points"], 6000 * 40);
    // Planes that were computed again would have other timings.
    assert!(fs::read(&file).unwrap().starts_with(&saved[..saved.len() / 2]));
    server.restart();
    assert!(
        server.result(id, "npy").is(200).bytes
            == server.written_by("sample", &input, "--planes 6000 --seed 3", "npy")
    );
}

#[test]
fn sigterm_stops_cleanly_and_keeps_every_state() {
    let mut server = Server::start("--threads 1");
    let (long, cancelled) =
        (server.submit("sample", CIRCLE, json!({"points": 100_000_000})), server.submit_long());
    server.delete(&cancelled).is(200);
    let before = server.passes(&long, 0.0)["progress"].as_f64().unwrap();
    Command::new("sh").args(["-c", &format!("kill -TERM {}", server.child.id())]).status().unwrap();
    assert!(eventually(|| server.child.try_wait().unwrap()).success());
    server.restart();
    assert!(server.job(&long)["progress"].as_f64().unwrap() >= before);
    eventually(|| (server.job(&long)["state"] == "running").then_some(()));
    server.ends(&cancelled, "cancelled");
}

#[test]
fn a_job_whose_file_is_ruined_starts_afresh() {
    let mut server = Server::start("--threads 1");
    let id = server.submit("sample", CIRCLE, json!({"planes": 300_000}));
    server.passes(&id, 0.0);
    server.kill();
    fs::write(server.path(&format!("data/results/{id}.transect")), [0; 4096]).unwrap();
    server.restart();
    server.ends(&id, "done");
    assert!(
        server.result(&id, "npy").is(200).bytes
            == server.written_by("sample", CIRCLE, "--planes 300000", "npy")
    );
}

fn folder_of_version_1() -> TempDir {
    let (fixture, folder) = (
        Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/service/data1"),
        TempDir::new().unwrap(),
    );
    fs::create_dir_all(folder.path().join("data/results")).unwrap();
    let results = fixture.join("results").read_dir().unwrap().map(|entry| entry.unwrap().path());
    for file in results.chain([fixture.join("jobs.sqlite")]) {
        fs::copy(&file, folder.path().join("data").join(file.strip_prefix(&fixture).unwrap()))
            .unwrap();
    }
    folder
}

#[test]
fn a_folder_of_schema_version_1_opens_whole() {
    let server = Server::start_in(folder_of_version_1(), "");
    let jobs = server.get("/v1/jobs").json();
    let ids: Vec<_> =
        jobs.as_array().unwrap().iter().rev().map(|job| job["id"].as_str().unwrap()).collect();
    let [sample, equations, failed, unfinished] = ids[..] else { panic!("{jobs}") };
    assert_eq!(server.result(sample, "csv").is(200).text().lines().count(), 1 + 3 * 2);
    assert_eq!(
        server.post("sample", CIRCLE, json!({"planes": 3}), &[("Idempotency-Key", "k")]).json()["id"],
        sample
    );
    assert_eq!(server.result(equations, "txt").is(200).text(), "y^3 - z^2;\n");
    server.result(failed, "json").refuses(422, "the set is finite");
    assert_eq!(server.ends(unfinished, "done")["summary"]["degree"], 144);
}

#[test]
fn a_database_of_a_later_release_or_another_program_is_left_alone() {
    let mut server = Server::start_in(folder_of_version_1(), "");
    server.kill();
    let original = fs::read(folder_of_version_1().path().join("data/jobs.sqlite")).unwrap();
    // SQLite's header has the user version at 60, and the application at 68.
    for (folder, place, message) in
        [("later", 62, "from a later release"), ("foreign", 68, "another program")]
    {
        let (mut bytes, path) = (original.clone(), server.path(folder).join("jobs.sqlite"));
        bytes[place] += 1;
        fs::create_dir(server.path(folder)).unwrap();
        fs::write(&path, &bytes).unwrap();
        let output = server.command_line(&format!("serve --listen 127.0.0.1:0 --data {folder}"));
        assert!(
            output.status.code() == Some(2)
                && String::from_utf8_lossy(&output.stderr).contains(message),
            "{output:?}"
        );
        assert!(fs::read(&path).unwrap() == bytes);
    }
}
