//! Global intrinsic coordinates: `x = b(t) + V(t) ξ`, where `ξ` is all that is kept of a point.

use crate::lanes::Lanes;
use crate::number::Complex;
use crate::track::homotopy::Homotopy;
use crate::track::leg::Leg;
use crate::track::motion::Motion;

/// With the basis `[I; G]`, `ξ` is the free coordinates. The others are computed from them anew
/// after every prediction and every correction.
pub(super) struct Global<'p, V: Lanes>(pub Motion<'p, V>);

impl<V: Lanes> Homotopy<V> for Global<'_, V> {
    fn load(&mut self, lane: usize, leg: &Leg) {
        self.0.load(lane, leg);
    }

    #[inline(always)]
    fn place(&mut self, point: &[Complex<V>], progress: V::Coarse) {
        self.0.place(point, progress);
        self.0.lift();
    }

    #[inline(always)]
    fn point(&self) -> &[Complex<V>] {
        self.0.point()
    }

    #[inline(always)]
    fn linearise(&mut self) {
        self.0.linearise();
    }

    #[inline(always)]
    fn correct(&mut self) {
        self.0.correct();
        self.0.lift();
    }

    #[inline(always)]
    fn expand(&mut self, order: usize) {
        self.0.expand(order);
    }

    #[inline(always)]
    fn solution(&self) -> &[Complex<V>] {
        self.0.solution()
    }
}
