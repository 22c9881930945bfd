//! Why a search for equations ends without a verified answer. The runner puts it into words.

use transect_core::status::Status;
use transect_scheduler::Cancelled;

use crate::regeneration::SearchError;
use crate::witness::ImportError;

/// What stands between the equations so far and a verified answer.
#[derive(Clone, Debug, PartialEq)]
#[allow(missing_docs, reason = "each variant explains its fields")]
pub enum Obstacle {
    /// A `degree` in so many `variables` has `count` monomials, and the limit is `most`.
    TooManyMonomials { degree: u32, variables: usize, count: usize, most: usize },
    /// At a `degree`, a singular `value` is too near the `noise` of the samples to tell the rank.
    NoGap { degree: u32, value: f64, noise: f64 },
    /// An equation of a `degree` fails on fresh samples.
    Refuted { degree: u32 },
    /// Too few samples could be verified.
    FewSamples,
    /// No small fractions fit the coefficients, and rounding them destroys the set.
    Rounded,
    /// The zeros of the equations lack part of the set.
    Smaller,
    /// The zeros of the equations have another component, or a multiple one.
    Larger,
    /// The decomposition of the equations has this status, which is not complete.
    Undecomposed(Status),
    /// The membership test of a sample was not settled.
    UnplacedSample,
    /// The decomposition of the equations was refused or stopped.
    Search(SearchError),
    /// A witness set of the equations' zeros could not be used.
    Import(ImportError),
    /// The work was stopped.
    Cancelled,
}

impl From<Cancelled> for Obstacle {
    fn from(Cancelled: Cancelled) -> Self {
        Self::Cancelled
    }
}
