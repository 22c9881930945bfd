//! What a sweep stores so that it can be resumed: JSON objects with the number of their format.

use std::path::Path;

use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use toml::Table;
use transect_runner::NUMERICS;

use crate::config::SweepConfig;
use crate::error::FolderFault;
use crate::limits::MOST_CELLS;
use crate::machine::Machine;

/// Raise it with any change to what is stored, the report's figures and profiles included.
const FORMAT: u32 = 1;

#[derive(Serialize, Deserialize)]
struct Versioned<T> {
    format: u32,
    #[serde(flatten)]
    content: T,
}

pub(crate) fn encode(content: &impl Serialize) -> Vec<u8> {
    let text = serde_json::to_string(&Versioned { format: FORMAT, content });
    (text.expect("a record is a structure of text, numbers and lists") + "\n").into_bytes()
}

/// The content of a record; none if the bytes are damaged, or no record.
pub(crate) fn decode<T: DeserializeOwned>(bytes: &[u8]) -> Result<Option<T>, FolderFault> {
    #[derive(Deserialize)]
    struct Label {
        format: u32,
    }
    match serde_json::from_slice(bytes) {
        Ok(Label { format: FORMAT }) => Ok(serde_json::from_slice(bytes).ok()),
        Ok(Label { format }) => Err(FolderFault::Format { found: format, known: FORMAT }),
        Err(_) => Ok(None),
    }
}

/// Which sweep a folder holds, and so which of its files are the sweep's.
#[derive(Debug, Serialize, Deserialize)]
pub(crate) struct Manifest {
    pub name: String,
    pub version: String,
    numerics: u32,
    pub machine: Machine,
    pub cells: usize,
    pub config: Table,
    pub systems: Vec<SystemCopy>,
}

#[derive(Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct SystemCopy {
    name: String,
    pub file: String,
    crc32: u32,
}

impl Manifest {
    pub fn new(config: &SweepConfig, name: &str) -> Self {
        let systems = config.copies().map(|(system, seed)| SystemCopy {
            name: system.name.clone(),
            file: system.file_name(seed),
            crc32: crc32fast::hash(&system.bytes(seed)),
        });
        Self {
            name: name.to_owned(),
            version: env!("CARGO_PKG_VERSION").to_owned(),
            numerics: NUMERICS,
            machine: Machine::this(),
            cells: config.cells(),
            config: config.resolved(),
            systems: systems.collect(),
        }
    }

    /// Whether the sweep began under other numerical methods than this release has.
    pub fn is_of_other_release(&self) -> bool {
        self.numerics != NUMERICS
    }

    /// Whether it names only files that a sweep could have written, since they may be deleted.
    pub fn is_sound(&self) -> bool {
        let is_plain = |file: &str| Path::new(file).file_name().is_some_and(|name| name == file);
        self.cells <= MOST_CELLS && self.systems.iter().all(|copy| is_plain(&copy.file))
    }

    /// Refuses to go on with this sweep unless the cells of `asked` are the same.
    pub fn check_same(&self, asked: &Self) -> Result<(), FolderFault> {
        let mut keys = self.config.keys().chain(asked.config.keys());
        if let Some(key) = keys.find(|key| self.config.get(*key) != asked.config.get(*key)) {
            return Err(FolderFault::OtherSetting { key: key.escape_debug().to_string() });
        }
        let changed = asked.systems.iter().zip(&self.systems).find(|(new, old)| new != old);
        changed
            .map_or(Ok(()), |(copy, _)| Err(FolderFault::OtherSystem { name: copy.name.clone() }))
    }
}
