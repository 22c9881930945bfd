//! The most that a configuration may ask for.

/// Each cell has a file, and all of them are in memory for the report.
pub(crate) const MOST_CELLS: usize = 10_000;
/// TOML's largest integer.
pub(crate) const MOST_SEED: u64 = i64::MAX as u64;
/// Far more repeats than any timing needs.
pub(crate) const MOST_REPEATS: u64 = 1000;
