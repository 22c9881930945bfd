//! What a predictor and a corrector need of the coordinates that they work in.

use super::inputs::Portion;
use crate::lanes::Lanes;
use crate::number::Complex;

/// A current point in each lane, and Newton's method and Taylor series there.
///
/// Paths are tracked in local intrinsic coordinates. The others serve for comparison.
pub(super) trait Coordinates<V: Lanes> {
    /// Gives a lane the segment of a path of the batch.
    fn load(&mut self, lane: usize, path: usize, portion: Portion);

    /// Makes a point near the path, at this progress, the current one.
    fn place(&mut self, point: &[Complex<V>], progress: V::Coarse);

    /// The current point, which `place` may have rescaled.
    fn point(&self) -> &[Complex<V>];

    /// Factors the Jacobian at the current point, and solves for Newton's correction.
    fn linearise(&mut self);

    /// Subtracts Newton's correction from the current point.
    fn correct(&mut self);

    /// Solves for a Taylor coefficient of the path. Call it for each order from 1, after
    /// `linearise`.
    fn expand(&mut self, order: usize);

    /// What `linearise` or `expand` last solved for.
    fn solution(&self) -> &[Complex<V>];
}
