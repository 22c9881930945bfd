//! Options by name, checked against the table.

use std::collections::BTreeMap;

use serde_json::{Map, Value};

use super::Command;

/// So much of a user's text is repeated in a message.
const QUOTED: usize = 60;

/// Why options were refused. Each message is its documentation.
#[derive(Debug, thiserror::Error)]
#[allow(missing_docs)]
pub enum OptionError {
    #[error("{command} has no option {name}; the nearest is {nearest}, and it takes: {known}")]
    Unknown { command: &'static str, name: String, nearest: &'static str, known: String },
    #[error("invalid value {value} for {name}: expected {expected}")]
    Invalid { name: &'static str, value: String, expected: String },
    #[error("{0} is given twice")]
    Repeated(&'static str),
    #[error("planes cannot be used with points")]
    PlanesAndPoints,
    #[error("{0} needs real")]
    NeedsReal(&'static str),
    #[error("member needs at least one point")]
    NoPoints,
}

pub(super) struct Given<'a>(BTreeMap<&'static str, &'a Value>);

fn quoted(value: &Value) -> String {
    let text = value.to_string();
    match text.char_indices().nth(QUOTED) {
        Some((end, _)) => format!("{}...", &text[..end]),
        None => text,
    }
}

impl<'a> Given<'a> {
    /// A null counts as not given.
    pub fn new(command: Command, options: &'a Map<String, Value>) -> Result<Self, OptionError> {
        let mut given = BTreeMap::new();
        for (name, value) in options {
            let spelt = name.replace('-', "_");
            let setting = command.settings().find(|setting| setting.name == spelt);
            let setting = setting.ok_or_else(|| unknown(command, name))?;
            if value.is_null() {
                continue;
            }
            if let Some(expected) = setting.kind.fault(value) {
                return Err(OptionError::Invalid {
                    name: setting.name,
                    value: quoted(value),
                    expected,
                });
            }
            if given.insert(setting.name, value).is_some() {
                return Err(OptionError::Repeated(setting.name));
            }
        }
        Ok(Self(given))
    }

    pub fn has(&self, name: &str) -> bool {
        self.0.contains_key(name)
    }

    pub fn whole(&self, name: &str) -> Option<u64> {
        self.0.get(name)?.as_u64()
    }

    pub fn index(&self, name: &str) -> Option<usize> {
        self.whole(name).map(|value| value.try_into().unwrap_or(usize::MAX))
    }

    pub fn number(&self, name: &str) -> Option<f64> {
        self.0.get(name)?.as_f64()
    }

    pub fn flag(&self, name: &str) -> bool {
        self.0.get(name).is_some_and(|value| **value == true)
    }

    pub fn text(&self, name: &str) -> Option<&'a str> {
        self.0.get(name)?.as_str()
    }

    pub fn texts(&self, name: &str) -> Option<Vec<&'a str>> {
        let value = *self.0.get(name)?;
        let items = value.as_array().map_or(std::slice::from_ref(value), Vec::as_slice);
        items.iter().map(Value::as_str).collect()
    }

    pub fn choice<T: Copy>(
        &self,
        name: &str,
        all: &[T],
        spelling: fn(T) -> &'static str,
    ) -> Option<T> {
        all.iter().copied().find(|&value| Some(spelling(value)) == self.text(name))
    }

    pub fn shard(&self) -> Result<Option<(u64, u64)>, OptionError> {
        let parse = |text: &str| {
            let parts = text.split_once('/').and_then(|(i, n)| i.parse().ok().zip(n.parse().ok()));
            parts.ok_or_else(|| OptionError::Invalid {
                name: "shard",
                value: quoted(&text.into()),
                expected: "a part and the number of parts, such as 2/8".to_owned(),
            })
        };
        self.text("shard").map(parse).transpose()
    }
}

fn unknown(command: Command, name: &str) -> OptionError {
    let known: Vec<_> = command.settings().map(|setting| setting.name).collect();
    let opening: String = name.chars().take(QUOTED).collect();
    let likeness = |other: &str| strsim::jaro_winkler(&opening.to_lowercase(), other);
    let nearest = known.iter().copied().max_by(|a, b| likeness(a).total_cmp(&likeness(b)));
    OptionError::Unknown {
        command: command.name(),
        name: quoted(&name.into()),
        nearest: nearest.unwrap_or_default(),
        known: known.join(", "),
    }
}
