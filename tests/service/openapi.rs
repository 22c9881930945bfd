//! A client that was written for the release's `/openapi.json` still works. The wording may change.

use serde_json::{Value, json};

use crate::harness::Server;

const RELEASED: &str = include_str!("../released/interface/openapi.json");

/// Keys whose text is for people. Under `properties`, the same words name fields.
const PROSE: [&str; 5] = ["description", "summary", "title", "examples", "info"];
/// Keys that narrow what a request may hold, by being there at all.
const CONSTRAINTS: [&str; 9] = [
    "const",
    "enum",
    "exclusiveMaximum",
    "exclusiveMinimum",
    "maxLength",
    "maximum",
    "minLength",
    "minimum",
    "pattern",
];

/// The routes, with each reference replaced by the schema that it names.
fn routes(document: &Value) -> Value {
    fn resolved(value: &Value, document: &Value) -> Value {
        match value {
            Value::Object(entries) => match entries.get("$ref").and_then(Value::as_str) {
                Some(target) => resolved(document.pointer(&target[1..]).unwrap(), document),
                None => entries.iter().map(|(k, v)| (k.clone(), resolved(v, document))).collect(),
            },
            Value::Array(items) => items.iter().map(|item| resolved(item, document)).collect(),
            other => other.clone(),
        }
    }
    resolved(&document["paths"], document)
}

/// A list as it is, nothing as an empty list, and any other value as a list of one.
fn items(value: &Value) -> &[Value] {
    match value {
        Value::Array(items) => items,
        Value::Null => &[],
        other => std::slice::from_ref(other),
    }
}

/// What tells a parameter, or one kind of submission, from the others in its list.
fn name(item: &Value) -> Option<&str> {
    item["name"].as_str().or(item["properties"]["command"]["const"].as_str())
}

/// The places below `place` at which `found` would break a client of `released`.
fn breaks(released: &Value, found: &Value, place: &str) -> Vec<String> {
    let (Some(old), Some(_)) = (released.as_object(), found.as_object()) else {
        return Vec::from_iter((released != found).then(|| place.to_owned()));
    };
    let (lists_fields, is_request) = (place.ends_with(" properties"), !place.contains("responses"));
    let mut faults = Vec::new();
    for (key, old) in old {
        let (new, place) = (&found[key], format!("{place} {key}"));
        let holds = match key.as_str() {
            _ if lists_fields => None,
            key if PROSE.contains(&key) => Some(true),
            "required" if is_request => Some(true),
            "required" | "enum" | "type" => Some(items(old).iter().all(|x| items(new).contains(x))),
            "minimum" | "minLength" => Some(new.as_f64() <= old.as_f64()),
            "maximum" | "maxLength" => Some(new.is_null() || new.as_f64() >= old.as_f64()),
            "parameters" | "oneOf" => {
                faults.extend(list_breaks(items(old), items(new), &place));
                continue;
            }
            _ => None,
        };
        match holds {
            Some(holds) => faults.extend((!holds).then_some(place)),
            None => faults.extend(breaks(old, new, &place)),
        }
    }
    if is_request && !lists_fields {
        faults.extend(new_demands(released, found).map(|demand| format!("{place} needs {demand}")));
    }
    faults
}

fn list_breaks(released: &[Value], found: &[Value], place: &str) -> Vec<String> {
    let each = released.iter().flat_map(|old| {
        let new = found.iter().find(|new| name(new) == name(old)).unwrap_or(&Value::Null);
        breaks(old, new, &format!("{place} {}", name(old).unwrap()))
    });
    each.collect()
}

/// What one object of the description asks of a request, and the release's did not.
fn new_demands(released: &Value, found: &Value) -> impl Iterator<Item = String> {
    let fields = items(&found["required"]).iter();
    let fields =
        fields.filter(|&field| field != false && !items(&released["required"]).contains(field));
    let is_known =
        |new: &Value| items(&released["parameters"]).iter().any(|old| name(old) == name(new));
    let parameters = items(&found["parameters"]).iter();
    let parameters = parameters.filter(move |new| new["required"] == true && !is_known(new));
    let is_new = |key: &&str| released.get(key).is_none() && found.get(key).is_some();
    let constraints = CONSTRAINTS.into_iter().filter(is_new).map(String::from);
    fields.chain(parameters.map(|new| &new["name"])).map(Value::to_string).chain(constraints)
}

fn released() -> Value {
    serde_json::from_str(RELEASED).unwrap()
}

#[test]
fn routes_parameters_fields_and_values_stay() {
    let found = Server::start("").get("/openapi.json").is(200).json();
    assert_eq!(breaks(&routes(&released()), &routes(&found), ""), [""; 0]);
}

#[test]
fn additions_pass_and_removals_fail() {
    let is_broken_by = |pointer: &str, value: Value| {
        let (mut document, (parent, key)) = (released(), pointer.rsplit_once('/').unwrap());
        let parent = document.pointer_mut(parent).unwrap();
        match (parent, value) {
            (Value::Array(items), value) => items.push(value),
            (Value::Object(entries), Value::Null) => _ = entries.remove(key).unwrap(),
            (parent, value) => parent[key] = value,
        }
        !breaks(&routes(&released()), &routes(&document), "").is_empty()
    };
    let (sample, job) = ("/components/schemas/Submission/oneOf/0", "/components/schemas/Job");
    let options = format!("{sample}/properties/options/properties");
    let list = "/paths/~1v1~1jobs/get";
    for (pointer, value, is_breaking) in [
        (format!("{options}/new"), json!({"type": "string"}), false),
        (format!("{options}/seed/description"), json!("Other words."), false),
        (format!("{options}/threads/maximum"), json!(5000), false),
        (format!("{options}/method/enum/-"), json!("new"), false),
        (format!("{job}/required/-"), json!("new"), false),
        (format!("{list}/parameters/-"), json!({"name": "new", "required": false}), false),
        (list.to_owned(), Value::Null, true),
        (format!("{list}/parameters"), json!([]), true),
        (format!("{list}/parameters/0/required"), json!(true), true),
        (format!("{list}/parameters/-"), json!({"name": "new", "required": true}), true),
        (format!("{options}/seed"), Value::Null, true),
        (format!("{options}/seed/type"), json!("integer"), true),
        (format!("{options}/threads/maximum"), json!(64), true),
        (format!("{options}/shard/pattern"), json!("^1/"), true),
        (format!("{options}/method/enum"), json!(["local", null]), true),
        (format!("{sample}/required/-"), json!("options"), true),
        (format!("{job}/properties/title"), Value::Null, true),
        (format!("{job}/required"), json!(["id"]), true),
    ] {
        assert_eq!(is_broken_by(&pointer, value), is_breaking, "{pointer}");
    }
}
