//! Internals of `transect`, with no stable interface: paths across threads, verified and repaired.
//!
//! No result depends on how the work is split, so none depends on the number of threads.

mod distinct;
mod guards;
mod meter;
mod mover;
mod part;
mod pool;
mod real;
mod sampler;
mod trace;
mod workers;

pub use distinct::coincidences;
pub use guards::Guards;
pub use mover::{Arrivals, Coverage, Mover, Routes, Section};
pub use part::Part;
pub use pool::{Pool, PoolError, Seat};
pub use sampler::Sampler;
pub use trace::passes_trace_test;
pub use workers::{Cancelled, Usage, Workers};
