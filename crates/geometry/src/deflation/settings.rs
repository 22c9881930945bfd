//! The limits on the work of a deflation.

/// Orders of derivatives that are tried. It bounds the work on a point that is not a generic one of
/// a component of its codimension.
pub(super) const MOST_DERIVATIVES: usize = 400;
/// Terms that a deflation may add. Larger systems would take seconds to compile, and milliseconds
/// for each path.
pub(super) const MOST_TERMS: usize = 100_000;
/// Minors in one tangent field. A dense matrix of 12 rows has so many.
pub(super) const MOST_MINORS: usize = 1 << 13;
/// Rounds of an isosingular deflation, each of which can double the equations.
pub(super) const ISOSINGULAR_ROUNDS: usize = 8;
/// A point whose dual space is larger than this is taken to be not isolated yet.
pub(super) const ISOLATED_MULTIPLICITY: usize = 32;
