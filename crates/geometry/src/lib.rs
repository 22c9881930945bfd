//! Internals of `transect`, with no stable interface: witness sets and their components.
//!
//! This crate decides which paths to follow and what their ends mean. The scheduler follows them.

mod breakup;
mod claimed;
mod conditioning;
mod decompose;
mod deflation;
mod draft;
mod endgame;
mod implicit;
mod intersection;
mod local;
mod membership;
mod movable;
mod pilot;
mod regeneration;
mod regularity;
mod restart;
mod slices;
mod squaring;
mod witness;

pub use claimed::{ClaimError, from_claim};
pub use conditioning::{Conditioning, Conditions};
pub use decompose::{Decomposer, Scope};
pub use implicit::{Implicit, Implicitizer};
pub use intersection::Side;
pub use membership::{Membership, membership};
pub use movable::{Movable, MoveError};
pub use pilot::{Extent, fit_ball};
pub use regeneration::{Cascade, Checkpoints, MOST_PATHS, SearchError};
pub use restart::sampler;
pub use witness::{Gap, Remark, WitnessSet};
