//! The precisions in which paths can be tracked, as values.

use super::{Dd, Scalar};
use crate::tolerances::{FINE_SEPARATION, SEPARATION};

/// A working precision. Later variants have more digits.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Precision {
    /// The hardware's 53 bits.
    Double,
    /// About 104 bits, from pairs of doubles, at some ten times the cost.
    DoubleDouble,
}

impl Precision {
    /// The relative size of one rounding error.
    pub fn roundoff(self) -> f64 {
        match self {
            Self::Double => f64::ROUNDOFF,
            Self::DoubleDouble => Dd::ROUNDOFF,
        }
    }

    /// The distance within which two points may be one, if they were refined in this precision and
    /// are stored as doubles.
    pub fn separation(self) -> f64 {
        match self {
            Self::Double => SEPARATION,
            Self::DoubleDouble => FINE_SEPARATION,
        }
    }

    /// The precision to turn to where this one cannot decide; none for the highest.
    pub fn next(self) -> Option<Self> {
        match self {
            Self::Double => Some(Self::DoubleDouble),
            Self::DoubleDouble => None,
        }
    }
}
