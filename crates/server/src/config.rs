//! What the one who starts the service can choose.

use std::net::SocketAddr;
use std::path::PathBuf;

/// The settings of a service.
#[derive(Clone, Debug)]
pub struct Config {
    /// Where to listen.
    pub listen: SocketAddr,
    /// The folder of the jobs and their results.
    pub data: PathBuf,
    /// A file with the token that requests must bear.
    pub token_file: Option<PathBuf>,
    /// Further names under which the service is reached.
    pub allowed_hosts: Vec<String>,
    /// The threads that all jobs share; all cores if none.
    pub threads: Option<usize>,
    /// What it accepts.
    pub limits: Limits,
}

/// The most that a service accepts.
#[derive(Clone, Copy, Debug)]
pub struct Limits {
    /// Bytes in the body of a request.
    pub body_bytes: u64,
    /// Jobs that have not ended.
    pub queue: u64,
    /// Long jobs that run at once.
    pub running: u64,
    /// The [`size`](transect_runner::Input::size) of one job's system.
    pub system: u64,
    /// Points of one job.
    pub points: u64,
    /// Seconds for which one job runs, over all starts of the service.
    pub seconds: u64,
}

impl Limits {
    /// The defaults.
    pub const USUAL: Self = Self {
        body_bytes: 8 << 20,
        queue: 10_000,
        running: 16,
        system: 5_000_000,
        points: 100_000_000,
        seconds: 86_400,
    };
}
