//! Reads and joins saved runs.

use std::path::PathBuf;

use pyo3::prelude::*;
use transect_runner::{Destination, Loaded, to_json};

use crate::arrays::{self, Arrays, Found, Gathered};
use crate::watch::watched;

/// Either a run of planes, or a witness set or a decomposition.
type Contents<'py> = (Option<(String, Arrays<'py>)>, Option<Found<'py>>);

#[pyfunction]
pub fn load<'py>(tick: &Bound<'py, PyAny>, path: PathBuf) -> PyResult<Contents<'py>> {
    let py = tick.py();
    let (loaded, gathered) = watched(py, Some(tick), move |watch| {
        Gathered::during(watch, |into| transect_runner::load(&path, &watch.cancel, into))
    })??;
    Ok(match loaded {
        Loaded::Run(summary) => (Some((to_json(&summary), gathered.into_arrays(py)?)), None),
        Loaded::Set(found) => (None, Some(arrays::of_set(py, *found)?)),
        Loaded::Components(found) => (None, Some(arrays::of_components(py, *found)?)),
    })
}

#[pyfunction]
pub fn merge(
    tick: &Bound<'_, PyAny>,
    shards: Vec<PathBuf>,
    out: PathBuf,
    force: bool,
) -> PyResult<String> {
    let destination = Destination { out: Some(out), paths: None, force };
    let summary = watched(tick.py(), Some(tick), move |mut watch| {
        transect_runner::merge(&shards, &destination, &watch.cancel, &mut watch)
    })?;
    Ok(to_json(&summary))
}
