//! Why no report was written.

use std::path::PathBuf;

use transect_runner::Error;

/// Why no report was written. Each variant's message is its documentation.
#[derive(Debug, thiserror::Error)]
#[allow(missing_docs)]
pub enum ReportError {
    #[error("{}: a report is a web page, so its name must end in .html", path.display())]
    NotHtml { path: PathBuf },
    #[error(transparent)]
    Runner(#[from] Error),
}
