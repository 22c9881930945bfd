//! Sharing the threads, cancelling, and the limits on a job.

use serde_json::json;

use crate::harness::{CIRCLE, Server, eventually, example};

#[test]
fn a_short_job_waits_for_no_long_one() {
    let server = Server::start("--threads 1 --max-running 1");
    let long = [server.submit_long(), server.submit_long()];
    let id = server.submit("decompose", "x*y;", json!({}));
    assert_eq!(server.ends(&id, "done")["summary"]["components"].as_array().unwrap().len(), 2);
    // The second has had its trial, and goes on once the first makes room.
    let states = || long.each_ref().map(|id| server.job(id)["state"].clone());
    assert_eq!(states(), ["running", "queued"]);
    server.delete(&long[0]).is(200);
    eventually(|| (states() == ["cancelled", "running"]).then_some(()));
}

#[test]
fn a_job_is_cancelled_in_every_phase_and_then_removed() {
    let server = Server::start("--threads 1 --max-running 1");
    let ids = [
        server.submit("sample", CIRCLE, json!({"points": 100_000_000})),
        server.submit("decompose", &example("cyclic9.txt"), json!({})),
        server.submit("witness", &example("cyclooctane.txt"), json!({})),
    ];
    server.passes(&ids[0], 0.0);
    server.result(&ids[0], "json").refuses(409, "running");
    for id in ids.iter().rev() {
        assert_eq!(server.delete(id).is(200).json()["state"], "cancelled");
    }
    eventually(|| server.get("/metrics").text().contains("{state=\"running\"} 0").then_some(()));

    server.result(&ids[0], "csv").refuses(409, "partial=true");
    let partial = server.result(&ids[0], "csv&partial=true").is(200).text();
    let planes = format!("--planes {}", partial.lines().count() / 2);
    assert!(partial.as_bytes() == server.written_by("sample", CIRCLE, &planes, "csv"));

    for id in &ids {
        server.delete(&format!("{id}?keep=true")).is(200);
        server.delete(id).is(204);
        server.delete(id).refuses(404, "no job");
    }
    assert_eq!(server.path("data/results").read_dir().unwrap().count(), 0);
}

#[test]
fn a_job_that_fails_says_why_as_the_command_line_does() {
    let server = Server::start("");
    let id = server.submit("sample", "x - 1; y - 2;", json!({}));
    assert!(server.ends(&id, "failed")["error"].as_str().unwrap().contains("the set is finite"));
    server.result(&id, "json").refuses(422, "the set is finite");
}

#[test]
fn the_limits_on_size_points_and_time_hold() {
    let server = Server::start("--max-points 100 --max-system 5");
    server.post("witness", "x + y; x*z;", json!({}), &[]).refuses(422, "size 8");
    server
        .post("sample", CIRCLE, json!({"points": 101}), &[])
        .refuses(422, "limit for a job is 100");
    server.ends(&server.submit("sample", CIRCLE, json!({"planes": 50})), "done");
    // The degree shows only once the job runs.
    let id = server.submit("sample", CIRCLE, json!({"planes": 51}));
    server.ends(&id, "failed");
    server.result(&id, "json").refuses(422, "102 points");

    let server = Server::start("--max-seconds 1 --threads 1");
    let id = server.submit_long();
    server.ends(&id, "failed");
    server.result(&id, "json").refuses(422, "limit of 1 seconds");
}

#[test]
fn a_full_queue_still_answers_a_retry() {
    let server = Server::start("--max-queue 1 --threads 1");
    let (options, key) = (json!({"points": 100_000_000}), [("Idempotency-Key", "k")]);
    let first = server.post("sample", CIRCLE, options.clone(), &key).is(202).json();
    let refused = server.post("witness", CIRCLE, json!({}), &[]);
    assert!(refused.headers.contains_key("retry-after"));
    refused.refuses(429, "limit of 1 jobs");
    assert_eq!(server.post("sample", CIRCLE, options, &key).is(202).json(), first);
    server.post("witness", CIRCLE, json!({}), &key).refuses(422, "another submission");
    server.delete(first["id"].as_str().unwrap()).is(200);
    server.submit("witness", CIRCLE, json!({}));
}

#[test]
fn simultaneous_retries_make_one_job() {
    let server = Server::start("");
    let post =
        || server.post("witness", CIRCLE, json!({}), &[("Idempotency-Key", "k")]).is(202).json();
    let answers = std::thread::scope(|scope| {
        [(); 8].map(|()| scope.spawn(post)).map(|each| each.join().unwrap())
    });
    assert!(answers.iter().all(|answer| *answer == answers[0]));
    assert_eq!(server.get("/v1/jobs").json().as_array().unwrap().len(), 1);
}
