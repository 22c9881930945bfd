//! Options as the service offers them, and as its messages name them.

use serde_json::json;

use crate::harness::{CIRCLE, Server};

#[test]
fn errors_and_warnings_name_options_as_a_submission_does() {
    let server = Server::start("");
    let refusal = |command, options, message| {
        server.post(command, CIRCLE, options, &[]).refuses(422, message)["detail"].clone()
    };
    let zero = "max_paths must be at least 1";
    assert_eq!(refusal("sample", json!({"max-paths": 0}), zero), zero);
    refusal("sample", json!({"h": 0.1}), r#"with "method": "offset" or "predictor": "shift""#);
    refusal("member", json!({"points_csv": 1}), "invalid value 1 for points_csv");
    let detail = refusal("implicitize", json!({"keep": "--keep"}), "none of the variables");
    assert!(detail.as_str().unwrap().starts_with(r#"keep names "--keep""#), "{detail}");

    let limited = server.submit("witness", CIRCLE, json!({"max_paths": 1}));
    let error = &server.ends(&limited, "failed")["error"];
    assert!(error.as_str().unwrap().ends_with("; max_paths changes that limit"), "{error}");
    let near = server.submit("member", CIRCLE, json!({"point": "0.707, 0.707"}));
    let warning = &server.ends(&near, "done")["summary"]["warnings"][0];
    assert!(warning.as_str().unwrap().ends_with("a larger tolerance would accept it"), "{warning}");
}

#[test]
fn the_form_has_a_field_for_every_option_of_the_schema() {
    let server = Server::start("");
    let (page, document) = (server.get("/").text(), server.get("/openapi.json").json());
    for submission in document["components"]["schemas"]["Submission"]["oneOf"].as_array().unwrap() {
        let command = submission["title"].as_str().unwrap();
        assert!(
            page.contains(&format!("<option value=\"{command}\">")),
            "no {command} in the menu"
        );
        for name in submission["properties"]["options"]["properties"].as_object().unwrap().keys() {
            // The amount's field takes its name from the menu of units.
            let field = format!("name=\"{name}\"");
            let at = page.find(&field).or(page.find(&format!(">{name}</option>")));
            let before = &page[..at.unwrap_or_else(|| panic!("the form lacks {name}"))];
            let (_, commands) = before.rsplit_once("data-commands=\"").unwrap();
            let mut commands = commands.split('"').next().unwrap().split(' ');
            assert!(commands.any(|each| each == command), "{command} does not show {name}");
        }
    }
}
