//! What the tracker needs to know about a family of systems.

use super::leg::Leg;
use crate::lanes::Lanes;
use crate::number::Complex;

/// A square system in each lane that depends on a real progress from 0 to 1, and a current point.
pub(crate) trait Homotopy<V: Lanes> {
    /// Gives a lane a new family.
    fn load(&mut self, lane: usize, leg: &Leg);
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
