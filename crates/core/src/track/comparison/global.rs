//! Global intrinsic coordinates: `x = b(t) + V(t) ξ`, where `ξ` is all that is kept of a point.

use crate::lanes::Lanes;
use crate::number::Complex;
use crate::track::coordinates::Coordinates;
use crate::track::inputs::Portion;
use crate::track::intrinsic::LocalIntrinsic;

/// With the basis `[I; G]`, `ξ` is the free coordinates. The others are computed from them anew
/// after every prediction and every correction.
pub(super) struct GlobalIntrinsic<'p, V: Lanes>(pub LocalIntrinsic<'p, V>);

impl<V: Lanes> Coordinates<V> for GlobalIntrinsic<'_, V> {
    fn load(&mut self, lane: usize, path: usize, portion: Portion) {
        self.0.load(lane, path, portion);
    }

    fn place(&mut self, point: &[Complex<V>], progress: V::Coarse) {
        self.0.place(point, progress);
        self.0.lift();
    }

    fn point(&self) -> &[Complex<V>] {
        self.0.point()
    }

    fn linearise(&mut self) {
        self.0.linearise();
    }

    fn correct(&mut self) {
        self.0.correct();
        self.0.lift();
    }

    fn expand(&mut self, order: usize) {
        self.0.expand(order);
    }

    fn solution(&self) -> &[Complex<V>] {
        self.0.solution()
    }
}
