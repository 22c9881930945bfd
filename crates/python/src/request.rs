//! A command with its input and options, and the ways to run it.

use std::path::PathBuf;
use std::sync::Arc;

use numpy::{Complex64, PyReadonlyArray2};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use transect_runner::{Command, Destination, Error, Job, to_json};

use crate::arrays::{self, Arrays, Found, Gathered};
use crate::error::exception;
use crate::input::Input;
use crate::watch::{Watch, watched};

#[pyclass(frozen, module = "transect._native")]
pub struct Request {
    input: Arc<transect_runner::Input>,
    request: transect_runner::Request,
}

impl Request {
    fn run<T: Send + 'static>(
        &self,
        tick: &Bound<'_, PyAny>,
        work: impl FnOnce(&Job, &Watch) -> Result<T, Error> + Send + 'static,
    ) -> PyResult<T> {
        let (input, options) = (Arc::clone(&self.input), self.request.options.clone());
        watched(tick.py(), Some(tick), move |watch| {
            work(&Job::new(&input, &options, Arc::clone(&watch.cancel))?, watch)
        })
    }
}

#[pymethods]
impl Request {
    #[new]
    #[pyo3(signature = (
        command, input, options, *, out=None, paths=None, force=false, resume=false, center=None
    ))]
    #[allow(clippy::too_many_arguments)]
    fn new(
        command: &str,
        input: &Input,
        options: &str,
        out: Option<PathBuf>,
        paths: Option<PathBuf>,
        force: bool,
        resume: bool,
        center: Option<Vec<f64>>,
    ) -> PyResult<Self> {
        let command = Command::ALL.into_iter().find(|known| known.name() == command);
        let command = command.ok_or_else(|| PyValueError::new_err("there is no such command"))?;
        let named = serde_json::from_str(options)
            .map_err(|error| PyValueError::new_err(format!("invalid option: {error}")))?;
        let mut request =
            transect_runner::Request::new(command, &input.0, &named).map_err(exception)?;
        request.options.destination = Destination { out, paths, force };
        request.options.resume = resume;
        match (&mut request.options.real, center) {
            (Some(real), center) => real.center = center,
            (None, Some(_)) => return Err(PyValueError::new_err("center needs real")),
            (None, None) => {}
        }
        Ok(Self { input: Arc::clone(&input.0), request })
    }

    /// Fails if `sample` would for its options, without computing anything.
    fn check(&self, tick: &Bound<'_, PyAny>) -> PyResult<()> {
        let request = self.request.clone();
        self.run(tick, move |job, _| request.check(job))
    }

    fn plan(&self, tick: &Bound<'_, PyAny>) -> PyResult<(String, Vec<u8>)> {
        self.run(tick, |job, _| job.plan().map(|(plan, start)| (to_json(&plan), start)))
    }

    fn sample<'py>(
        &self,
        tick: &Bound<'py, PyAny>,
        in_memory: bool,
    ) -> PyResult<(String, Option<Arrays<'py>>)> {
        if !in_memory {
            return Ok((to_json(&self.run(tick, |job, mut watch| job.sample(&mut watch))?), None));
        }
        let (summary, gathered) =
            self.run(tick, |job, watch| Gathered::during(watch, |into| job.sample(into)))??;
        Ok((to_json(&summary), Some(gathered.into_arrays(tick.py())?)))
    }

    fn witness<'py>(&self, tick: &Bound<'py, PyAny>) -> PyResult<Found<'py>> {
        arrays::of_set(tick.py(), self.run(tick, |job, _| job.witness())?)
    }

    fn decompose<'py>(&self, tick: &Bound<'py, PyAny>) -> PyResult<Found<'py>> {
        arrays::of_components(tick.py(), self.run(tick, |job, _| job.decompose())?)
    }

    fn intersect<'py>(&self, tick: &Bound<'py, PyAny>, other: &Input) -> PyResult<Found<'py>> {
        let (other, components) = (Arc::clone(&other.0), self.request.components);
        let found = self.run(tick, move |job, _| job.intersect(&other, components))?;
        arrays::of_components(tick.py(), found)
    }

    fn member(
        &self,
        tick: &Bound<'_, PyAny>,
        points: PyReadonlyArray2<'_, Complex64>,
    ) -> PyResult<String> {
        let points = Vec::from_iter(points.as_array().rows().into_iter().map(|row| row.to_vec()));
        let tolerance = self.request.tolerance;
        Ok(to_json(&self.run(tick, move |job, _| job.member(&points, tolerance))?))
    }

    fn implicitize(&self, tick: &Bound<'_, PyAny>) -> PyResult<String> {
        let keep = self.request.keep.clone();
        Ok(to_json(&self.run(tick, move |job, _| job.implicitize(keep.as_deref()))?))
    }
}
