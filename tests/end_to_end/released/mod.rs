//! What release 0.1.0 promised, against what its binary wrote into `tests/released`.
//!
//! Nothing here depends on `NUMERICS`, so these tests hold in every later release.

mod components;
mod help;
mod library;
mod planes;
mod saved_runs;
mod summaries;
mod sweeps;

use std::fs;
use std::path::{Path, PathBuf};

use serde::Deserialize;
use serde::de::DeserializeOwned;

use crate::harness::Folder;
use crate::oracle::{Export, Pairs, Set, complex};

/// How far a point may be from the release's, relative to its length if that is over 1.
const AGREEMENT: f64 = 1e-10;

fn repository() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR"))
}

fn stored_path(name: &str) -> PathBuf {
    repository().join("tests/released").join(name)
}

fn stored_text(name: &str) -> String {
    fs::read_to_string(stored_path(name)).unwrap()
}

fn stored_export(name: &str) -> Export {
    serde_json::from_str(&stored_text(name)).unwrap()
}

/// The values of a file that has one on each line.
fn stored_cases<T: DeserializeOwned>(name: &str) -> Vec<T> {
    stored_text(name).lines().map(|line| serde_json::from_str(line).unwrap()).collect()
}

/// The input of a stored case.
#[derive(Debug, Deserialize)]
#[serde(rename_all = "lowercase")]
enum Source {
    Text(String),
    /// Relative to the repository.
    File(PathBuf),
}

impl Source {
    fn folder(&self) -> Folder {
        match self {
            Self::Text(text) => Folder::with(text),
            Self::File(path) => Folder::with(&fs::read_to_string(repository().join(path)).unwrap()),
        }
    }
}

fn is_same_point(found: &Pairs, released: &Pairs) -> bool {
    let (found, released) = (complex(found), complex(released));
    let length = released.iter().map(|x| x.norm_sqr()).sum::<f64>().sqrt();
    let squares = found.iter().zip(&released).map(|(x, y)| (x - y).norm_sqr());
    squares.sum::<f64>().sqrt() <= AGREEMENT * length.max(1.0)
}

/// Expects exactly the release's plane, and the release's points among those found.
#[track_caller]
fn assert_covers(found: &Set, released: &Set, context: &str) {
    assert_eq!((found.index, found.complete), (released.index, released.complete), "{context}");
    assert_eq!((&found.offset, &found.basis), (&released.offset, &released.basis), "{context}");
    for point in &released.points {
        let is_there = found.points.iter().any(|other| is_same_point(other, point));
        assert!(is_there, "{context}: plane {} lacks {point:?}", found.index);
    }
}

/// Expects exactly the release's planes, with its points in any order and to `AGREEMENT`.
#[track_caller]
fn assert_same_samples(found: &Export, released: &Export) {
    assert_eq!(found.variables, released.variables);
    assert_eq!(found.witness_sets.len(), released.witness_sets.len());
    for (found, released) in found.witness_sets.iter().zip(&released.witness_sets) {
        assert_covers(found, released, "the samples differ");
        assert_eq!(found.points.len(), released.points.len(), "plane {}", found.index);
    }
}
