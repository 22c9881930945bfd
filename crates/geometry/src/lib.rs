//! Internals of `transect`, with no stable interface: witness sets from equations.
//!
//! This crate decides which paths to follow and what their ends mean. The scheduler follows them.

mod claimed;
mod conditioning;
mod endgame;
mod regeneration;
mod regularity;
mod restart;
mod squaring;
mod witness;

pub use claimed::{ClaimError, from_claim};
pub use conditioning::{Conditioning, Conditions};
pub use regeneration::{MOST_PATHS, SearchError, from_equations};
pub use restart::sampler;
pub use witness::{Gap, Remark, WitnessSet};
