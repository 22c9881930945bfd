//! The path tracker, written once over lanes and precisions.

mod comparison;
mod corrector;
mod curvature;
mod engine;
mod homotopy;
mod leg;
mod lines;
mod motion;
mod options;
mod predictor;
mod refill;
mod refiner;
mod rehearsal;
mod result;
#[cfg(test)]
mod tests;
mod tracker;

pub use comparison::{Method, Predictor, ShiftSettings, StepControl, Tracking, Variant};
pub use curvature::Curvature;
pub use engine::{Engine, Precision};
pub use leg::Leg;
pub use options::Options;
pub use rehearsal::{Part, Rehearsal};
pub use result::{Measure, Outcome, PathEnd};
