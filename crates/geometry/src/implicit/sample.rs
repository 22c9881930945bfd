//! A sample of the set whose equations are wanted.

use transect_core::number::{Complex, Dd};

/// The numbers that interpolation works in.
pub(super) type Number = Complex<Dd>;

/// A projected point in the user's coordinates.
#[derive(Clone, Debug)]
pub(super) struct Sample {
    pub point: Vec<Number>,
    /// The largest relative error of a coordinate that is not zero.
    pub error: f64,
}
