//! Equations, perhaps with a witness set.

use std::path::PathBuf;
use std::sync::Arc;

use numpy::Complex64;
use pyo3::prelude::*;

use crate::error::exception;
use crate::watch::watched;

#[pyclass(frozen, name = "Input", module = "transect._native")]
pub struct NativeInput(pub Arc<transect_runner::Input>);

#[pymethods]
impl NativeInput {
    #[staticmethod]
    fn parse(py: Python<'_>, name: String, content: &[u8]) -> PyResult<Self> {
        let content = content.to_vec();
        let read = move |_: &_| transect_runner::Input::from_reader(&name, &content[..]);
        Ok(Self(Arc::new(watched(py, None, read)?)))
    }

    #[staticmethod]
    fn read(py: Python<'_>, path: PathBuf) -> PyResult<Self> {
        Ok(Self(Arc::new(watched(py, None, move |_| transect_runner::Input::from_file(&path))?)))
    }

    fn with_variables(&self, py: Python<'_>, names: Vec<String>) -> PyResult<Self> {
        Ok(Self(Arc::new(py.detach(|| self.0.with_variables(&names).map_err(exception))?)))
    }

    fn without_warnings(&self) -> Self {
        Self(Arc::new(self.0.without_warnings()))
    }

    fn variables(&self) -> &[String] {
        self.0.variables()
    }

    fn read_point(&self, text: &str) -> PyResult<Vec<Complex64>> {
        self.0.read_point(text).map_err(exception)
    }

    fn read_center(&self, text: &str) -> PyResult<Vec<f64>> {
        self.0.read_center(text).map_err(exception)
    }
}
