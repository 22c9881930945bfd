//! Why a sweep gave no result.

use std::path::PathBuf;

use transect_runner::Error;

/// Why a sweep gave no result. Each variant's message is its documentation.
#[derive(Debug, thiserror::Error)]
#[allow(missing_docs)]
pub enum SweepError {
    #[error("cannot use the folder {}: {source}", path.display())]
    Folder { path: PathBuf, source: FolderFault },
    #[error(transparent)]
    Runner(#[from] Error),
}

/// Why a folder cannot take a sweep. Each message is its documentation.
#[derive(Debug, thiserror::Error)]
#[allow(missing_docs)]
pub enum FolderFault {
    #[error("it is not empty; use --resume to go on with a sweep there, or --force to start anew")]
    NotEmpty,
    #[error("the sweep would replace {}, which no sweep wrote; move it, or choose another folder", .0.display())]
    Foreign(PathBuf),
    #[error("its sweep has format {found}, and this release reads only format {known}")]
    Format { found: u32, known: u32 },
    #[error(
        "its sweep has another `{key}`; resume with the config.toml there, or use --force in \
         place of --resume to start anew"
    )]
    OtherSetting { key: String },
    #[error(
        "the system {name:?} has changed since its sweep began; resume with the config.toml \
         there, or use --force in place of --resume to start anew"
    )]
    OtherSystem { name: String },
    #[error("the release that began its sweep computes other planes or other last digits")]
    OtherRelease,
}
