//! A homotopy as the tracker sees it, whatever its type.

use crate::lanes::Lanes;
use crate::number::Complex;

/// Which part of its segment a lane is to hold.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Portion {
    Whole,
    /// The end itself, which the start plus a rounded change would only come near.
    End,
}

/// The plane and the parameters that a program is run with, for a batch of numbered paths.
///
/// Behind this object, the tracker is compiled once for all homotopies. A step makes five calls.
pub(super) trait Inputs<V: Lanes> {
    /// Gives a lane the segment of a path.
    fn load(&mut self, lane: usize, path: usize, portion: Portion);

    /// See [`Homotopy::place`](super::Homotopy::place).
    fn place(
        &mut self,
        progress: V::Coarse,
        graph: &mut [Complex<V>],
        parameters: &mut [Complex<V>],
    );

    /// See [`Homotopy::expand`](super::Homotopy::expand).
    fn expand(&mut self, order: usize, lower: &[Complex<V>], derivative: &mut [Complex<V>]);
}
