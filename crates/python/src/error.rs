//! Errors as Python's exceptions.

use pyo3::PyErr;
use pyo3::exceptions::{PyOSError, PyRuntimeError, PyValueError};
use transect_runner::{Error, ErrorKind, FrontEnd};

/// The exception, with options spelled as keywords.
pub fn exception(error: Error) -> PyErr {
    let shown = error.render(FrontEnd::Python);
    let message = shown.strip_prefix("error: ").unwrap_or(&shown).to_owned();
    match (error.kind(), error) {
        (ErrorKind::BadInput, _) => PyValueError::new_err(message),
        (_, Error::Unwritable { .. } | Error::RunUnwritable { .. }) => PyOSError::new_err(message),
        _ => PyRuntimeError::new_err(message),
    }
}
