//! Bad submissions.

use serde_json::json;

use crate::harness::{CIRCLE, Server};

#[test]
fn bad_equations_are_refused_with_their_place() {
    let server = Server::start("");
    let problem =
        server.post("sample", "x^2 + y;\nx + $;", json!({}), &[]).refuses(422, "line 2, column 5");
    assert_eq!((&problem["line"], &problem["column"]), (&json!(2), &json!(5)));
    // The input is text, never the name of a file.
    std::fs::write(server.path("cubic.txt"), CIRCLE).unwrap();
    server.post("sample", "cubic.txt", json!({}), &[]).refuses(422, "line 1");
    assert_eq!(server.get("/v1/jobs").json(), json!([]));
}

#[test]
fn bad_options_are_refused_at_submission() {
    let server = Server::start("");
    for (command, options, message) in [
        ("sample", json!({"plane": 3}), "the nearest is planes"),
        ("witness", json!({"planes": 3}), "witness has no option \"planes\""),
        ("sample", json!({"planes": 0}), "planes must be at least 1"),
        ("sample", json!({"planes": -1}), "a whole number"),
        ("sample", json!({"planes": "3"}), "a whole number"),
        ("sample", json!({"planes": 1, "points": 1}), "cannot be used with"),
        ("sample", json!({"max_paths": 1, "max-paths": 2}), "given twice"),
        ("sample", json!({"threads": 0}), "threads must be at least 1"),
        ("sample", json!({"method": "fast"}), "one of local, offset, global, extrinsic"),
        ("sample", json!({"h": 0.1}), "shift predictor"),
        ("sample", json!({"radius": 1}), "radius needs real"),
        ("sample", json!({"real": true, "radius": -1}), "radius must be from"),
        ("sample", json!({"real": true, "center": "q=1"}), "center"),
        ("sample", json!({"shard": "3/2"}), "no shard 3/2"),
        ("sample", json!({"shard": "3"}), "such as 2/8"),
        ("sample", json!({"out": "own.csv"}), "no request can name"),
        ("member", json!({"points_file": "token"}), "no request can name"),
        ("decompose", json!({"dimension": 3}), "no dimension 3"),
        ("member", json!({}), "at least one point"),
        ("member", json!({"point": "x=1"}), "x=1"),
        ("member", json!({"point": "x=1, y=0", "tolerance": 1}), "tolerance must be from"),
        ("implicitize", json!({"keep": "x,q"}), "none of the variables"),
        ("sweep", json!({}), "unknown variant"),
    ] {
        server.post(command, CIRCLE, options, &[]).refuses(422, message);
    }
    assert_eq!(server.get("/v1/jobs").json(), json!([]));
}

#[test]
fn malformed_requests_get_problem_details() {
    let (server, json) = (Server::start("--max-body 100"), [("Content-Type", "application/json")]);
    let padded = |size: usize| format!("{:size$}", r#"{"command": "witness", "input": "x;"}"#);
    server.request("POST", "/v1/jobs", &json, &padded(100)).is(202);
    server.request("POST", "/v1/jobs", &json, &padded(101)).refuses(413, "100 bytes");
    server.request("POST", "/v1/jobs", &json, &"x".repeat(20 << 20)).refuses(413, "100 bytes");
    server
        .request("POST", "/v1/jobs", &[("Content-Type", "text/plain")], &padded(50))
        .refuses(415, "json");
    server.request("POST", "/v1/jobs", &json, "{").refuses(400, "not JSON");
    server.request("POST", "/v1/jobs", &json, r#"["witness", "x;"]"#).refuses(422, "an object");
    server.request("POST", "/v1/jobs", &json, r#"{"command": "witness"}"#).refuses(422, "input");
    server
        .post("witness", "x;", json!({}), &[("Idempotency-Key", &"k".repeat(256))])
        .refuses(400, "255");
    server.request("PUT", "/v1/jobs", &[], "").refuses(405, "method");
    server.get("/v1/jobs?limit=-1").refuses(422, "limit");
    for path in ["/v2", "/v1/jobs/%FF", "/v1/jobs/..%2Flock/result", "/assets/..%2Ftoken"] {
        server.get(path).refuses(404, "no ");
    }
}
