//! The corrector: a fixed number of Newton iterations, judged by their contraction.
//!
//! Timme, "Mixed precision path tracking for polynomial homotopy continuation" (2021). A fixed
//! tolerance would stall where the attainable accuracy is poor; a contraction does not.

use super::homotopy::Homotopy;
use super::options::Options;
use crate::lanes::{LaneMask, Lanes, Mask, Native, norm_sqr};
use crate::number::Real;

/// The squared lengths of the first correction and of the last.
pub(super) struct Corrections<V: Lanes> {
    first: V::Coarse,
    last: V::Coarse,
}

/// Corrects the current point, but leaves the last correction as the homotopy's solution,
/// so that its factorisation also serves the Taylor series.
#[inline(always)]
pub(super) fn correct<V: Lanes>(
    homotopy: &mut impl Homotopy<V>,
    iterations: u32,
) -> Corrections<V> {
    homotopy.linearise();
    let first = norm_sqr(homotopy.solution());
    for _ in 1..iterations {
        homotopy.correct();
        homotopy.linearise();
    }
    Corrections { first, last: norm_sqr(homotopy.solution()) }
}

impl<V: Lanes> Corrections<V> {
    /// Where the iteration converges, or has nothing left to correct.
    #[inline(always)]
    pub fn accepted(&self, options: &Options, noise: V::Coarse) -> Mask<V> {
        let limit = V::Coarse::constant(options.contraction * options.contraction);
        self.last.lt(limit * self.first).or(self.last.lt(noise))
    }

    /// The square of Newton's constant, where the first correction undid a push. Noise only adds.
    #[inline(always)]
    pub fn probed_bending(&self) -> V::Coarse {
        self.last / (self.first * self.first)
    }

    /// The square of Newton's constant. A correction lost in noise only bounds it from above.
    #[inline(always)]
    pub fn bending(&self, previous: V::Coarse, noise: V::Coarse) -> V::Coarse {
        let measured = self.last.max(noise) / (self.first * self.first);
        V::Coarse::select(noise.lt(self.last), measured, previous.min(measured))
    }
}
