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
mod report;
mod request;
mod resume;
mod sample;
mod summary;
mod sweep;
mod tally;
mod tracking;
mod variables;
mod witness;

pub use conversion::{Pieces, Target, convert};
pub use error::{Error, ErrorKind};
pub use export::{export, merge};
pub use files::Destination;
pub use found::{FoundComponents, FoundSet};
pub use implicitize::ImplicitizeSummary;
pub use input::Input;
pub use job::{Amount, Job, Observer, Options, Simd, Unwatched, thread_count};
pub use load::{Loaded, load};
pub use member::TOLERANCE;
pub use movable::MovableSet;
pub use real::RealOptions;
pub use report::{report, report_page, report_script_source};
pub use request::{Command, Kind, Request, Setting};
pub use summary::{
    BallSummary, ComponentSummary, ConditionNumbers, DecomposeSummary, Distribution, ExportSummary,
    MemberSummary, PointSummary, SampleSummary, Volume, WitnessSummary, to_json,
};
pub use sweep::{SweepObserver, SweepOptions, SweepSummary, sweep};
pub use transect_core::samples::{Block, SetView, Shape};
pub use transect_core::track::{Method, Predictor, StepControl, Tracking};
pub use transect_formats::Format;
pub use transect_scheduler::{Pool, Seat};
