//! The families of systems that paths are tracked in. Each implements [`Homotopy`](super::Homotopy).

mod parameter;
mod slice;
#[cfg(test)]
mod tests;

pub use parameter::{ParameterHomotopy, ParameterSegment};
pub use slice::{SliceHomotopy, SliceSegment};
