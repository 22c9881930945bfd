//! The algebra of a system at one singular point: ranks, and the multiplicity.
//!
//! No fixed threshold tells a small entry from a zero one. So everything is computed twice, the
//! second time with the point and the coefficients disturbed by far more than their errors. What
//! the two results agree on is not zero.

mod echelon;
mod multiplicity;
mod probe;
mod twin;

pub(crate) use echelon::Echelon;
pub(crate) use multiplicity::multiplicity;
pub(crate) use probe::Probe;
