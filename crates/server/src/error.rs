//! Why the service cannot start.

use std::io;
use std::net::SocketAddr;
use std::path::PathBuf;

use transect_runner::FrontEnd;

/// Why the service cannot start. Each variant's message is its documentation.
#[derive(Debug, thiserror::Error)]
#[allow(missing_docs)]
pub enum ServeError {
    #[error("{0} is not a loopback address, so others could submit jobs; give --token-file")]
    NeedsToken(SocketAddr),
    #[error("cannot read the token in {}: {source}", path.display())]
    TokenFile { path: PathBuf, source: io::Error },
    #[error("{} must hold the token alone: one word of printable ASCII", .0.display())]
    BadToken(PathBuf),
    #[error("--allow-host takes a name such as lab.example.org, not {0:?}")]
    BadHost(String),
    #[error("cannot listen on {address}: {source}")]
    Listen { address: SocketAddr, source: io::Error },
    #[error("cannot use the folder {}: {source}", path.display())]
    Folder { path: PathBuf, source: io::Error },
    #[error("another server is using {}", .0.display())]
    Locked(PathBuf),
    #[error("cannot use the database {}: {source}", path.display())]
    Database { path: PathBuf, source: rusqlite::Error },
    #[error("{} is the database of another program", .0.display())]
    ForeignDatabase(PathBuf),
    #[error("{} has schema version {found}, from a later release; this one knows {known}", path.display())]
    LaterSchema { path: PathBuf, found: i32, known: i32 },
    #[error("cannot start the service: {0}")]
    Start(io::Error),
    #[error("{}", .0.message(FrontEnd::CommandLine))]
    Runner(#[from] transect_runner::Error),
}
