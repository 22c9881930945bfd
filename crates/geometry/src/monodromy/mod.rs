//! Monodromy: loops of planes permute the witness points of each irreducible component.

mod breakup;
mod comparison;
mod discovery;
mod graph;
mod matching;
mod movable;
mod settings;
mod sums;
#[cfg(test)]
mod tests;

pub(crate) use breakup::{Breakup, FoundComponent};
pub use comparison::have_same_components;
pub(crate) use discovery::with_missing_points;
pub(crate) use graph::Effort;
pub use movable::{MovableSet, MoveError};
