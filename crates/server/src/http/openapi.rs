//! What the routes' own annotations leave out of `/openapi.json`.

use std::borrow::Cow;

use serde_json::{Map, Value, json};
use transect_runner::{Kind, Setting};
use utoipa::openapi::{Object, OpenApi, RefOr, Schema};
use utoipa::{PartialSchema, ToSchema};

use super::{OPEN, problem};
use crate::job::Task;

/// Holds the place of the submission's schema, which comes from the table of options.
pub struct SubmissionSchema;

impl PartialSchema for SubmissionSchema {
    fn schema() -> RefOr<Schema> {
        Object::new().into()
    }
}

impl ToSchema for SubmissionSchema {
    fn name() -> Cow<'static, str> {
        "Submission".into()
    }
}

/// The whole description, as JSON.
pub fn completed(routes: OpenApi, has_token: bool) -> String {
    let mut all = json!(routes);
    all["info"] = json!({
        "title": "transect",
        "version": env!("CARGO_PKG_VERSION"),
        "description": "A durable queue of jobs on the solution sets of polynomial systems.",
    });
    all["components"]["schemas"]["Submission"] = json!({"oneOf": Task::ALL.map(submission)});
    all["components"]["securitySchemes"] = json!({"token": {"type": "http", "scheme": "bearer"}});
    for (path, item) in entries(&mut all["paths"]) {
        let guarded = has_token && !OPEN.contains(&&path[..]);
        entries(item).for_each(|(_, operation)| complete(operation, guarded));
    }
    format!("{all:#}\n")
}

fn entries(object: &mut Value) -> impl Iterator<Item = (&String, &mut Value)> {
    object.as_object_mut().into_iter().flatten()
}

/// Adds the refusals that any request can meet, and gives all of them their media type.
fn complete(operation: &mut Value, guarded: bool) {
    let responses = &mut operation["responses"];
    responses["403"] = json!({"description": "The Host or Origin header is foreign."});
    if guarded {
        responses["401"] = json!({"description": "The token is missing or wrong."});
    }
    for (_, response) in entries(responses).filter(|(status, _)| status.starts_with('4')) {
        response["content"] =
            json!({problem::MEDIA_TYPE: {"schema": {"$ref": "#/components/schemas/Problem"}}});
    }
    if guarded {
        operation["security"] = json!([{"token": []}]);
    }
}

fn submission(task: Task) -> Value {
    let options: Map<_, _> =
        task.command().settings().map(|each| (each.name.to_owned(), option(each))).collect();
    let needs_options = (task == Task::Member).then_some("options");
    json!({
        "title": task,
        "type": "object",
        "required": Vec::from_iter(["command", "input"].into_iter().chain(needs_options)),
        "additionalProperties": false,
        "properties": {
            "command": {"const": task},
            "input": {
                "type": "string",
                "description": "The text of equations, a Bertini input file or a PHCpack witness set.",
                "examples": ["x^2 + y^2 - 1;"],
            },
            "options": {"type": "object", "properties": options, "additionalProperties": false},
        },
    })
}

/// A null counts as not given.
fn option(Setting { kind, help, .. }: Setting) -> Value {
    let mut schema = match kind {
        Kind::Whole(least, most) => {
            json!({"type": ["integer", "null"], "minimum": least, "maximum": most})
        }
        Kind::Number => json!({"type": ["number", "null"]}),
        Kind::Flag => json!({"type": ["boolean", "null"]}),
        Kind::Text => json!({"type": ["string", "null"]}),
        Kind::Texts => json!({"type": ["string", "array", "null"], "items": {"type": "string"}}),
        Kind::Choice(names) => {
            json!({"enum": Vec::from_iter(names().into_iter().map(Some).chain([None]))})
        }
    };
    schema["description"] = help.into();
    schema
}
