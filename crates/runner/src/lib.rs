//! Internals of `transect`, with no stable interface: one typed job in, one result out.
//!
//! Every front end turns its request into a [`Job`], so all of them validate, compute and
//! write alike.

mod conditions;
mod conversion;
mod decompose;
mod error;
mod export;
mod files;
mod first;
mod found;
mod implicitize;
mod input;
mod intersect;
mod job;
mod load;
mod member;
mod movable;
mod plan;
mod real;
mod request;
mod resume;
mod sample;
mod summary;
mod tally;
mod tracking;
mod variables;
mod witness;

pub use conversion::{Pieces, Target, convert};
pub use error::{Error, ErrorKind};
pub use export::{export, merge, replay};
pub use files::{Destination, Pending, lock};
pub use first::SolvedInput;
pub use found::{FoundComponents, FoundSet};
pub use implicitize::ImplicitizeSummary;
pub use input::Input;
pub use job::{
    Amount, Job, MOST_PLANES, MOST_THREADS, NUMERICS, Observer, Options, Simd, Unwatched,
    thread_count,
};
pub use load::{Loaded, load};
pub use member::TOLERANCE;
pub use movable::MovableSet;
pub use real::{Census, RealOptions};
pub use request::{Command, Kind, Request, Setting};
pub use summary::{
    BallSummary, ComponentSummary, ConditionNumbers, DecomposeSummary, Distribution, ExportSummary,
    MemberSummary, PointSummary, SampleSummary, Volume, WitnessSummary, to_json,
};
pub use tracking::checked;
pub use transect_core::samples::{Block, SetView, Shape};
pub use transect_core::track::{Method, Predictor, StepControl, Tracking};
pub use transect_formats::Format;
pub use transect_scheduler::{Pool, Seat};
