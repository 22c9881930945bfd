//! Why a saved run cannot be read.

use std::io;

use super::envelope::VERSION;

/// Why a saved run cannot be read at all.
#[derive(Debug, thiserror::Error)]
pub enum SavedError {
    /// The file is some other file.
    #[error("this is not a saved run")]
    NotSaved,
    /// The file holds components, and no planes.
    #[error("this is a saved decomposition, not a run of planes; `sample` takes it as its input")]
    Decomposition,
    /// A later release wrote the file, or its version is damaged.
    #[error(
        "this saved run has format version {0}, and this release reads up to version {VERSION}"
    )]
    Version(u32),
    /// The file ends within its first record, so it holds no plane.
    #[error("this saved run is cut short before the end of its equations and first witness set")]
    CutShort,
    /// The file's first record is damaged.
    #[error("this saved run's equations or first witness set are damaged")]
    Damaged,
    /// A record that was intact a moment ago is not.
    #[error("this saved run changed while it was being read")]
    Changed,
    /// The system could not read the file.
    #[error(transparent)]
    Io(#[from] io::Error),
}
